package model

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model/internal/step/late"
	"epicovda/model/internal/step/quantile"
	"epicovda/model/internal/step/regress"
	"epicovda/model/internal/step/terms"
	"epicovda/model/internal/step/weekly"
)

// Words of this file:
//   - The panel is the places that the seasonal model learns from.
//   - A lead is a number of weeks ahead, and has a regression of its own.
//   - Counts are also those that stand for a rate.

// lesson is what the seasonal model has learnt about one measure, from all places up to one date.
type lesson struct {
	measure data.Measure
	scale   float64 // the count that stands for a rate of 1; 1 for counts
	revised float64 // how much the weeks before the last grew after they were published; 0 if unknown

	panel regress.Panel
	leads []regress.Lead // from 1 week ahead

	described map[*data.Location]description // the places of the panel
}

// learn is the first half of the method: it regresses the changes of all places on their terms.
func (m *seasonalModel) learn(ctx context.Context, known *data.Snapshot, t topic) (*lesson, error) {
	places := panelOf(known, t)
	l := &lesson{measure: t.measure, panel: regress.Panel{Date: t.date}, described: map[*data.Location]description{}}

	reported := make([]weeks, len(places))
	err := parallel.For(ctx, len(places), nil, func(i int) { reported[i] = m.weeksOf(places[i], t) })
	if err != nil {
		return nil, err
	}
	l.scale = m.scaleOf(known.Unit(), reported)
	l.revised = m.commonRevision(reported)

	described := make([]description, len(places))
	err = parallel.For(ctx, len(places), nil, func(i int) { described[i] = m.describe(l, reported[i]) })
	if err != nil {
		return nil, err
	}

	for i, d := range described {
		l.described[places[i]] = d
		l.panel.Places = append(l.panel.Places, d.place)
	}
	l.panel.Shared = terms.Share(l.panel.Places)

	l.leads = make([]regress.Lead, t.leads)
	err = parallel.For(ctx, t.leads, nil, func(i int) { l.leads[i] = regress.Fit(&l.panel, i+1, m.regress) })

	return l, err
}

// weeks is what a place has reported of a measure, in its own unit.
type weeks struct {
	values    weekly.Values
	leading   weekly.Values // the cases, if the values are deaths
	revisions []late.Revision
}

func (m *seasonalModel) weeksOf(l *data.Location, t topic) weeks {
	series := l.Series(t.measure)
	outlier := m.settings.Seasonal.Outlier

	w := weeks{
		values:    weekly.Of(series, t.date, outlier),
		revisions: late.Revisions(series.History, t.date, m.late.Weeks),
	}
	if t.measure == data.Deaths {
		w.leading = weekly.Of(l.Cases, t.date, outlier)
	}

	return w
}

// scaleOf returns the count that stands for a rate of 1.
func (m *seasonalModel) scaleOf(unit data.Unit, places []weeks) float64 {
	count, total := 0, 0.0
	for _, place := range places {
		weeks, sum := place.values.Reported()
		count += weeks
		total += sum
	}
	if !unit.IsRate() || total == 0 {
		return 1
	}

	return m.settings.Seasonal.RateCount * float64(count) / total
}

func (m *seasonalModel) commonRevision(places []weeks) float64 {
	revisions := make([][]late.Revision, len(places))
	for i, place := range places {
		revisions[i] = place.revisions
	}

	return late.Common(revisions, m.late)
}

// description is a place's terms, and what was done to its weeks on the way.
type description struct {
	place     terms.Place // nil if no week can be used
	allowance float64     // the factor on it for late reports
	isMended  bool        // a recent week was an artefact
}

// describe cleans a place's weeks, allows for late reports in the last, and returns their terms.
func (m *seasonalModel) describe(l *lesson, w weeks) (d description) {
	if len(w.values) == 0 {
		return d
	}

	outlier := m.settings.Seasonal.Outlier
	counts := floats.ScaleTo(make([]float64, len(w.values)), l.scale, w.values)
	cleaned := weekly.Clean(counts, outlier)
	d.isMended = weekly.DifferOfLate(counts, cleaned)

	d.allowance = late.Factor(w.revisions, l.scale, l.revised, m.late)
	cleaned[len(cleaned)-1] *= d.allowance

	d.place = terms.Describe(cleaned, weekly.Clean(w.leading, outlier), m.regress.Terms)

	return d
}

// prediction is the regression's forecast of one measure at one place.
type prediction struct {
	lesson *lesson
	description

	isLeftOut bool // the last week was not believed, or not reported

	start float64           // x of the last week, as the forecast goes by it
	terms []terms.Row       // for each lead
	logs  []quantile.Values // the quantiles of x, for each lead
}

// predict is the second half of the method: it applies a lesson to a place. It returns nil if no week can be used.
func (m *seasonalModel) predict(l *lesson, location *data.Location, t topic) *prediction {
	described, isInPanel := l.described[location]
	if !isInPanel {
		described = m.describe(l, m.weeksOf(location, t))
	}

	place := described.place
	if place == nil {
		return nil
	}

	p := &prediction{
		lesson:      l,
		description: described,
		isLeftOut:   !place[0].IsReported,
		start:       place[0].Log,
	}

	for i := range l.leads {
		lead := &l.leads[i]
		row := lead.Terms(&l.panel, place, m.regress)

		size := lead.Spread.Size(place[0].Smallness)
		if location.Role != data.Part {
			size *= lead.Calibration(&l.panel, place, m.regress)
		}
		if p.isLeftOut {
			size *= math.Sqrt(float64(lead.Weeks+1) / float64(lead.Weeks)) // the forecast starts a week earlier
		}

		p.terms = append(p.terms, row)
		p.logs = append(p.logs, lead.Logs(p.start+lead.Change(&row), size, m.regress))
	}

	return p
}
