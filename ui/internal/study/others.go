package study

import (
	"slices"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/model"
)

// Other is someone else's forecasts.
type Other struct {
	hub.Model
	byRound map[round][]data.Prediction
	flaws   LevelFlaws
}

// round identifies the weeks of one forecast. It goes by the end of the first
// week, since teams date the same round on different days.
type round struct {
	location *data.Location
	target   data.Target
	firstEnd data.Date
}

// newOther groups a model's predictions by round. It leaves out weeks beyond those that we forecast.
func newOther(m hub.Model, snapshot *data.Snapshot) *Other {
	other := &Other{Model: m, byRound: map[round][]data.Prediction{}, flaws: LevelFlawsOf(m.Predictions)}
	locations := map[string]*data.Location{} // a look-up is slow, and names repeat

	for _, p := range m.Predictions {
		if p.Horizon > model.Horizons {
			continue
		}

		location, seen := locations[p.Location]
		if !seen {
			location = snapshot.Lookup(p.Location)
			locations[p.Location] = location
		}

		key := round{location: location, target: p.Target, firstEnd: p.End - data.Date(daysPerWeek*(p.Horizon-1))}
		other.byRound[key] = append(other.byRound[key], p)
	}

	for _, weeks := range other.byRound {
		slices.SortStableFunc(weeks, func(a, b data.Prediction) int { return a.Horizon - b.Horizon })
	}
	return other
}

// Has tells whether there is any prediction of a target.
func (o *Other) Has(target data.Target) bool {
	return slices.ContainsFunc(o.Predictions, func(p data.Prediction) bool { return p.Target == target })
}

// Find returns, by week, the predictions of the round whose first week ends on a date.
func (o *Other) Find(l *data.Location, target data.Target, firstEnd data.Date) []data.Prediction {
	return o.byRound[round{location: l, target: target, firstEnd: firstEnd}]
}

// Compare adds other people's forecasts, and turns to a target that those on show have.
func (s *Study) Compare(models []hub.Model) {
	for _, m := range models {
		s.Others = append(s.Others, newOther(m, s.Snapshot()))
	}

	shown := s.Other()
	if shown == nil || len(shown.Predictions) == 0 || shown.Has(s.Target()) || s.IsRate() {
		return
	}
	s.Measure = shown.Predictions[0].Target.Measure()
	s.Incident = !shown.Has(data.TargetOf(s.Measure, true))
}

// Other returns the forecasts that are on show beside ours, or nil. A pin goes before them.
func (s *Study) Other() *Other {
	if s.Pinned != nil || len(s.Others) == 0 {
		return nil
	}
	return s.Others[s.Compared%len(s.Others)]
}
