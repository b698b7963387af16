package model

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model/icc"
)

// job is the making of one location's forecast, step by step.
type job struct {
	*plan
	Schedule
	location *data.Location
	random   stream
	driver   data.Measure // what the curves are fitted to: cases, or deaths where there are no cases
	reports  [2]Reports
	detail   *Detail // nil unless the steps are to be shown
	scratch  *scratch
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func (p *plan) newJob(l *data.Location, schedule Schedule, detail *Detail) *job {
	j := &job{plan: p, Schedule: schedule, location: l, detail: detail, driver: l.Lead(schedule.Date), scratch: scratches.Get().(*scratch)}
	j.random, j.scratch.used = streamOf(p.settings.Fit.Seed, l.Code, j.Date), 0
	for m := range j.reports {
		j.reports[m] = prepare(l, data.Measure(m), j.Date, &p.settings.Fit)
	}
	driver, deaths := &j.reports[j.driver], &j.reports[data.Deaths]
	if driver.missing == "" && driver.allZero() {
		driver.missing = "only zeros are reported up to " + j.Date.String()
	}
	if driver.missing != "" && j.driver == data.Cases && deaths.missing == "" {
		if j.driver = data.Deaths; deaths.allZero() {
			deaths.missing = driver.missing
		}
	}
	return j
}

func (j *job) finish() { scratches.Put(j.scratch) }

// increases fills in the outlooks as increases over what is reported.
func (j *job) increases(outlooks *[2]Outlook) {
	for m := range outlooks {
		outlooks[m] = j.reports[m].outlook(j.Schedule)
	}
	if j.detail != nil {
		j.detail.Reports, j.detail.Fitted = j.reports, j.driver
	}
	if j.reports[j.driver].missing != "" {
		return
	}
	if j.settings.Spread.Model == "relative" {
		j.spreadAroundCentres(outlooks)
	} else {
		j.spreadByAugmenting(outlooks)
	}
	for m := range outlooks {
		if outlooks[m].Missing == "" {
			outlooks[m].round(j.ceiling(data.Measure(m)))
		}
	}
}

// outlook returns what is known of an outlook before any model runs.
func (r *Reports) outlook(s Schedule) Outlook {
	return Outlook{Missing: r.missing, Total: r.Total, observed: floats.Sum(last(r.arrived, max(0, 7-s.lead(0))))}
}

// ceiling is the largest increase that is possible: in four weeks nobody is counted twice.
func (j *job) ceiling(m data.Measure) float64 {
	people, total := j.location.Population, j.reports[m].Total
	switch {
	case people == 0:
		return 1e12
	case total < 0.9*people:
		return math.Floor(people - max(total, 0) - 1)
	}
	return math.Floor(people)
}

// curves returns the fitted curves of all windows, in scratch memory.
func (j *job) curves() []icc.Curve {
	s, r := &j.settings.Fit, &j.reports[j.driver]
	lengths := s.Windows
	if r.sparse {
		lengths = s.WeeklyWindows
	}
	curves := j.scratch.curves[:0]
	for slot, days := range lengths.Days() {
		open := func() window { return newWindow(r, days, j.location.Population, j.random.branch(slot), s) }
		fitted := j.fits.get(fitKey{j.fitSettings, j.location, j.Date, slot, days}, func() []icc.Curve {
			j.fitted.Add(int64(s.Members))
			w := open()
			return w.fit(j.scratch)
		})
		if curves = append(curves, fitted...); j.detail != nil && j.detail.wantsMembers {
			w := open()
			for i, curve := range fitted {
				member := Member{Window: days, Problem: w.newProblem(make([]float64, 2*len(w.smoothed))), Curve: curve}
				w.pose(&member.Problem, i)
				j.detail.Members = append(j.detail.Members, member)
			}
		}
	}
	j.scratch.curves = curves
	return curves
}

// trajectories follows every curve to the end of the forecast, and mixes in the trend.
func (j *job) trajectories() paths {
	curves, r := j.curves(), &j.reports[j.driver]
	members := j.scratch.paths(len(curves), j.lead(Horizons-1)+j.settings.Spread.QuantileDays/2)
	icc.Advance(curves, r.before(len(r.Smoothed), j.settings.Trend.Start), members.values)
	for i := 0; j.detail != nil && i < len(j.detail.Members); i++ {
		for day := range j.lead(Horizons - 1) {
			j.detail.Members[i].Path = append(j.detail.Members[i].Path, members.on(day)[i])
		}
	}
	if j.settings.Trend.Share > 0 {
		mixTrend(members, r.Cleaned, &j.settings.Trend)
	}
	return members
}

// derivesDeaths tells whether deaths are forecast from the cases.
func (j *job) derivesDeaths() bool {
	return j.driver == data.Cases && j.reports[data.Deaths].missing == ""
}

func (j *job) delay() *Delay {
	delay := fitDelay(j.location.Code, &j.reports[data.Cases], &j.reports[data.Deaths], &j.settings.Deaths, j.detail != nil)
	if j.detail != nil {
		j.detail.Delay = &delay
	}
	return &delay
}

func (j *job) kernelDeaths(cases paths) paths {
	deaths := j.scratch.paths(cases.members, cases.days())
	k := j.kernels.mixFor(&j.reports[data.Cases], &j.reports[data.Deaths])
	ratio := k.deaths(cases, &j.reports[data.Cases], &j.reports[data.Deaths], &j.settings.Deaths, deaths)
	if j.detail != nil {
		j.delay()
		j.detail.KernelRatio = ratio
	}
	return deaths
}

// byWeekday scales each day of the fitted measure by what its weekday usually gets.
func (j *job) byWeekday(p paths) paths {
	r := &j.reports[j.driver]
	if !j.settings.Trend.Weekdays || (r.sparse && !r.batched) {
		return p
	}
	factors := weekdayFactors(r.Cleaned)
	if r.batched {
		factors = weekdayFactors(r.arrived)
	}
	for day := range p.days() {
		floats.Scale(factors[day%7], p.on(day))
	}
	return p
}

// spreadByAugmenting is the paper's way to quantiles.
func (j *job) spreadByAugmenting(outlooks *[2]Outlook) {
	members := j.trajectories()
	all := j.augment(members, 1, 0, j.zeta(j.driver, members, 1, leastRelativeVariance), j.random.branch(forCases))
	j.summarise(j.byWeekday(all), &outlooks[j.driver])
	if !j.derivesDeaths() {
		return
	}
	if j.settings.Deaths.Model == "kernel" {
		all = j.augmentKernelDeaths(j.kernelDeaths(members))
	} else {
		all = j.delayedDeaths(members, j.delay())
	}
	j.summarise(all, &outlooks[data.Deaths])
}

// centres returns the expected count on each day of the forecast, for the measures that have one.
func (j *job) centres() (centres [2][]float64) {
	if j.reports[j.driver].missing != "" {
		return centres
	}
	mean := paths{1, j.trajectories().means()}
	if j.derivesDeaths() {
		deaths := paths{1, make([]float64, mean.days())}
		if j.settings.Deaths.Model == "kernel" {
			copy(deaths.values, j.kernelDeaths(mean).values)
		} else {
			delay := j.delay()
			for day := range deaths.values {
				if day < delay.Days {
					deaths.values[day] = delay.expected(&j.reports[data.Cases], day)
				} else {
					deaths.values[day] = delay.Ratio * mean.values[day-delay.Days]
				}
			}
		}
		centres[data.Deaths] = deaths.values
	}
	centres[j.driver] = j.byWeekday(mean).values
	return centres
}
