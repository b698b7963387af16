package explorer

import (
	"context"
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/score"
	"epicovda/model/tune"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

type tuneView struct {
	basicView
	shown string
	goal  study.Goal

	swept    [2]tune.Knob // the second is zero for a curve
	stride   int
	sweep    tune.Sweep
	sweptFor string
	cursor   int
	sweeping derived[sweepInput]

	searched    []tune.Knob // nil for the default ones
	budget      int
	outcome     *tune.Outcome
	searchedFor string
	searching   task

	runCursor int
	problem   error
}

type sweepInput struct {
	forecaster *model.Forecaster
	settings   model.Settings
	knobs      [2]tune.Knob
	stride     int
	target     data.Target
	from, to   data.Date
	goal       string
}

func (v *tuneView) reset() {
	v.searching.drop()
	v.shown, v.goal, v.stride, v.budget, v.outcome, v.runCursor = figure.TuneShows[0], study.Goal{}, 1, study.DefaultBudget, nil, 0
	v.swept = [2]tune.Knob{v.DefaultSweep()}
}

func (v *tuneView) knobs() []tune.Knob {
	return slices.DeleteFunc(slices.Clone(v.swept[:]), func(k tune.Knob) bool { return k.Setting == nil })
}

func (v *tuneView) searchKnobs() []tune.Knob {
	if v.searched == nil {
		return tune.DefaultKnobs(v.Snapshot(), v.Settings, v.Measure)
	}
	return v.searched
}

func (v *tuneView) sync(shown bool) {
	if !shown || v.shown != "sweep" {
		v.sweeping.pause()
		return
	}
	if !v.sweeping.outdated(sweepInput{v.Forecaster, v.Settings, v.swept, v.stride, v.Target(), v.From, v.To, v.goal.Key()}) {
		return
	}
	sweep := tune.NewSweep(v.Settings, v.stride, v.knobs()...)
	objective, err := v.Objective(v.goal)
	if v.sweep, v.sweptFor, v.cursor, v.problem = sweep, objective.String(), sweep.Start, err; err != nil || v.isUpdating() {
		return
	}
	v.viewWork = &v.sweeping.task
	v.sweeping.start(v.session, "sweep", func(ctx context.Context, r *reporter) (func(), error) {
		done, err := sweep.Run(ctx, objective, func(known tune.Sweep) {
			r.count(known.Done(), len(known.Trials))
			r.partial(func() { v.sweep = known })
		})
		return func() { v.sweep, v.problem = done, err }, ctx.Err()
	})
}

func (v *tuneView) toggleSearch() {
	if v.shown = "search"; v.searching.running {
		v.searching.cancel() // it still reports its best
		return
	}
	objective, err := v.Objective(v.goal)
	if err != nil {
		v.fail(err)
		return
	}
	search := tune.Search{Objective: objective, Start: v.Settings, Knobs: v.searchKnobs(), Budget: v.budget}
	v.outcome, v.searchedFor = nil, objective.String()
	v.say("Searching; g stops and keeps the best so far.")
	v.start(&v.searching, "search", func(ctx context.Context, r *reporter) (func(), error) {
		search.Progress = func(sofar tune.Outcome) {
			r.count(sofar.Spent, sofar.Budget)
			r.partial(func() { v.outcome = &sofar })
		}
		outcome, err := search.Run(ctx)
		return func() {
			v.outcome = &outcome
			v.say("The search has ended; in view 7, A adopts its best.")
		}, err
	})
}

func (v *tuneView) page(scene figure.Scene) figure.Page {
	switch {
	case v.shown == "runs":
		return figure.Runs(scene, v.runs, clamp(v.runCursor, len(v.runs)))
	case v.shown == "search" && v.outcome != nil:
		return figure.Search(scene, v.searchedFor, nil, v.outcome)
	case v.shown == "search":
		objective, _ := v.Objective(v.goal) // g reports the error
		return figure.Search(scene, objective.String(), v.searchKnobs(), nil)
	case v.problem != nil:
		return figure.Page{Title: "sweep", Intro: []figure.Note{{Text: "No sweep: " + v.problem.Error() + ".", Ink: figure.Muted}}}
	case scene.Image:
		return figure.Sweep(scene, v.sweptFor, v.sweep, -1)
	}
	return figure.Sweep(scene, v.sweptFor, v.sweep, v.cursor)
}

func (v *tuneView) pick(cell figure.Cell) {
	columns := len(v.sweep.Values[0])
	v.cursor = clamp(cell.Row, len(v.sweep.Values[1]))*columns + clamp(cell.Column, columns)
}

func (v *tuneView) move(right, down int) {
	if columns := len(v.sweep.Values[0]); v.shown == "sweep" {
		v.pick(figure.Cell{Row: v.cursor/columns + down, Column: v.cursor%columns + right})
	} else {
		v.runCursor = clamp(v.runCursor+right+down, len(v.runs))
	}
}

func (v *tuneView) adoptSelected() {
	switch {
	case v.shown == "sweep":
		v.change(v.sweep.Trials[v.cursor].Settings)
	case v.shown == "search" && v.outcome != nil:
		v.change(v.outcome.Best.Settings)
		v.say("Adopted; u undoes.")
	case v.shown == "runs" && len(v.runs) > 0:
		v.change(v.runs[len(v.runs)-1-clamp(v.runCursor, len(v.runs))].Settings)
		v.runCursor = 0
	}
}

func (v *tuneView) actions() []action {
	search, first := "search", "setting"
	if v.searching.running {
		search = "stop"
	}
	if v.shown != "sweep" {
		first = ""
	}
	return []action{
		cycle("a", "the workbench's pages", figure.TuneShows, &v.shown),
		on("f", first, "pick the setting to sweep", func() { v.pickKnob(0) }),
		on("F", "", "pick a second one, for a heat map", func() { v.pickKnob(1) }),
		on("enter", "", "adopt the point, the search's best, or the run", v.adoptSelected),
		on("A", "adopt", "the same, from the settings pane too", v.adoptSelected),
		on("g", search, "start the search, or stop it and keep its best", v.toggleSearch),
		v.measureAction(),
		on("m", "", "the score: WIS, MAE or interval score", func() { v.stepMetric(1) }),
		leftRight("", "move the cursor", func(by int) { v.move(by, 0) }),
		upDown("", "in a heat map or among the runs", func(by int) { v.move(0, by) }),
	}
}

func (v *tuneView) stepMetric(by int) {
	v.goal.Metric = score.Metric(wrap(int(v.goal.Metric)+by, int(score.IntervalScore)+1))
}

func (v *tuneView) command() []string {
	words, knobs := append([]string{"tune", "--show", v.shown}, v.goal.Flags()...), v.knobs()
	if v.shown == "search" {
		words, knobs = append(words, "--budget", strconv.Itoa(v.budget)), v.searchKnobs()
	} else {
		words = append(words, "--stride", strconv.Itoa(v.stride))
	}
	for _, knob := range knobs {
		words = append(words, "--vary", knob.String())
	}
	return words
}
