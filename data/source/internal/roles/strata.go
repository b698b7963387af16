package roles

import (
	"slices"
	"strings"

	"epicovda/data/internal/table"
	"epicovda/data/source/internal/words"
	"epicovda/internal/safe"
)

// Stratum is a column that divides the rows of one place and date.
type Stratum struct {
	Name string
	Kind StratumKind
}

// StratumKind says what is known about the values of a Stratum.
type StratumKind int

// The kinds.
const (
	Unknown       StratumKind = iota // nothing says that they add up
	SmallerPlaces                    // such as a state's counties
	People                           // such as age groups
	Summed                           // the user said that they add up
)

// CouldAddUp tells whether a column's name and cells leave it possible that its rows count different people.
func CouldAddUp(name string, cells []string) bool {
	all := words.Of(name)
	if words.Source.In(all) && areComplements(cells) {
		return true
	}

	return !words.Source.In(all) && !words.MeasureColumn.In(all) && !words.DiseaseColumn.In(all) && !words.Remark.In(all)
}

// areComplements tells whether one cell is the opposite of another, as "non-sentinel" is of "sentinel".
func areComplements(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		rest, isNegated := strings.CutPrefix(safe.Fold(cell), "non")
		isOpposite := func(other string) bool {
			return other != cell && strings.HasSuffix(safe.Fold(other), strings.TrimSpace(rest))
		}

		return isNegated && rest != "" && slices.ContainsFunc(cells, isOpposite)
	})
}

// isStratum tells whether a column's name or cells show groups of people.
func isStratum(c *column) bool {
	if words.Age.In(c.words) || words.Stratum.In(c.words) {
		return !c.numeric || c.isLabel()
	}

	kinds := slices.DeleteFunc(c.kinds(), words.IsTotal)
	isSex := func(cell string) bool { return words.Sex.In(words.Of(cell)) }

	return !c.numeric && len(kinds) > 1 && (mostly(kinds, isAgeRange) || mostly(kinds, isSex))
}

// division is the rows divided by place and by some strata.
type division struct {
	grouping
	columns []*column
	strata  []Stratum
	rows    [][]int32

	repeats   int // rows that follow another of the same group, date and version
	conflicts int // those of them that hold another value
}

// groupRows divides the rows until no group has two for one date and version.
func (f *finder) groupRows() error {
	moments := f.numberMoments()

	places, d, err := f.divideByPlace(moments)
	if err != nil {
		return err
	}

	// Of several columns that could be the place, one that makes the rows unique is better.
	for _, peer := range f.peersOfPlace() {
		if d.repeats == 0 || f.divide(oneGroup(f.Table.Len()).split(f.Table.Factor(peer.index)), moments).repeats > 0 {
			continue
		}

		f.choosePlace(peer)
		places, d, err = f.divideByPlace(moments)
		if err != nil {
			return err
		}
	}

	if err := f.refuseMixedLevels(places); err != nil {
		return err
	}
	f.remarkOnPlaces(places)

	d, err = f.divideFurther(d, places.count(), moments)
	if err != nil {
		return err
	}

	if err := f.askIfRowsAreCases(d, moments); err != nil {
		return err
	}

	f.Strata = d.strata
	for group, rows := range d.rows {
		f.Groups = append(f.Groups, f.groupOf(rows, places.names[places.of[d.firstRow[group]]], d.columns))
	}

	return f.checkVersionsReplace(d)
}

func (f *finder) groupOf(rows []int32, place string, strata []*column) Group {
	first := int(rows[0])

	g := Group{Place: place, Rows: rows}
	if f.places.title != nil {
		g.Title = CleanText(f.Table.Cell(first, f.places.title.index))
	}
	for _, c := range strata {
		g.Labels = append(g.Labels, CleanText(f.Table.Cell(first, c.index)))
	}

	return g
}

// peersOfPlace returns the columns that have as good a claim to hold the places as the chosen one.
func (f *finder) peersOfPlace() []*column {
	p := f.places
	if p.chosen == nil || f.options.LocationColumn != "" || p.title != nil {
		return nil
	}

	isPeer := func(c *column) bool { return c != p.chosen && c != p.parent && !slices.Contains(p.below, c) }
	peers := filter(p.named, isPeer)
	if !f.holdsSeveral(p.chosen) {
		peers = append(peers, filter(p.codes, isPlaceCode)...)
	}

	return peers
}

// divideByPlace groups the rows by location, and by the columns that are known to be summed.
func (f *finder) divideByPlace(moments moments) (placed, division, error) {
	places, err := f.groupByPlace()
	if err != nil || f.IsLineList {
		return places, division{grouping: places.grouping, rows: places.rows()}, err
	}

	columns := slices.Concat(f.places.below, f.summed)

	groups := places.grouping
	var strata []Stratum
	for _, c := range columns {
		groups = groups.split(f.Table.Factor(c.index))

		stratum := Stratum{Name: c.name, Kind: SmallerPlaces}
		if slices.Contains(f.summed, c) {
			stratum.Kind = Summed
		}
		strata = append(strata, stratum)
	}

	d := f.divide(groups, moments)
	d.columns = columns
	d.strata = strata

	return places, d, nil
}

