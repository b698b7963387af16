package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/model/backtest"
)

func (a *app) scoreCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "score FILE...",
		Short: "Score forecast files, anyone's",
		Long: "Score tidy, legacy hub or hubverse files, or folders of them, against --data or\n--truth. " +
			"With both, forecasts made on --data are first aligned to --truth.",
		Example: `epicovda score forecasts.csv --data cases.csv
epicovda score model-output/ --truth target-hospital-admissions.csv --raw`,
		Args: cobra.MinimumNArgs(1),
	}
	out := outputFlags(command, "table", "csv", "json")
	a.truthFlags(command.Flags())
	command.RunE = func(_ *cobra.Command, files []string) error { return a.score(files, out) }
	return command
}

// judge returns the data to score against, and a judge of it.
func (a *app) judge() (truth *data.Snapshot, judge *backtest.Judge, err error) {
	var madeOn *data.Snapshot
	if a.truth == nil || a.source.Paths != nil {
		if truth, err = a.load(a.source); err != nil {
			return nil, nil, err
		}
	}
	if a.truth != nil {
		madeOn = truth
		if truth, err = a.loadTruth(); err != nil {
			return nil, nil, err
		}
	}
	return truth, backtest.NewJudge(truth, madeOn, a.raw), nil
}

func (a *app) score(files []string, out *output) error {
	models, err := a.readForecasts(files)
	if err != nil {
		return err
	}
	truth, judge, err := a.judge()
	if err != nil {
		return err
	}
	only, err := truth.FindAll(a.locations)
	if err != nil {
		return wrong(err)
	}
	report := scoreReport{heading: "Scores against " + truth.Name, snapshot: truth, withParts: true}
	for _, m := range models {
		scores := judge.Score(m.Name, m.Predictions)
		scores.Rows = slices.DeleteFunc(scores.Rows, func(row backtest.Scored) bool { return only != nil && !slices.Contains(only, row.Location) })
		if m.Skipped > 0 {
			a.note(fmt.Sprintf("%s: skipped %d rows that are no weekly quantiles.", m.Name, m.Skipped))
		}
		if crossed := m.Crossed(); crossed > 0 {
			a.note(fmt.Sprintf("%s: in %d forecasts the values fall as the level rises; they are scored as they stand.", m.Name, crossed))
		}
		if scores.Unscored > 0 {
			a.note(fmt.Sprintf("%s: %d of %d forecasts have no report, median or population to be scored by.", m.Name, scores.Unscored, len(m.Predictions)))
		}
		if len(scores.Rows) > 0 {
			report.models = append(report.models, scores)
		}
	}
	if report.models == nil {
		return errors.New("no forecast matches a location and date of " + truth.Name + "; name the data to score against with --truth")
	}
	report.reference = slices.IndexFunc(report.models, func(s backtest.Scores) bool { return strings.Contains(strings.ToLower(s.Model), backtest.BaselineName) })
	return a.writeScores(report, out)
}
