package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
)

// priorOptions are the flags that priors and `plot priors` share.
type priorOptions struct {
	flags *pflag.FlagSet // tells whether --threshold is given, since 0 can be asked for

	threshold float64
	on, until data.Date
	without   []string
}

func (o *priorOptions) addFlags(flags *pflag.FlagSet) {
	o.flags = flags

	flags.Var(dateValue{&o.until}, "until", view.UntilHelp)
	flags.Float64Var(&o.threshold, "threshold", 0, view.ThresholdHelp)
	flags.Var(dateValue{&o.on}, "on", "the day by which a location must have passed --threshold (default: 25 days before --until)")
	flags.StringArrayVar(&o.without, "without", nil, view.WithoutHelp)
}

// layOver lays the flags over the default plan. Unless only is nil, it leaves all other places out.
func (o *priorOptions) layOver(plan *model.PriorPlan, s *study.Study, only []*data.Location) error {
	plan.On = cmp.Or(o.on, plan.On)
	if o.threshold < 0 || math.IsNaN(o.threshold) || math.IsInf(o.threshold, 0) {
		return wrongf("--threshold takes a number from 0")
	}
	if o.flags.Changed("threshold") {
		plan.Threshold = o.threshold
	}

	if err := s.LeaveOut(plan, o.without); err != nil {
		return wrong(err)
	}
	for _, l := range s.Snapshot().All() {
		if only != nil && !slices.Contains(only, l) {
			plan.Without = append(plan.Without, l.Code)
		}
	}
	return nil
}

func (a *app) priorsCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "priors [FILE...]",
		Short: "Estimate the prior on beta and gamma from early outbreaks, or from waves",
		Example: `epicovda priors --data paper --until 2020-04-26
epicovda priors --data cases.csv --threshold 200 -o prior.toml`,
	}

	out := outputFlags(command, "table", "json", "toml")
	var options priorOptions
	options.addFlags(command.Flags())

	command.RunE = func(_ *cobra.Command, files []string) error { return a.priors(files, &options, out) }
	return command
}

type priorJSON struct {
	Mean       [2]float64       `json:"mean"`
	Covariance [2][2]float64    `json:"covariance"`
	R0         measured         `json:"r0"`
	Locations  []string         `json:"locations"` // those that count
	Until      data.Date        `json:"until"`
	Fits       []priorPointJSON `json:"fits"`
}

type priorPointJSON struct {
	Location string   `json:"location"`
	Beta     measured `json:"beta"`
	Gamma    measured `json:"gamma"`
	Unused   string   `json:"unused,omitempty"`

	From  data.Date `json:"from,omitzero"` // of its wave, if the prior is by wave
	Until data.Date `json:"until,omitzero"`
}

func (a *app) priors(files []string, options *priorOptions, out *output) error {
	s, only, err := a.open(files)
	if err != nil {
		return err
	}
	plan, known, err := s.PriorPlan(options.until)
	if err != nil {
		return err
	}
	if err := options.layOver(&plan, s, only); err != nil {
		return err
	}
	estimate, err := model.EstimatePrior(a.ctx, known.Snapshot, plan)
	if err != nil {
		return err
	}

	result := describePrior(estimate, plan.Until)
	switch out.format {
	case "json":
		a.noteVersion(s, known)
		return writeJSON(a, out.path, result)
	case "toml":
		a.noteVersion(s, known)
		return a.writeText(out.path, estimate.Adopt(s.Settings).PriorTOML())
	}

	text := a.newSheet(out.path)
	fitted, table := "Outbreaks", outbreakTable(estimate, plan.Until)
	if estimate.ByWave {
		fitted, table = "Whole waves", waveTable(estimate)
	}
	text.title(fmt.Sprintf("%s up to %s, with %s", fitted, plan.Until, describeThreshold(plan, s.Snapshot().Unit())))
	text.table(table)

	prior := estimate.Prior
	text.title("Prior from " + figure.PriorSources(&estimate))
	text.say(figure.Plain, fmt.Sprintf("beta %.4f (sd %.4f), gamma %.4f (sd %.4f), correlation %.2f, R0 %.3f",
		prior.Beta, prior.BetaSD, prior.Gamma, prior.GammaSD, prior.Correlation, estimate.R0))
	addVersion(text, s, known)
	if figure.IsForeignPrior(s.Settings, s.Snapshot()) {
		text.say(figure.Plain, "The built-in prior, which is in use, is COVID-19's, from the US in 2020.")
	}
	text.say(figure.Muted, "To use it, add -o prior.toml, then pass --config prior.toml.")
	text.say(figure.Muted, "It has no effect on the preset seasonal, which keeps the built-in prior.")
	return a.writeSheet(out.path, text)
}

func describeThreshold(plan model.PriorPlan, unit data.Unit) string {
	if unit.IsRate() {
		return fmt.Sprintf("a %s over %s by %s", unit, measured(plan.Threshold), plan.On)
	}
	return fmt.Sprintf("over %s cases on %s", figure.Count(math.Floor(plan.Threshold)), plan.On)
}

func describePrior(estimate model.PriorEstimate, until data.Date) priorJSON {
	result := priorJSON{
		Mean:       [2]float64{estimate.Prior.Beta, estimate.Prior.Gamma},
		Covariance: estimate.Prior.Covariance(),
		R0:         measured(estimate.R0),
		Until:      until,
	}

	for _, p := range estimate.Points {
		result.Fits = append(result.Fits, priorPointJSON{
			Location: p.Location.Code,
			Beta:     measured(p.Curve.Beta),
			Gamma:    measured(p.Curve.Gamma),
			Unused:   p.Unused,
			From:     p.From,
			Until:    p.Until,
		})
		if p.Unused == "" && !slices.Contains(result.Locations, p.Location.Code) {
			result.Locations = append(result.Locations, p.Location.Code)
		}
	}
	return result
}

// outbreakTable lists each location's fit, with why it is unused or where it was cut short.
func outbreakTable(estimate model.PriorEstimate, until data.Date) *figure.Table {
	const remarkColumn = 4
	table := &figure.Table{Header: []string{"location", "beta", "gamma", "R0", ""}, Left: []int{remarkColumn}}

	for _, p := range estimate.Points {
		remark := p.Unused
		if remark == "" && p.Dropped > 0 {
			lastDay := until - data.Date(p.Dropped)
			remark = "up to " + lastDay.String()
		}

		c := p.Curve
		table.Add(p.Location.Title(), figure.Number(c.Beta), figure.Number(c.Gamma), figure.Number(c.R0()), remark)
	}
	return table
}

// waveTable lists each wave's fit, with why it is unused.
func waveTable(estimate model.PriorEstimate) *figure.Table {
	const remarkColumn = 5
	table := &figure.Table{Header: []string{"location", "from", "beta", "gamma", "R0", ""}, Left: []int{remarkColumn}}

	for _, p := range estimate.Points {
		beta, gamma := p.Curve.Beta, p.Curve.Gamma
		if gamma == 0 {
			beta, gamma = math.NaN(), math.NaN() // spelt as a dash
		}

		table.Add(p.Location.Title(), p.From.String(),
			figure.Number(beta), figure.Number(gamma), figure.Number(beta/gamma), p.Unused)
	}
	return table
}
