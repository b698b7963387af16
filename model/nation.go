package model

import (
	"gonum.org/v1/gonum/floats"

	"epicovda/data"
)

// sumsParts tells whether a location's forecast is the sum of its parts'. A
// total is forecast directly where the file holds only some of its parts.
func (p *plan) sumsParts(l *data.Location, date data.Date) bool {
	const leastShare = 0.9
	m := l.Lead(date)
	return l.Role == data.Added || (l.Role == data.Total && p.snapshot.SumOfParts(m, date) >= leastShare*l.Series(m).Latest(date))
}

// addUp makes the nation's increase the sum of its parts' increases, level by level.
func (p *plan) addUp(nation *Forecast, parts []*data.Location, increasesOf func(*data.Location) *[2]Outlook, detail *Detail) {
	j := p.newJob(nation.Location, nation.Schedule, detail)
	defer j.finish()
	for m := range nation.Outlooks {
		sum := &nation.Outlooks[m]
		if *sum = j.reports[m].outlook(nation.Schedule); sum.Missing != "" {
			continue
		}
		sum.Missing = "none of its parts has a forecast"
		for _, part := range parts {
			if increase := &increasesOf(part)[m]; increase.Missing == "" {
				sum.Missing = ""
				sum.add(increase)
			}
		}
		sum.round(j.ceiling(data.Measure(m)))
	}
	if detail != nil {
		if detail.Reports, detail.Fitted = j.reports, j.driver; j.derivesDeaths() && j.reports[data.Cases].missing == "" {
			j.delay()
		}
	}
}

func (o *Outlook) add(other *Outlook) {
	for week := range Horizons {
		floats.Add(o.Cumulative[week][:], other.Cumulative[week][:])
		floats.Add(o.Weekly[week][:], other.Weekly[week][:])
	}
	if o.Daily == nil && other.Daily != nil {
		o.Daily, o.Running = make([]Quantiles, len(other.Daily)), make([]Quantiles, len(other.Daily))
	}
	for day := range other.Daily {
		floats.Add(o.Daily[day][:], other.Daily[day][:])
		floats.Add(o.Running[day][:], other.Running[day][:])
	}
}
