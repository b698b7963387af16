package figure

import (
	"math"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/internal/safe"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

// numbers returns a row for each listed place. What a place lacks is empty.
func (l *Listing) numbers() Table {
	table := Table{Header: []string{
		"location", "name", "last_week_end", "last_week", "per_100k", "change",
		"horizon", "target_end_date", "median", "low_95", "high_95",
		"direction", "p_rising", "p_steady", "p_falling",
		"relative_wis", "scored_weeks", "scored_dates", "warning",
	}}

	for _, p := range l.Places {
		row := []string{
			safe.Cell(p.Location.Code), safe.Cell(p.Location.Title()), dateOrNothing(p.End),
			csvNumber(p.Last()), csvNumber(p.PerCapita()), csvNumber(p.Factor() - 1),
		}
		row = append(row, l.forecastNumbers(p)...)
		row = append(row, csvNumber(p.Past.Ratio()), strconv.Itoa(p.Past.Weeks), strconv.Itoa(p.Past.Dates))
		table.Add(append(row, safe.Cell(allWarnings(p)))...)
	}
	return table
}

func (l *Listing) forecastNumbers(p *study.Place) []string {
	none := math.NaN()

	median, low, high := none, none, none
	if p.Ahead != nil {
		q := &p.Ahead[l.Week-1]
		median, low, high = q[model.Median], q[model.Low95], q[model.High95]
	}

	course, isKnown := p.Course(l.Week)
	if !isKnown {
		course = study.Course{Rising: none, Steady: none, Falling: none}
	}

	// Quantiles tell a chance no more finely.
	chance := func(share float64) string { return csvNumber(math.Round(1000*share) / 1000) }

	return []string{
		strconv.Itoa(l.Week), dateOrNothing(p.Ends[l.Week-1]), csvNumber(median), csvNumber(low), csvNumber(high),
		string(course.Direction), chance(course.Rising), chance(course.Steady), chance(course.Falling),
	}
}

func allWarnings(p *study.Place) string {
	var texts []string
	if p.Missing != "" {
		texts = append(texts, "no forecast: "+p.Missing)
	}
	for _, o := range p.Warnings {
		texts = append(texts, o.Date.String()+", "+o.Kind+" in "+o.Text)
	}
	return strings.Join(texts, "; ")
}

// dateOrNothing spells a date that may not be set.
func dateOrNothing(date data.Date) string {
	if date == 0 {
		return ""
	}
	return date.String()
}
