package model

import (
	"context"
	"math"
	"slices"

	"epicovda/data"
	"epicovda/model/internal/step/terms"
	"epicovda/model/internal/step/weekly"
)

// Drivers is what moved a forecast of the seasonal model away from the last week.
type Drivers struct {
	// LastWeek is the count, or the mean rate, of the last week as reported. Without one it is that of the week before.
	LastWeek float64

	// Effects lead from there to each week's median: (LastWeek + One) times all their factors is the median + One.
	Effects []Effect
	One     float64 // a single count; for a rate, what stands for one

	Weights []Weight // of the terms in use

	Places     int     // that the regression learnt from
	Weeks      int     // of their history
	Trust      float64 // the share of fitted weights in Weights; rules of thumb have the rest
	BlendShare float64 // the share of the preset blend in the forecast
}

// Effect is one thing that moves a forecast.
type Effect struct {
	Cause   Cause
	Values  [Horizons]float64 // of its first term, for each week; 0 for a cause without terms
	Factors [Horizons]float64
}

// Cause names an Effect. The comments say what its Values are.
type Cause string

// The causes, in the order of Drivers.Effects. One whose factors are all 1 is left out.
const (
	LateReports Cause = "late"         // the last week is still to be revised
	Outlier     Cause = "outlier"      // the last week was not believed, or held a backlog
	CommonTrend Cause = "common_trend" // the median place's last growth, in logarithms
	OwnTrend    Cause = "own_trend"    // the place's growth beyond that
	SmallCounts Cause = "small_counts" // the same, as far as its counts are small
	OwnLevel    Cause = "level"        // how far the place is above its usual level, in logarithms
	CommonLevel Cause = "common_level" // the same of the median place
	Wave        Cause = "wave"         // the wave's count so far against the last week's, beyond the usual, in logarithms
	TimeOfYear  Cause = "year"         // the cosine of the time of year
	Holiday     Cause = "holiday"      // above 0 as the holiday comes, and below as it ends
	CasesLead   Cause = "cases"        // for deaths, the last growth of the cases
	UsualChange Cause = "usual"        // what follows a usual week
	TakeOff     Cause = "take_off"     // a count that is taking off is not forecast to fall
	Limits      Cause = "limits"       // rounding, the bounds of a count or a rate, and the days of the week that are reported
	Blend       Cause = "blend"        // the share of the preset blend
)

// Weight is a term's coefficient in the regression of each lead, from one week ahead.
type Weight struct {
	Term   string // as the documentation of the method has it
	Cause  Cause
	ByLead [Horizons]float64
}

// explained lists the terms, those of one cause together.
var explained = [terms.Count]struct {
	name  string
	cause Cause

	// A term without a natural zero is measured from its mean, so that a usual week has no effect.
	fromMean bool
}{
	terms.Constant:    {"const", UsualChange, false},
	terms.Common1:     {"G1", CommonTrend, false},
	terms.Common2:     {"G2", CommonTrend, false},
	terms.Own1:        {"r1", OwnTrend, false},
	terms.Own2:        {"r2", OwnTrend, false},
	terms.Small1:      {"s1", SmallCounts, false},
	terms.Small2:      {"s2", SmallCounts, false},
	terms.Level:       {"z", OwnLevel, true},
	terms.CommonLevel: {"Z", CommonLevel, true},
	terms.ICC:         {"icc", Wave, true},
	terms.Cos:         {"cos", TimeOfYear, false},
	terms.Sin:         {"sin", TimeOfYear, false},
	terms.Holiday:     {"hol", Holiday, false},
	terms.Cases1:      {"c1", CasesLead, false},
	terms.Cases2:      {"c2", CasesLead, false},
}

func (m *seasonalModel) explain(ctx context.Context, r Round) (*Detail, error) {
	repaired := m.repair(r)
	drafts, err := m.forecastRound(ctx, r, repaired, weeksAndDays)
	if err != nil {
		return nil, err
	}
	made := &drafts[0]

	d := detailOfReports(made.origin, m.icc.prepare(made.origin, nil))
	if made.iccShares != [measures]float64{} {
		d, err = m.icc.explain(ctx, repaired)
		if err != nil {
			return nil, err
		}
	}

	d.Forecast = made.Forecast
	for measure := range data.Measure(measures) {
		reported, _ := ReportsOf(made.reported, measure, made.origin.schedule.Date)
		d.Reports[measure].Counts = reported.Counts
		d.Reports[measure].Total = reported.Total

		if made.predictions[measure] != nil && made.Outlooks[measure].Missing == "" {
			d.Drivers[measure] = made.drivers(measure)
		}
	}

	return d, nil
}

