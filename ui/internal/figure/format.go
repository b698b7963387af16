package figure

import (
	"math"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/model"
)

// absent stands in a table for a number that there is not.
const absent = "–"

const (
	// usualDigits is how many significant digits a number has unless told otherwise.
	usualDigits = 3

	// shortDate is the layout of a date whose year is clear, and longDate that of a title's.
	shortDate = "Jan 2"
	longDate  = "Mon 2006-01-02"
)

// exponentOf returns ⌊log₁₀ x⌋.
func exponentOf(x float64) int { return int(math.Floor(math.Log10(x))) }

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Count spells a whole number with commas.
func Count(x float64) string {
	if !isFinite(x) {
		return absent
	}

	digits := strconv.FormatFloat(math.Abs(x), 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}

	if x <= -0.5 { // what rounds to 0 has no sign
		return "-" + digits
	}
	return digits
}

// Number spells a value with three significant digits, or more if they come before the point.
func Number(x float64) string { return Digits(x, usualDigits) }

// Digits is Number with another count of significant digits.
func Digits(x float64, digits int) string {
	size := math.Abs(x)
	if !isFinite(x) || size >= math.Pow10(digits-1) || size <= tiny {
		return Count(x)
	}

	decimals := max(0, digits-1-exponentOf(size))
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

// Rate spells a rate with three significant digits, and with a decimal however large it is.
func Rate(x float64) string {
	const firstWithoutDecimal = 100

	if isFinite(x) && math.Abs(x) >= firstWithoutDecimal {
		return strconv.FormatFloat(x, 'f', 1, 64)
	}
	return Number(x)
}

// InFull returns how to spell a unit's values: Count or Rate.
func InFull(unit data.Unit) func(float64) string {
	if unit.IsRate() {
		return Rate
	}
	return Count
}

// Signed spells a difference with its sign and two significant digits.
func Signed(x float64) string {
	if x > 0 {
		return "+" + Digits(x, 2)
	}
	return Digits(x, 2)
}

// Compact spells a round number briefly, as 2.5k or 3M.
func Compact(x float64) string {
	suffix := ""
	for _, next := range []string{"k", "M", "bn"} {
		if math.Abs(x) >= 1000 {
			x /= 1000
			suffix = next
		}
	}

	decimals := 6 // after any leading zeros; more would show the rounding errors of ticks
	if size := math.Abs(x); size > tiny && size < 1 {
		decimals -= exponentOf(size) + 1
	}

	text := strconv.FormatFloat(x, 'f', decimals, 64)
	text = strings.TrimRight(text, "0")
	text = strings.TrimSuffix(text, ".")
	if text == "-0" {
		return "0"
	}
	return text + suffix
}

// Rough is Compact after rounding to three significant digits.
func Rough(x float64) string {
	if !isFinite(x) {
		return absent
	}
	return Compact(Rounded(x, usualDigits))
}

// Rounded returns x with that many significant digits.
func Rounded(x float64, digits int) float64 {
	text := strconv.FormatFloat(x, 'g', digits, 64)
	rounded, _ := strconv.ParseFloat(text, 64) // it reads whatever FormatFloat writes
	return rounded
}

// Percent spells a share, with a decimal if it is under 10%.
func Percent(share float64) string {
	const roundsToTenPercent = 0.0995

	switch {
	case !isFinite(share):
		return absent
	case math.Abs(share) < roundsToTenPercent:
		return Compact(math.Round(share*1000)/10) + "%"
	}
	return Count(100*share) + "%"
}

func signedPercent(share float64) string {
	if share > 0 {
		return "+" + Percent(share)
	}
	return Percent(share)
}

// dateRange spells the days from one date to another.
func dateRange(first, last data.Date) string {
	return first.Format(shortDate) + "–" + last.Format(shortDate)
}

// weeksName names one week ahead, or all of them.
func weeksName(horizon int) string {
	if horizon == allHorizons {
		return "weeks 1 to " + strconv.Itoa(model.Horizons)
	}
	return "week " + strconv.Itoa(horizon)
}
