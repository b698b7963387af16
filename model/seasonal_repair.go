package model

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/weekly"
)

// repair returns a round without the artefacts of its last daily reports. The regression and blend both go by it.
// What needs no repair keeps its memory, by which blend knows the curves that it has fitted.
func (m *seasonalModel) repair(r Round) Round {
	if m.settings.Seasonal.Outlier == 0 || r.Known.Unit().IsRate() || !hasDailyReports(r) {
		return r
	}

	known := *r.Known
	known.Locations = slices.Clone(known.Locations)

	byCode := make(map[string]*data.Location, len(known.Locations))
	for _, l := range known.All() { // the nation comes after its parts
		byCode[l.Code] = l
		date := m.icc.originOf(l, r.Date).schedule.Date

		for measure, series := range [measures]*data.Series{data.Cases: &l.Cases, data.Deaths: &l.Deaths} {
			if l.IsNation() && isSumOfParts(r.Known, l, data.Measure(measure), date) {
				*series = withRepairsOfParts(*series, data.Measure(measure), r.Known.Parts(), known.Parts())
			}
			*series = repairDays(*series, date, m.settings.Seasonal.Outlier)
		}
	}

	r.Known = &known
	r.Locations = slices.Clone(r.Locations)
	for i, l := range r.Locations {
		if repaired := byCode[l.Code]; repaired != nil {
			r.Locations[i] = repaired
		}
	}

	return r
}

// hasDailyReports tells whether the reports of any location end on two days in a row.
func hasDailyReports(r Round) bool {
	endsDaily := func(s data.Series) bool {
		s = s.Until(r.Date)

		return s.Len() > 1 && s.Last()-s.Dates[s.Len()-2] == 1
	}

	return slices.ContainsFunc(r.Known.All(), func(l *data.Location) bool { return endsDaily(l.Cases) || endsDaily(l.Deaths) })
}

// lastDays returns the counts of the unbroken run of daily reports that a series has last had by a date,
// and the index of the first.
func lastDays(series data.Series, date data.Date) (counts []float64, first int) {
	known := series.Until(date)
	end := known.Len()

	first = end
	for first > max(1, end-weekly.RepairedDays) && known.Dates[first-1]-known.Dates[first-2] == 1 {
		first--
	}
	if first == end || known.Unit.IsRate() {
		return nil, end
	}

	return floats.SubTo(make([]float64, end-first), known.Totals[first:], known.Totals[first-1:end-1]), first
}

func repairDays(series data.Series, date data.Date, factor float64) data.Series {
	counts, first := lastDays(series, date)

	repaired := weekly.RepairDays(counts, factor)
	if slices.Equal(counts, repaired) {
		return series
	}

	series.Totals = slices.Clone(series.Totals)
	added := 0.0
	for day := range series.Totals[first:] {
		if day < len(counts) {
			added += repaired[day] - counts[day]
		}
		series.Totals[first+day] += math.Round(added)
	}

	return series
}

// isSumOfParts tells whether a nation's last weeks are those of its parts, and so hold their artefacts.
func isSumOfParts(known *data.Snapshot, nation *data.Location, m data.Measure, date data.Date) bool {
	own := nation.Series(m).Latest(date) - nation.Series(m).Latest(date-recentDays)
	sum := known.SumOfParts(m, date) - known.SumOfParts(m, date-recentDays)

	return !known.Unit().IsRate() && math.Abs(sum-own) <= toleratedShare*math.Abs(own)
}

// withRepairsOfParts changes a nation's totals by as much as those of its parts were changed.
func withRepairsOfParts(nation data.Series, m data.Measure, reported, repaired []*data.Location) data.Series {
	totals := slices.Clone(nation.Totals)

	for i := range reported {
		before, after := reported[i].Series(m), repaired[i].Series(m)
		if slices.Equal(before.Totals, after.Totals) {
			continue
		}

		for j, date := range nation.Dates {
			totals[j] += after.Latest(date) - before.Latest(date)
		}
	}

	if !slices.Equal(totals, nation.Totals) {
		nation.Totals = totals
	}

	return nation
}

// restoreReported puts a forecast from repaired reports on top of the reported ones, since it foretells what will be
// reported. Only a correction that outweighs the first week's past days stays out, as that week would be below 0.
func (d *draft) restoreReported() {
	d.Location = d.reported
	date := d.origin.schedule.Date

	for measure := range data.Measure(measures) {
		outlook := &d.Outlooks[measure]
		if outlook.Missing != "" {
			continue
		}

		reported, repaired := d.reported.Series(measure), d.origin.location.Series(measure)
		removedBy := func(date data.Date) float64 { return reported.Latest(date) - repaired.Latest(date) }

		outlook.Total += removedBy(date)
		raise(outlook.Cumulative[:], removedBy(date))
		raise(outlook.Running, removedBy(date))

		weekBefore := min(d.Ends[0]-daily.Week, date)
		if reported.Latest(date) >= reported.Latest(weekBefore) {
			removed := removedBy(date) - removedBy(weekBefore)
			raise(outlook.Weekly[:1], removed)
			d.unmixed[measure][0] = max(0, d.unmixed[measure][0]+removed)
		}
	}
}

func raise(periods []Quantiles, count float64) {
	for i := range periods {
		for level, value := range periods[i] {
			periods[i][level] = max(0, value+count)
		}
	}
}

// mendNation takes out of a nation's last weeks what was taken out of its parts', and returns the sum of their doubts.
// The cases are those that lead deaths, if any.
func (m *seasonalModel) mendNation(l *lesson, nation *data.Location, counts, cases weekly.Values) (doubt weekly.Doubt) {
	// A part outside the panel is worth the work only if it has had this share of the last half year.
	const leastShare, days = 0.01, 26 * daily.Week

	t := l.topic
	if !isSumOfParts(l.known, nation, t.measure, t.date) {
		return doubt
	}

	size := func(place *data.Location) float64 {
		return place.Series(t.measure).Latest(t.date) - place.Series(t.measure).Latest(t.date-days)
	}

	for _, part := range l.known.Parts() {
		d, isInPanel := l.described[part]
		if !isInPanel && size(part) > leastShare*size(nation) {
			d = m.describe(l, part, m.weeksOf(part, t))
		}

		counts.Mend(d.mends)
		cases.Mend(d.casesMends)

		if weekly.IsFelt(max(d.doubt.Below, d.doubt.Above), counts[len(counts)-1]) {
			doubt.Below += d.doubt.Below
			doubt.Above += d.doubt.Above
		}
	}

	return doubt
}
