package cli

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"epicovda/data"
	"epicovda/model/score"
	"epicovda/model/tune"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// tuneOptions are the flags that tune and `plot tune` share.
type tuneOptions struct {
	vary, horizons []string
	score          string
	budget         int
}

func (o *tuneOptions) addFlags(flags *pflag.FlagSet, scores string) {
	flags.StringSliceVar(&o.vary, "vary", nil, "the `SETTINGS` to tune, with windows.3 for the third window alone (default: the windows and a few that matter most)")
	flags.StringVar(&o.score, "score", "", "the score's `NAME`: "+scores)
	flags.StringSliceVar(&o.horizons, "horizon", nil, "the `WEEKS` ahead, from 1 to 4 (default all)")
	flags.IntVar(&o.budget, "budget", study.DefaultBudget, "a search spends at most `N` backtests")
}

// objective returns what to make small, and which knobs to turn; nil knobs for the default.
func (o *tuneOptions) objective(s *study.Study, only []*data.Location) (objective tune.Objective, knobs []tune.Knob, err error) {
	goal := study.Goal{Locations: only}
	if goal.Metric, err = score.ParseMetric(cmp.Or(o.score, "wis")); err != nil {
		return objective, nil, wrong(err)
	} else if err := goal.SetHorizons(o.horizons); err != nil {
		return objective, nil, wrong(err)
	} else if knobs, err = tune.ParseKnobs(s.Settings, o.vary...); err != nil {
		return objective, nil, wrong(err)
	}
	objective, err = s.Objective(goal)
	return objective, knobs, err
}

func (a *app) search(s *study.Study, only []*data.Location, o *tuneOptions) (tune.Objective, tune.Outcome, error) {
	objective, knobs, err := o.objective(s, only)
	if err != nil {
		return objective, tune.Outcome{}, err
	} else if o.budget < 1 || o.budget > 100_000 {
		return objective, tune.Outcome{}, wrongf("--budget takes a number of backtests from 1 to 100000, not %d", o.budget)
	}
	search := tune.Search{Objective: objective, Start: s.Settings, Knobs: knobs, Budget: o.budget}
	if knobs == nil {
		search.Knobs = tune.DefaultKnobs(s.Snapshot(), s.Settings, s.Measure)
	}
	count := a.counting("search (Ctrl-C keeps the best so far)")
	search.Progress = func(sofar tune.Outcome) {
		if count != nil {
			count(sofar.Spent, sofar.Budget)
		} else if sofar.Spent%10 == 0 {
			a.note(fmt.Sprintf("%d of %d backtests: best %s", sofar.Spent, sofar.Budget, figure.Digits(sofar.Best.Score, 4)))
		}
	}
	outcome, err := search.Run(a.ctx)
	return objective, outcome, err
}

func (a *app) tuneCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "tune [FILE...]",
		Short: "Search for better settings, and check them on later dates",
		Long: "Search the settings on the earlier forecast dates, then check the best on later\ndates that the search never saw. " +
			"Ctrl-C stops and keeps the best so far.",
		Example: `epicovda tune --data paper --from 2020-05-03 --to 2020-09-13 -o best.toml
epicovda tune --target cases --vary windows,anchored --budget 100`,
	}
	command.Flags().SortFlags = false
	save := command.Flags().StringP("output", "o", "", "write the best settings to this `FILE`, as TOML")
	out := &output{formats: []string{"table", "json"}}
	out.addFormatFlag(command)
	var options tuneOptions
	options.addFlags(command.Flags(), "wis, mae or interval_score (default wis)")
	a.targetFlag(command.Flags(), "deaths, if the data has them")
	a.rangeFlags(command.Flags())
	command.RunE = func(_ *cobra.Command, files []string) error { return a.tune(files, &options, out.format, *save) }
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
	if s.From, s.To = a.from, a.to; a.target == "" && s.Snapshot().Has(data.Deaths) {
		s.Measure = data.Deaths
	}
	objective, o, err := a.search(s, only, options)
	if err != nil {
		return err
	}
	if format == "json" {
		result := tuneJSON{
			Target: objective.Target, Score: objective.Metric.Key(), Backtests: o.Spent, Cancelled: o.Cancelled, Verdict: o.Verdict(),
			Changes: append([]string{}, figure.Changes(o.Best.Settings, o.Start.Settings)...),
			Tuned:   periodJSON{o.Tuning[0], o.Tuning[len(o.Tuning)-1], measured(o.Start.Score), measured(o.Best.Score)},
			HeldOut: periodJSON{o.Checking[0], o.Checking[len(o.Checking)-1], measured(o.Check.A), measured(o.Check.B)},
		}
		if o.Check.HasInterval() {
			result.Interval = []measured{measured(o.Check.Low), measured(o.Check.High)}
		}
		err = writeJSON(a, "", result)
	} else {
		text := a.newSheet("")
		text.title(fmt.Sprintf("Search for %s from %s, in %d backtests", objective, s.Settings.Preset, o.Spent))
		text.table(figure.SearchTable(o))
		for _, note := range figure.SearchNotes(o) {
			text.say(note.Ink, note.Text)
		}
		err = a.writeText("", text.String())
	}
	if save != "" {
		return cmp.Or(a.writeText(save, o.Best.Settings.TOML()), err)
	}
	return err
}
