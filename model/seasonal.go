package model

import (
	"context"
	"math"
	"slices"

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
	topic topic
	known *data.Snapshot

	scale   float64 // the count that stands for a rate of 1; 1 for counts
	revised float64 // how much the weeks before the last grew after they were published; 0 if unknown

	growth, casesGrowth float64 // of the median place in the last week as reported; the latter if the measure is deaths

	panel regress.Panel
	leads []regress.Lead // from 1 week ahead

	described map[*data.Location]description // the places of the panel
}

// learn is the first half of the method: it regresses the changes of all places on their terms.
func (m *seasonalModel) learn(ctx context.Context, known *data.Snapshot, t topic) (*lesson, error) {
	places := panelOf(known, t)
	l := &lesson{topic: t, known: known, panel: regress.Panel{Date: t.date}, described: map[*data.Location]description{}}

	reported := make([]weeks, len(places))
	err := parallel.For(ctx, len(places), nil, func(i int) { reported[i] = m.weeksOf(places[i], t) })
	if err != nil {
		return nil, err
	}
	l.scale = m.scaleOf(known.Unit(), reported)
	l.revised = m.commonRevision(reported)
	l.growth, l.casesGrowth = commonGrowths(reported, l.scale)

	described := make([]description, len(places))
	err = parallel.For(ctx, len(places), nil, func(i int) { described[i] = m.describe(l, places[i], reported[i]) })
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
	lacking   float64 // what was due on silent days of the last week
}

func (m *seasonalModel) weeksOf(l *data.Location, t topic) weeks {
	series := l.Series(t.measure)
	outlier := m.settings.Seasonal.Outlier

	w := weeks{
		values:    weekly.Of(series, t.date, outlier),
		revisions: late.Revisions(series.History, t.date, m.late.Weeks),
	}
	if outlier > 0 {
		days, _ := lastDays(series, t.date)
		w.lacking = weekly.Lacking(days, outlier)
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

func commonGrowths(places []weeks, scale float64) (ofValues, ofLeading float64) {
	values := make([]weekly.Values, len(places))
	leading := make([]weekly.Values, len(places))
	for i, place := range places {
		values[i], leading[i] = place.values, place.leading
	}

	return weekly.CommonGrowth(values, scale), weekly.CommonGrowth(leading, 1)
}

// description is a place's terms, and what was done to its weeks on the way.
type description struct {
	place     terms.Place // nil if no week can be used
	allowance float64     // the factor on it for late reports

	isMended    bool      // a recent week was an artefact, or one of the cases that lead it
	mends       []float64 // what cleaning added to each of the last weeks
	casesMends  []float64 // the same for the cases that lead deaths
	doubt       weekly.Doubt
	isTakingOff bool
}

// describe cleans a place's weeks, allows for late reports in the last, and returns their terms.
func (m *seasonalModel) describe(l *lesson, location *data.Location, w weeks) (d description) {
	if len(w.values) == 0 {
		return d
	}

	outlier := m.settings.Seasonal.Outlier
	counts := floats.ScaleTo(make([]float64, len(w.values)), l.scale, w.values)

	var ofParts weekly.Doubt
	mended, mendedCases := counts, w.leading
	if location.IsNation() {
		mended, mendedCases = slices.Clone(counts), slices.Clone(w.leading)
		ofParts = m.mendNation(l, location, mended, mendedCases)
	}

	cleaned := weekly.Clean(mended, outlier, l.growth)
	leading := weekly.Clean(mendedCases, outlier, l.casesGrowth)

	d.isMended = weekly.DifferOfLate(counts, cleaned) || weekly.DifferOfLate(w.leading, leading)
	d.mends = weekly.Mends(counts, cleaned)
	d.casesMends = weekly.Mends(w.leading, leading)
	d.isTakingOff = weekly.IsTakingOff(cleaned, outlier, l.growth)

	own := weekly.DoubtOf(mended, cleaned, outlier)
	d.doubt = weekly.Doubt{Below: max(own.Below, ofParts.Below), Above: max(own.Above, ofParts.Above, w.lacking)}

	d.allowance = late.Factor(w.revisions, l.scale, l.revised, m.late)
	cleaned[len(cleaned)-1] *= d.allowance

	d.place = terms.Describe(cleaned, leading, m.regress.Terms)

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
	lifts []float64         // by how much a take-off raised them, for each lead
}

// predict is the second half of the method: it applies a lesson to a place. It returns nil if no week can be used.
func (m *seasonalModel) predict(l *lesson, location *data.Location, t topic) *prediction {
	described, isInPanel := l.described[location]
	if !isInPanel {
		described = m.describe(l, location, m.weeksOf(location, t))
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
		if location.IsNation() {
			size = min(size, lead.Spread.Size(l.panel.LeastSmallness()))
		}
		if p.isLeftOut {
			size *= math.Sqrt(float64(lead.Weeks+1) / float64(lead.Weeks)) // the forecast starts a week earlier
		}

		logs := lead.Logs(p.start+lead.Change(&row), size, m.regress)

		p.terms = append(p.terms, row)
		p.lifts = append(p.lifts, m.allowForTakeOff(p, &logs, lead.Weeks))
		p.reachOtherReadings(&logs)
		p.logs = append(p.logs, logs)
	}

	return p
}

// allowForTakeOff overrules a regression that has seen few take-offs, and takes them for spikes: the median does
// not fall, and the interval allows for more growth. It returns by how much it raised the median.
func (m *seasonalModel) allowForTakeOff(p *prediction, logs *quantile.Values, weeks int) (lift float64) {
	if !p.isTakingOff {
		return 0
	}

	lift = max(0, p.start-logs[quantile.Median])
	floats.AddConst(lift, logs[quantile.Median:])
	reach(logs, p.start+math.Log(m.regress.GrowthLimit)*math.Sqrt(float64(weeks)))

	return lift
}

// reachOtherReadings makes the 95% interval hold what the last week would be if the reports were read another way.
func (p *prediction) reachOtherReadings(logs *quantile.Values) {
	if p.doubt == (weekly.Doubt{}) {
		return
	}

	count := math.Expm1(p.start)
	reach(logs, math.Log1p(max(0, count-p.doubt.Below)))
	reach(logs, math.Log1p(count+p.doubt.Above))
}

// reach moves an end of the 95% interval out to a value that it does not hold.
func reach(logs *quantile.Values, value float64) {
	for level := range Low95 + 1 {
		logs[level] = min(logs[level], value)
	}
	for level := High95; level < len(logs); level++ {
		logs[level] = max(logs[level], value)
	}
}