func (d *draft) drivers(measure data.Measure) *Drivers {
	p := d.predictions[measure]
	l := p.lesson

	// The reported week may be absent or a correction, and then the forecast's own start stands for it.
	base := p.start
	if reported := d.lastWeekAsReported(measure); reported >= 0 {
		base = math.Log1p(reported * l.scale)
	}

	drivers := &Drivers{
		LastWeek:   math.Expm1(base) / l.scale,
		One:        1 / l.scale,
		Weights:    l.weights(),
		Places:     len(l.panel.Places),
		Weeks:      len(l.panel.Shared),
		Trust:      l.leads[0].Trust,
		BlendShare: d.iccShares[measure],
	}

	logOf := func(value float64) float64 { return math.Log1p(value * l.scale) }
	for week, end := range d.Ends {
		changes := p.changes(base, int(end-d.origin.schedule.Date))

		limits := logOf(d.unmixed[measure][week]) - base
		for _, c := range changes {
			limits -= c.size
		}
		blend := logOf(d.Outlooks[measure].Weekly[week][Median]) - logOf(d.unmixed[measure][week])

		drivers.record(week, append(changes, change{cause: Limits, size: limits}, change{cause: Blend, size: blend}))
	}
	drivers.dropIdleEffects()

	return drivers
}

// lastWeekAsReported keeps the backlogs of single days, which the regression's weeks are without. It is NaN in a gap.
func (d *draft) lastWeekAsReported(measure data.Measure) float64 {
	weeks := weekly.Of(d.reported.Series(measure), d.origin.schedule.Date, 0)

	return weeks[len(weeks)-1]
}

// change is an effect on one week, in logarithms.
type change struct {
	cause       Cause
	value, size float64
}

// changes returns what moves the week that ends some days ahead, from the last week's x as reported.
func (p *prediction) changes(base float64, day int) []change {
	cleaned := p.start
	if !p.isLeftOut {
		cleaned = math.Log1p(math.Expm1(p.start) / p.allowance)
	}
	changes := []change{{cause: LateReports, size: p.start - cleaned}, {cause: Outlier, size: cleaned - base}}

	before, after, share := p.between(day)
	for term := terms.Constant + 1; term < terms.Count; term++ {
		_, first := p.termAt(before, term)
		value, second := p.termAt(after, term)
		if share == 0 {
			value, _ = p.termAt(before, term)
		}

		if cause := explained[term].cause; changes[len(changes)-1].cause != cause {
			changes = append(changes, change{cause: cause, value: value})
		}
		changes[len(changes)-1].size += (1-share)*first + share*second
	}

	lift := (1-share)*p.liftAt(before) + share*p.liftAt(after)
	usual := (1-share)*p.logAt(before, Median) + share*p.logAt(after, Median) - base - lift
	for _, c := range changes {
		usual -= c.size
	}

	return append(changes, change{cause: UsualChange, size: usual}, change{cause: TakeOff, size: lift})
}

func (p *prediction) liftAt(lead int) float64 {
	if lead == 0 {
		return 0
	}

	return p.lifts[lead-1]
}

// termAt returns a term's value at a lead, and the change that it makes there. Lead 0 is the last week.
func (p *prediction) termAt(lead, term int) (value, size float64) {
	if lead == 0 {
		return 0, 0
	}

	fitted := &p.lesson.leads[lead-1]
	value = p.terms[lead-1][term]
	if explained[term].fromMean {
		value -= fitted.Means[term]
	}

	return value, fitted.Weights[term] * value
}

func (d *Drivers) record(week int, changes []change) {
	if d.Effects == nil {
		d.Effects = make([]Effect, len(changes))
	}

	for i, c := range changes {
		d.Effects[i].Cause = c.cause
		d.Effects[i].Values[week] = c.value
		d.Effects[i].Factors[week] = math.Exp(c.size)
	}
}

func (d *Drivers) dropIdleEffects() {
	const rounding = 1e-9

	moves := func(factor float64) bool { return math.Abs(factor-1) > rounding }
	d.Effects = slices.DeleteFunc(d.Effects, func(e Effect) bool { return !slices.ContainsFunc(e.Factors[:], moves) })
}

func (l *lesson) weights() (weights []Weight) {
	for term, about := range explained {
		w := Weight{Term: about.name, Cause: about.cause}
		for lead := range w.ByLead {
			w.ByLead[lead] = l.leads[lead].Weights[term]
		}

		if w.ByLead != [Horizons]float64{} {
			weights = append(weights, w)
		}
	}

	return weights
}
