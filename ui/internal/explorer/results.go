package explorer

import (
	"context"
	"slices"

	tea "charm.land/bubbletea/v2"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
	"epicovda/ui/internal/view/background"
)

// modelInput is what both the forecast and the backtest depend on.
type modelInput struct {
	forecaster       *model.Forecaster // stands for the data
	settings, pinned model.Settings
}

// forecastInput is everything that the forecast depends on.
type forecastInput struct {
	modelInput
	location       *data.Location
	date           data.Date
	withFatalities bool
}

// backtestInput is everything that the backtest depends on.
type backtestInput struct {
	modelInput
	from, to data.Date
	other    *study.Other
}

// sync starts whatever work the state calls for: the forecast on screen first, then the backtest and a hub's league,
// then a view's own, and last the presets' scores.
func (s *session) sync() {
	if _, isAsking := s.dialog.(*question); !isAsking {
		s.previewing.Drop()
	}

	if s.Study == nil {
		if s.dialog == nil && !s.opening.Running {
			s.queue(tea.Quit) // nothing is open, and nothing will be
		}
		return
	}

	s.Columns, s.Lines = s.width, s.height
	s.forgetStaleContest()
	s.syncForecast()
	s.syncBacktest()
	s.syncLeague()
	for _, v := range view.All {
		s.states[v].Sync(v == s.current)
	}
	s.syncContest()
}

func (s *session) modelInput() modelInput {
	input := modelInput{forecaster: s.Forecaster, settings: s.Settings}
	if s.Pinned != nil {
		input.pinned = *s.Pinned
	}
	return input
}

func (s *session) syncForecast() {
	withFatalities := s.state().Needs().Fatalities
	s.forecasting.SetInput(forecastInput{
		modelInput:     s.modelInput(),
		location:       s.Location,
		date:           s.Date,
		withFatalities: withFatalities,
	})
	if s.forecasting.Started {
		return
	}

	copied := *s.Study
	s.forecasting.Start(s.Runner, "forecast", func(ctx context.Context, _ *background.Reporter) (func(), error) {
		forecast, err := copied.Explain(ctx, withFatalities)
		return func() { s.Forecast = forecast }, err
	})
}

// syncBacktest does not ask whether the view needs the backtest, because the status line does.
func (s *session) syncBacktest() {
	const heatRowsPerLine = 2

	s.backtesting.SetInput(backtestInput{
		modelInput: s.modelInput(),
		from:       s.From,
		to:         s.To,
		other:      s.Other(),
	})
	if s.Backtest != nil && s.Backtest.LacksScoresOf(s.Target()) {
		s.Backtest = nil
		s.backtesting.Drop()
		s.backtesting.Started = false
	}
	if s.backtesting.Started || s.forecasting.Running || s.current.Standalone {
		return
	}

	s.showsPart = false
	copied := *s.Study
	contest := s.contest
	isEager := s.Backtest == nil || s.Backtest.LacksForecasts() // two large ones would take too much memory
	nearby := heatRowsPerLine * s.height
	s.backtesting.Start(s.Runner, "backtest", func(ctx context.Context, r *background.Reporter) (func(), error) {
		// With its curves cached, even a long backtest may end soon. The last one stays meanwhile, to spare a flicker.
		show := func(part *study.Backtest) {
			if isEager || r.HasProvedLong() {
				r.Partial(func() { s.receivePart(part) })
			}
		}

		backtest, err := copied.WatchBacktest(ctx, study.Watcher{Progress: r.Count, Show: show, Nearby: nearby})
		if err != nil {
			return nil, err
		}

		advice := backtest.Advise(contest)
		return func() {
			s.receiveBacktest(backtest)
			s.advice = advice
		}, nil
	})
}

// receivePart shows a long backtest as far as it has come, in place of the last one and of what that advised.
func (s *session) receivePart(b *study.Backtest) {
	s.Backtest = b
	s.showsPart = true
	clear(s.advice[:])
}

// receiveBacktest shows a backtest, and makes it the newest of the runs.
func (s *session) receiveBacktest(b *study.Backtest) {
	const mostRuns = 500 // more than anyone scrolls through

	s.Backtest = b
	if b.Problem != "" {
		return
	}

	run := figure.RunOf(b)
	if len(s.Runs) > 0 {
		last := s.Runs[len(s.Runs)-1]
		if !last.ComparesWith(run) {
			s.previousRun = nil
		} else if last.Settings != run.Settings {
			s.previousRun = &last
		}
	}

	isRepeated := func(r figure.PastRun) bool { return r.Settings == run.Settings && r.ComparesWith(run) }
	recent := s.Runs[max(0, len(s.Runs)-mostRuns):]
	s.Runs = append(slices.DeleteFunc(recent, isRepeated), run)
}

func (s *session) backtestIsCurrent() bool {
	isWhole := s.Backtest == nil || s.Backtest.Partial == nil
	return s.backtesting.Started && !s.backtesting.Running && isWhole
}

// backtestIsOutdated tells whether the backtest at hand is of an earlier state, and the next has proved long.
func (s *session) backtestIsOutdated() bool {
	return s.backtesting.Running && s.backtesting.Share > 0 && !s.showsPart
}

// pageIsUpdating is IsUpdating without a backtest that only the status line waits for.
func (s *session) pageIsUpdating() bool {
	if s.state().Needs().Backtest || s.HasRival() {
		return s.IsUpdating()
	}
	return s.forecasting.Running || (s.PageJob != nil && s.PageJob.Running) || s.awaitsLeague()
}

func (s *session) IsUpdating() bool {
	awaitsOwnWork := s.PageJob != nil && s.PageJob.Running
	awaitsBacktest := !s.current.Standalone && !s.backtestIsCurrent()
	return s.forecasting.Running || awaitsOwnWork || awaitsBacktest || s.awaitsLeague()
}
