package roles

import (
	"slices"
	"strconv"

	"epicovda/data/internal/table"
	"epicovda/data/source/internal/remark"
	"epicovda/data/source/internal/words"
)

// column is what the header and a sample of the cells say about a column.
type column struct {
	index   int
	name    string
	words   []string
	meaning words.Meaning
	sample  []string
	leading []string // the cells of the first rows
	numeric bool
	taken   bool // it already has a role
}

func profile(t *table.Table, index int) column {
	c := column{index: index, name: t.Header[index]}
	if table.IsDate(c.name) {
		c.sample = t.Sample(index)
		c.numeric = true

		return c // a wide table has thousands of these
	}

	c.words = words.Of(c.name)
	c.meaning = words.MeaningOf(c.name)
	c.sample = t.Sample(index)

	holdsAgeGroups := words.Age.In(c.words) && mostly(c.sample, isAgeRange)
	c.numeric = holdsNumbers(c.sample) && !holdsAgeGroups

	for row := range min(t.Len(), fewKinds) {
		if cell := t.Cell(row, index); !table.Missing(cell) {
			c.leading = append(c.leading, cell)
		}
	}

	return c
}

// holdsNumbers tells whether the cells are numbers, apart from those that say why there is none.
func holdsNumbers(cells []string) bool {
	numbers, others := 0, 0
	for _, cell := range cells {
		if table.IsNumber(cell) {
			numbers++
		} else if !isWithheld(cell) {
			others++
		}
	}

	return numbers > 0 && numbers >= 2*others
}

func isWithheld(cell string) bool {
	_, hidden := table.Hidden(cell)

	return hidden || table.Unreported(cell)
}

func isAgeRange(cell string) bool {
	_, found := words.AgesOf(cell)

	return found
}

// mostly tells whether two thirds of the cells pass a test.
func mostly(cells []string, is func(string) bool) bool {
	passed, failed := 0, 0
	for _, cell := range cells {
		if is(cell) {
			passed++
		} else {
			failed++
		}

		if 3*failed > len(cells) || 3*passed >= 2*len(cells) {
			break
		}
	}

	return passed > 0 && 3*passed >= 2*len(cells)
}

func (c *column) has(word string) bool { return slices.Contains(c.words, word) }

func (c *column) holdsDates() bool { return mostly(c.sample, table.IsDate) }

// fewKinds is the most distinct cells of a column of categories.
const fewKinds = 12

// kinds returns the distinct cells of the sample. Where rows take turns among a few
// categories, the sample may meet the same one each time, so the first rows count too.
func (c *column) kinds() []string {
	kinds := slices.Compact(slices.Sorted(slices.Values(c.sample)))
	if len(kinds) > fewKinds {
		return kinds
	}

	return slices.Compact(slices.Sorted(slices.Values(append(kinds, c.leading...))))
}

// isLabel tells whether a column of numbers names or describes its rows, and counts nothing.
func (c *column) isLabel() bool {
	isAge := words.Age.In(c.words) && !c.meaning.NamesCounts() && !slices.ContainsFunc(c.words, table.IsNumber)

	return c.name == "" || isAge || words.Code.In(c.words) || words.Coordinate.In(c.words) ||
		words.Stratum.In(c.words) || c.numbersTheRows() || (!c.namesValues() && c.isCodeOrDate())
}

// isCodeOrDate tells whether a column of numbers is such as geo_insee, a numbered indicator, or a second year or week.
func (c *column) isCodeOrDate() bool {
	switch {
	case c.meaning.Quantity != words.Nothing || len(c.words) == 0:
		return false
	case words.Year.In(c.words):
		return c.holdsYears()
	case c.holdsWeekKeys():
		return true
	}

	last := c.words[len(c.words)-1]
	switch {
	case len(c.words) > 1 && (last == "no" || last == "nr"):
		return true
	case words.Week.Has(last) && c.meaning.Form == "":
		return c.holdsWholes(1, lastWeek)
	}

	isOneTopic := len(c.words) == 1 && words.MeasureColumn.In(c.words) && len(c.kinds()) == 1

	return isOneTopic || words.PlaceCode.In(c.words)
}

// holdsWeekKeys tells whether a column is named for weeks, and holds such cells as 202440.
func (c *column) holdsWeekKeys() bool {
	isNamed := words.MMWR.In(c.words) || words.ISO.In(c.words) || words.Week.In(c.words)

	return isNamed && c.holdsWholes(100*firstYear, 100*lastYear) && mostly(c.sample, table.IsNumericDate)
}

// numbersTheRows tells whether the column is the index that R and pandas write first.
func (c *column) numbersTheRows() bool {
	if c.index > 0 || len(c.words) > 2 || len(c.words) == 0 {
		return false
	}
	if !slices.Contains([]string{"v", "x", "unnamed", "row", "no", "nr"}, c.words[0]) {
		return false
	}

	previous := -1
	for _, cell := range c.sample {
		number, err := strconv.Atoi(cell)
		if err != nil || number <= previous {
			return false
		}
		previous = number
	}

	return true
}

// free returns the columns that hold anything, have no role yet, and pass the test.
func (f *finder) free(test func(*column) bool) []*column {
	var found []*column
	for i := range f.columns {
		c := &f.columns[i]
		if !c.taken && len(c.sample) > 0 && test(c) {
			found = append(found, c)
		}
	}

	return found
}

// named returns the column that a flag names, or nil.
func (f *finder) named(name string) *column {
	i := indexOf(f.Table, name)
	if i == NoColumn {
		return nil
	}

	return &f.columns[i]
}

func indexOf(t *table.Table, name string) int {
	if name == "" {
		return NoColumn
	}
	if i := slices.Index(t.Header, name); i >= 0 {
		return i
	}
	if len(words.Of(name)) == 0 {
		return NoColumn // it would match any column without a name
	}

	return t.Column(name)
}

// valuesOf returns the distinct cells of a column, in order of appearance.
func (f *finder) valuesOf(c *column) []string { return f.Table.Factor(c.index).Values }

func namesOf(columns []*column) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.name
	}

	return names
}

func indexesOf(columns []*column) []int {
	indexes := make([]int, len(columns))
	for i, c := range columns {
		indexes[i] = c.index
	}

	return indexes
}

func quoted(columns ...*column) string { return remark.Names(namesOf(columns)...) }

// filter returns the columns that pass a test.
func filter(columns []*column, test func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return !test(c) })
}
