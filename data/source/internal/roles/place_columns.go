package roles

import (
	"cmp"
	"slices"
	"strings"

	"epicovda/data/internal/table"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/words"
)

// placeColumns are the columns that say where a row belongs.
type placeColumns struct {
	chosen *column   // the locations; nil if the table names none
	title  *column   // their names, where chosen holds codes
	parent *column   // a level above, or a code, to tell namesakes apart
	below  []*column // levels whose rows are summed

	named []*column // all that hold names, the highest level first
	codes []*column // all that hold numbers or abbreviations
	level *column   // says whether a row is a state, a county or the like
}

func (f *finder) findPlaceColumns() error {
	if f.options.LocationColumn == option.Every {
		return nil
	}

	p := &f.places
	p.chosen = f.named(f.options.LocationColumn)
	if p.chosen == nil && f.Publisher.IsExport {
		p.chosen = f.named("location")
		p.title = f.named("name")
		p.chosen.taken = true
		p.title.taken = true
	}

	for _, c := range f.free(isLevelColumn) {
		c.taken = true
		p.level = c
	}
	for _, c := range f.free(isPlaceColumn) {
		// A column of numbers that is named "city" holds a city's counts, unless several rows share a date.
		if c.numeric && len(c.kinds()) > 1 && !words.Code.In(c.words) && !f.datesRepeat() {
			continue
		}

		c.taken = true
		if c.numeric || words.Code.In(c.words) {
			p.codes = append(p.codes, c)
		} else {
			p.named = append(p.named, c)
		}
	}
	slices.SortStableFunc(p.named, func(a, b *column) int { return cmp.Compare(a.level(), b.level()) })

	if f.options.LocationColumn == option.None && p.chosen == nil {
		p.below = p.named
		return nil
	}

	f.choosePlace(cmp.Or(p.chosen, f.defaultPlace()))
	f.dropCountiesAmongStates()

	return nil
}

func (c *column) level() int { return words.PlaceLevel(c.words) }

// isLevelColumn tells whether a column is such as geo_type.
func isLevelColumn(c *column) bool {
	return !c.numeric && words.Level.In(c.words) && c.level() != words.NoLevel && c.level() != words.NameLevel
}

func isPlaceColumn(c *column) bool {
	if c.numeric {
		// "New York City" or "Region 1" over numbers is a place's counts, not a column of places.
		isOther := func(word string) bool {
			return words.PlaceLevel([]string{word}) == words.NoLevel && !words.Code.Has(word) && word != "value"
		}

		return !slices.ContainsFunc(c.words, isOther) && !words.NotPlace.In(c.words) &&
			(c.level() != words.NoLevel || c.has("fips"))
	}

	if c.meaning.NamesCounts() || c.holdsDates() {
		return false
	}
	if c.level() != words.NoLevel && c.level() != words.NameLevel {
		return true
	}

	return (c.level() == words.NameLevel || words.Code.In(c.words)) && !namesSomethingElse(c)
}

// namesSomethingElse tells whether a column's name or cells show that it holds no places.
func namesSomethingElse(c *column) bool {
	return words.Source.In(c.words) || words.Kind.In(c.words) || words.Remark.In(c.words) || words.Person.In(c.words) ||
		isStratum(c) || isMeasureColumn(c)
}

// choosePlace makes a column that of the locations, and sorts the others around it.
func (f *finder) choosePlace(chosen *column) {
	p := &f.places
	p.chosen = chosen
	p.parent = nil
	p.below = nil
	if chosen == nil {
		return
	}

	for _, c := range p.named {
		switch {
		case c == chosen || c.level() == chosen.level() || c.level() == words.NameLevel:
		case c.level() < chosen.level():
			p.parent = c
		default:
			p.below = append(p.below, c)
		}
	}
}

// defaultPlace picks the highest level with more than one place, names before codes.
func (f *finder) defaultPlace() *column {
	p := &f.places

	candidates := p.named
	if len(candidates) == 0 && !f.IsLineList {
		candidates = p.codes
	} else if len(candidates) == 0 {
		candidates = filter(p.codes, isPlaceCode)
	}
	if several := slices.IndexFunc(candidates, f.holdsSeveral); several >= 0 {
		return candidates[several]
	}

	// One place all through: the lowest level that is filled in names it best.
	for _, c := range slices.Backward(slices.Concat(filter(p.codes, isPlaceCode), candidates)) {
		if f.isFilledIn(c) {
			return c
		}
	}

	return nil
}

// isPlaceCode tells whether a column of codes is surely one of places, unlike "id" or "icd_code".
func isPlaceCode(c *column) bool {
	return c.level() != words.NoLevel || words.PlaceCode.In(c.words)
}

// holdsSeveral tells whether a column has two different cells that are not empty.
func (f *finder) holdsSeveral(c *column) bool {
	first := ""
	for row := range f.Table.Len() {
		cell := f.Table.Cell(row, c.index)
		if first != "" && cell != "" && cell != first {
			return true
		}
		first = cmp.Or(first, cell)
	}

	return false
}

// isFilledIn tells whether a column is empty in no more than a row of units or of sums.
func (f *finder) isFilledIn(c *column) bool {
	const mostEmpty = 2

	empty := 0
	for row := range f.Table.Len() {
		if f.Table.Cell(row, c.index) == "" {
			empty++
		}
	}

	return empty <= min(mostEmpty, f.Table.Len()/10)
}

// guessPlaceColumn finds an unnamed column of places: text that differs between rows of one date.
func (f *finder) guessPlaceColumn() {
	if f.places.chosen != nil || f.options.LocationColumn != "" {
		return
	}

	candidates := f.free(func(c *column) bool {
		return !c.numeric && !c.meaning.NamesCounts() && !c.holdsDates() && !namesSomethingElse(c)
	})
	if candidates == nil || !f.datesRepeat() {
		return
	}

	guess := candidates[max(0, slices.IndexFunc(candidates, f.holdsSeveral))]
	guess.taken = true
	f.choosePlace(guess)
}

// dropCountiesAmongStates handles a hub's truth file, which lists counties beside their states.
func (f *finder) dropCountiesAmongStates() {
	const stateDigits = 2

	c := f.named("location")
	if c == nil || !c.numeric || f.options.Places == "other" {
		return
	}

	codes := f.valuesOf(c)
	isCounty := func(code string) bool { return len(code) > stateDigits+1 && table.IsNumber(code) }
	isNation := func(code string) bool { return strings.EqualFold(code, "US") }

	if slices.ContainsFunc(codes, isCounty) && slices.ContainsFunc(codes, isNation) {
		f.Table.Keep(func(row int) bool { return !isCounty(f.Table.Cell(row, c.index)) })
		f.Remarks.Note("county rows left out, since their states' rows hold them (--places other keeps them)")
	}
}
