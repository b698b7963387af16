package table

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Missing tells whether a cell stands for "no value".
func Missing(cell string) bool {
	if cell == "" {
		return true
	}
	if cell[0] >= '0' && cell[0] <= '9' {
		return false
	}

	switch strings.ToLower(cell) {
	case "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nil", `\n`,
		"-", "--", "–", "—", ".", "..", "...", "?", ":",
		"nd", "n/d", "n.d.", "s/d", "k.a.":
		return true
	}
	return false
}

// IsNumber tells whether a cell is a number with either decimal mark.
func IsNumber(cell string) bool {
	if _, ok := parseNumber(cell, '.'); ok {
		return true
	}
	_, ok := parseNumber(cell, ',')
	return ok
}

// plainMarks turns each mark between groups of digits into _, and each minus sign into a hyphen.
var plainMarks = strings.NewReplacer(
	" ", "_", "\u00a0", "_", "\u202f", "_", "\u2009", "_",
	"'", "_", "’", "_",
	"−", "-", "–", "-",
)

// parseNumber reads a finite number. The mark that is not the decimal one, a
// space or an apostrophe may stand between groups of digits.
func parseNumber(cell string, decimal byte) (float64, bool) {
	if value, ok := parseDigits(cell); ok {
		return float64(value), true
	}
	if cell == "" || (cell[0] > '9' && cell[0] < utf8.RuneSelf) { // such as a letter
		return 0, false
	}

	cell = strings.TrimRight(strings.TrimSuffix(cell, "%"), " \u00a0\u202f")
	cell = plainMarks.Replace(strings.TrimPrefix(cell, "'"))
	if len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')' { // an accountant's negative number
		cell = "-" + cell[1:len(cell)-1]
	}

	groupMark := ","
	if decimal == ',' {
		groupMark = "."
	}
	plain, fraction, hasFraction := strings.Cut(cell, string(decimal))
	plain = strings.ReplaceAll(plain, groupMark, "_")
	if strings.Contains(plain, "_") {
		if !wellGrouped(strings.TrimLeft(plain, "+-")) {
			return 0, false
		}
		plain = strings.ReplaceAll(plain, "_", "")
	}
	if hasFraction {
		plain += "." + fraction
	}

	// ParseFloat also takes hexadecimal numbers, NaN and Inf, which are no counts.
	value, err := strconv.ParseFloat(plain, 64)
	return value, err == nil && !math.IsInf(value, 0) && !strings.ContainsAny(plain, "xXnN_")
}

// wellGrouped accepts 1_234_567, and 12_34_567 as it is written in India. There must be two groups or more.
func wellGrouped(digits string) bool {
	groups := strings.Split(digits, "_")

	first := groups[0]
	if len(first) == 0 || len(first) > 3 || first[0] == '0' {
		return false
	}
	for _, middle := range groups[1 : len(groups)-1] {
		if len(middle) != 2 && len(middle) != 3 {
			return false
		}
	}
	return len(groups[len(groups)-1]) == 3
}

// parseDigits reads a cell of digits and nothing else.
func parseDigits(cell string) (value int, ok bool) {
	const mostDigits = 15 // a float64 holds these exactly

	for i := range len(cell) {
		if cell[i] < '0' || cell[i] > '9' {
			return 0, false
		}
		value = 10*value + int(cell[i]-'0')
	}
	return value, len(cell) > 0 && len(cell) <= mostDigits
}

// Numbers reads the cells of some columns, all with one decimal mark.
type Numbers struct {
	table   *Table
	decimal byte
}

// Rates is Numbers for columns that are known to hold fractions: where every cell reads either way, its mark is decimal.
func (t *Table) Rates(mark string, columns ...int) (Numbers, error) {
	if mark != "" {
		return t.Numbers(mark, columns...)
	}

	e := t.gatherMarkEvidence(columns)
	if e.onlyPoint+e.onlyComma == 0 && e.ambiguous != "" {
		isPoint := strings.Contains(e.ambiguous, ".")
		if isPoint && t.separator != ';' {
			return t.Numbers("point")
		}
		if !isPoint && t.separator == ';' {
			return t.Numbers("comma")
		}

		return Numbers{}, e.ask(t)
	}
	return t.Numbers(mark, columns...)
}

// IsFraction tells whether a cell is a number that is whole under neither decimal mark, unlike 1,234 and 2.0.
func IsFraction(cell string) bool {
	isNumber := false
	for _, decimal := range []byte{'.', ','} {
		value, ok := parseNumber(cell, decimal)
		if ok && value == math.Trunc(value) {
			return false
		}
		isNumber = isNumber || ok
	}
	return isNumber
}

