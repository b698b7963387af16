package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"strings"
	"sync/atomic"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/score"
	"epicovda/model/tune"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

const (
	// maxBudget is hours of backtests, so a larger budget is taken for a typing error.
	maxBudget = 100_000

	// backtestsPerNote is how often a search says how far it is, where it cannot show a bar.
	backtestsPerNote = 10
)

// tuneOptions are the flags that tune and `plot tune` share.
type tuneOptions struct {
	vary     []string
	horizons []string
	score    string
	budget   int
}

func (o *tuneOptions) addFlags(flags *pflag.FlagSet, scores string) {
	flags.StringSliceVar(&o.vary, "vary", nil,
		"the `SETTINGS` to tune, with windows.3 for the third window alone "+
			"(default: the few that matter most)")
	flags.StringVar(&o.score, "score", "", "the score's `NAME`: "+scores)
	flags.StringSliceVar(&o.horizons, "horizon", nil,
		fmt.Sprintf("the `WEEKS` ahead, from 1 to %d (default all)", model.Horizons))
	flags.IntVar(&o.budget, "budget", study.DefaultBudget, "a search spends at most `N` backtests")
}

// objective returns what to make small, and which knobs to turn; nil knobs for the default.
func (o *tuneOptions) objective(s *study.Study, only []*data.Location) (tune.Objective, []tune.Knob, error) {
	metric, err := score.ParseMetric(cmp.Or(o.score, "wis"))
	if err != nil {
		return tune.Objective{}, nil, wrong(err)
	}
	goal := study.Goal{Locations: only, Metric: metric}
	if err := goal.SetHorizons(o.horizons); err != nil {
		return tune.Objective{}, nil, wrong(err)
	}

	knobs, err := tune.ParseKnobs(s.Settings, o.vary...)
	if err != nil {
		return tune.Objective{}, nil, wrong(err)
	}

	objective, err := s.Objective(goal)
	return objective, knobs, err
}

// search runs the search that the flags describe, and shows its progress.
func (a *app) search(s *study.Study, only []*data.Location, o *tuneOptions, save string) (tune.Objective, tune.Outcome, error) {
	objective, knobs, err := o.objective(s, only)
	if err != nil {
		return objective, tune.Outcome{}, err
	}
	if o.budget < 1 || o.budget > maxBudget {
		err := wrongf("--budget takes a number of backtests from 1 to %d, not %d", maxBudget, o.budget)
		return objective, tune.Outcome{}, err
	}
	if knobs == nil {
		knobs = tune.DefaultKnobs(s.Snapshot(), s.Settings, s.Measure)
	}
	for _, knob := range knobs {
		a.noteIfIdle(s, knob.Setting)
	}

	a.noteWeakCheck(s.Settings, objective.Plan.Dates)

	var latest atomic.Pointer[tune.Outcome]
	showProgress := a.searchProgress()
	search := tune.Search{
		Objective: objective,
		Start:     s.Settings,
		Knobs:     knobs,
		Budget:    o.budget,
		Progress: func(soFar tune.Outcome) {
			latest.Store(&soFar)
			showProgress(soFar)
		},
	}

	a.handleInterrupt()
	kept := make(chan struct{})
	stop := context.AfterFunc(a.ctx, func() {
		a.keepBest(latest.Load(), save)
		close(kept)
	})

	outcome, err := search.Run(a.ctx)
	if !stop() {
		<-kept
	}
	return objective, outcome, err
}

// keepBest names and saves the best of a search right after Ctrl-C, since its check may take long.
func (a *app) keepBest(soFar *tune.Outcome, save string) {
	if soFar == nil {
		return
	}

	changes := strings.Join(figure.Changes(soFar.Best.Settings, soFar.Start.Settings), " ")
	where := ""
	if !meansStdout(save) {
		where = ", saved in " + save
		if err := a.writeText(save, study.SettingsFile(soFar.Best.Settings)); err != nil {
			where = " (" + err.Error() + ")"
		}
	}
	a.notef("Stopped. The best so far: %s%s. Checking it on later dates; Ctrl-C again skips that.",
		cmp.Or(changes, "no change"), where)
}

// noteWeakCheck warns, before the time is spent, of a search whose check will say little.
func (a *app) noteWeakCheck(start model.Settings, dates []data.Date) {
	_, heldOut, err := tune.Split(dates)
	if err != nil {
		return // the search reports it
	}

	for _, warning := range figure.CheckWarnings(start, heldOut) {
		a.note(warning)
	}
}

// searchProgress shows a bar on a terminal, and elsewhere writes a note from time to time.
func (a *app) searchProgress() func(tune.Outcome) {
	showBar := a.counting("search (Ctrl-C keeps the best so far)")

	return func(soFar tune.Outcome) {
		switch {
		case showBar != nil:
			showBar(soFar.Spent, soFar.Budget)
		case soFar.Spent%backtestsPerNote == 0:
			a.notef("%d of %d backtests: best %s", soFar.Spent, soFar.Budget, measured(soFar.Best.Score).digits())
		}
	}
}

