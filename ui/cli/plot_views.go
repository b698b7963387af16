package cli

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/tune"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/lesson"
	"epicovda/ui/internal/study"
)

// pick returns a flag's word, or the usual one if the flag is not set.
func pick(flag, word, usual string, choice figure.Choice) (string, error) {
	if word = cmp.Or(strings.ToLower(word), usual, choice[0]); !slices.Contains(choice, word) {
		return "", wrongf("--%s takes %s here, not %q", flag, strings.Join(choice, ", "), word)
	}
	return word, nil
}

// pageOf computes what a view needs, and returns its page.
func (a *app) pageOf(view string, scene figure.Scene, o *plotOptions) (page figure.Page, err error) {
	shows := map[string]figure.Choice{
		"forecast": figure.ForecastShows, "icc": figure.ICCShows, "deaths": figure.DeathShows, "priors": figure.PriorShows, "tune": figure.TuneShows,
	}[view]
	if o.spans != nil && view == "icc" {
		o.show = cmp.Or(o.show, "epigro")
	}
	if shows == nil && o.show != "" {
		return page, wrongf("the view %s takes no --show", view)
	} else if shows != nil {
		if o.show, err = pick("show", o.show, "", shows); err != nil {
			return page, err
		}
	}
	if scene.Forecast, err = scene.Explain(a.ctx, view == "deaths"); err != nil {
		return page, err
	}
	hasRival := scene.Pinned != nil || scene.Other() != nil
	if hasRival || view == "scores" || view == "calibration" || slices.Contains([]string{"dates", "locations", "runs"}, o.show) {
		if scene.Backtest, err = scene.Study.Backtest(a.ctx, a.counting("backtest")); err != nil {
			return page, err
		}
	}
	switch view {
	case "forecast":
		scale, err := pick("scale", o.scale, figure.DefaultScale(scene.Study), figure.Scales)
		return figure.Forecast(scene, figure.ForecastOptions{Scale: scale, Show: o.show, Log: o.log}), err
	case "icc":
		return iccPage(scene, o)
	case "deaths":
		return figure.Deaths(scene, o.show), nil
	case "priors":
		return a.priorsPage(scene, o)
	case "tune":
		return a.tunePage(scene, o)
	case "learn":
		return lessonPage(scene, o)
	}
	return backtestPage(view, scene, o)
}

func backtestPage(view string, scene figure.Scene, o *plotOptions) (figure.Page, error) {
	var goal study.Goal
	if err := goal.SetHorizons(o.tune.horizons); err != nil {
		return figure.Page{}, wrong(err)
	} else if len(goal.Horizons) > 1 {
		return figure.Page{}, wrongf("the view %s takes one --horizon, or all", view)
	}
	horizon, usual := append(goal.Horizons, 0)[0], ""
	if view == "calibration" {
		return figure.Calibration(scene, horizon), nil
	} else if scene.Backtest.Rival != nil {
		usual = "difference"
	}
	if o.tune.horizons == nil {
		horizon = scene.FittingHorizon()
	}
	score, err := pick("score", o.tune.score, usual, figure.HeatScores)
	if err != nil {
		return figure.Page{}, err
	}
	return figure.Scores(scene, figure.ScoresOptions{Score: score, Horizon: horizon}), nil
}

func iccPage(scene figure.Scene, o *plotOptions) (figure.Page, error) {
	if o.show != "epigro" {
		return figure.ICC(scene, o.show), nil
	}
	spans := make([]figure.Span, max(1, len(o.spans)))
	for i, text := range o.spans {
		from, until, found := strings.Cut(text, "..")
		for end, date := range map[*data.Date]string{&spans[i].From: from, &spans[i].Until: until} {
			if !found || (date != "" && end.UnmarshalText([]byte(date)) != nil) {
				return figure.Page{}, wrongf("--span takes FROM..UNTIL, such as 2020-06-01..2020-08-15 or ..2020-05-17, not %q", text)
			}
		}
	}
	for i := range spans {
		spans[i].Until = cmp.Or(spans[i].Until, scene.Date)
	}
	return figure.EpiGro(scene, spans), nil
}

func (a *app) priorsPage(scene figure.Scene, o *plotOptions) (figure.Page, error) {
	plan, err := o.prior.plan(scene.Study, nil)
	if err != nil {
		return figure.Page{}, err
	}
	estimate, problem := model.EstimatePrior(a.ctx, scene.Snapshot(), plan)
	return figure.Priors(scene, figure.PriorsOptions{Estimate: &estimate, Problem: problem, Show: o.show, Cursor: -1}), a.ctx.Err()
}

func (a *app) tunePage(scene figure.Scene, o *plotOptions) (page figure.Page, err error) {
	only, err := scene.Snapshot().FindAll(o.only)
	switch {
	case err != nil:
		return page, wrong(err)
	case o.show == "runs":
		return figure.Runs(scene, []figure.PastRun{figure.RunOf(scene.Backtest)}, -1), nil
	case o.show == "search":
		objective, outcome, err := a.search(scene.Study, only, &o.tune)
		if err != nil {
			return page, err
		}
		return figure.Search(scene, objective.String(), nil, &outcome), nil
	}
	objective, knobs, err := o.tune.objective(scene.Study, only)
	switch {
	case err != nil:
		return page, err
	case len(knobs) > 2 || (len(knobs) == 2 && knobs[0] == knobs[1]):
		return page, wrongf("a sweep takes one or two different settings; name a single window as windows.3")
	case o.stride < 1 || o.stride > 20:
		return page, wrongf("--stride takes a whole number from 1 to 20, not %d", o.stride)
	case knobs == nil:
		knobs = []tune.Knob{scene.DefaultSweep()}
	}
	count := a.counting("sweep")
	sweep, err := tune.NewSweep(scene.Settings, o.stride, knobs...).Run(a.ctx, objective, func(known tune.Sweep) {
		if count != nil {
			count(known.Done(), len(known.Trials))
		}
	})
	return figure.Sweep(scene, objective.String(), sweep, -1), err
}

func lessonPage(scene figure.Scene, o *plotOptions) (figure.Page, error) {
	state, err := lesson.Open(o.lesson)
	if err != nil {
		return figure.Page{}, wrong(err)
	}
	controls := state.Lesson().Controls
	for _, text := range o.controls {
		number, typed, _ := strings.Cut(text, "=")
		i, _ := strconv.Atoi(number) // 0 is out of range
		if i < 1 || i > len(controls) {
			return figure.Page{}, wrongf("--control takes N=VALUE, with N from 1 to %d in this lesson, not %q", len(controls), text)
		}
		c := controls[i-1]
		value, err := strconv.ParseFloat(typed, 64)
		if err != nil || !(value >= c.Low && value <= c.High) {
			return figure.Page{}, wrongf("control %d (%s) takes a number from %g to %g, not %q", i, c.Name, c.Low, c.High, typed)
		}
		state = state.Set(i-1, value)
	}
	state.Revealed = o.answer
	page, settings := state.Page(scene), make([]string, len(controls))
	for i, c := range controls {
		settings[i] = c.Name + " " + c.Format(state.Values[i])
	}
	page.Notes = slices.Insert(page.Notes, 0, figure.Note{Text: strings.Join(settings, ", "), Ink: figure.Muted})
	return page, nil
}