// Numbers finds the decimal mark of some columns from all their cells, unless
// mark is "point" or "comma". Where every cell reads either way, as 1,234 does,
// the columns are taken to hold whole counts.
func (t *Table) Numbers(mark string, columns ...int) (Numbers, error) {
	withPoint := Numbers{table: t, decimal: '.'}
	withComma := Numbers{table: t, decimal: ','}

	switch mark {
	case "point":
		return withPoint, nil
	case "comma":
		return withComma, nil
	}

	e := t.gatherMarkEvidence(columns)
	switch {
	case e.onlyComma > e.onlyPoint:
		return withComma, nil
	case e.onlyPoint > 0 || e.ambiguous == "" || t.separator == workbookCells:
		return withPoint, nil
	}

	// A mark groups thousands if the file's separator is that of such a locale, or if only small numbers lack it.
	if strings.Contains(e.ambiguous, ".") {
		if !e.plainLarge && (t.separator == ';' || e.plainSmall) {
			return withComma, nil
		}
	} else if t.separator == ',' || (e.plainSmall && !e.plainLarge) {
		return withPoint, nil
	}

	return Numbers{}, e.ask(t)
}

func (e markEvidence) ask(t *Table) error {
	cause := fmt.Sprintf("%q could hold thousands or decimals, depending on the decimal mark", e.ambiguous)
	return t.At(e.ambiguousRow, ambiguousMark(cause))
}

// markEvidence is what the cells of some columns show about their decimal mark.
type markEvidence struct {
	onlyPoint, onlyComma   int  // cells that read only with that decimal mark
	plainSmall, plainLarge bool // some cell has digits only, and is under 1000, or is not

	ambiguous    string // the first cell that reads as two different numbers
	ambiguousRow int
}

func (t *Table) gatherMarkEvidence(columns []int) markEvidence {
	const leastGrouped = 1000

	var e markEvidence
	for r := range t.Len() {
		for _, column := range columns {
			cell := t.Cell(r, column)
			if value, plain := parseDigits(cell); plain {
				e.plainSmall = e.plainSmall || value < leastGrouped
				e.plainLarge = e.plainLarge || value >= leastGrouped
				continue
			}

			withPoint, pointOK := parseNumber(cell, '.')
			withComma, commaOK := parseNumber(cell, ',')
			switch {
			case pointOK && !commaOK:
				e.onlyPoint++
			case commaOK && !pointOK:
				e.onlyComma++
			case pointOK && withPoint != withComma && e.ambiguous == "":
				e.ambiguous = cell
				e.ambiguousRow = r
			}
		}
	}
	return e
}

func ambiguousMark(cause string) error {
	return &AmbiguityError{Cause: cause, Flag: "decimal", Choices: []string{"point", "comma"}}
}

// NumbersLike is Numbers for one column, which may take its mark from another. A
// file with semicolons in which the two disagree has been through two locales, and is in doubt.
func (t *Table) NumbersLike(mark string, column, other int) (Numbers, error) {
	both, err := t.Numbers(mark, column, other)
	if err != nil || t.separator != ';' {
		return both, err
	}

	alone, err := t.Numbers(mark, column)
	if err == nil && alone.decimal == ',' && both.decimal == '.' {
		cause := fmt.Sprintf("the points in %q could mark thousands or decimals", t.Header[column])
		return Numbers{}, t.At(HeaderRow, ambiguousMark(cause))
	}
	return both, nil
}

// Plain returns the number in a cell, if it holds one that [Numbers.At] would take.
func (n Numbers) Plain(cell string) (value float64, ok bool) {
	value, ok = parseNumber(cell, n.decimal)
	return value, ok && math.Abs(value) <= largest
}

// largest is a thousand times the people on Earth.
const largest = 1e13

// At returns the number in a cell, or NaN if it is missing.
func (n Numbers) At(row, column int) (float64, error) {
	t := n.table
	cell := t.Cell(row, column)
	value, ok := parseNumber(cell, n.decimal)

	switch {
	case ok && math.Abs(value) <= largest:
		return value, nil
	case ok:
		return 0, t.At(row, fmt.Errorf("%q in column %q is too large for a count of people; correct it",
			cell, t.Header[column]))
	case Missing(cell):
		return math.NaN(), nil
	}
	return 0, t.At(row, fmt.Errorf("%.40q in column %q is not a number like the others; "+
		"correct it, or leave the cell empty", cell, t.Header[column]))
}
