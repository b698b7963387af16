package explorer

import (
	"context"
	"slices"

	tea "charm.land/bubbletea/v2"

	"epicovda/data"
	"epicovda/internal/safe"
	"epicovda/model"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// session is the state that the pane, the views and the dialogs share. Only the
// main goroutine touches it; background work gets a copy of the study.
type session struct {
	*study.Study       // nil until data is open
	unopened     error // why no data is open

	ctx      context.Context
	send     func(tea.Msg)
	commands []tea.Cmd // for Bubble Tea, after this update

	style         chart.Style
	width, height int
	mouse         bool

	views       []view
	current     int
	viewFocused bool
	dialog      dialog
	message     figure.Note

	undone, redone []model.Settings
	runs           []figure.PastRun
	before         *figure.PastRun // the run before the last change

	forecast     *study.Forecast
	backtest     *study.Backtest
	forecasting  derived[forecastInput]
	backtesting  derived[backtestInput]
	fileWork     task
	viewWork     *task // a view's own, which its picture waits for
	latest       *task // the last one started
	datesOnOffer []data.Date
}

// modelInput is what every result depends on.
type modelInput struct {
	forecaster       *model.Forecaster
	settings, pinned model.Settings
}

type forecastInput struct {
	modelInput
	location       *data.Location
	date           data.Date
	withFatalities bool
}

type backtestInput struct {
	modelInput
	from, to data.Date
	other    *study.Other
}

func (s *session) view() view { return s.views[s.current] }

func (s *session) show(index int) { s.current = index }

// adopt turns to other data, and forgets what was computed from the data before.
func (s *session) adopt(opened *study.Study) {
	s.Study, s.unopened, s.forecast, s.backtest, s.runs, s.before = opened, nil, nil, nil, nil, nil
	s.datesOnOffer = opened.Calendar()
	for _, v := range s.views {
		v.reset()
	}
}

// sync starts whatever work the state now calls for: the forecast on screen first, then the backtest.
func (s *session) sync() {
	if s.Study == nil {
		if s.dialog == nil && !s.fileWork.running {
			s.commands = append(s.commands, tea.Quit)
		}
		return
	}
	now, shared := *s.Study, modelInput{forecaster: s.Forecaster, settings: s.Settings}
	if s.Pinned != nil {
		shared.pinned = *s.Pinned
	}
	if input := (forecastInput{shared, s.Location, s.Date, s.current == deathsIndex}); s.forecasting.outdated(input) {
		s.forecasting.start(s, "forecast", func(ctx context.Context, _ *reporter) (func(), error) {
			forecast, err := now.Explain(ctx, input.withFatalities)
			return func() { s.forecast = forecast }, err
		})
	}
	if s.backtesting.outdated(backtestInput{shared, s.From, s.To, s.Other()}) && !s.forecasting.running && s.current != learnIndex {
		s.backtesting.start(s, "backtest", func(ctx context.Context, r *reporter) (func(), error) {
			backtest, err := now.Backtest(ctx, r.count)
			return func() { s.record(backtest) }, err
		})
	}
	for i, v := range s.views {
		v.sync(i == s.current)
	}
}

func (s *session) record(b *study.Backtest) {
	const mostRuns = 500
	if s.backtest = b; b.Problem != "" {
		return
	}
	run := figure.RunOf(b)
	same := func(r figure.PastRun) bool { return r.Settings == run.Settings && slices.Equal(r.Dates, run.Dates) }
	if n := len(s.runs); n > 0 && !slices.Equal(s.runs[n-1].Dates, run.Dates) {
		s.before = nil
	} else if n > 0 && !same(s.runs[n-1]) {
		s.before = new(s.runs[n-1])
	}
	s.runs = append(slices.DeleteFunc(s.runs[max(0, len(s.runs)-mostRuns):], same), run)
}

// isUpdating tells whether the picture on screen is of an earlier state.
func (s *session) isUpdating() bool {
	return s.forecasting.running || (s.viewWork != nil && s.viewWork.running) || (s.current != learnIndex && (s.backtesting.running || !s.backtesting.started))
}

func (s *session) say(text string) { s.message = figure.Note{Text: safe.Text(text), Ink: figure.Blue} }

// fail shows an error in the status line, or in a dialog if it is too long for that.
func (s *session) fail(err error) {
	if text := safe.Text(err.Error()); chart.Width(text) < s.width-4 || s.dialog != nil {
		s.message = figure.Note{Text: "! " + text, Ink: figure.Warning}
	} else {
		s.read("That did not work", figure.Note{Text: text, Ink: figure.Warning})
	}
}

// change puts other settings in force, as a step that can be undone.
func (s *session) change(next model.Settings) {
	if err := next.Validate(); err != nil {
		s.fail(err)
	} else if next != s.Settings {
		s.undone, s.redone, s.Settings = append(s.undone, s.Settings), nil, next
	}
}

// travel moves the settings one step through their history.
func (s *session) travel(from, to *[]model.Settings, verb string) {
	if len(*from) == 0 {
		s.say("Nothing to " + verb + ".")
		return
	}
	*to, s.Settings = append(*to, s.Settings), (*from)[len(*from)-1]
	*from = (*from)[:len(*from)-1]
}

func (s *session) togglePin() {
	if s.Pinned != nil {
		s.Pinned = nil
		s.say("Unpinned.")
		return
	}
	s.Pinned = new(s.Settings)
	s.say("Pinned as A. Change a setting to see B beside it; p unpins.")
}

func (s *session) moveLocation(by int) {
	all := s.Snapshot().All()
	s.Location = all[wrap(slices.Index(all, s.Location)+by, len(all))]
}

// stepDate returns the forecast date on offer that lies one step from a date, or the date at either end.
func (s *session) stepDate(date data.Date, by int) data.Date {
	i, exact := slices.BinarySearch(s.datesOnOffer, date)
	if by < 0 || exact {
		i += by
	}
	if i < 0 || i >= len(s.datesOnOffer) {
		return date
	}
	return s.datesOnOffer[i]
}

func (s *session) moveDate(by int) { s.Date = s.stepDate(s.Date, by) }

func wrap(index, count int) int { return (index%count + count) % count }

func clamp(index, count int) int { return max(0, min(index, count-1)) }
