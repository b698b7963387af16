package cli

import (
	"cmp"
	"fmt"

	"github.com/spf13/cobra"

	"epicovda/model/backtest"
	"epicovda/ui/internal/study"
)

func (a *app) backtestCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "backtest [FILE...]",
		Short: "Forecast from past dates, and score beside the baseline",
		Example: `epicovda backtest --data paper --from 2020-05-03 --to 2020-09-13 --preset paper
epicovda backtest --data cases.csv --preset blend --format csv
epicovda backtest --location AZ --save forecasts.csv`,
	}

	out := outputFlags(command, "table", "csv", "json")
	a.rangeFlags(command.Flags())
	save := command.Flags().String("save", "", "also write the forecasts to this `FILE`, as tidy CSV")

	command.RunE = func(_ *cobra.Command, files []string) error { return a.backtest(files, out, *save) }
	return command
}

func (a *app) backtest(files []string, out *output, save string) error {
	s, locations, err := a.open(files)
	if err != nil {
		return err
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

	gaps := missingIn(s.Snapshot(), result.Forecasts)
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
	return a.writeScores(scoreListing{
		heading:   heading,
		versions:  s.Basis().Line(),
		snapshot:  s.Snapshot(),
		models:    []backtest.Scores{result.Model, result.Baseline},
		reference: 1, // the baseline
	}, out)
}
