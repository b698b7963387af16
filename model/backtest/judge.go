package backtest

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model"
	"epicovda/model/score"
)

const (
	// perPeople is the number of people that a score per capita is for.
	perPeople = 100_000

	// Scores are per capita while at most one in unknownOneIn locations has to be left out for want of a population.
	unknownOneIn = 5

	// mostPredictions is how many predictions a forecast has when no outlook is missing.
	mostPredictions = countTargets * model.Horizons
)

// Judge scores predictions against one source.
type Judge struct {
	truth, source *data.Snapshot
	starts        *starts // of the source; nil without one
	perCapita     bool
	unitsDiffer   bool
}

// NewJudge returns a judge for a truth. If source, the data that the forecasts
// were made from, is not nil, cumulative forecasts are first aligned: shifted by
// the two sources' difference on the forecast date. Where the source has versions, its total is
// the one that was public then; for forecasts made with hindsight, pass [data.Snapshot.Revised].
//
// Scores are per 100,000 people unless raw is set or over a fifth of the
// populations are unknown. The few locations without one are then left out.
// Scores of rates are always in the rate's own unit, and nothing is scored against another.
func NewJudge(truth, source *data.Snapshot, raw bool) *Judge {
	j := &Judge{truth: truth, source: source}
	if source != nil {
		j.starts = startsOf(source)
		j.unitsDiffer = source.Unit() != truth.Unit()
	}

	unknown := 0
	for _, l := range truth.All() {
		if l.Population == 0 && j.placeOf(l.Code).population == 0 {
			unknown++
		}
	}
	j.perCapita = !raw && !truth.Unit().IsRate() && unknown*unknownOneIn <= len(truth.Locations)

	return j
}

// place is one location, as the truth and the source have it.
type place struct {
	truth      *data.Location // nil if it cannot be scored
	source     *data.Location // nil if forecasts are not aligned
	population float64        // the truth's, or else the source's; 0 if neither has one
}

func (j *Judge) placeOf(code string) place {
	var p place

	if j.source != nil {
		p.source = j.source.Lookup(code)
		if p.source == nil {
			return place{}
		}
		p.population = p.source.Population
	}

	p.truth = j.truth.Lookup(code)
	if p.truth != nil && p.truth.Population > 0 {
		p.population = p.truth.Population
	}

	return p
}

// observed returns the value that a prediction is scored against, and whether the truth has one.
func (at place) observed(p *data.Prediction) (value float64, reported bool) {
	value, reported = at.truth.Observed(p.Target, p.End)
	if !p.Target.Cumulative() {
		return value, reported
	}

	truth := at.truth.Series(p.Target.Measure())
	if truth.HasGap(p.Date, p.End) {
		return 0, false // the total lacks days that the forecast covers
	}
	if at.source != nil && truth.First() > p.Date {
		return 0, false // there is nothing to align to
	}

	return value, reported
}

// aligned returns the quantiles of a cumulative prediction as if it had started from the truth's total.
func (j *Judge) aligned(p *data.Prediction, at place) []float64 {
	m := p.Target.Measure()
	shift := at.truth.Series(m).Latest(p.Date) - j.starts.total(at.source, m, p.Date)

	values := slices.Clone(p.Values)
	floats.AddConst(shift, values)

	return values
}

// Score scores a model's predictions.
func (j *Judge) Score(name string, predictions []data.Prediction) Scores {
	scores := j.scoresOf(name, make([]Scored, 0, len(predictions)))
	places := map[string]place{}

	for _, p := range predictions {
		at, seen := places[p.Location]
		if !seen {
			at = j.placeOf(p.Location)
			places[p.Location] = at
		}

		row, ok := j.scoreOne(p, at)
		if ok {
			scores.Rows = append(scores.Rows, row)
		} else {
			scores.Unscored++
		}
	}

	return scores
}

func (j *Judge) scoresOf(name string, rows []Scored) Scores {
	return Scores{Model: name, PerCapita: j.perCapita, DataUnit: j.truth.Unit(), Rows: rows}
}

func (j *Judge) scoreOne(p data.Prediction, at place) (row Scored, ok bool) {
	if at.truth == nil || j.unitsDiffer || (j.perCapita && at.population == 0) {
		return Scored{}, false
	}

	observed, reported := at.observed(&p)
	if !reported {
		return Scored{}, false
	}

	if at.source != nil && p.Target.Cumulative() {
		p.Values = j.aligned(&p, at)
	}

	scale := 1.0
	if j.perCapita {
		scale = perPeople / at.population
	}

	row = Scored{Location: at.truth, Date: p.Date, End: p.End, Target: p.Target, Horizon: p.Horizon}
	row.Score, ok = score.Of(p, observed, scale)

	return row, ok
}

// scoreForecasts is Score for the predictions of many forecasts, on all cores. Each is asked for once, by its index.
func (j *Judge) scoreForecasts(
	ctx context.Context, name string, places map[*data.Location]place, count int, forecast func(int) *model.Forecast,
) (Scores, error) {
	// Each forecast has its own stretch of rows, so that their order does not depend on the cores.
	rows := make([]Scored, mostPredictions*count)
	unscored := make([]int, count)

	err := parallel.For(ctx, count, nil, func(i int) {
		f := forecast(i)
		at := places[f.Location]
		own := rows[mostPredictions*i:]

		for k, p := range f.Predictions() {
			row, ok := j.scoreOne(p, at)
			if ok {
				own[k] = row
			} else {
				unscored[i]++
			}
		}
	})
	if err != nil {
		return Scores{}, err
	}

	isUnused := func(row Scored) bool { return row.Location == nil }
	scores := j.scoresOf(name, slices.DeleteFunc(rows, isUnused))
	for _, count := range unscored {
		scores.Unscored += count
	}

	return scores, nil
}

// placesOf looks each of some locations up once.
func (j *Judge) placesOf(locations []*data.Location) map[*data.Location]place {
	places := make(map[*data.Location]place, len(locations))
	for _, l := range locations {
		places[l] = j.placeOf(l.Code)
	}

	return places
}
