package cli

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// priorOptions are the flags that priors and `plot priors` share.
type priorOptions struct {
	threshold int
	on, until data.Date
	without   []string
}

func (o *priorOptions) addFlags(flags *pflag.FlagSet) {
	flags.Var(dateValue{&o.until}, "until", "the last day behind the prior (default: 2020-04-26, or the data's early weeks)")
	flags.IntVar(&o.threshold, "threshold", -1, "a location takes part with more than `N` cases (default: 1000, or fewer in small data)")
	flags.Lookup("threshold").DefValue = "0" // so that the help shows no −1
	flags.Var(dateValue{&o.on}, "on", "the day on which it must have had them (default: 25 days before --until)")
	flags.StringArrayVar(&o.without, "without", nil, "leave this `PLACE` out of the prior; repeatable")
}

func (o *priorOptions) plan(s *study.Study, only []*data.Location) (model.PriorPlan, error) {
	plan := model.DefaultPriorPlan(s.Snapshot(), o.until)
	if plan.On = cmp.Or(o.on, plan.On); o.threshold >= 0 {
		plan.Threshold = float64(o.threshold)
	}
	without, err := s.Snapshot().FindAll(o.without)
	for _, l := range s.Snapshot().All() {
		if slices.Contains(without, l) || (only != nil && !slices.Contains(only, l)) {
			plan.Without = append(plan.Without, l.Code)
		}
	}
	return plan, wrong(err)
}

func (a *app) priorsCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "priors [FILE...]",
		Short: "Estimate the prior on beta and gamma from early outbreaks",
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
}

func (a *app) priors(files []string, options *priorOptions, out *output) error {
	s, only, err := a.open(files)
	if err != nil {
		return err
	}
	plan, err := options.plan(s, only)
	if err != nil {
		return err
	}
	e, err := model.EstimatePrior(a.ctx, s.Snapshot(), plan)
	if err != nil {
		return err
	}
	result := priorJSON{Mean: [2]float64{e.Prior.Beta, e.Prior.Gamma}, Covariance: e.Prior.Covariance(), R0: measured(e.R0), Until: plan.Until}
	table := &figure.Table{Header: []string{"location", "beta", "gamma", "R0", ""}, Left: []int{4}}
	for _, p := range e.Points {
		result.Fits = append(result.Fits, priorPointJSON{p.Location.Code, measured(p.Curve.Beta), measured(p.Curve.Gamma), p.Unused})
		if p.Unused == "" {
			result.Locations = append(result.Locations, p.Location.Code)
		}
		remark := p.Unused
		if remark == "" && p.Dropped > 0 {
			remark = "up to " + (plan.Until - data.Date(p.Dropped)).String()
		}
		table.Add(p.Location.Title(), figure.Number(p.Curve.Beta), figure.Number(p.Curve.Gamma), figure.Number(p.Curve.R0()), remark)
	}
	switch out.format {
	case "json":
		return writeJSON(a, out.path, result)
	case "toml":
		return a.writeText(out.path, e.Adopt(s.Settings).PriorTOML())
	}
	text := a.newSheet(out.path)
	text.title(fmt.Sprintf("Outbreaks up to %s, with over %s cases on %s", plan.Until, figure.Count(plan.Threshold), plan.On))
	text.table(table)
	text.title(fmt.Sprintf("Prior from %d locations", len(result.Locations)))
	text.say(figure.Plain, fmt.Sprintf("beta %.4f (sd %.4f), gamma %.4f (sd %.4f), correlation %.2f, R0 %.3f", e.Prior.Beta, e.Prior.BetaSD, e.Prior.Gamma, e.Prior.GammaSD, e.Prior.Correlation, e.R0))
	text.say(figure.Muted, "To use it, add -o prior.toml, then pass --config prior.toml.")
	return a.writeText(out.path, text.String())
}
