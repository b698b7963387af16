package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/internal/safe"
)

// placeColumns are the columns that say where a row belongs.
type placeColumns struct {
	chosen *column   // the locations; nil if the table names none
	title  *column   // their names, where chosen holds codes
	parent *column   // a level above, to tell namesakes apart
	below  []*column // levels whose rows are summed
	codes  []*column // numbers or abbreviations for any level
}

func (r *reading) findPlaces() (p placeColumns, err error) {
	if r.options.LocationColumn != "" {
		if p.chosen, err = r.take("location-column", r.options.LocationColumn); err != nil {
			return p, err
		}
	} else if r.publisher.name == cleanName {
		p.chosen, _ = r.take("", "location")
		p.title, _ = r.take("", "name")
	}
	var named []*column
	for _, c := range r.free(isPlaceColumn) {
		if c.taken = true; c.numeric || codeWords.in(c.words) {
			p.codes = append(p.codes, c)
		} else {
			named = append(named, c)
		}
	}
	slices.SortStableFunc(named, func(a, b *column) int { return placeLevel(a.words) - placeLevel(b.words) })
	if p.chosen == nil {
		p.chosen = r.defaultLevel(named, p.codes)
	}
	if p.chosen == nil {
		return p, nil
	}
	level := placeLevel(p.chosen.words)
	for _, c := range named {
		switch other := placeLevel(c.words); {
		case c == p.chosen || other == level || other == len(placeLevels)-1:
		case other < level:
			p.parent = c
		default:
			p.below = append(p.below, c)
		}
	}
	r.dropCountiesAmongStates(p)
	r.note("locations from %s", quoted(p.chosen))
	return p, nil
}

func isPlaceColumn(c *column) bool {
	if c.numeric {
		// "New York City" or "Region 1" over numbers is a place's counts, not a column of places.
		plain := !slices.ContainsFunc(c.words, func(word string) bool { return placeLevel([]string{word}) < 0 && !codeWords.has(word) })
		return plain && (placeLevel(c.words) >= 0 || slices.Contains(c.words, "fips"))
	}
	return (placeLevel(c.words) >= 0 || codeWords.in(c.words)) && !mostly(c.sample, table.IsDate) && meaningOf(c.name).quantity <= anything
}

// defaultLevel picks the highest level with more than one place, names before codes.
func (r *reading) defaultLevel(named, codes []*column) *column {
	for _, c := range slices.Concat(named, codes) {
		if len(named) > 0 && slices.Contains(codes, c) {
			break
		}
		values := slices.DeleteFunc(r.table.Factor(c.index).Values, func(value string) bool { return value == "" })
		if len(values) > 1 {
			return c
		}
	}
	// One place all through: the lowest level that is filled in names it best. A row of units or of sums may leave it empty.
	for _, c := range slices.Backward(slices.Concat(codes, named)) {
		empty := 0
		for row := range r.table.Len() {
			if r.table.Cell(row, c.index) == "" {
				empty++
			}
		}
		if empty <= min(2, r.table.Len()/10) {
			return c
		}
	}
	return r.guessPlaceColumn()
}

// guessPlaceColumn finds an unnamed column of places: text that differs between rows of one date.
func (r *reading) guessPlaceColumn() *column {
	candidates := r.free(func(c *column) bool {
		return !c.numeric && !stratumWords.in(c.words) && !slices.Contains(r.summed, c.index) &&
			!mostly(c.sample, table.IsDate) && !mostly(c.sample, func(cell string) bool { return meaningOf(cell).quantity > anything }) &&
			meaningOf(c.name).quantity <= anything && !slices.Contains(c.words, "season")
	})
	if candidates == nil {
		return nil
	}
	dates := slices.IndexFunc(r.columns, func(c column) bool { return c.taken && mostly(c.sample, table.IsNumericDate) })
	if dates >= 0 && 3*len(r.table.Factor(dates).Values) > 2*r.table.Len() {
		return nil
	}
	candidates[0].taken = true
	return candidates[0]
}

// dropCountiesAmongStates handles a hub's truth file, which lists counties beside their states.
func (r *reading) dropCountiesAmongStates(p placeColumns) {
	for _, c := range p.codes {
		if !strings.EqualFold(c.name, "location") {
			continue
		}
		codes := r.table.Factor(c.index).Values
		isCounty := func(code string) bool { return len(code) >= 4 && table.IsNumber(code) }
		if slices.ContainsFunc(codes, isCounty) && slices.Contains(codes, "US") {
			r.table.Keep(func(row int) bool { return !isCounty(r.table.Cell(row, c.index)) })
			r.note("county rows left out, since their states' rows hold them")
		}
	}
}

