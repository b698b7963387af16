package field

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Between returns a field that takes a number within a range. It steps
// along the multiples of the gap, or by powers of ten if the gap is 0.
func Between[S any, T int | float64](low, high, gap T, at func(*S) *T) Field[S] {
	return number[S, T]{at: at, low: low, high: high, gap: gap}
}

type number[S any, T int | float64] struct {
	at             func(*S) *T
	low, high, gap T
}

func (n number[S, T]) Get(s *S) string  { return format(*n.at(s)) }
func (n number[S, T]) TOML(s *S) string { return n.Get(s) }
func (number[S, T]) Parts(*S) int       { return 1 }

func (n number[S, T]) Allowed() string {
	kind := "a number"
	if T(1)/2 == 0 {
		kind = "a whole number"
	}

	return fmt.Sprintf("%s from %s to %s", kind, format(n.low), format(n.high))
}

func (n number[S, T]) Set(s *S, text string) bool {
	value, ok := n.parse(text)
	if ok {
		*n.at(s) = value
	}

	return ok
}

func (n number[S, T]) parse(text string) (value T, ok bool) {
	x, err := strconv.ParseFloat(withDecimalPoint(text), 64)
	inRange := x >= float64(n.low) && x <= float64(n.high) // false for NaN
	if err != nil || !inRange {
		return 0, false
	}

	return T(x), float64(T(x)) == x
}

// withDecimalPoint reads a comma as a decimal point, unless it could set off thousands.
func withDecimalPoint(text string) string {
	whole, decimals, hasComma := strings.Cut(text, ",")
	couldBeThousands := len(decimals) == 3 && whole != "0"
	if !hasComma || couldBeThousands {
		return text
	}

	return whole + "." + decimals
}

func (n number[S, T]) Step(s *S, _, by int) {
	const (
		onMultiple = 1e-6 // a value this near to a multiple of the gap is on it
		digits     = 12   // fewer than a float has, so that 3·0.1 is 0.3
	)

	x := float64(*n.at(s))
	gap := float64(n.gap)

	switch {
	case by == 0:
		return
	case gap == 0:
		x *= math.Pow10(by)
	case by > 0:
		x = (math.Floor(x/gap+onMultiple) + float64(by)) * gap
	default:
		x = (math.Ceil(x/gap-onMultiple) + float64(by)) * gap
	}

	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	*n.at(s) = T(within(x, float64(n.low), float64(n.high)))
}

// format writes a number in full, and one with many leading zeros with an exponent.
func format[T int | float64](value T) string {
	const leastPlain = 1e-4

	x := float64(value)
	if x != 0 && math.Abs(x) < leastPlain {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}

	return strconv.FormatFloat(x, 'f', -1, 64)
}

// Odd returns a field that takes the width of a centred window.
func Odd[S any](low, high int, at func(*S) *int) Field[S] {
	return odd[S]{number[S, int]{at: at, low: low, high: high}}
}

type odd[S any] struct{ number[S, int] }

func (o odd[S]) Allowed() string { return fmt.Sprintf("an odd number from %d to %d", o.low, o.high) }

func (o odd[S]) Set(s *S, text string) bool {
	value, ok := o.parse(text)
	if !ok || value%2 == 0 {
		return false
	}

	*o.at(s) = value

	return true
}

func (o odd[S]) Step(s *S, _, by int) { *o.at(s) = within(*o.at(s)+2*by, o.low, o.high) }
