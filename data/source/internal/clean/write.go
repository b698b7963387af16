package clean

import (
	"encoding/csv"
	"io"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/internal/safe"
)

// Write writes a row for each location and date. A nation that is only the sum of the others is left out.
func Write(w io.Writer, locations []*data.Location) error {
	if len(locations) > 1 {
		locations = slices.DeleteFunc(slices.Clone(locations), func(l *data.Location) bool { return l.Role == data.Added })
	}

	width := shortHeader
	if slices.ContainsFunc(locations, needsLongHeader) {
		width = len(header)
	}

	out := csv.NewWriter(w)
	_ = out.Write(header[:width]) // the writer keeps its first error for Error
	for _, l := range locations {
		writeLocation(out, l, width)
	}
	out.Flush()

	return out.Error()
}

func needsLongHeader(l *data.Location) bool {
	for _, s := range []data.Series{l.Cases, l.Deaths} {
		if s.Unit.IsRate() || len(s.Gaps) > 0 || s.History != nil {
			return true
		}
	}

	return l.NotUSState
}

func writeLocation(out *csv.Writer, l *data.Location, width int) {
	row := make([]string, len(header))
	row[locationColumn] = safe.Cell(l.Code)
	row[nameColumn] = safe.Cell(l.Name)
	row[unitColumn] = l.Cases.Unit.String()
	if l.Population > 0 {
		row[populationColumn] = formatNumber(l.Population)
	}
	if l.NotUSState {
		row[stateColumn] = notAState
	}

	cases, deaths := cellsOf(l.Cases), cellsOf(l.Deaths)
	dates := slices.Concat(cases.dates(), deaths.dates())
	slices.Sort(dates)

	for _, date := range slices.Compact(dates) {
		row[dateColumn] = date.String()
		cases.fill(row, data.Cases, date)
		deaths.fill(row, data.Deaths, date)
		_ = out.Write(row[:width])
	}
}

// cells is a series with the text of its gaps and versions.
type cells struct {
	data.Series
	gaps     map[data.Date]string
	versions map[data.Date][]string
}

func cellsOf(s data.Series) cells {
	c := cells{Series: s, gaps: map[data.Date]string{}, versions: map[data.Date][]string{}}

	for _, gap := range s.Gaps {
		c.gaps[gap.Date] = formatGap(gap.Reason, gap.StandIn)
	}
	for o := range observe.All(s.History) {
		if c.versions[o.Date] == nil && s.History.Cumulative {
			c.versions[o.Date] = []string{totalsMark}
		}
		c.versions[o.Date] = append(c.versions[o.Date], formatVersion(o))
	}

	return c
}

// dates returns those that need a row, in no order.
func (c cells) dates() []data.Date {
	dates := slices.Clone(c.Dates)
	for date := range c.gaps {
		dates = append(dates, date)
	}
	for date := range c.versions {
		dates = append(dates, date)
	}

	return dates
}

// fill sets a measure's cells. On the date of a gap, the total is that of what was reported before it.
func (c cells) fill(row []string, measure data.Measure, date data.Date) {
	column := totalColumn + int(measure)
	if c.Unit.IsRate() {
		column = rateColumn
	}

	value, isReported := c.On(date)

	switch {
	case isReported:
		row[column] = formatNumber(value)
	case c.gaps[date] != "" && !c.Unit.IsRate():
		row[column] = formatNumber(c.Latest(date))
	default:
		row[column] = ""
	}

	row[gapColumn+int(measure)] = c.gaps[date]
	row[versionsColumn+int(measure)] = strings.Join(c.versions[date], " ")
}
