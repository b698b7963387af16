package study

import (
	"context"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// Backtest is the whole backtest, with all that the views need summed up in advance.
type Backtest struct {
	backtest.Result
	Problem     string                 // why there is no backtest of this data
	RowOf       map[*data.Location]int // a scored location's index in the snapshot
	Rival       *backtest.Scores       // of A, or of other people's forecasts; or nil
	Own, Pinned ByLocation             // the forecasts; A's are nil without a pin
	Shared      *Shared                // nil without a rival

	Basis     Basis
	Hindsight [Targets]backtest.Difference // on revised data, in WIS from real time

	lines []backtest.Line
}

// Backtest runs the backtest, and the rival's if there is one.
func (s Study) Backtest(ctx context.Context, progress func(done, total int)) (*Backtest, error) {
	plan, err := s.Plan()
	if err != nil {
		//nolint:nilerr // data too short to score still has forecasts to show
		return &Backtest{Problem: err.Error()}, nil
	}
	plan.Progress = progress

	result, err := backtest.Run(ctx, s.Forecaster, s.Settings, plan)
	if err != nil {
		return nil, err
	}
	b := &Backtest{Result: *result, Own: byLocation(result.Forecasts), RowOf: s.rowsOfScoredLocations()}

	b.Basis = s.Basis()
	if b.Basis == Revised {
		b.Hindsight, err = s.hindsight(ctx, result, plan)
		if err != nil {
			return nil, err
		}
	}

	switch {
	case s.Pinned != nil:
		pinned, err := backtest.RunModel(ctx, s.Forecaster, *s.Pinned, plan)
		if err != nil {
			return nil, err
		}
		b.Pinned = byLocation(pinned.Forecasts)
		b.Rival = &pinned.Model
		b.Rival.Model = "A"
	case s.Other() != nil:
		b.Rival = new(s.scoreOther(s.Other(), plan))
	}

	b.Summarise()
	return b, ctx.Err()
}

// rowsOfScoredLocations maps the locations that scores name, which are the truth's, to indexes in the snapshot.
func (s Study) rowsOfScoredLocations() map[*data.Location]int {
	rows := map[*data.Location]int{}
	for i, l := range s.Snapshot().All() {
		if s.Truth != nil {
			l = s.Truth.Lookup(l.Code)
		}
		rows[l] = i
	}
	return rows
}

// scoreOther scores those of someone's predictions that are for the backtest's own places and weeks.
func (s Study) scoreOther(other *Other, plan backtest.Plan) backtest.Scores {
	var predictions []data.Prediction
	for _, date := range plan.Dates {
		for _, l := range s.Snapshot().All() {
			firstEnd := model.ScheduleOf(l, date).Ends[0]
			for target := range Targets {
				predictions = append(predictions, other.Find(l, target, firstEnd)...)
			}
		}
	}

	// Lines are found by name, so theirs must differ from ours.
	name := other.Name
	if name == s.Settings.Preset || name == backtest.BaselineName {
		name += " (file)"
	}
	return other.flaws.Score(plan.Judge(s.Snapshot()), name, predictions)
}

// Summarise works out the lines from the scores, and what is shared with the rival.
func (b *Backtest) Summarise() {
	b.lines = slices.Concat(linesOf(b.Model), linesOf(b.Baseline))
	if b.Rival == nil {
		return
	}

	b.lines = append(b.lines, linesOf(*b.Rival)...)
	b.Shared = b.share()
}

// linesOf summarises one model alone, which spares the pairing that relative scores need.
func linesOf(scores backtest.Scores) []backtest.Line {
	const noReference = -1
	return backtest.Table([]backtest.Scores{scores}, noReference)
}

// Line returns the summary of a model, target and horizon (0 for all), with N = 0 if there is none.
func (b *Backtest) Line(name string, target data.Target, horizon int) backtest.Line {
	return findLine(b.lines, name, target, horizon)
}

func findLine(lines []backtest.Line, name string, target data.Target, horizon int) backtest.Line {
	for _, line := range lines {
		if line.Model == name && line.Target == target && line.Horizon == horizon {
			return line
		}
	}

	var none []*score.Score
	return backtest.Line{Summary: score.Summarise(slices.Values(none))}
}

// WhyNoForecast gives the last one's reason if none of some forecasts has an outlook of a measure, and otherwise "".
func WhyNoForecast(forecasts []model.Forecast, m data.Measure) (reason string) {
	for i := range forecasts {
		reason = forecasts[i].Outlooks[m].Missing
		if reason == "" {
			break
		}
	}
	return reason
}

// ByLocation holds each location's forecasts, oldest first.
type ByLocation map[*data.Location][]*model.Forecast

func byLocation(forecasts []model.Forecast) ByLocation {
	grouped := ByLocation{}
	for i := range forecasts {
		f := &forecasts[i]
		grouped[f.Location] = append(grouped[f.Location], f)
	}
	return grouped
}
