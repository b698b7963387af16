package cli

import (
	"errors"
	"fmt"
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

	s := scorer{app: a, judge: a.judgeOf(truth, madeOn), only: only}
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
		versions:  a.describeVersions(truth, madeOn),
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
	flaws  []study.LevelFlaws // of each of scored

	anyHasMedian, anyLacksMedian bool
}

func (s *scorer) add(m hub.Model) {
	s.names = append(s.names, m.Name)
	s.noteFlaws(m)

	flaws := study.LevelFlawsOf(m.Predictions)
	for _, sentence := range flaws.Sentences(m) {
		s.note(sentence + ".")
	}
	s.anyHasMedian = s.anyHasMedian || flaws.NoMedian < flaws.All
	s.anyLacksMedian = s.anyLacksMedian || flaws.NoMedian > 0

	scores := flaws.Score(s.judge, m.Name, m.Predictions)
	if unscored := scores.Unscored - flaws.NoMedian; unscored > 0 {
		s.notef("%s: %d of %d forecasts have no report or population to be scored by.", m.Name, unscored, flaws.All)
	}

	scores.Rows = slices.Clone(slices.DeleteFunc(scores.Rows, func(row backtest.Scored) bool {
		return s.only != nil && !slices.Contains(s.only, row.Location)
	}))

	if len(scores.Rows) > 0 {
		s.scored = append(s.scored, scores)
		s.flaws = append(s.flaws, flaws)
	}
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
			most = max(most, flaws.Intervals[target])
		}

		var fewer []string
		for m, flaws := range s.flaws {
			if own := flaws.Intervals[target]; own > 0 && own < most {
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
