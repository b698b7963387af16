package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"epicovda/data"
	"epicovda/data/internal/table"
)

func (q quantity) measure() data.Measure {
	if q == deaths {
		return data.Deaths
	}
	return data.Cases
}

// bestNames returns the indexes of the names that best stand for a measure: one, or several that tie.
func bestNames(names []string, measure data.Measure) []int {
	var best []int
	bestMerit := 0
	for i, name := range names {
		m := meaningOf(name)
		if m.vetoed || m.quantity <= anything || m.quantity.measure() != measure {
			continue
		}
		if merit := m.merit(); best == nil || merit > bestMerit {
			best, bestMerit = []int{i}, merit
		} else if merit == bestMerit {
			best = append(best, i)
		}
	}
	return best
}

// countColumns returns the free columns that could hold counts. One that is named
// for them stays even if its cells are not numbers, so that they get reported.
func (r *reading) countColumns() []*column {
	return r.free(func(c *column) bool {
		m := meaningOf(c.name)
		return !m.vetoed && c.name != "" && !codeWords.in(c.words) && (c.numeric || (m.quantity > anything && m.strangers == 0))
	})
}

func (r *reading) hasCounts() bool {
	return slices.ContainsFunc(r.countColumns(), func(c *column) bool { return meaningOf(c.name).quantity > anything })
}

// findChannels finds the counts of a table with a column of dates.
func (r *reading) findChannels(places placeColumns) ([]channel, error) {
	flags := [2]string{"cases-column", "deaths-column"}
	named := [2]string{cmp.Or(r.options.CasesColumn, r.publisher.cases), r.options.DeathsColumn}
	var found [2]*column
	for m, name := range named {
		if name != "" {
			var err error
			if found[m], err = r.take(flags[m], name); err != nil {
				return nil, err
			}
		}
	}
	candidates := r.countColumns()
	if places.chosen == nil && named == [2]string{} {
		if channels := r.channelsByPlace(candidates); channels != nil {
			return channels, nil
		}
	}
	for m := range found {
		best := bestNames(namesOf(candidates), data.Measure(m))
		if found[m] != nil || best == nil {
			continue
		}
		var tied []*column
		for _, i := range best {
			tied = append(tied, candidates[i])
		}
		if slices.ContainsFunc(tied, func(c *column) bool { return !slices.Equal(c.sample, tied[0].sample) }) {
			return nil, r.ask(fmt.Sprintf("%s could each be the %s", quoted(tied...), data.Measure(m)), flags[m], namesOf(tied))
		}
		found[m], tied[0].taken = tied[0], true
	}
	if found == [2]*column{} {
		generic := slices.DeleteFunc(slices.Clone(candidates), func(c *column) bool { return meaningOf(c.name).quantity != anything })
		if len(generic) == 1 {
			candidates = generic
		}
		if len(candidates) != 1 {
			return nil, r.ask("no column is named for cases or deaths", "cases-column", namesOf(candidates))
		}
		candidates[0].taken = true
		return r.unlabelledChannels([]int{candidates[0].index}, candidates[0].name)
	}
	return r.labelledChannels(found)
}

func (r *reading) labelledChannels(found [2]*column) ([]channel, error) {
	if found[data.Deaths] == nil {
		// As in "date, type, cases", where the type tells cases from deaths.
		if kinds, err := r.channelsByKind([]int{found[data.Cases].index}); err != nil || len(kinds) == 2 {
			return kinds, err
		}
	}
	var channels []channel
	for m, c := range found {
		if c == nil {
			continue
		}
		named := meaningOf(c.name)
		channels = append(channels, channel{measure: data.Measure(m), name: c.name, counts: named.counts, columns: []int{c.index}})
		if data.Measure(m) == data.Cases && (named.quantity == admissions || named.quantity == nothing) {
			r.label = labelOf(c.name)
		}
	}
	return channels, nil
}

// labelOf turns a column's name into words for a title.
func labelOf(name string) string {
	words := slices.DeleteFunc(wordsOf(name), func(word string) bool { return cumulativeWords.has(word) || incidentWords.has(word) })
	return strings.Join(words, " ")
}

// unlabelledChannels finds out what columns hold whose names do not say: from
// a column of kinds, a flag, the file's name or its title.
func (r *reading) unlabelledChannels(columns []int, header string) ([]channel, error) {
	if kinds, err := r.channelsByKind(columns); err != nil || kinds != nil {
		return kinds, err
	}
	c := channel{name: cmp.Or(header, "the dated columns"), columns: columns}
	c.measure, c.counts = r.measureOfFile()
	c.counts = cmp.Or(meaningOf(header).counts, c.counts)
	if header != "" && meaningOf(header).quantity == nothing && c.measure == data.Cases {
		r.label = labelOf(header)
	}
	return []channel{c}, nil
}

