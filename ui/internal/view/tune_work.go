package view

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/tune"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/view/background"
)

var (
	strides    = numberRange{low: 1, high: 20, step: 1}
	extensions = numberRange{low: 0, high: 100}

	// A command may be left running, so it takes a larger budget than the explorer.
	explorerBudgets = numberRange{low: 2, high: 10_000, step: 10}
	commandBudgets  = numberRange{low: 1, high: 100_000}
)

// sweepInput is everything that a sweep depends on.
type sweepInput struct {
	forecaster *model.Forecaster
	settings   model.Settings
	knobs      [2]tune.Knob
	stride     int
	target     data.Target
	from, to   data.Date
	goal       string
}

func (v *tuneState) Compute(ctx context.Context, progress Progress) error {
	if v.show == runsPage {
		return nil
	}

	objective, err := v.Objective(v.goal)
	if err != nil {
		return err
	}
	if v.show == searchPage {
		return v.computeSearch(ctx, objective, progress)
	}
	return v.computeSweep(ctx, objective, progress)
}

func (v *tuneState) sweptKnobs() []tune.Knob {
	return slices.DeleteFunc(slices.Clone(v.swept[:]), func(k tune.Knob) bool { return k.Setting == nil })
}

func (v *tuneState) setSwept(words []string) error {
	knobs, err := tune.ParseKnobs(v.Settings, words...)
	if err != nil {
		return err
	}

	isRepeated := len(knobs) == 2 && knobs[0] == knobs[1]
	if len(knobs) > len(v.swept) || isRepeated {
		return errors.New("a sweep takes one or two different settings; name a single window as windows.3")
	}

	copy(v.swept[:], knobs)
	return nil
}

// layOutSweep makes a grid with no scores yet around the settings.
func (v *tuneState) layOutSweep(objective tune.Objective) {
	v.sweep = tune.NewSweep(v.Settings, v.stride, v.sweptKnobs()...)
	v.sweptFor = objective
	v.sweepCursor = v.sweep.Start
}

func (v *tuneState) computeSweep(ctx context.Context, objective tune.Objective, progress Progress) (err error) {
	if !strides.holds(v.stride) {
		return usageErrorf("--stride takes a whole number from %d to %d, not %d", strides.low, strides.high, v.stride)
	}
	if !extensions.holds(v.extensions) {
		return usageErrorf("--extend takes a whole number from %d to %d, not %d", extensions.low, extensions.high, v.extensions)
	}

	v.layOutSweep(objective)
	bar := progress.Bar("sweep")
	v.sweep, err = runSweep(ctx, v.sweep, objective, v.extensions, func(known tune.Sweep) {
		if bar != nil {
			bar(known.Done(), len(known.Trials))
		}
	})
	return err
}

// runSweep scores what a sweep lacks, and then extends it up to some number of times.
func runSweep(
	ctx context.Context, sweep tune.Sweep, objective tune.Objective, times int, arrived func(tune.Sweep),
) (tune.Sweep, error) {
	sweep, err := sweep.Complete(ctx, objective, arrived)
	for ; err == nil && times > 0; times-- {
		sweep, err = sweep.Extended().Complete(ctx, objective, arrived)
	}
	return sweep, err
}

// Sync runs the sweep while it is on screen, after the forecast and the backtest.
func (v *tuneState) Sync(shown bool) {
	v.dropKnobsOfOtherModel()
	if !shown || v.show != sweepPage {
		v.sweeping.Pause()
		return
	}

	input := sweepInput{
		forecaster: v.Forecaster,
		settings:   v.Settings,
		knobs:      v.swept,
		stride:     v.stride,
		target:     v.Target(),
		from:       v.From,
		to:         v.To,
		goal:       v.goal.Key(),
	}
	if input != v.sweptOn {
		v.sweptOn = input
		v.extensions = 0
	}

	v.sweeping.SetInput(input)
	if v.sweeping.Started {
		return
	}

	objective, err := v.Objective(v.goal)
	v.layOutSweep(objective)
	v.sweepProblem = err
	if err == nil && !v.UI.IsUpdating() {
		v.startSweep(v.extensions)
	}
}

func (v *tuneState) extendSweep() {
	switch {
	case v.show != sweepPage || v.sweepProblem != nil:
		v.UI.Say("There is no sweep to extend.")
	case v.sweep.Done() < len(v.sweep.Trials):
		v.UI.Say("The sweep has not ended yet.")
	case v.sweep.AtEdge() == nil:
		v.UI.Say("The sweep already reaches past its lowest, or to the end of the setting.")
	default:
		v.extensions++
		v.setSweep(v.sweep.Extended())
		v.startSweep(0)
	}
}

// setSweep takes a later state of the sweep, which may have grown, and keeps the cursor on its trial.
func (v *tuneState) setSweep(sweep tune.Sweep) {
	if len(sweep.Trials) > len(v.sweep.Trials) {
		v.sweepCursor = sweep.Index(v.sweep.Trials[v.sweepCursor].Settings)
	}
	v.sweep = sweep
}

