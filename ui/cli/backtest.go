package cli

import (
	"cmp"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"epicovda/data/hub"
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

	s.Forecaster = s.Forecaster.Forgetful()
	s.From, s.To = a.from, a.to
	plan, err := s.Plan()
	if err != nil {
		return err
	}
	plan.Locations = locations
	plan.Progress = a.counting("backtest")

	d := &digest{snapshot: s.Snapshot(), targetName: a.target, measure: s.Measure}
	result, err := a.runBacktest(s, plan, d, save)
	if err != nil {
		return err
	}

	if gap := d.firstGap; d.gaps > 0 {
		a.notef("%d forecasts could not be made, such as of %s for %s: %s.", d.gaps, gap.Measure, gap.Location, gap.Reason)
	}

	first, last := plan.Dates[0], plan.Dates[len(plan.Dates)-1]
	if reason := d.misses.WhyNone(s.Measure); d.isEmpty() && reason != "" {
		return fmt.Errorf("no forecast can be made from %s to %s: %s", first, last, reason)
	}
	if d.isEmpty() {
		return fmt.Errorf("no forecast from %s to %s has a report to be scored against; "+
			"pick other dates with --from and --to", first, last)
	}

	a.noteLatePrior(s.Settings, first)
	if d.lastRow.Location.IsNation() { // a total comes last
		a.noteTotal(cmp.Or(s.Truth, s.Snapshot()), d.lastRow.Location, d.lastRow.End)
	}

	heading := fmt.Sprintf("Backtest on %s: %d dates from %s to %s", s.Snapshot().Name, len(plan.Dates), first, last)
	if s.Truth != nil {
		heading += ", against " + s.Truth.Name
	}
	listing := scoreListing{
		heading:   heading,
		versions:  s.Basis().Line(),
		snapshot:  s.Snapshot(),
		models:    []backtest.Scores{d.wanted(result.Model), d.wanted(result.Baseline)},
		reference: 1, // the baseline
		tally:     &d.tally,
	}

	if a.others != nil {
		if err := addRivalsTo(&listing, s, plan, predictionsOf(result.Forecasts)); err != nil {
			return err
		}

		// Only the shared forecasts count from here on.
		d = new(digest)
		d.addScores(listing.models[0], listing.models[listing.reference])
	}
	if out.format == "table" {
		if err := a.addVerdictTo(&listing, *s, plan, d, out.path); err != nil {
			return err
		}
	}
	return a.writeScores(listing, out)
}

// runBacktest passes each date's results to the digest, and its forecasts to the file to save, if there is one.
// The result holds them only for --compare.
func (a *app) runBacktest(s *study.Study, plan backtest.Plan, d *digest, save string) (*backtest.Result, error) {
	if a.others == nil {
		plan.Keep = backtest.KeepNothing
	}
	plan.Visit = func(part *backtest.Result) error {
		d.add(part)
		return nil
	}

	if save == "" {
		return backtest.Run(a.ctx, s.Forecaster, s.Settings, plan)
	}
	return a.runAndSave(s, plan, save)
}

// runAndSave writes each date's forecasts as they come, beside the plan's own visit.
func (a *app) runAndSave(s *study.Study, plan backtest.Plan, path string) (*backtest.Result, error) {
	if meansStdout(path) {
		plan.Progress = nil // its line would lie among the rows
	}

	var result *backtest.Result
	var runErr, writeErr error
	err := a.write(path, func(w io.Writer) error {
		if writeErr = hub.WriteTidy(w, nil); writeErr != nil {
			return writeErr
		}

		visit := plan.Visit
		plan.Visit = func(part *backtest.Result) error {
			writeErr = hub.AppendTidy(w, predictionsOf(part.Forecasts))
			return cmp.Or(writeErr, visit(part))
		}

		result, runErr = backtest.Run(a.ctx, s.Forecaster, s.Settings, plan)
		return runErr
	})

	if runErr != nil && writeErr == nil {
		return nil, runErr // which is no fault of the file
	}
	return result, err
}

// addVerdictTo says where one of the backtest's places stands, and what the scores of all say for the model.
// That is at the place's last report that came in time, or with --to on the backtest's last date.
func (a *app) addVerdictTo(listing *scoreListing, s study.Study, plan backtest.Plan, d *digest, path string) error {
	target := d.targetOfVerdict(&s)

	s.Measure = target.Measure()
	s.Location = s.Snapshot().Reference()
	if plan.Locations != nil {
		s.Location = plan.Locations[0]
	}

	s.Date = plan.Dates[len(plan.Dates)-1]
	if last := lastReport(s.Location); a.to == 0 && last != 0 {
		s.Date = s.LastInTime(s.Location, last)
	}

	forecast, err := s.Outlook(a.ctx, d.lastForecastOf(s.Location, s.Date))
	if err != nil {
		return err
	}

	opening := verdictOn(&s, forecast, todayFor(&s, a.to, path))
	if len(s.Snapshot().All()) > 1 {
		opening.state = s.Location.Code + ": " + opening.state
	}
	opening.trust = d.evidence[target].Trust().Of(s.Settings)
	opening.scoreName = target.String() + " WIS"

	listing.verdict = &opening
	listing.rivalry = describeRivals(listing, target)
	return nil
}
