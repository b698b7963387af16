package study

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
)

// isLong tells whether a backtest is likely to take over a second on two cores.
// A shorter one is over before a preview would be of use.
func (s Study) isLong(plan backtest.Plan) bool {
	const (
		latestVersion = 3 // the earlier ones take the simplex
		usualMembers  = 50
		simplexCost   = 20 // of a forecast, against the exact solver's
	)

	cost := len(s.Snapshot().Locations) * len(plan.Dates)
	if fit := s.Settings.Fit; !IsSeasonal(s.Settings) {
		cost = cost * max(fit.Members, usualMembers) / usualMembers
		if fit.Solver != "exact" || fit.Version < latestVersion {
			cost *= simplexCost
		}
	}
	return cost > s.mostKept()/2
}

// preview scores what is on screen before its turn, from the selected date outwards, and shows it as it comes.
func (s Study) preview(ctx context.Context, m model.Model, plan backtest.Plan, g *gathering, w Watcher) (*gathering, error) {
	distance := func(date data.Date) data.Date { return max(date-s.Date, s.Date-date) }
	plan.Dates = slices.SortedStableFunc(slices.Values(plan.Dates), func(a, b data.Date) int {
		return cmp.Compare(distance(a), distance(b))
	})

	// The seasonal model learns from all places for each date, so a few cost as much as all.
	if IsSeasonal(s.Settings) {
		plan.Dates = plan.Dates[:1]
	} else {
		plan.Locations = s.placesNearby(w.Nearby)
	}

	if w.Progress != nil {
		plan.Progress = func(done, _ int) { w.Progress(done, g.keeping.places*len(g.Dates)) }
	}

	_, err := backtest.Evaluate(ctx, s.Forecaster, m, g.visiting(plan, func() { w.Show(g.soFar(nil)) }))
	return g, err
}

// placesNearby returns those that are at most some rows from the selected one, or nil if that is all.
// A total is left out, since it needs the forecasts of all its parts.
func (s Study) placesNearby(rows int) []*data.Location {
	all := s.Snapshot().All()
	selected := slices.Index(all, s.Location)

	nearby := all[max(selected-rows, 0):min(selected+rows+1, len(all))]
	if len(nearby) == len(all) {
		return nil
	}
	return slices.DeleteFunc(nearby, (*data.Location).IsNation)
}

// earlyModel remembers the forecasts of a preview, so that the backtest proper need not make them again.
type earlyModel struct {
	model.Model

	lock sync.Mutex
	made map[placeAndDate]model.Forecast
}

type placeAndDate struct {
	code string
	date data.Date
}

func (m *earlyModel) Forecast(ctx context.Context, r model.Round) ([]model.Forecast, error) {
	forecasts, err := m.Model.Forecast(ctx, r)

	m.lock.Lock()
	defer m.lock.Unlock()

	if m.made == nil {
		m.made = map[placeAndDate]model.Forecast{}
	}
	for i, f := range forecasts {
		f.Location = nil // the forecaster sets it, and this one would keep the round's data in memory
		m.made[placeAndDate{code: r.Locations[i].Code, date: r.Date}] = f
	}
	return forecasts, err
}

// recalled returns the model for after the preview.
func (m *earlyModel) recalled() model.Model {
	madeOn := map[data.Date]int{}
	for key := range m.made {
		madeOn[key.date]++
	}
	return recallingModel{Model: m.Model, made: m.made, madeOn: madeOn}
}

// recallingModel makes only the forecasts that were not made before.
type recallingModel struct {
	model.Model

	made   map[placeAndDate]model.Forecast
	madeOn map[data.Date]int
}

func (m recallingModel) Forecast(ctx context.Context, r model.Round) ([]model.Forecast, error) {
	// To make a few again costs less than to copy all the others.
	const fewOneIn = 20
	if m.madeOn[r.Date]*fewOneIn < len(r.Locations) {
		return m.Model.Forecast(ctx, r)
	}

	forecasts := make([]model.Forecast, len(r.Locations))

	var lacking []*data.Location
	var positions []int
	for i, l := range r.Locations {
		var isMade bool
		forecasts[i], isMade = m.made[placeAndDate{code: l.Code, date: r.Date}]
		if !isMade {
			lacking = append(lacking, l)
			positions = append(positions, i)
		}
	}
	if lacking == nil {
		return forecasts, nil
	}

	r.Locations = lacking
	rest, err := m.Model.Forecast(ctx, r)
	for i := range rest {
		forecasts[positions[i]] = rest[i]
	}
	return forecasts, err
}
