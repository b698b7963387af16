package cli

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/model/backtest"
	"epicovda/ui/internal/study"
)

func (a *app) backtestCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "backtest [FILE...]",
		Short: "Forecast from past dates, and score beside the baseline",
		Example: `epicovda backtest --data paper --from 2020-05-03 --to 2020-09-13 --preset paper
epicovda backtest --data cases.csv --preset blend --format csv
epicovda backtest --location AZ --save forecasts.csv
epicovda backtest --data paper --target deaths --compare their-forecasts/`,
	}

	out := outputFlags(command, "table", "csv", "json")
	a.rangeFlags(command.Flags())
	command.Flags().StringVar(&a.target, "target", "",
		"the `NAME` of what to score: cases, deaths, cum_case, inc_case, cum_death, inc_death, rate (default: all)")
	command.Flags().StringArrayVar(&a.others, "compare", nil,
		"also score the forecast files at `PATH`, or a hub's model of that name, on the forecasts that all made; repeatable")
	save := command.Flags().String("save", "", "also write the forecasts to this `FILE`, as tidy CSV")

	command.RunE = func(_ *cobra.Command, files []string) error { return a.backtest(files, out, *save) }
	return command
}

func (a *app) backtest(files []string, out *output, save string) error {
	s, locations, err := a.open(files)
	if err != nil {
		return err
	}

	if a.target != "" && !s.Snapshot().Has(s.Measure) {
		return wrongf("%s has no %s, which --target asks for", s.Snapshot().Name, s.Measure)
	}

	s.From, s.To = a.from, a.to
	plan, err := s.Plan()
	if err != nil {
		return err
	}
	plan.Locations = locations
	plan.Progress = a.counting("backtest")

	result, err := backtest.Run(a.ctx, s.Forecaster, s.Settings, plan)
	if err != nil {
		return err
	}
	if save != "" {
		if err := a.writeTidy(save, predictionsOf(result.Forecasts)); err != nil {
			return err
		}
	}

	if a.target != "" {
		result.Model = study.OfTargetNamed(a.target, result.Model)
		result.Baseline = study.OfTargetNamed(a.target, result.Baseline)
	}

	gaps := missingIn(s.Snapshot(), result.Forecasts)
	if a.target != "" {
		gaps = slices.DeleteFunc(gaps, func(gap missing) bool { return gap.Measure != s.Measure.String() })
	}
	if len(gaps) > 0 {
		a.notef("%d forecasts could not be made, such as of %s for %s: %s.",
			len(gaps), gaps[0].Measure, gaps[0].Location, gaps[0].Reason)
	}

	first, last := plan.Dates[0], plan.Dates[len(plan.Dates)-1]
	rows := result.Model.Rows
	if reason := study.WhyNoForecast(result.Forecasts, s.Measure); len(rows) == 0 && reason != "" {
		return fmt.Errorf("no forecast can be made from %s to %s: %s", first, last, reason)
	}
	if len(rows) == 0 {
		return fmt.Errorf("no forecast from %s to %s has a report to be scored against; "+
			"pick other dates with --from and --to", first, last)
	}

	a.noteLatePrior(s.Settings, first)
	lastRow := rows[len(rows)-1] // a total comes last
	if lastRow.Location.IsNation() {
		a.noteTotal(cmp.Or(s.Truth, s.Snapshot()), lastRow.Location, lastRow.End)
	}

	heading := fmt.Sprintf("Backtest on %s: %d dates from %s to %s", s.Snapshot().Name, len(plan.Dates), first, last)
	if s.Truth != nil {
		heading += ", against " + s.Truth.Name
	}
	listing := scoreListing{
		heading:   heading,
		versions:  s.Basis().Line(),
		snapshot:  s.Snapshot(),
		models:    []backtest.Scores{result.Model, result.Baseline},
		reference: 1, // the baseline
	}

	if a.others != nil {
		if err := addRivalsTo(&listing, s, plan, predictionsOf(result.Forecasts)); err != nil {
			return err
		}
	}
	if out.format == "table" {
		if err := a.addVerdictTo(&listing, *s, plan, out.path); err != nil {
			return err
		}
	}
	return a.writeScores(listing, out)
}

// addVerdictTo says where one of the backtest's places stands, and what the scores of all say for the model.
// That is at the place's last report that came in time, or with --to on the backtest's last date.
func (a *app) addVerdictTo(listing *scoreListing, s study.Study, plan backtest.Plan, path string) error {
	own, baseline := &listing.models[0], &listing.models[listing.reference]
	target := targetOfVerdict(&s, own)

	s.Measure = target.Measure()
	s.Location = s.Snapshot().Reference()
	if plan.Locations != nil {
		s.Location = plan.Locations[0]
	}

	s.Date = plan.Dates[len(plan.Dates)-1]
	if last := lastReport(s.Location); a.to == 0 && last != 0 {
		s.Date = s.LastInTime(s.Location, last)
	}

	forecast, err := s.Explain(a.ctx, false)
	if err != nil {
		return err
	}

	opening := verdictOn(&s, forecast, todayFor(&s, a.to, path))
	if len(s.Snapshot().All()) > 1 {
		opening.state = s.Location.Code + ": " + opening.state
	}
	opening.trust = study.TrustIn(own, baseline, target)
	opening.scoreName = target.String() + " WIS"

	listing.verdict = &opening
	listing.rivalry = describeRivals(listing, target)
	return nil
}

// targetOfVerdict returns the weekly values of the study's measure if they were scored, and otherwise what was.
func targetOfVerdict(s *study.Study, own *backtest.Scores) data.Target {
	for _, target := range []data.Target{s.TargetOf(s.Measure, false), data.IncidentCases, data.IncidentDeaths} {
		if slices.ContainsFunc(own.Rows, func(row backtest.Scored) bool { return row.Target == target }) {
			return target
		}
	}
	return own.Rows[0].Target
}
