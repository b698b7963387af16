package figure

import (
	"math"
	"strconv"
	"strings"
)

// absent stands in a table for a number that there is not.
const absent = "–"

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
	if x <= -0.5 {
		return "-" + digits
	}
	return digits
}

// Number spells a value with three significant digits, or more if they come before the point.
func Number(x float64) string { return Digits(x, 3) }

// Digits is Number with another count of significant digits.
func Digits(x float64, digits int) string {
	if size := math.Abs(x); !isFinite(x) || size >= math.Pow10(digits-1) || size < 1e-6 {
		return Count(x)
	}
	return strconv.FormatFloat(x, 'f', max(0, digits-1-int(math.Floor(math.Log10(math.Abs(x))))), 64)
}

// Signed is Number for a difference.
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
			x, suffix = x/1000, next
		}
	}
	text := strings.TrimRight(strings.TrimRight(strconv.FormatFloat(x, 'f', 6, 64), "0"), ".")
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
	return Compact(Rounded(x, 3))
}

// Rounded returns x with that many significant digits.
func Rounded(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return x
}

// Percent spells a share.
func Percent(share float64) string {
	switch {
	case !isFinite(share):
		return absent
	case math.Abs(share) < 0.0995:
		return Compact(math.Round(share*1000)/10) + "%"
	}
	return Count(100*share) + "%"
}
