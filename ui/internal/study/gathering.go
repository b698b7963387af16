package study

import (
	"cmp"
	"slices"

	"epicovda/internal/grow"
	"epicovda/model"
	"epicovda/model/backtest"
)

// gathering puts a backtest together from the results of its dates.
type gathering struct {
	Backtest

	own, baseline backtest.Tally
	asked         int // forecasts so far, with those that repeated an earlier one
	datesLeft     int
}

// newGathering starts from a backtest that has no results yet.
func newGathering(empty Backtest) *gathering {
	empty.Own = ByLocation{}
	return &gathering{Backtest: empty}
}

// visiting returns a plan whose results come here. After each date it calls then, unless that is nil.
func (g *gathering) visiting(plan backtest.Plan, then func()) backtest.Plan {
	g.datesLeft = len(plan.Dates)

	plan.Keep = backtest.KeepNothing
	plan.Visit = func(part *backtest.Result) error {
		g.add(part)
		g.asked += cmp.Or(len(plan.Locations), g.keeping.places)
		if then != nil {
			then()
		}
		return nil
	}
	return plan
}

func (g *gathering) add(part *backtest.Result) {
	g.addScores(&g.Model, &g.own, part.Model)
	g.addScores(&g.Baseline, &g.baseline, part.Baseline)
	g.addForecasts(part.Forecasts)
	g.datesLeft--
}

func (g *gathering) addScores(all *backtest.Scores, tally *backtest.Tally, part backtest.Scores) {
	part = g.keeping.scoresOf(part)
	tally.Add(part)

	part.Rows = grow.Append(all.Rows, part.Rows, g.datesLeft)
	part.Unscored += all.Unscored
	*all = part
}

func (g *gathering) addForecasts(forecasts []model.Forecast) {
	g.Misses.Add(forecasts)

	for i := range forecasts {
		if l := forecasts[i].Location; l.IsNation() || !g.keeping.onlyTotals {
			g.Own[l] = append(g.Own[l], new(forecasts[i])) // a copy, which holds on to no other
		}
	}
}

// whole returns the backtest, once all dates are in.
func (g *gathering) whole() *Backtest {
	b := g.Backtest
	b.lines = slices.Concat(g.own.Table(noReference), g.baseline.Table(noReference))
	return &b
}

// soFar returns the scores until now. Later dates only add rows beyond them, so another goroutine may read them.
func (g *gathering) soFar(preview *backtest.Result) *Backtest {
	b := g.whole()
	b.Own = nil
	b.Partial = &Partial{Share: float64(g.asked) / float64(g.keeping.places*len(g.Dates)), Preview: preview}
	return b
}

// showAfter returns a function that shows the scores so far, once they are of more forecasts than a preview's.
func (g *gathering) showAfter(preview *gathering, show func(*Backtest)) func() {
	early := &backtest.Result{Model: preview.Model, Baseline: preview.Baseline}

	return func() {
		if g.asked > preview.asked {
			show(g.soFar(early))
		}
	}
}
