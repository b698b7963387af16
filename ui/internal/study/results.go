package study

import (
	"context"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// Forecast is everything about the selected place and date.
type Forecast struct {
	Settings   model.Settings
	Detail     *model.Detail
	Pinned     *model.Detail    // with A's settings, or nil
	Fitted     *model.Detail    // Detail, or for a sum of parts its busiest part's, which has curves to show
	Fatalities []model.Fatality // only if asked for
}

// Explain makes the selected forecast.
func (s Study) Explain(ctx context.Context, withFatalities bool) (f *Forecast, err error) {
	f = &Forecast{Settings: s.Settings}
	if f.Detail, err = s.Forecaster.Explain(ctx, s.Settings, s.Location, s.Date); err != nil {
		return nil, err
	}
	if s.Pinned != nil {
		if f.Pinned, err = s.Forecaster.Explain(ctx, *s.Pinned, s.Location, s.Date); err != nil {
			return nil, err
		}
	}
	if f.Fitted = f.Detail; f.Detail.Members == nil && s.Location.IsNation() {
		if f.Fitted, err = s.Forecaster.Explain(ctx, s.Settings, busiest(s.Snapshot(), f.Detail.Fitted), s.Date); err != nil {
			return nil, err
		}
	}
	if withFatalities {
		f.Fatalities = model.Fatalities(s.Snapshot(), s.Date)
	}
	return f, nil
}

// Backtest is the whole backtest, with all that the views need summed up in advance.
type Backtest struct {
	backtest.Result
	Problem     string                 // why there is no backtest of this data
	RowOf       map[*data.Location]int // a scored location's index in the snapshot
	Rival       *backtest.Scores       // of A, or of other people's forecasts; or nil
	Own, Pinned ByLocation             // the forecasts; A's are nil without a pin
	Differences [4]backtest.Difference // in WIS from the rival, by data.Target

	lines []backtest.Line
}

// ByLocation holds each location's forecasts, oldest first.
type ByLocation map[*data.Location][]*model.Forecast

func byLocation(forecasts []model.Forecast) ByLocation {
	grouped := ByLocation{}
	for i := range forecasts {
		grouped[forecasts[i].Location] = append(grouped[forecasts[i].Location], &forecasts[i])
	}
	return grouped
}

// Line returns the summary of a model, target and horizon (0 for all), with N = 0 if there is none.
func (b *Backtest) Line(name string, target data.Target, horizon int) backtest.Line {
	for _, line := range b.lines {
		if line.Model == name && line.Target == target && line.Horizon == horizon {
			return line
		}
	}
	return backtest.Line{Summary: score.Summarise(func(func(*score.Score) bool) {})}
}

// Backtest runs the backtest, and the rival's if there is one.
func (s Study) Backtest(ctx context.Context, progress func(done, total int)) (*Backtest, error) {
	plan, err := s.Plan()
	if err != nil {
		return &Backtest{Problem: err.Error()}, nil //nolint:nilerr // data too short to score still has forecasts to show
	}
	plan.Progress = progress
	result, err := backtest.Run(ctx, s.Forecaster, s.Settings, plan)
	if err != nil {
		return nil, err
	}
	b := &Backtest{Result: *result, Own: byLocation(result.Forecasts), RowOf: map[*data.Location]int{}}
	for i, l := range s.Snapshot().All() {
		if s.Truth != nil {
			l = s.Truth.Lookup(l.Code)
		}
		b.RowOf[l] = i
	}
	if s.Pinned != nil {
		pinned, err := backtest.RunModel(ctx, s.Forecaster, *s.Pinned, plan)
		if err != nil {
			return nil, err
		}
		b.Rival, b.Pinned, pinned.Model.Model = &pinned.Model, byLocation(pinned.Forecasts), "A"
	} else if other := s.Other(); other != nil {
		b.Rival = new(s.scoreOther(other, plan))
	}
	b.Summarise()
	return b, ctx.Err()
}

// Summarise works out the lines and the differences from the scores.
func (b *Backtest) Summarise() {
	b.lines = nil
	for _, scores := range []*backtest.Scores{&b.Model, &b.Baseline, b.Rival} {
		if scores != nil {
			b.lines = append(b.lines, backtest.Table([]backtest.Scores{*scores}, -1)...)
		}
	}
	for target := 0; target < len(b.Differences) && b.Rival != nil; target++ {
		b.Differences[target] = backtest.Compare(b.Rival, &b.Model, backtest.Filter{Target: data.Target(target)}, score.WIS)
	}
}

// scoreOther scores those of someone's predictions that answer the backtest's own questions.
func (s Study) scoreOther(other *Other, plan backtest.Plan) backtest.Scores {
	var predictions []data.Prediction
	for _, date := range plan.Dates {
		for _, l := range s.Snapshot().All() {
			firstEnd := model.ScheduleOf(l, date).Ends[0]
			for target := data.CumulativeCases; target <= data.IncidentDeaths; target++ {
				predictions = append(predictions, other.Find(l, target, firstEnd)...)
			}
		}
	}
	name := other.Name
	if name == s.Settings.Preset || name == backtest.BaselineName {
		name += " (file)"
	}
	return plan.Judge(s.Snapshot()).Score(name, predictions)
}
