package view

import (
	"slices"
	"strconv"

	"epicovda/model/score"
	"epicovda/model/tune"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view/background"
)

// tuning is the workbench: a sweep of one or two settings, a search of many, and the backtests so far.
var tuning = &View{
	Name:     "tune",
	Tab:      "Tune",
	Digit:    "7",
	FreeAxes: true,
	New:      func(s *Session) State { return &tuneState{base: base{s}} },
}

// The workbench's pages.
const (
	sweepPage  = "sweep"
	searchPage = "search"
	runsPage   = "runs"
)

const defaultStride = 1

// metrics are the scores that can be made small, in the order that keys step through them.
var metrics = []score.Metric{score.WIS, score.AbsoluteError, score.IntervalScore, score.LogWIS}

type tuneState struct {
	base
	show string
	goal study.Goal

	swept        [2]tune.Knob // the second is zero for a curve
	stride       int
	sweep        tune.Sweep
	extensions   int // how often the sweep has been extended past its best
	sweptFor     tune.Objective
	sweptOn      sweepInput
	sweepProblem error
	sweepCursor  int // a trial's index
	sweeping     background.Keyed[sweepInput]

	searched    []tune.Knob // nil for the default ones
	budget      int
	outcome     *tune.Outcome // nil until a search has begun
	searchedFor string        // the objective's name
	searchedOn  study.Basis
	searching   background.Job

	runCursor int // counts from the newest run
}

func (v *tuneState) Reset() {
	v.searching.Drop()

	v.show = sweepPage
	v.goal = study.Goal{}
	v.swept = [2]tune.Knob{v.DefaultSweep()}
	v.stride = defaultStride
	v.extensions = 0
	v.budget = study.DefaultBudget
	v.outcome = nil
	v.runCursor = 0
}

func (v *tuneState) Options() []Option {
	const (
		budgetHelp = "a search spends at most `N` backtests"
		strideHelp = "tune: `N` steps of a setting between two points of a sweep"
		extendHelp = "tune: extend a sweep up to `N` times while its lowest score lies at its edge"
		varyHelp   = "the `SETTINGS` to tune, with windows.3 for the third window alone " +
			"(default: the few that matter most)"
	)

	return []Option{
		v.showOption(),
		v.ignoredByRuns(v.metricOption()),
		v.ignoredByRuns(Option{
			Flag: horizonFlag,
			Get:  func() []string { return formatAll(v.goal.Horizons, strconv.Itoa) },
			Set:  v.goal.SetHorizons,
		}),
		{
			Flag: Flag{Name: "only", Help: "tune: score this `PLACE` only; repeatable", Kind: RepeatedFlag},
			Get:  func() []string { return codesOf(v.goal.Locations) },
			Set:  v.setPlaces,
		},
		numberOption("budget", budgetHelp, study.DefaultBudget, &v.budget).onlyIf(v.show == searchPage),
		numberOption("stride", strideHelp, defaultStride, &v.stride).onlyIf(v.show != searchPage),
		numberOption("extend", extendHelp, 0, &v.extensions).onlyIf(v.show == sweepPage),
		v.ignoredByRuns(Option{
			Flag: Flag{Name: "vary", Help: varyHelp, Kind: ListFlag},
			Get:  func() []string { return formatAll(v.variedKnobs(), knobName) },
			Set:  v.setVaried,
		}),
	}
}

// ignoredByRuns returns an option whose flag is not read on the page of runs, where it has no effect.
func (v *tuneState) ignoredByRuns(option Option) Option {
	set := option.Set
	option.Set = func(words []string) error {
		if v.show == runsPage {
			return nil
		}
		return set(words)
	}
	return option
}

func (v *tuneState) showOption() Option {
	return showOption("the workbench's pages", figure.TuneShows, &v.show)
}

