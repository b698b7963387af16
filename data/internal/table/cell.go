package table

import (
	"regexp"
	"strconv"
	"strings"
)

// Unreported tells whether a cell among numbers says that there is no report.
func Unreported(cell string) bool {
	if Missing(cell) {
		return true
	}
	if cell[0] >= '0' && cell[0] <= '9' {
		return false
	}

	switch strings.ToLower(cell) {
	case "x", "u", "n", "nn", "nr", "nc", "np", "missing", "unknown", "not reported", "not available",
		"no data", "data unavailable", "insufficient data", "pending", "[x]", "[z]":
		return true
	}
	return false
}

var (
	belowBound = regexp.MustCompile(`(?i)^(?:<=?|≤|less than|fewer than|under)\s*(\d{1,2}(?:[.,]\d+)?)\s*%?$`)
	smallRange = regexp.MustCompile(`^([01])\s*(?:-|–|to)\s*(\d{1,2})$`)
)

// Hidden tells whether a cell among numbers withholds a small value, as "<5", "1-4" and "*" do.
// The middle of its range is 0 if it gives none.
func Hidden(cell string) (middle float64, hidden bool) {
	number := func(text string) float64 {
		value, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64) // the patterns let only numbers through
		return value
	}

	switch strings.ToLower(cell) {
	case "*", "**", "***", "s", "c", "[c]", "[s]", "suppressed", "masked", "redacted", "withheld":
		return 0, true
	}
	if m := belowBound.FindStringSubmatch(cell); m != nil {
		return number(m[1]) / 2, true
	}
	if m := smallRange.FindStringSubmatch(cell); m != nil {
		return (number(m[1]) + number(m[2])) / 2, true
	}
	return 0, false
}
