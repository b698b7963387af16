package cli

import (
	"cmp"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
)

func (a *app) fitCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "fit --location PLACE [FILE...]",
		Short: "Fit one ICC curve to an outbreak (EpiGro)",
		Example: `epicovda fit --data paper --location AZ --until 2020-05-17
epicovda fit --data paper --location AZ --from 2020-06-01 --until 2020-08-15 --format json`,
	}
	out := outputFlags(command, "table", "json")
	var span figure.Span
	command.Flags().Var(dateValue{&span.From}, "from", "the first day to fit (default: the first case)")
	command.Flags().Var(dateValue{&span.Until}, "until", "the last (default: the last report)")
	command.RunE = func(_ *cobra.Command, files []string) error { return a.fit(files, span, out) }
	return command
}

type fitJSON struct {
	Location  string        `json:"location"`
	From      data.Date     `json:"from"`
	Until     data.Date     `json:"until"`
	Beta      measured      `json:"beta"`
	Gamma     measured      `json:"gamma"`
	R0        measured      `json:"r0"`
	N         measured      `json:"n"`
	NLow      measured      `json:"n_low"`
	NHigh     measured      `json:"n_high"`
	LogKappa  measured      `json:"log_kappa"`
	FinalSize measured      `json:"final_size"`
	Peak      measured      `json:"peak_incidence"`
	RMSE      measured      `json:"rmse"`
	OnBound   bool          `json:"on_bound"`
	Parabola  *parabolaJSON `json:"parabola"` // null before the points bend down
}

type parabolaJSON struct {
	Rate      measured `json:"rate"`
	FinalSize measured `json:"final_size"`
	Peak      measured `json:"peak_incidence"`
	PeakDate  string   `json:"peak_date"`
	Duration  measured `json:"duration_days"`
}

func (a *app) fit(files []string, span figure.Span, out *output) error {
	if span.Until != 0 && span.From > span.Until {
		return wrongf("--from %s is after --until %s; swap them", span.From, span.Until)
	}
	s, locations, err := a.open(files)
	if err != nil {
		return err
	} else if len(locations) > 1 || (locations == nil && len(s.Snapshot().Locations) > 1) {
		return wrongf("fit takes one place, such as --location %q", s.Location.Code)
	}
	e, err := model.FitEpiGro(s.Location, span.From, span.Until)
	if err != nil {
		return err
	}
	result := describeFit(s.Location, e)
	if out.format == "json" {
		return writeJSON(a, out.path, result)
	}
	text := a.newSheet(out.path)
	number := func(m measured) string { return figure.Digits(float64(m), 4) }
	count := func(m measured) string { return figure.Count(float64(m)) }
	text.title(fmt.Sprintf("EpiGro for %s, %s to %s", s.Location.Title(), result.From, result.Until))
	text.table(&figure.Table{Header: []string{"ICC curve (version 2)", ""}, Left: []int{1}, Rows: [][]string{
		{"beta, per day", number(result.Beta)}, {"gamma, per day", number(result.Gamma)}, {"R0", number(result.R0)},
		{"N", count(result.N) + " (plausible: " + count(result.NLow) + " to " + count(result.NHigh) + ")"},
		{"final size", count(result.FinalSize)}, {"peak, per day", count(result.Peak)}, {"RMSE", number(result.RMSE)},
	}})
	if e.OnBound {
		text.say(figure.Warning, "! The fit is on a bound: these days do not fix it.")
	}
	if text.gap(); result.Parabola == nil {
		text.say(figure.Muted, "No parabola (version 1): the points do not bend down yet.")
	} else {
		p := result.Parabola
		text.table(&figure.Table{Header: []string{"parabola (version 1) ", ""}, Left: []int{1}, Rows: [][]string{
			{"growth, per day", number(p.Rate)}, {"final size", count(p.FinalSize)}, {"peak, per day", count(p.Peak)},
			{"peak date", cmp.Or(p.PeakDate, "past")}, {"days from 1% to 99%", count(p.Duration)},
		}})
	}
	return a.writeText(out.path, text.String())
}

func describeFit(l *data.Location, e model.EpiGro) fitJSON {
	low, high := e.RangeOfN()
	_, peak := e.Peak()
	result := fitJSON{
		Location: l.Code, From: e.Points.From, Until: e.Points.Until(),
		Beta: measured(e.Beta), Gamma: measured(e.Gamma), R0: measured(e.R0()), N: measured(e.N), NLow: measured(low), NHigh: measured(high),
		LogKappa: measured(e.LogKappa), FinalSize: measured(e.FinalSize()), Peak: measured(peak), RMSE: measured(e.RMSE), OnBound: e.OnBound,
	}
	if p := e.Parabola; p.Rate > 0 {
		result.Parabola = &parabolaJSON{Rate: measured(p.Rate), FinalSize: measured(p.FinalSize), Peak: measured(p.Peak()), Duration: measured(p.Duration())}
		if days := p.DaysToPeak(e.Points.Cases[len(e.Points.Cases)-1]); math.Abs(days) < 1e4 {
			result.Parabola.PeakDate = (result.Until + data.Date(math.Round(days))).String()
		}
	}
	return result
}
