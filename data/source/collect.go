package source

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
)

// strand is the rows of one location that form a series of their own, such as a county.
type strand struct {
	label      string // what sets it apart within its location
	population float64
	series     [2]data.Series // by measure; per period or cumulative, as the file has them
}

type report struct {
	date  data.Date
	value float64
	row   int32
}

// collect reads the counts that the layout points to.
func (r *reading) collect(l layout) error {
	places, names, err := r.namePlaces(l.places)
	if err != nil {
		return err
	}
	groups, within, err := r.separateStrands(l, places)
	if err != nil {
		return err
	}
	c, err := r.newCollector(l)
	if err != nil {
		return err
	}
	var order []string
	strands, titles := map[string][]strand{}, map[string]string{}
	for group, rows := range groups.rows() {
		first := groups.firstRow[group]
		byPlace, err := c.strandsOf(rows)
		if err != nil {
			return err
		}
		for _, found := range byPlace {
			name := cmp.Or(found.label, names[places.of[first]])
			if found.label = ""; strands[name] == nil {
				order = append(order, name)
			}
			for _, column := range within {
				found.label = strings.TrimSpace(found.label + " " + r.table.Cell(first, column.index))
			}
			if strands[name] = append(strands[name], found); l.places.title != nil {
				titles[name] = cleanText(r.table.Cell(first, l.places.title.index))
			}
		}
	}
	if err := c.judgeRepeats(); err != nil {
		return err
	}
	if err := r.judgeCounts(l.channels, order, strands); err != nil {
		return err
	}
	for _, name := range order {
		location := r.addStrands(name, strands[name])
		if name == "" {
			name, r.unnamed = placeInFileName(r.path), true
		}
		location.Code, location.Name = name, cmp.Or(titles[name], name)
		r.locations = append(r.locations, location)
	}
	r.codeStates(l.places)
	return nil
}

// placeInFileName returns "AZ" for state_AZ.csv and "italy" for italy_cases.csv.
func placeInFileName(path string) string {
	words := strings.FieldsFunc(strings.TrimPrefix(stem(path), "state_"), func(r rune) bool { return r == '_' || r == ' ' })
	words = slices.DeleteFunc(words, func(word string) bool { return len(word) > 2 && meaningOf(word).quantity > anything })
	if name := cleanText(strings.Join(words, " ")); name != "" && path != stdinName {
		return name
	}
	return "Outbreak"
}

// collector turns the rows of one group into series.
type collector struct {
	*reading
	layout              layout
	numbers, population table.Numbers
	reports             []report

	count, repeats, conflicts int
	firstConflict             [2]int // rows
}

func (r *reading) newCollector(l layout) (c *collector, err error) {
	c = &collector{reading: r, layout: l}
	var columns []int
	for _, ch := range l.channels {
		columns = append(columns, ch.columns...)
	}
	if c.numbers, err = r.table.Numbers(r.options.Decimal, columns...); err != nil || l.population == nil {
		return c, err
	}
	c.population, err = r.table.Numbers(r.options.Decimal, append(columns, l.population.index)...)
	return c, err
}

// strandsOf returns one strand, or one for each location that the columns name, with that name as its label.
func (c *collector) strandsOf(rows []int32) ([]strand, error) {
	var strands []strand
	positions := map[string]int{}
	for _, ch := range c.layout.channels {
		i, seen := positions[ch.place]
		if !seen {
			i, positions[ch.place], strands = len(strands), len(strands), append(strands, strand{label: cleanText(ch.place)})
		}
		series, err := c.seriesOf(ch, rows)
		if err != nil {
			return nil, err
		}
		strands[i].series[ch.measure] = series
	}
	if strands == nil {
		strands = []strand{{}}
	}
	for i := 0; c.layout.population != nil && len(strands) == 1 && i < len(rows) && strands[0].population == 0; i++ {
		people, err := c.population.At(int(rows[i]), c.layout.population.index)
		if err != nil {
			return nil, err
		}
		if people < 0 {
			return nil, c.table.At(int(rows[i]), fmt.Errorf("a population of %g is not possible; correct it, or leave the cell empty", people))
		}
		if people >= 1 {
			strands[0].population = people
		}
	}
	return strands, nil
}

func (c *collector) seriesOf(ch channel, rows []int32) (data.Series, error) {
	c.reports = c.reports[:0]
	for _, row := range rows {
		if ch.kind != "" && c.table.Cell(int(row), ch.kindColumn) != ch.kind {
			continue
		}
		for i, column := range ch.columns {
			value, err := c.numbers.At(int(row), column)
			switch {
			case err != nil:
				return data.Series{}, err
			case math.IsNaN(value):
			case c.layout.columnDates != nil:
				c.reports = append(c.reports, report{c.layout.columnDates[i], value, row})
			default:
				c.reports = append(c.reports, report{c.layout.rowDates[row], value, row})
			}
		}
	}
	if len(c.reports) == 0 {
		return data.Series{}, nil
	}
	slices.SortFunc(c.reports, func(a, b report) int { return cmp.Or(cmp.Compare(a.date, b.date), cmp.Compare(a.row, b.row)) })
	s := data.Series{Dates: make([]data.Date, 0, len(c.reports)), Totals: make([]float64, 0, len(c.reports))}
	c.count += len(c.reports)
	for i, this := range c.reports {
		last := s.Len() - 1
		switch {
		case i == 0 || this.date != s.Dates[last]:
			s.Dates, s.Totals = append(s.Dates, this.date), append(s.Totals, this.value)
		case c.options.Duplicates == "sum":
			s.Totals[last] += this.value
		case this.value == s.Totals[last]:
			c.repeats++
		default:
			if c.conflicts++; c.conflicts == 1 {
				c.firstConflict = [2]int{int(c.reports[i-1].row), int(this.row)}
			}
			s.Totals[last] = this.value
		}
	}
	return s, nil
}

// judgeRepeats drops copies of a row, and asks about rows that repeat a date with another count.
func (c *collector) judgeRepeats() error {
	if c.repeats > 0 {
		c.note("odd: %d duplicate counts, each used once", c.repeats)
	}
	switch earlier := c.table.Line(c.firstConflict[0]); {
	case c.options.Duplicates == "sum":
		c.note("rows of the same place and date added up")
	case c.conflicts > 0 && c.options.Duplicates == "last":
		c.note("odd: %d duplicate counts that disagree, the first on line %d; the later ones are used", c.conflicts, earlier)
	case c.conflicts > 0:
		cause := fmt.Sprintf("a duplicate of the place and date of line %d, with another count (if a column tells the places apart, name it with --location-column)", earlier)
		return c.table.At(c.firstConflict[1], &AmbiguityError{Cause: cause, Flag: "duplicates", Choices: []string{"last", "sum"}})
	}
	return nil
}
