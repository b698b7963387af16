package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/model/backtest"
	"epicovda/ui/internal/study"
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

func (a *app) score(files []string, out *output) error {
	truth, madeOn, err := a.loadTruthAndData()
	if err != nil {
		return err
	}
	models, err := a.readForecasts(files, truth.Unit())
	if err != nil {
		return err
	}
	a.doubts.all = study.DoubtsOf(truth, madeOn)

	only, err := truth.FindAll(a.locations)
	if err != nil {
		return wrong(err)
	}

	judge := backtest.NewJudge(truth, madeOn, a.raw)
	var scored []backtest.Scores
	for _, m := range models {
		scores := judge.Score(m.Name, m.Predictions)
		scores.Rows = slices.DeleteFunc(scores.Rows, func(row backtest.Scored) bool {
			return only != nil && !slices.Contains(only, row.Location)
		})

		a.noteFlaws(m, scores.Unscored)
		if len(scores.Rows) > 0 {
			scored = append(scored, scores)
		}
	}
	if scored == nil {
		return errors.New("no forecast matches a location and date of " + truth.Name +
			"; name the data to score against with --truth")
	}

	return a.writeScores(scoreListing{
		heading:   "Scores against " + truth.Name,
		versions:  describeVersionsOfTruth(truth),
		snapshot:  truth,
		models:    scored,
		reference: slices.IndexFunc(scored, isBaseline),
		withParts: true,
	}, out)
}

// describeVersionsOfTruth says what counts where the data to score against has versions.
func describeVersionsOfTruth(truth *data.Snapshot) string {
	if !truth.HasVersions() {
		return ""
	}
	return "Revised data: scores are against the latest values, with or without --revised. " +
		"The files do not say which version their forecasts saw."
}

// loadTruthAndData returns the data to score against.
// Given both --truth and --data, it also returns the latter, on which the forecasts were made.
func (a *app) loadTruthAndData() (truth, madeOn *data.Snapshot, err error) {
	if a.truth == nil {
		truth, err = a.load(a.source)
		return truth, nil, err
	}

	if a.source.Paths != nil {
		madeOn, err = a.load(a.source)
		if err != nil {
			return nil, nil, err
		}
	}

	truth, err = a.loadTruth(a.source.Options)
	if err == nil && madeOn != nil {
		err = study.CheckUnits(madeOn, truth)
	}
	return truth, madeOn, err
}

// noteFlaws says what in a model's files was skipped, is out of order or could not be scored.
func (a *app) noteFlaws(m hub.Model, unscored int) {
	if m.Skipped > 0 {
		a.notef("%s: skipped %d rows that are no weekly quantiles.", m.Name, m.Skipped)
	}
	if crossed := m.Crossed(); crossed > 0 {
		a.notef("%s: in %d forecasts the values fall as the level rises; they are scored as they stand.",
			m.Name, crossed)
	}
	if unscored > 0 {
		a.notef("%s: %d of %d forecasts have no report, median or population to be scored by.",
			m.Name, unscored, len(m.Predictions))
	}
}

// isBaseline recognises anyone's baseline by its name, such as FluSight-baseline.
func isBaseline(s backtest.Scores) bool {
	return strings.Contains(strings.ToLower(s.Model), backtest.BaselineName)
}