func (r *reading) measureOfFile() (data.Measure, string) {
	named := meaningOf(stem(r.path))
	if named.quantity <= anything {
		named = meaningOf(r.table.Title)
	}
	switch {
	case r.options.Measure == "deaths":
		return data.Deaths, named.counts
	case r.options.Measure == "cases":
		return data.Cases, named.counts
	case named.quantity == admissions:
		r.label = "hospital admissions"
	case named.quantity <= anything && r.label == "":
		r.note("nothing says what is counted: taken as cases (--measure deaths if not)")
	}
	return named.quantity.measure(), named.counts
}

// channelsByKind reads a table in which a column says what each row counts.
func (r *reading) channelsByKind(columns []int) ([]channel, error) {
	for _, c := range r.free(func(c *column) bool { return !c.numeric }) {
		if !slices.ContainsFunc(c.sample, func(cell string) bool { return meaningOf(cell).quantity > anything }) {
			continue
		}
		kinds := r.table.Factor(c.index).Values
		var channels []channel
		for _, measure := range []data.Measure{data.Cases, data.Deaths} {
			best := bestNames(kinds, measure)
			if len(best) > 1 {
				return nil, r.ask(fmt.Sprintf("column %q names several kinds of %s", c.name, measure), "where", whereChoices(c.name, kinds))
			}
			for _, i := range best {
				named := meaningOf(kinds[i])
				channels = append(channels, channel{measure: measure, name: kinds[i], counts: named.counts, columns: columns, kindColumn: c.index, kind: kinds[i]})
				if named.quantity == admissions {
					r.label = "hospital admissions"
				}
			}
		}
		if channels != nil {
			c.taken = len(channels) == 2 || len(columns) > 1 || meaningOf(r.table.Header[columns[0]]).quantity <= anything
			return channels, nil
		}
	}
	return nil, nil
}

// channelsByPlace reads a table with a column for each location, named either
// "Guinea" or "Cases_Guinea". It returns nil for any other table.
func (r *reading) channelsByPlace(candidates []*column) []channel {
	var byMeasure [2][]*column
	plain := 0
	for _, c := range candidates {
		if m := meaningOf(c.name); m.quantity > anything && !strings.EqualFold(c.name, "DC") {
			byMeasure[m.quantity.measure()] = append(byMeasure[m.quantity.measure()], c)
			if m.strangers == 0 && !endsInTotal(c.words) {
				plain++
			}
		}
	}
	var channels []channel
	switch named := len(byMeasure[0]) + len(byMeasure[1]); {
	case named == 0 && len(candidates) > 1 && !slices.ContainsFunc(candidates, isValueColumn):
		measure, counts := r.measureOfFile()
		for _, c := range candidates {
			channels = append(channels, channel{measure: measure, name: "the columns of places", counts: counts, columns: []int{c.index}, place: c.name})
		}
	case plain == 0 && max(len(byMeasure[0]), len(byMeasure[1])) > 1:
		for m, columns := range byMeasure {
			for _, c := range columns {
				place, rest := splitPlace(c.name, columns)
				channels = append(channels, channel{measure: data.Measure(m), name: rest, counts: meaningOf(rest).counts, columns: []int{c.index}, place: place})
			}
		}
	default:
		return nil
	}
	r.note("a column for each location")
	return channels
}

func endsInTotal(words []string) bool { return len(words) > 1 && words[len(words)-1] == "total" }

func isValueColumn(c *column) bool {
	m := meaningOf(c.name)
	return m.quantity == anything && m.strangers == 0 && !data.IsTotalName(c.name) && len(c.name) > 1 && !table.IsNumber(c.name)
}

// splitPlace parts a name such as "New cases (New York)" into the place and the
// rest: the words at either end that name the measure or that all its siblings share.
func splitPlace(name string, siblings []*column) (place, rest string) {
	isMark := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("_:()[]", r) }
	pieces := strings.FieldsFunc(strings.ReplaceAll(name, " - ", " "), isMark)
	if len(pieces) == 1 {
		pieces = strings.FieldsFunc(name, func(r rune) bool { return r == '.' || r == '-' })
	}
	describes := func(piece string) bool {
		m := meaningOf(piece)
		shared := !slices.ContainsFunc(siblings, func(c *column) bool { return !strings.Contains(c.name, piece) })
		return m.quantity > anything || (shared && m.strangers == 0)
	}
	from, to := 0, len(pieces)
	for from < to-1 && describes(pieces[from]) {
		from++
	}
	for from < to-1 && describes(pieces[to-1]) {
		to--
	}
	return strings.Join(pieces[from:to], " "), strings.Join(slices.Concat(pieces[:from], pieces[to:]), " ")
}
