package table

import (
	"fmt"
	"math"
	"strconv"
	"strings"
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
	case "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "nil", "-", "--", "–", "—", ".", "..", "...", "?", ":", "nd", "n/d", "n.d.", "s/d", "k.a.", `\n`:
		return true
	}
	return false
}

// IsNumber tells whether a cell is a number with either decimal mark.
func IsNumber(cell string) bool {
	_, point := parseNumber(cell, '.')
	if point {
		return true
	}
	_, comma := parseNumber(cell, ',')
	return comma
}

var numberMarks = strings.NewReplacer(" ", "_", "\u00a0", "_", "\u202f", "_", "\u2009", "_", "'", "_", "’", "_", "−", "-", "–", "-")

// parseNumber reads a finite number. The mark that is not the decimal one, a
// space or an apostrophe may stand between groups of digits.
func parseNumber(cell string, decimal byte) (float64, bool) {
	if value, ok := parseDigits(cell); ok {
		return float64(value), true
	}
	if cell == "" || (cell[0] > '9' && cell[0] < 0x80) {
		return 0, false
	}
	cell = numberMarks.Replace(strings.TrimPrefix(cell, "'"))
	if len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')' {
		cell = "-" + cell[1:len(cell)-1]
	}
	whole, fraction, hasFraction := strings.Cut(cell, string(decimal))
	whole = strings.ReplaceAll(whole, string('.'+','-decimal), "_")
	if strings.Contains(whole, "_") {
		if !wellGrouped(strings.TrimLeft(whole, "+-")) {
			return 0, false
		}
		whole = strings.ReplaceAll(whole, "_", "")
	}
	if hasFraction {
		whole += "." + fraction
	}
	value, err := strconv.ParseFloat(whole, 64)
	return value, err == nil && !math.IsInf(value, 0) && !strings.ContainsAny(whole, "xXnN_")
}

// wellGrouped accepts 1_234_567, and 12_34_567 as it is written in India.
func wellGrouped(digits string) bool {
	groups := strings.Split(digits, "_")
	for i, group := range groups {
		switch {
		case i == 0 && (len(group) == 0 || len(group) > 3 || group[0] == '0'),
			i > 0 && len(group) != 3 && (len(group) != 2 || i == len(groups)-1):
			return false
		}
	}
	return true
}

func parseDigits(cell string) (value int, ok bool) {
	for i := range len(cell) {
		if cell[i] < '0' || cell[i] > '9' {
			return 0, false
		}
		value = 10*value + int(cell[i]-'0')
	}
	return value, len(cell) > 0 && len(cell) <= 15
}

// Numbers reads the cells of some columns, all with one decimal mark.
type Numbers struct {
	table   *Table
	decimal byte
}

// Numbers finds the decimal mark of some columns from all their cells, unless
// mark is "point" or "comma". Where every cell reads either way, as 1,234 does,
// the columns are taken to hold whole counts.
func (t *Table) Numbers(mark string, columns ...int) (Numbers, error) {
	switch mark {
	case "point":
		return Numbers{t, '.'}, nil
	case "comma":
		return Numbers{t, ','}, nil
	}
	var point, comma int // cells that read only with that decimal mark
	var small, large bool
	doubtRow, doubt := 0, ""
	for r := range t.Len() {
		for _, column := range columns {
			cell := t.Cell(r, column)
			if value, plain := parseDigits(cell); plain {
				small, large = small || value < 1000, large || value >= 1000
				continue
			}
			withPoint, pointOK := parseNumber(cell, '.')
			withComma, commaOK := parseNumber(cell, ',')
			switch {
			case pointOK && !commaOK:
				point++
			case commaOK && !pointOK:
				comma++
			case pointOK && withPoint != withComma && doubt == "":
				doubtRow, doubt = r, cell
			}
		}
	}
	dotted := strings.Contains(doubt, ".")
	switch {
	case comma > point:
		return Numbers{t, ','}, nil
	case point > 0 || doubt == "" || t.separator == workbookCells:
		return Numbers{t, '.'}, nil
	case !large && dotted && (t.separator == ';' || small):
		return Numbers{t, ','}, nil
	case !dotted && (t.separator == ',' || (small && !large)):
		return Numbers{t, '.'}, nil
	}
	return Numbers{}, t.At(doubtRow, &AmbiguityError{
		Cause: fmt.Sprintf("%q could hold thousands or decimals, depending on the decimal mark", doubt),
		Flag:  "decimal", Choices: []string{"point", "comma"},
	})
}

// NumbersLike is Numbers for one column, which may take its mark from another. A
// file with semicolons in which the two disagree has been through two locales, and is in doubt.
func (t *Table) NumbersLike(mark string, column, other int) (Numbers, error) {
	both, err := t.Numbers(mark, column, other)
	if alone, doubt := t.Numbers(mark, column); err == nil && doubt == nil && t.separator == ';' && alone.decimal == ',' && both.decimal == '.' {
		cause := fmt.Sprintf("the points in %q could mark thousands or decimals", t.Header[column])
		return Numbers{}, t.At(HeaderRow, &AmbiguityError{Cause: cause, Flag: "decimal", Choices: []string{"point", "comma"}})
	}
	return both, err
}

// At returns the number in a cell, or NaN if it is missing.
func (n Numbers) At(row, column int) (float64, error) {
	const largest = 1e13
	cell := n.table.Cell(row, column)
	value, ok := parseNumber(cell, n.decimal)
	switch {
	case ok && math.Abs(value) <= largest:
		return value, nil
	case ok:
		return 0, n.table.At(row, fmt.Errorf("%q in column %q is too large for a count of people; correct it", cell, n.table.Header[column]))
	case Missing(cell):
		return math.NaN(), nil
	}
	return 0, n.table.At(row, fmt.Errorf("%.40q in column %q is not a number like the others; correct it, or leave the cell empty", cell, n.table.Header[column]))
}
