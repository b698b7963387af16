package study

import (
	"context"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
)

const (
	// recordDates is about four months of forecasts. On the fewest that allow a comparison, hardly any is clear.
	recordDates = 2 * backtest.LeastDates

	daysToFirstWeekEnd = 6 // a forecast made on a Sunday can first be scored on the Saturday after

	// mostPlaceWeeks bounds the data on which a record tries the other presets, since seasonal learns
	// from all of it for each forecast. It allows for the US states over six years.
	mostPlaceWeeks = 20_000

	// mostParts bounds the parts of a total for which it tries the others, which fit curves to each part.
	mostParts = 10
)

// Record is how the last forecasts of one place did, as far as could be told when its forecast was made.
type Record struct {
	*backtest.Result

	// Both are on the weekly values of the study's measure.
	Advice Advice
	Trust  Trust
}

// Record scores the last forecasts before the selected one, each made in its own time, on the data that this one saw.
func (s *Study) Record(ctx context.Context, known model.Known) (*Record, error) {
	forecaster := model.NewForecaster(known.Snapshot)
	plan := backtest.Plan{Locations: []*data.Location{known.Location}, Dates: datesOfRecord(known, s.Date), Raw: true}

	own, err := backtest.Run(ctx, forecaster, s.Settings, plan)
	if err != nil {
		return nil, err
	}

	var others []backtest.Scores
	for _, name := range quickPresets {
		preset := presetNamed(name)
		if preset == s.Settings || !isQuickFor(known, preset) {
			continue
		}

		result, err := backtest.RunModel(ctx, forecaster, preset, plan)
		if err != nil {
			return nil, err
		}
		others = append(others, result.Model)
	}

	target := s.TargetOf(s.Measure, false)
	return &Record{
		Result: own,
		Advice: Advise(&own.Model, others, target),
		Trust:  TrustIn(&own.Model, &own.Baseline, target),
	}, nil
}

// datesOfRecord returns the last dates that allowed a forecast of the place, and whose first week has ended by a date.
func datesOfRecord(known model.Known, date data.Date) (dates []data.Date) {
	for _, earlier := range slices.Backward(backtest.Calendar(known.Snapshot)) {
		isWanted := len(dates) < recordDates && earlier+daysToFirstWeekEnd <= date
		if isWanted && isInTime(known.Snapshot, known.Location, earlier) {
			dates = append(dates, earlier)
		}
	}

	slices.Reverse(dates)
	return dates
}

// isQuickFor tells whether a preset's record of a place takes little enough time to be tried unasked.
func isQuickFor(known model.Known, preset model.Settings) bool {
	if IsSeasonal(preset) {
		return placeWeeks(known.Snapshot) <= mostPlaceWeeks
	}
	return !known.Location.IsNation() || len(known.Snapshot.Parts()) <= mostParts
}

func placeWeeks(s *data.Snapshot) int {
	first, last := s.Span()
	return len(s.Locations) * int(last-first) / daysPerWeek
}
