package league

import (
	"context"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
)

// NameOf returns what a backtest with some settings is called in a league.
func NameOf(s model.Settings) string { return "epicovda-" + s.Preset }

// Backtest forecasts the season's rounds, and scores that. The forecaster is of the contest's observations.
func (l *League) Backtest(ctx context.Context, f *model.Forecaster, s model.Settings, progress func(done, total int)) (Entry, error) {
	m, err := f.Model(s)
	if err != nil {
		return Entry{}, err
	}

	forecasts, err := f.Run(ctx, m, model.Request{Dates: l.Dates(), Progress: progress})
	if err != nil {
		return Entry{}, err
	}

	return l.Enter(NameOf(s), forecasts), nil
}

// Flat is [League.Backtest] for the [FlatBaseline].
func (l *League) Flat(ctx context.Context, f *model.Forecaster) (Entry, error) {
	forecasts, err := f.Run(ctx, flatModel{l.Contest.Quantity.Measure()}, model.Request{Dates: l.Dates()})
	if err != nil {
		return Entry{}, err
	}

	return l.Enter(FlatBaseline, forecasts), nil
}

// flatModel is the flat baseline of one measure.
type flatModel struct{ measure data.Measure }

func (flatModel) Name() string { return FlatBaseline }

func (m flatModel) Forecast(_ context.Context, r model.Round) (forecasts []model.Forecast, err error) {
	for _, l := range r.Locations {
		f := model.Forecast{Location: l, Schedule: model.ScheduleOf(l, r.Date)}
		for measure := range f.Outlooks {
			f.Outlooks[measure].Missing = "it is not the hub's target"
		}
		f.Outlooks[m.measure] = backtest.Baseline(l, m.measure, f.Schedule)

		forecasts = append(forecasts, f)
	}

	return forecasts, nil
}
