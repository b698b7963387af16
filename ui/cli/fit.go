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

// maxDaysToPeak, about 27 years, is how far from the last day a parabola's peak still gets a date.
const maxDaysToPeak = 10_000

func (a *app) fitCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "fit --location PLACE [FILE...]",
		Short: "Fit one ICC curve to an outbreak (EpiGro)",
		Example: `epicovda fit --data paper --location AZ --until 2020-05-17
epicovda fit --data paper --location AZ --from 2020-06-01 --until 2020-08-15 --format json`,
	}

	out := outputFlags(command, "table", "json")
	var span figure.Span
	command.Flags().Var(dateValue{&span.From}, "from", "the first day to fit (default: the first case, or the last wave's start)")
	command.Flags().Var(dateValue{&span.Until}, "until", "the last day to fit (default: the last report)")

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
	Unit      string        `json:"unit"`     // of a rate, N and the final sizes are this times days
	Doubts    []string      `json:"doubts,omitempty"`
	WaveFrom  data.Date     `json:"wave_from,omitzero"` // the day from which cases are counted, if the fit is by wave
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
	}
	if locations == nil {
		locations = s.Snapshot().All()
	}
	if len(locations) > 1 {
		return wrongf("fit takes one place, such as --location %q", s.Location.Code)
	}

	fit, known, err := s.FitWave(span.From, span.Until)
	if err != nil {
		return err
	}
	result := describeFit(s.Location, fit)
	result.Doubts = s.Doubts()
	if out.format == "json" {
		a.noteVersion(s, known)
		return writeJSON(a, out.path, result)
	}

	text := a.newSheet(out.path)
	text.title(fmt.Sprintf("EpiGro for %s, %s to %s", s.Location.Title(), result.From, result.Until))
	addVersion(text, s, known)
	if result.WaveFrom != 0 {
		text.say(figure.Plain, "The data spans years, so sizes count from "+result.WaveFrom.String()+", when this wave began.")
	}
	result.addTo(text, s.Snapshot().Unit())
	return a.writeSheet(out.path, text)
}

func describeFit(l *data.Location, fit model.EpiGro) fitJSON {
	low, high := fit.RangeOfN()
	_, peak := fit.Peak()

	return fitJSON{
		Location:  l.Code,
		From:      fit.Points.From,
		Until:     fit.Points.Until(),
		Beta:      measured(fit.Beta),
		Gamma:     measured(fit.Gamma),
		R0:        measured(fit.R0()),
		N:         inUnit(fit, fit.N),
		NLow:      inUnit(fit, low),
		NHigh:     inUnit(fit, high),
		LogKappa:  measured(fit.LogKappa),
		FinalSize: inUnit(fit, fit.FinalSize()),
		Peak:      inUnit(fit, peak),
		RMSE:      inUnit(fit, fit.RMSE),
		OnBound:   fit.OnBound,
		Parabola:  describeParabola(fit),
		Unit:      l.Cases.Unit.String(),
		WaveFrom:  fit.Points.Since,
	}
}

// inUnit returns one of a fit's counts in the data's unit.
func inUnit(fit model.EpiGro, count float64) measured {
	return measured(figure.InUnit(count, fit.Points.Scale))
}

// describeParabola returns nil if the points do not bend down.
func describeParabola(fit model.EpiGro) *parabolaJSON {
	p := fit.Parabola
	bendsDown := p.Rate > 0
	if !bendsDown {
		return nil
	}

	result := &parabolaJSON{
		Rate:      measured(p.Rate),
		FinalSize: inUnit(fit, p.FinalSize),
		Peak:      inUnit(fit, p.Peak()),
		Duration:  measured(p.Duration()),
	}

	latestCases := fit.Points.Cases[len(fit.Points.Cases)-1]
	days := p.DaysToPeak(latestCases)
	if math.Abs(days) < maxDaysToPeak {
		peakDate := fit.Points.Until() + data.Date(math.Round(days))

		// Near the final size, counting back overshoots: it can date a peak before days that still led up to it.
		isTooEarly := peakDate < fit.Points.From && p.DaysToPeak(fit.Points.Cases[0]) > 0
		if !isTooEarly {
			result.PeakDate = peakDate.String()
		}
	}
	return result
}

// addTo adds a table for the ICC curve, and one for the parabola.
func (f fitJSON) addTo(text *sheet, unit data.Unit) {
	spell, peakName := measured.count, "peak, per day"
	if unit.IsRate() {
		spell, peakName = measured.digits, "peak "+unit.String()
		text.say(figure.Plain, "A rate has no running total: N and the final size are areas under its curve, in "+
			figure.AreaUnit(unit)+".")
	}

	curve := &figure.Table{Header: []string{"ICC curve (version 2)", ""}, Left: []int{1}}
	curve.Add("beta, per day", f.Beta.digits())
	curve.Add("gamma, per day", f.Gamma.digits())
	curve.Add("R0", f.R0.digits())
	curve.Add("N", spell(f.N)+" (plausible: "+spell(f.NLow)+" to "+spell(f.NHigh)+")")
	curve.Add("final size", spell(f.FinalSize))
	curve.Add(peakName, spell(f.Peak))
	curve.Add("RMSE", f.RMSE.digits())
	text.table(curve)

	if f.OnBound {
		text.say(figure.Warning, "! The fit is on a bound: these days do not fix it.")
	}
	text.gap()

	p := f.Parabola
	if p == nil {
		text.say(figure.Muted, "No parabola (version 1): the points do not bend down yet.")
		return
	}

	parabola := &figure.Table{Header: []string{"parabola (version 1) ", ""}, Left: []int{1}}
	parabola.Add("growth, per day", p.Rate.digits())
	parabola.Add("final size", spell(p.FinalSize))
	parabola.Add(peakName, spell(p.Peak))
	parabola.Add("peak date", cmp.Or(p.PeakDate, "past"))
	parabola.Add("days from 1% to 99%", p.Duration.count())
	text.table(parabola)
}