func (v *tuneState) metricOption() Option {
	return Option{
		Flag:   scoreFlag,
		Values: formatAll(metrics, score.Metric.Key),
		Key:    On("m", "", "the score: WIS, MAE, IS 95 or log WIS", func() { v.stepMetric(1) }),
		Get:    func() []string { return []string{v.goal.Metric.Key()} },
		Set: func(words []string) (err error) {
			v.goal.Metric, err = score.ParseMetric(words[0])
			return err
		},
	}
}

func (v *tuneState) stepMetric(by int) {
	v.goal.Metric = metrics[Wrap(slices.Index(metrics, v.goal.Metric)+by, len(metrics))]
}

func (v *tuneState) setPlaces(words []string) error {
	locations, err := v.Snapshot().FindAll(words)
	if err != nil {
		return err
	}

	v.goal.Locations = locations
	return nil
}

// variedKnobs returns the knobs of the search on its page, and otherwise those of the sweep.
func (v *tuneState) variedKnobs() []tune.Knob {
	if v.show == searchPage {
		return v.searchedKnobs()
	}
	return v.sweptKnobs()
}

func (v *tuneState) setVaried(words []string) error {
	if v.show == searchPage {
		return v.setSearched(words)
	}
	return v.setSwept(words)
}

func (v *tuneState) Keys() []Key {
	sweepHint := ""
	if v.show == sweepPage {
		sweepHint = "setting"
	}
	searchHint := "search"
	if v.searching.Running {
		searchHint = "stop"
	}

	return []Key{
		v.showOption().Key,
		On("f", sweepHint, "pick the setting to sweep", func() { v.pickKnob(0) }),
		On("F", "", "pick a second one, for a heat map", func() { v.pickKnob(1) }),
		On("E", "", "extend a sweep whose lowest is at its edge", v.extendSweep),
		On("enter", "", "adopt the point, the search's best, or the run", v.adopt),
		On("A", "adopt", "the same, from the settings pane too", v.adopt),
		On("g", searchHint, "start the search, or stop it and keep its best", v.toggleSearch),
		v.MeasureKey(),
		v.metricOption().Key,
		LeftRight("", "move the cursor", func(by int) { v.move(by, 0) }),
		UpDown("", "in a heat map or among the runs", func(by int) { v.move(0, by) }),
	}
}

func (v *tuneState) Needs() Needs {
	return Needs{Backtest: v.show == runsPage, Search: v.show == searchPage}
}

func (v *tuneState) Page(scene figure.Scene) figure.Page {
	switch v.show {
	case sweepPage:
		return v.pageOfSweep(scene)
	case searchPage:
		return v.pageOfSearch(scene)
	}

	if !v.inExplorer() {
		return figure.Runs(scene, []figure.PastRun{figure.RunOf(scene.Backtest)}, noCursor)
	}
	return figure.Runs(scene, v.Runs, Clamp(v.runCursor, len(v.Runs)))
}

func (v *tuneState) Pick(cell figure.Cell) {
	columns := len(v.sweep.Values[0])
	rows := len(v.sweep.Values[1])
	v.sweepCursor = Clamp(cell.Row, rows)*columns + Clamp(cell.Column, columns)
}

func (v *tuneState) move(right, down int) {
	if v.show != sweepPage {
		v.runCursor = Clamp(v.runCursor+right+down, len(v.Runs))
		return
	}

	columns := len(v.sweep.Values[0])
	v.Pick(figure.Cell{Row: v.sweepCursor/columns + down, Column: v.sweepCursor%columns + right})
}

// adopt puts the settings under the cursor in force.
func (v *tuneState) adopt() {
	switch {
	case v.show == sweepPage:
		v.UI.Change(v.sweep.Trials[v.sweepCursor].Settings)
	case v.show == searchPage && v.outcome != nil:
		v.adoptBest()
	case v.show == runsPage && len(v.Runs) > 0:
		newest := len(v.Runs) - 1
		v.UI.Change(v.Runs[newest-Clamp(v.runCursor, len(v.Runs))].Settings)
		v.runCursor = 0
	}
}