// divideFurther looks for the columns that tell the rows of one place and date apart.
func (f *finder) divideFurther(d division, places int, moments moments) (division, error) {
	if d.repeats == 0 {
		return d, nil
	}

	for _, c := range f.couldDivide() {
		if d.repeats == 0 {
			break
		}

		cells := f.Table.Factor(c.index)
		finer := f.divide(d.split(cells), moments)

		kind := f.kindOfStratum(c)
		if !f.explainsRepeats(c, kind, d, finer) {
			continue
		}
		if mostly(c.sample, table.IsDate) && f.RowDates != nil && f.options.VersionColumn == "" {
			return d, f.askAboutSecondDates(c, d)
		}

		// Values that each belong to one place are smaller places.
		if kind == Unknown && places > 1 && 2*finer.count() < 3*len(cells.Values) && !namesSomethingElse(c) {
			kind = SmallerPlaces
			f.Remarks.Doubt("column %q taken as parts of each place, and added up (--where picks one instead)", c.name)
		}

		c.taken = true
		finer.columns = append(slices.Clone(d.columns), c)
		finer.strata = append(slices.Clone(d.strata), Stratum{Name: c.name, Kind: kind})
		d = finer
	}

	return d, nil
}

// couldDivide returns the columns to try, the likeliest first.
func (f *finder) couldDivide() []*column {
	people := f.free(isStratum)
	dates := f.free((*column).holdsDates)
	texts := f.free(func(c *column) bool { return !c.numeric && !isStratum(c) && !c.holdsDates() })
	numbers := f.free(func(c *column) bool {
		return c.numeric && !isStratum(c) && !c.holdsDates() && c.meaning.Quantity == words.Nothing && !c.namesValues()
	})

	p := f.places
	places := filter(slices.Concat(p.named, p.codes), func(c *column) bool {
		return c != p.chosen && c != p.parent && !slices.Contains(p.below, c)
	})

	return slices.Concat(people, texts, places, dates, numbers)
}

func (f *finder) kindOfStratum(c *column) StratumKind {
	switch {
	case slices.Contains(f.places.named, c), slices.Contains(f.places.codes, c) && isPlaceCode(c):
		return SmallerPlaces
	case isStratum(c):
		return People
	}

	return Unknown
}

// explainsRepeats tells whether dividing by a column shows the table's structure, and not chance.
func (f *finder) explainsRepeats(c *column, kind StratumKind, before, after division) bool {
	const (
		leastRemoved        = 0.05 // of the repeats
		leastRemovedByValue = 0.9  // by a column of numbers or dates, which differ from row to row anyway
		leastRepeated       = 0.05 // of the rows; fewer are mistakes
	)

	removed := 1 - float64(after.repeats)/float64(before.repeats)
	namesEachRow := f.RowDates != nil && 2*after.count() > f.Table.Len()
	if kind != Unknown {
		return removed >= leastRemoved && (!namesEachRow || kind != SmallerPlaces)
	}

	isRare := f.RowDates != nil && float64(before.repeats) < leastRepeated*float64(f.Table.Len())
	if before.conflicts == 0 || isRare {
		return false
	}
	if c.holdsDates() {
		return removed >= leastRemovedByValue && f.options.Duplicates == ""
	}
	if c.numeric {
		return removed >= leastRemovedByValue && !namesEachRow && f.options.Duplicates == ""
	}

	return removed >= leastRemoved && !namesEachRow
}

// moments numbers the combinations of date, version and kind, of which a group should have each once.
type moments struct {
	of    []int32 // for each row
	count int
}

func (f *finder) numberMoments() moments {
	t := f.Table
	m := moments{of: make([]int32, t.Len()), count: 1}

	if f.RowDates != nil {
		first := slices.Min(f.RowDates)
		m.count = int(slices.Max(f.RowDates)-first) + 1
		for row, date := range f.RowDates {
			m.of[row] = int32(date - first)
		}
	}

	refine := func(codes []int32) {
		finer := grouping{of: m.of}.splitByCodes(codes)
		m = moments{of: finer.of, count: finer.count()}
	}
	if f.Versions.Ranks != nil {
		refine(f.Versions.Ranks)
	}
	if len(f.Channels) > 1 && f.Channels[0].Kind != "" {
		refine(t.Factor(f.Channels[0].KindColumn).Codes)
	}

	return m
}

// divide lists the rows of each group, and counts those that repeat a moment.
func (f *finder) divide(groups grouping, m moments) division {
	d := division{grouping: groups, rows: groups.rows()}
	if len(f.Channels) == 0 {
		return d
	}

	columns := f.Channels[0].Columns
	value := func(row int32) string { return f.Table.Cell(int(row), columns[len(columns)-1]) }

	const none = -1
	lastRow := slices.Repeat([]int32{none}, m.count)
	for group, rows := range d.rows {
		for _, row := range rows {
			earlier := lastRow[m.of[row]]
			lastRow[m.of[row]] = row
			if earlier == none || groups.of[earlier] != int32(group) {
				continue
			}

			d.repeats++
			if value(earlier) != value(row) {
				d.conflicts++
			}
		}
	}

	return d
}
