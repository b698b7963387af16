package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/model/backtest"
	"epicovda/model/score"
	"epicovda/ui/internal/study"
)

func (a *app) scoreCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "score FILE...",
		Short: "Score forecast files, anyone's",
		Long: "Score tidy, legacy hub or hubverse files, or folders of them, against --data or\n--truth. " +
			"With both, forecasts made on --data are first aligned to --truth.",
		Example: `epicovda score forecasts.csv --data cases.csv
epicovda score model-output/ --truth target-hospital-admissions.csv --raw
epicovda score model-output/ --truth flu.csv --target-name "wk inc flu hosp"`,
		Args: cobra.MinimumNArgs(1),
	}

	out := outputFlags(command, "table", "csv", "json")
	flags := command.Flags()
	a.truthFlags(flags)
	flags.StringVar(&a.targetName, "target-name", "", "score only the target of this `NAME`, which the data holds")
	reference := flags.String("baseline", "", "the `MODEL` that WIS is relative to (default: the hub's own baseline)")

	command.RunE = func(_ *cobra.Command, files []string) error { return a.score(files, *reference, out) }
	return command
}

func (a *app) score(files []string, baselineName string, out *output) error {
	truth, madeOn, err := a.loadTruthAndData()
	if err != nil {
		return err
	}
	only, err := truth.FindAll(a.locations)
	if err != nil {
		return wrong(err)
	}

	s := scorer{app: a, judge: backtest.NewJudge(truth, madeOn, a.raw), only: only}
	report, err := hub.ReadEach(a.ctx, files, a.forecastReading(truth), s.add)
	a.noteReading(report)
	if err != nil {
		return err
	}

	a.doubts.all = append(a.doubts.all, report.Doubts...)
	if s.scored == nil {
		return s.errNothingScored(truth)
	}

	reference, err := s.reference(baselineName, files)
	if err != nil {
		return err
	}
	return a.writeScores(scoreListing{
		heading:   "Scores against " + truth.Name,
		versions:  describeVersionsOfTruth(truth),
		caveats:   s.unlikeIntervals(),
		snapshot:  truth,
		models:    s.scored,
		reference: reference,
		withParts: true,
	}, out)
}

// scorer scores models as they are read, and keeps none of their forecasts.
type scorer struct {
	*app
	judge *backtest.Judge
	only  []*data.Location // nil for all

	names  []string // of all that were read
	scored []backtest.Scores
	flaws  []levelFlaws // of each of scored

	anyHasMedian, anyLacksMedian bool
}

func (s *scorer) add(m hub.Model) {
	s.names = append(s.names, m.Name)
	s.noteFlaws(m)

	// A mean of WIS and of plain errors would be neither, so medians alone count only where there is no more.
	flaws := levelFlawsOf(m.Predictions)
	predictions := m.Predictions
	fate := "so they get no WIS"
	if flaws.medianOnly > 0 {
		predictions = slices.DeleteFunc(predictions, func(p data.Prediction) bool {
			return flaws.intervals[p.Target] > 0 && isMedianOnly(p)
		})
	}
	if len(predictions) < flaws.all {
		fate += ", and are left out beside those that do"
	}
	for _, sentence := range flaws.sentences(m.Name, fate) {
		s.note(sentence + ".")
	}
	s.anyHasMedian = s.anyHasMedian || flaws.noMedian < flaws.all
	s.anyLacksMedian = s.anyLacksMedian || flaws.noMedian > 0

	scores := s.judge.Score(m.Name, predictions)
	if unscored := scores.Unscored - flaws.noMedian; unscored > 0 {
		s.notef("%s: %d of %d forecasts have no report or population to be scored by.", m.Name, unscored, flaws.all)
	}

	scores.Rows = slices.Clone(slices.DeleteFunc(scores.Rows, func(row backtest.Scored) bool {
		return s.only != nil && !slices.Contains(s.only, row.Location)
	}))
	for i := range scores.Rows {
		if row := &scores.Rows[i]; flaws.intervals[row.Target] == 0 {
			dropWIS(&row.Score)
		}
	}

	if len(scores.Rows) > 0 {
		s.scored = append(s.scored, scores)
		s.flaws = append(s.flaws, flaws)
	}
}

func dropWIS(s *score.Score) {
	none := math.NaN()
	s.WIS = score.Parts{Dispersion: none, Overprediction: none, Underprediction: none}
	s.LogWIS = none
}

func (s *scorer) errNothingScored(truth *data.Snapshot) error {
	if s.anyLacksMedian && !s.anyHasMedian {
		return errors.New("no forecast has a median, which every score needs; add the level 0.5")
	}
	return errors.New("no forecast matches a location and date of " + truth.Name +
		"; name the data to score against with --truth")
}

// unlikeIntervals says which models' WIS is over fewer intervals than another's, and so is no like measure.
func (s *scorer) unlikeIntervals() (caveats []string) {
	for target := range study.Targets {
		most := 0
		for _, flaws := range s.flaws {
			most = max(most, flaws.intervals[target])
		}

		var fewer []string
		for m, flaws := range s.flaws {
			if own := flaws.intervals[target]; own > 0 && own < most {
				fewer = append(fewer, fmt.Sprintf("%s (%d)", s.scored[m].Model, own))
			}
		}
		if fewer != nil {
			caveats = append(caveats, fmt.Sprintf("In %s, WIS and rel. do not compare like with like: "+
				"some or all forecasts of %s have fewer than the others' %d intervals.", target, strings.Join(fewer, ", "), most))
		}
	}
	return caveats
}

// describeVersionsOfTruth says what counts where the data to score against has versions.
func describeVersionsOfTruth(truth *data.Snapshot) string {
	if !truth.HasVersions() {
		return ""
	}
	return "Revised data: scores are against the latest values, with or without --revised. " +
		"The files do not say which version their forecasts saw."
}
