package study

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
)

// ByLocation holds each location's forecasts, oldest first.
type ByLocation map[*data.Location][]*model.Forecast

// keeping says what a large backtest does without. Its zero keeps all.
type keeping struct {
	places int

	// onlyTotals keeps no forecast of a part. A total's are kept, since they cost those of all its parts.
	onlyTotals bool

	oneTarget bool // keeps the scores of target alone
	target    data.Target
}

// mostKept is how many forecasts a backtest keeps. They take 3 KB each, and so do their scores of all targets.
func (s Study) mostKept() int { return cmp.Or(s.MostKept, 10_000) }

func (s Study) keepingOf(plan backtest.Plan) keeping {
	const scoredPerKept = 10

	places := len(s.Snapshot().Locations)
	forecasts := places * len(plan.Dates)

	return keeping{
		places:     places,
		onlyTotals: forecasts > s.mostKept(),
		oneTarget:  forecasts > scoredPerKept*s.mostKept(),
		target:     s.Target(),
	}
}

// forecasterFor spares a huge backtest the cache, which could hold only a small part of its curves.
func (s Study) forecasterFor(k keeping) *model.Forecaster {
	if k.oneTarget {
		return s.Forecaster.Forgetful()
	}
	return s.Forecaster
}

// scoresOf returns those of some scores that are kept. It overwrites their rows.
func (k keeping) scoresOf(scores backtest.Scores) backtest.Scores {
	if k.oneTarget {
		scores.Rows = slices.DeleteFunc(scores.Rows, func(row backtest.Scored) bool { return row.Target != k.target })
	}
	return scores
}

// LacksScoresOf tells whether the backtest was too large to keep those of a target, and must run again for them.
func (b *Backtest) LacksScoresOf(target data.Target) bool {
	return b.keeping.oneTarget && target != b.keeping.target
}

// LacksForecasts tells whether the backtest was too large to keep all its forecasts.
func (b *Backtest) LacksForecasts() bool { return b.keeping.onlyTotals }

// LacksForecastsOf tells whether those of a place are not among the ones that it has.
func (b *Backtest) LacksForecastsOf(l *data.Location) bool {
	return b.LacksForecasts() && b.Own[l] == nil
}

// Fans are the forecasts of some places from a backtest's dates.
type Fans struct{ Own, Pinned ByLocation }

// FansOf makes the forecasts of some places again, and adds them to those that a backtest has kept.
func (s Study) FansOf(ctx context.Context, b *Backtest, places []*data.Location, progress func(done, total int)) (*Fans, error) {
	plan := backtest.Plan{Dates: b.Dates, Progress: progress}
	for _, l := range places {
		if b.LacksForecastsOf(l) {
			plan.Locations = append(plan.Locations, l)
		}
	}

	again := func(settings model.Settings, kept ByLocation) (ByLocation, error) {
		if plan.Locations == nil {
			return kept, nil
		}

		result, err := backtest.RunModel(ctx, s.Forecaster, settings, plan)
		if err != nil {
			return nil, err
		}

		all := maps.Clone(kept)
		for i := range result.Forecasts {
			f := &result.Forecasts[i]
			all[f.Location] = append(all[f.Location], f)
		}
		return all, nil
	}

	var fans Fans
	var err error
	fans.Own, err = again(b.Settings, b.Own)
	if err == nil && b.Pinned != nil {
		fans.Pinned, err = again(b.PinnedSettings, b.Pinned)
	}
	return &fans, err
}
