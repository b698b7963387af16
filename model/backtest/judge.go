package backtest

import (
	"context"
	"slices"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model"
	"epicovda/model/score"
)

// Scored is one prediction's score.
type Scored struct {
	Location *data.Location // of the truth
	Date     data.Date
	End      data.Date
	Target   data.Target
	Horizon  int
	score.Score
}

// Scores are all the scores of one model.
type Scores struct {
	Model     string
	PerCapita bool // per 100,000 people, not in counts
	Rows      []Scored
	Unscored  int // predictions without a report, a median or a population to score them by
}

// Unit says what the scores are measured in.
func (s *Scores) Unit() string {
	if s.PerCapita {
		return "per 100,000 people"
	}
	return "in counts"
}

// Judge scores predictions against one source.
type Judge struct {
	truth, source *data.Snapshot
	perCapita     bool
}

// NewJudge returns a judge for a truth. If source, the data that the forecasts
// were made from, is not nil, cumulative forecasts are first aligned: shifted by
// the two sources' difference on the forecast date.
//
// Scores are per 100,000 people unless raw is set or over a fifth of the
// populations are unknown. The few locations without one are then left out.
func NewJudge(truth, source *data.Snapshot, raw bool) *Judge {
	j := &Judge{truth: truth, source: source}
	unknown := 0
	for _, l := range truth.All() {
		if l.Population == 0 && j.placeOf(l.Code).population == 0 {
			unknown++
		}
	}
	j.perCapita = !raw && 5*unknown <= len(truth.Locations)
	return j
}

type place struct {
	truth, source *data.Location
	population    float64
}

func (j *Judge) placeOf(code string) (p place) {
	if j.source != nil {
		if p.source = j.source.Lookup(code); p.source == nil {
			return place{}
		}
		p.population = p.source.Population
	}
	if p.truth = j.truth.Lookup(code); p.truth != nil && p.truth.Population > 0 {
		p.population = p.truth.Population
	}
	return p
}

// Score scores a model's predictions.
func (j *Judge) Score(name string, predictions []data.Prediction) Scores {
	scores := Scores{Model: name, PerCapita: j.perCapita, Rows: make([]Scored, 0, len(predictions))}
	places := map[string]place{}
	for _, p := range predictions {
		at, seen := places[p.Location]
		if !seen {
			at = j.placeOf(p.Location)
			places[p.Location] = at
		}
		if row, ok := j.scoreOne(p, at); ok {
			scores.Rows = append(scores.Rows, row)
		} else {
			scores.Unscored++
		}
	}
	return scores
}

func (j *Judge) scoreOne(p data.Prediction, at place) (row Scored, ok bool) {
	if at.truth == nil || (j.perCapita && at.population == 0) {
		return row, false
	}
	observed, reported := at.truth.Observed(p.Target, p.End)
	if m := p.Target.Measure(); at.source != nil && p.Target.Cumulative() {
		// Shifting the observation back scores the same as shifting every quantile.
		observed -= at.truth.Series(m).Latest(p.Date) - at.source.Series(m).Latest(p.Date)
		reported = reported && at.truth.Series(m).First() <= p.Date
	}
	scale := 1.0
	if j.perCapita {
		scale = 100_000 / at.population
	}
	row = Scored{Location: at.truth, Date: p.Date, End: p.End, Target: p.Target, Horizon: p.Horizon}
	row.Score, ok = score.Of(p, observed, scale)
	return row, ok && reported
}

func (j *Judge) scoreForecasts(ctx context.Context, name string, forecasts []model.Forecast) (Scores, error) {
	const most = 4 * model.Horizons
	places := map[*data.Location]place{}
	for i := range forecasts {
		if _, seen := places[forecasts[i].Location]; !seen {
			places[forecasts[i].Location] = j.placeOf(forecasts[i].Location.Code)
		}
	}
	rows, made := make([]Scored, most*len(forecasts)), make([]int, len(forecasts))
	err := parallel.For(ctx, len(forecasts), nil, func(i int) {
		at := places[forecasts[i].Location]
		for _, p := range forecasts[i].Predictions() {
			if row, ok := j.scoreOne(p, at); ok {
				rows[most*i+made[i]] = row
			}
			made[i]++
		}
	})
	scores := Scores{Model: name, PerCapita: j.perCapita, Rows: slices.DeleteFunc(rows, func(row Scored) bool { return row.Location == nil })}
	for _, count := range made {
		scores.Unscored += count
	}
	scores.Unscored -= len(scores.Rows)
	return scores, err
}
