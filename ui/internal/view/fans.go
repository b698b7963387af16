package view

import (
	"context"
	"slices"
	"weak"

	"epicovda/data"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view/background"
)

// fans are the forecasts of all dates that are made again, where a backtest was too large to keep them.
type fans struct {
	made   *study.Fans
	madeOf weak.Pointer[study.Backtest]
	making background.Keyed[fansInput]
}

// fansInput is everything that they depend on. It must not keep an old backtest in memory.
type fansInput struct {
	backtest   weak.Pointer[study.Backtest]
	first, end int // of the places
}

// addedTo returns a backtest with the forecasts that were made again for it.
func (f *fans) addedTo(b *study.Backtest) *study.Backtest {
	if b == nil || b != f.madeOf.Value() {
		return b
	}

	copied := *b
	copied.Own, copied.Pinned = f.made.Own, f.made.Pinned
	return &copied
}

func (v *forecastState) lacksFans() bool {
	b := v.Backtest
	return v.options.ShowsAllDates() && b != nil && b.Partial == nil && b.LacksForecasts()
}

// placesOfFans returns a stretch of places that holds the selected one's page, however that is laid out.
func (v *forecastState) placesOfFans() (input fansInput, places []*data.Location) {
	all := v.Snapshot().All()
	selected := slices.Index(all, v.Location)
	perPage := figure.MostFans(v.options, v.Columns, v.Lines)
	first := selected - selected%perPage

	input = fansInput{
		backtest: weak.Make(v.Backtest),
		first:    max(first-(perPage-1), 0),
		end:      min(first+perPage+(perPage-1), len(all)),
	}
	return input, all[input.first:input.end]
}

func (v *forecastState) Compute(ctx context.Context, progress Progress) (err error) {
	if v.lacksFans() {
		input, places := v.placesOfFans()
		v.fans.madeOf = input.backtest
		v.fans.made, err = v.FansOf(ctx, v.Backtest, places, progress.Bar("fans"))
	}
	return err
}

func (v *forecastState) Sync(shown bool) {
	making := &v.fans.making
	if !shown || !v.lacksFans() {
		making.Pause()
		return
	}

	input, places := v.placesOfFans()
	v.PageJob = &making.Job
	making.SetInput(input)
	if making.Started {
		return
	}

	copied, b := *v.Study, v.Backtest
	v.fans.madeOf = weak.Pointer[study.Backtest]{} // the old ones may be of only a part of the page
	making.Start(v.Runner, "fans", func(ctx context.Context, r *background.Reporter) (func(), error) {
		made, err := copied.FansOf(ctx, b, places, r.Count)
		return func() { v.fans.made, v.fans.madeOf = made, input.backtest }, err
	})
}