func (a *app) tuneCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "tune [FILE...]",
		Short: "Search for better settings, and check them on later dates",
		Long: "Search the settings on the earlier forecast dates, then check the best on later\n" +
			"dates that the search never saw. Ctrl-C stops and keeps the best so far.",
		Example: `epicovda tune --data paper --from 2020-05-03 --to 2020-09-13 -o best.toml
epicovda tune --target cases --vary windows,anchored --budget 100`,
	}

	flags := command.Flags()
	flags.SortFlags = false
	save := flags.StringP("output", "o", "", "write the best settings to this `FILE`, as TOML")
	out := &output{formats: []string{"table", "json"}}
	out.addFormatFlag(command)

	var options tuneOptions
	options.addFlags(flags, "wis, mae, interval_score or log_wis (default wis)")
	a.targetFlag(flags, "deaths, if the data has them")
	a.rangeFlags(flags)

	command.RunE = func(_ *cobra.Command, files []string) error {
		if !suits(endingOf(*save), "toml") {
			return wrongEnding(*save, "toml")
		}
		return a.tune(files, &options, out.format, *save)
	}
	return command
}

type tuneJSON struct {
	Target    data.Target `json:"target"`
	Score     string      `json:"score"`
	Backtests int         `json:"backtests"`
	Cancelled bool        `json:"cancelled"`
	Changes   []string    `json:"changes"` // as --set takes them
	Tuned     periodJSON  `json:"tuned"`
	HeldOut   periodJSON  `json:"held_out"`
	Interval  []measured  `json:"held_out_change_95"` // null with too few dates
	Verdict   string      `json:"verdict"`
	Basis     study.Basis `json:"basis,omitempty"`
	Warnings  []string    `json:"warnings,omitempty"`
}

type periodJSON struct {
	From  data.Date `json:"from"`
	To    data.Date `json:"to"`
	Start measured  `json:"start"`
	Best  measured  `json:"best"`
}

func (a *app) tune(files []string, options *tuneOptions, format, save string) error {
	s, only, err := a.open(files)
	if err != nil {
		return err
	}
	s.From, s.To = a.from, a.to
	if a.target == "" && s.Snapshot().Has(data.Deaths) {
		s.Measure = data.Deaths
	}

	objective, outcome, err := a.search(s, only, options, save)
	if err != nil {
		return err
	}

	var printErr error
	if format == "json" {
		result := describeSearch(objective, outcome)
		result.Basis = s.Basis()
		printErr = writeJSON(a, "", result)
	} else {
		printErr = a.writeSheet("", a.searchText(s, objective, outcome))
	}

	// A search takes long, so its result is saved even if printing failed.
	var saveErr error
	if save != "" {
		saveErr = a.writeText(save, study.SettingsFile(outcome.Best.Settings))
	}
	return cmp.Or(saveErr, printErr)
}

func describeSearch(objective tune.Objective, o tune.Outcome) tuneJSON {
	changes := figure.Changes(o.Best.Settings, o.Start.Settings)
	result := tuneJSON{
		Target:    objective.Target,
		Score:     objective.Metric.Key(),
		Backtests: o.Spent,
		Cancelled: o.Cancelled,
		Changes:   append([]string{}, changes...), // not nil, which JSON would show as null
		Tuned:     describePeriod(o.Tuning, o.Start.Score, o.Best.Score),
		HeldOut:   describePeriod(o.Checking, o.Check.A, o.Check.B),
		Verdict:   o.Verdict(),
		Warnings:  figure.CheckWarnings(o.Start.Settings, o.Checking),
	}

	if o.Check.Dates == 0 {
		result.HeldOut = describePeriod(o.Checking, math.NaN(), math.NaN())
	}
	if o.Check.HasInterval() {
		result.Interval = []measured{measured(o.Check.Low), measured(o.Check.High)}
	}
	return result
}

func describePeriod(dates []data.Date, startScore, bestScore float64) periodJSON {
	return periodJSON{
		From:  dates[0],
		To:    dates[len(dates)-1],
		Start: measured(startScore),
		Best:  measured(bestScore),
	}
}

func (a *app) searchText(s *study.Study, objective tune.Objective, o tune.Outcome) *sheet {
	text := a.newSheet("")
	goal := strings.Replace(objective.String(), s.Snapshot().Label(objective.Target.Measure()), s.Snapshot().TargetName(objective.Target), 1)
	text.title(fmt.Sprintf("Search for %s from %s, in %d backtests", goal, study.NameOf(s.Settings), o.Spent))
	text.table(figure.SearchTable(o))
	for _, note := range figure.SearchNotes(o) {
		text.say(note.Ink, note.Text)
	}
	addBasis(text, s)
	return text
}