func (v *tuneState) startSweep(timesToExtend int) {
	sweep, objective := v.sweep, v.sweptFor
	v.PageJob = &v.sweeping.Job

	v.sweeping.Start(v.Runner, "sweep", func(ctx context.Context, r *background.Reporter) (func(), error) {
		scored, problem := runSweep(ctx, sweep, objective, timesToExtend, func(known tune.Sweep) {
			r.Count(known.Done(), len(known.Trials))
			r.Partial(func() { v.setSweep(known) })
		})

		return func() {
			v.setSweep(scored)
			v.sweepProblem = problem
		}, ctx.Err()
	})
}

func (v *tuneState) pageOfSweep(scene figure.Scene) figure.Page {
	if v.sweepProblem != nil {
		note := figure.Note{Text: "No sweep: " + v.sweepProblem.Error() + ".", Ink: figure.Muted}
		return figure.Page{Title: "sweep", Intro: []figure.Note{note}}
	}

	options := figure.SweepOptions{
		Objective: v.sweptFor.String(),
		Goal:      v.goal,
		FirstDate: v.sweptFor.Plan.Dates[0],
		Cursor:    noCursor,
	}
	if v.showsCursor(scene) {
		options.Cursor = v.sweepCursor
	}
	return figure.Sweep(scene, v.sweep, options)
}

func (v *tuneState) searchedKnobs() []tune.Knob {
	if v.searched == nil {
		return tune.DefaultKnobs(v.Snapshot(), v.Settings, v.Measure)
	}
	return v.searched
}

func (v *tuneState) setSearched(words []string) error {
	knobs, err := tune.ParseKnobs(v.Settings, words...)
	if err != nil {
		return err
	}

	// The explorer would drop such a knob at once.
	if i := slices.IndexFunc(knobs, v.isOfOtherModel); i >= 0 && v.inExplorer() {
		return fmt.Errorf("%s has no effect without %s", knobs[i], v.Session.Needs(knobs[i].Setting))
	}

	v.searched = knobs
	return nil
}

// newSearch forgets the last search, and returns one that has yet to run.
func (v *tuneState) newSearch(objective tune.Objective) tune.Search {
	v.outcome = nil
	v.searchedFor = objective.String()
	v.searchedOn = v.Basis()
	return tune.Search{Objective: objective, Start: v.Settings, Knobs: v.searchedKnobs(), Budget: v.budget}
}

func (v *tuneState) computeSearch(ctx context.Context, objective tune.Objective, progress Progress) error {
	const backtestsPerNote = 10 // keeps a log short

	if !commandBudgets.holds(v.budget) {
		return usageErrorf("--budget takes a number of backtests from %d to %d, not %d",
			commandBudgets.low, commandBudgets.high, v.budget)
	}

	search := v.newSearch(objective)
	bar := progress.Bar("search (Ctrl-C keeps the best so far)")
	search.Progress = func(sofar tune.Outcome) {
		if bar != nil {
			bar(sofar.Spent, sofar.Budget)
		} else if sofar.Spent%backtestsPerNote == 0 {
			best := figure.Digits(sofar.Best.Score, 4)
			progress.Note(fmt.Sprintf("%d of %d backtests: best %s", sofar.Spent, sofar.Budget, best))
		}
	}

	outcome, err := search.Run(ctx)
	v.outcome = &outcome
	return err
}

func (v *tuneState) toggleSearch() {
	v.show = searchPage
	if v.searching.Running {
		v.searching.Stop() // it still reports its best
		return
	}

	objective, err := v.Objective(v.goal)
	if err != nil {
		v.UI.Fail(err)
		return
	}

	search := v.newSearch(objective)
	v.UI.Say("Searching; g stops and keeps the best so far.")
	v.Runner.Start(&v.searching, "search", func(ctx context.Context, r *background.Reporter) (func(), error) {
		search.Progress = func(sofar tune.Outcome) {
			r.Count(sofar.Spent, sofar.Budget)
			r.Partial(func() { v.outcome = &sofar })
		}
		outcome, err := search.Run(ctx)

		return func() {
			v.outcome = &outcome
			v.UI.Say("The search has ended; in view " + tuning.Digit + ", A adopts its best.")
		}, err
	})
}

// adoptBest makes the search's changes, and keeps those that the user has made since it began.
func (v *tuneState) adoptBest() {
	if v.outcome.Best.Settings == v.outcome.Start.Settings {
		v.UI.Say("The search has found nothing better to adopt.")
		return
	}

	adopted, err := v.outcome.Adopt(v.Settings)
	if err == nil {
		err = adopted.Validate()
	}
	if err != nil {
		v.UI.Fail(err)
		return
	}

	v.UI.Change(adopted)
	if adopted == v.outcome.Best.Settings {
		v.UI.Say("Adopted; u undoes.")
	} else {
		v.UI.Say("Adopted beside your later changes, which the search did not try; u undoes.")
	}
}

func (v *tuneState) pageOfSearch(scene figure.Scene) figure.Page {
	if v.outcome != nil {
		page := figure.Search(scene, v.searchedFor, nil, v.outcome)
		if v.searchedOn != v.Basis() {
			page.Say(figure.Warning, fmt.Sprintf("! This search ran under %q; g starts another.", v.searchedOn))
		}
		return page
	}

	objective, _ := v.Objective(v.goal) // starting the search reports the error
	return figure.Search(scene, objective.String(), v.searchedKnobs(), nil)
}
