package explorer

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
)

type priorsView struct {
	basicView
	plan       model.PriorPlan // zero until the view is first shown
	threshold  int
	options    figure.PriorsOptions
	estimating derived[priorInput]
}

type priorInput struct {
	snapshot  *data.Snapshot
	threshold int
	on, until data.Date
	without   string
}

func (v *priorsView) reset() {
	v.estimating.pause()
	v.plan, v.options = model.PriorPlan{}, figure.PriorsOptions{Show: figure.PriorShows[0]}
}

func (v *priorsView) sync(shown bool) {
	if !shown {
		return
	}
	if v.plan.Until == 0 {
		v.plan = model.DefaultPriorPlan(v.Snapshot(), 0)
		v.threshold = int(v.plan.Threshold)
	}
	v.plan.Threshold = float64(v.threshold)
	snapshot, plan := v.Snapshot(), v.plan
	if v.estimating.outdated(priorInput{snapshot, v.threshold, plan.On, plan.Until, strings.Join(plan.Without, "\n")}) {
		v.viewWork = &v.estimating.task
		v.estimating.start(v.session, "prior", func(ctx context.Context, _ *reporter) (func(), error) {
			estimate, problem := model.EstimatePrior(ctx, snapshot, plan)
			return func() {
				v.options.Estimate, v.options.Problem = &estimate, problem
				v.move(0)
			}, ctx.Err()
		})
	}
}

func (v *priorsView) page(scene figure.Scene) figure.Page {
	options := v.options
	if scene.Image {
		options.Cursor = -1
	}
	return figure.Priors(scene, options)
}

func (v *priorsView) points() []model.PriorPoint {
	if v.options.Estimate == nil {
		return nil
	}
	return v.options.Estimate.Points
}

func (v *priorsView) move(by int) {
	v.options.Cursor = wrap(v.options.Cursor+by, max(1, len(v.points())))
}

func (v *priorsView) toggleSelected() {
	if len(v.points()) == 0 {
		return
	}
	code := v.points()[v.options.Cursor].Location.Code
	v.plan.Without = slices.Clone(v.plan.Without) // work under way still reads the old one
	if i := slices.Index(v.plan.Without, code); i >= 0 {
		v.plan.Without = slices.Delete(v.plan.Without, i, i+1)
	} else {
		v.plan.Without = append(v.plan.Without, code)
	}
}

func (v *priorsView) adoptEstimate() {
	if v.options.Problem != nil {
		v.fail(v.options.Problem)
	} else if v.options.Estimate != nil {
		v.change(v.options.Estimate.Adopt(v.Settings))
		v.say("This estimate is now the prior; u undoes.")
	}
}

func (v *priorsView) actions() []action {
	return []action{
		on("A", "adopt", "adopt the estimate as the forecast's prior", v.adoptEstimate),
		either(", .", ", .", "pick", "pick a location's point", v.move),
		on("d enter", "leave out", "leave it out, or take it back in", v.toggleSelected),
		cycle("a", "what comes first", figure.PriorShows, &v.options.Show),
		leftRight("", "pick a point too", v.move),
		upDown("", "and so do these", v.move),
	}
}

func (v *priorsView) rows() []row {
	const group = "Estimate"
	return []row{
		v.countRow(rowID{group, "Threshold"}, "A location takes part if it had more cases than this.", &v.threshold, 0, 1e9, 250),
		v.dateRow(rowID{group, "On"}, "The day on which it must have had them.", v.plan.On, v.stepDay, func(d data.Date) { v.plan.On = d }),
		v.dateRow(rowID{group, "Until"}, "The last day of the outbreaks that are fitted.", v.plan.Until, v.stepDay, func(d data.Date) { v.plan.Until = d }),
	}
}

func (v *priorsView) command() []string {
	words := []string{"priors", "--show", v.options.Show, "--threshold", strconv.Itoa(v.threshold), "--on", v.plan.On.String(), "--until", v.plan.Until.String()}
	for _, code := range v.plan.Without {
		words = append(words, "--without", code)
	}
	return words
}
