package model

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/random"
	"epicovda/model/internal/scratch"
	"epicovda/model/internal/step/clean"
	"epicovda/model/internal/step/delay"
	"epicovda/model/internal/step/kernel"
	"epicovda/model/internal/step/perturb"
	"epicovda/model/internal/step/report"
	"epicovda/model/internal/step/smooth"
)

// The branches of a place's random numbers. The windows take those from 0 up.
const (
	forCases = iota + len(Windows{})
	forDeaths
	forEarlyDeaths
)

// place is what the steps know of one location on one forecast date.
type place struct {
	location *data.Location
	Schedule

	population float64 // 0 if none bounds the counts

	reports [measures]report.Reports // by data.Measure
	fitted  data.Measure             // what the curves are fitted to: cases, or deaths where there are no cases
	random  random.Stream
	buffers *scratch.Memory // reused from place to place; nil if what the steps return has to last
}

// prepare cleans and smooths a location's reports, and picks the measure to fit.
func (e *epiCovDA) prepare(o origin, buffers *scratch.Memory) *place {
	l := o.location
	p := &place{
		location:   l,
		Schedule:   o.schedule,
		population: boundingPopulation(l),
		fitted:     l.Lead(o.schedule.Date),
		random:     random.For(e.settings.Fit.Seed, l.Code, o.schedule.Date),
		buffers:    buffers,
	}
	for m := range p.reports {
		p.reports[m] = e.smoothed(report.Of(l.Series(data.Measure(m)), p.Date))
	}

	// Cases that are all hidden do not lead, but their stand-ins can be fitted.
	if p.reports[data.Cases].Missing == "" {
		p.fitted = data.Cases
	}
	p.ruleOutZeros()

	deaths := &p.reports[data.Deaths]
	if p.fitted == data.Cases && !p.hasForecast() && deaths.Missing == "" {
		if deaths.AllZero() {
			deaths.Missing = p.reports[data.Cases].Missing
		}
		p.fitted = data.Deaths
	}

	if o.skipped > 0 && !p.hasForecast() {
		p.fittedReports().Missing += "; skip_last leaves the later reports out"
	}

	return p
}

// boundingPopulation returns the number of people that a location's counts cannot exceed, or 0.
// The counts that stand for a rate are not people, and the population of a sum may lack some of its parts'.
func boundingPopulation(l *data.Location) float64 {
	if l.Cases.Unit.IsRate() || l.Role == data.Added {
		return 0
	}

	return l.Population
}

func (e *epiCovDA) smoothed(r report.Reports) report.Reports {
	if r.Missing != "" {
		return r
	}

	if !e.settings.Fit.FirstRow {
		r.History = 0
	}

	r.Cleaned = r.Counts
	if e.settings.Fit.Clean {
		r.Cleaned = clean.Counts(r.Counts, e.settings.Fit.CleanFactor)
	}
	r.Smoothed = smooth.Counts(r.Cleaned, e.steps.smooth)

	return r
}

// ruleOutZeros marks the fitted measure as missing if no curve could be fitted to it.
func (p *place) ruleOutZeros() {
	if p.hasForecast() && p.fittedReports().AllZero() {
		p.fittedReports().Missing = onlyZeros(p.Date)
	}
}

func onlyZeros(date data.Date) string { return "only zeros are reported up to " + date.String() }

func (p *place) fittedReports() *report.Reports { return &p.reports[p.fitted] }

func (p *place) hasForecast() bool { return p.fittedReports().Missing == "" }

// derivesDeaths tells whether deaths are forecast from the cases.
func (p *place) derivesDeaths() bool {
	return p.fitted == data.Cases && p.hasForecast() && p.reports[data.Deaths].Missing == ""
}

// reported returns what an outlook's increases are added to.
func (p *place) reported(m data.Measure) reported {
	r := &p.reports[m]
	daysGone := max(0, daily.Week-int(p.Ends[0]-p.Date))

	return reported{
		total:     r.Reported,
		firstWeek: floats.Sum(daily.Last(r.Arrived, daysGone)),
		unit:      p.location.Series(m).Unit,
		scale:     r.Scale,
	}
}

// ceiling is the largest increase that is possible: within a forecast, nobody is counted twice.
func (p *place) ceiling(m data.Measure) float64 {
	const (
		unknownPeople = 1e12 // more than any place has
		reinfected    = 0.9  // with a total above this share of the people, many have been counted twice already
	)

	people := p.population
	total := p.reports[m].Total

	switch {
	case people == 0:
		return unknownPeople
	case total < reinfected*people:
		return math.Floor(people - max(total, 0) - 1)
	}

	return math.Floor(people)
}

// window is the last days of a place, with the random numbers of their members.
type window struct {
	perturb.Window

	slot   int // its position among the windows of the settings
	days   int // as the settings give it; the reports may be shorter
	random random.Stream
}

// windows returns the days that curves are fitted to.
func (e *epiCovDA) windows(p *place) []window {
	const leastCases = 100 // that an unknown population is reckoned from

	s := &e.settings.Fit
	r := p.fittedReports()

	lengths := s.Windows
	if r.Sparse {
		lengths = s.WeeklyWindows
	}

	population := p.population
	if population == 0 {
		population = s.UnknownN * max(r.Total, r.Before(len(r.Smoothed), "smoothed"), leastCases)
	}

	windows := make([]window, len(lengths.Days()))
	for slot, days := range lengths.Days() {
		first := max(0, len(r.Smoothed)-days)
		before := r.Before(first, s.WindowStart)

		windows[slot] = window{
			Window: perturb.Window{Smoothed: r.Smoothed, First: first, Before: before, Population: population},
			slot:   slot,
			days:   days,
			random: p.random.Branch(slot),
		}
	}

	return windows
}

func (e *epiCovDA) delayLink(p *place) delay.Link {
	return delay.Fit(&p.reports[data.Cases], &p.reports[data.Deaths], e.steps.delayFor(p.location.Code))
}

func (e *epiCovDA) kernelLink(p *place) kernel.Link {
	return e.steps.delays.Fit(&p.reports[data.Cases], &p.reports[data.Deaths])
}