func cleanText(cell string) string {
	return strings.Join(strings.Fields(norm.NFC.String(safe.Text(safe.FromCell(cell)))), " ")
}

// grouping gives each row the number of its group.
type grouping struct {
	of       []int32
	firstRow []int
}

// split divides the groups further by a column.
func (g grouping) split(by table.Factor) grouping {
	finer := grouping{of: make([]int32, len(g.of))}
	numbers := map[[2]int32]int32{}
	for row, group := range g.of {
		key := [2]int32{group, by.Codes[row]}
		number, seen := numbers[key]
		if !seen {
			number = int32(len(numbers))
			numbers[key], finer.firstRow = number, append(finer.firstRow, row)
		}
		finer.of[row] = number
	}
	return finer
}

// rows lists the rows of each group, in the file's order.
func (g grouping) rows() [][]int32 {
	sizes := make([]int, len(g.firstRow))
	for _, group := range g.of {
		sizes[group]++
	}
	rows, all := make([][]int32, len(sizes)), make([]int32, len(g.of))
	for group, size := range sizes {
		rows[group], all = all[:0:size], all[size:]
	}
	for row, group := range g.of {
		rows[group] = append(rows[group], int32(row))
	}
	return rows
}

// namePlaces groups the rows by location, however its name is typed.
func (r *reading) namePlaces(p placeColumns) (grouping, []string, error) {
	t := r.table
	if p.chosen == nil {
		return grouping{make([]int32, t.Len()), []int{0}}, []string{""}, nil
	}
	own := t.Factor(p.chosen.index)
	pairs := grouping{own.Codes, own.FirstRow}
	if p.parent != nil {
		pairs = pairs.split(t.Factor(p.parent.index))
	}
	parents := make([]int, len(own.Values))
	for _, row := range pairs.firstRow {
		parents[own.Codes[row]]++
	}
	var places grouping
	var names []string
	numbers, placeOf := map[string]int32{}, make([]int32, len(pairs.firstRow))
	for pair, row := range pairs.firstRow {
		name := cleanText(t.Cell(row, p.chosen.index))
		if first := t.Cell(row, 0); name == "" && data.IsTotalName(first) {
			name = cleanText(first)
		}
		if p.parent != nil && (name == "" || parents[own.Codes[row]] > 1) {
			name = strings.Trim(name+", "+cleanText(t.Cell(row, p.parent.index)), ", ")
		}
		name = cmp.Or(name, "(no name)")
		key := strings.TrimRight(strings.ToLower(norm.NFKC.String(name)), ".")
		number, seen := numbers[key]
		if !seen {
			number = int32(len(names))
			numbers[key], names, places.firstRow = number, append(names, name), append(places.firstRow, row)
		}
		if placeOf[pair] = number; len(names) > maxLocations {
			return places, nil, t.At(row, fmt.Errorf("column %q has more than the limit of %d locations; pick a higher level with --location-column", p.chosen.name, maxLocations))
		}
	}
	places.of = make([]int32, t.Len())
	for row, pair := range pairs.of {
		places.of[row] = placeOf[pair]
	}
	return places, names, nil
}

// codeStates gives US states their two-letter codes, if most locations are states.
func (r *reading) codeStates(p placeColumns) {
	if p.chosen != nil && placeLevel(p.chosen.words) == 0 {
		return // Georgia is a country too
	}
	hasNation := slices.ContainsFunc(r.locations, func(l data.Location) bool { return l.Code == "US" || strings.HasPrefix(l.Code, "0") })
	numbersAreFIPS := hasNation || (p.chosen != nil && slices.Contains(p.chosen.words, "fips"))
	states, others := map[int]data.State{}, 0
	for i, l := range r.locations {
		if state, ok := data.FindState(l.Code); ok && (numbersAreFIPS || !table.IsNumber(l.Code)) {
			states[i] = state
		} else if !data.IsTotalName(l.Code) {
			others++
		}
	}
	if len(states) <= 2*others {
		return
	}
	for i, state := range states {
		l := &r.locations[i]
		if l.Code = state.Code; table.IsNumber(l.Name) {
			l.Name = state.Name
		}
	}
}
