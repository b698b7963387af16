package hub

import (
	"math/big"
	"regexp"

	"epicovda/data"
)

// derivedWords match a folded name such as "wk flu hosp rate change" or "peak inc flu hosp",
// which is about a series, and is not a week's value of it.
var derivedWords = regexp.MustCompile(`\b(change|category|trend|growth|peak|max|maximum|onset|duration|size|` +
	`cum|cumul\w*|day|days|daily|month|monthly|biweekly|season|year|yearly|annual)\b`)

// isConvertible tells whether values in one unit can be stated in another.
func isConvertible(from, to data.Unit) bool {
	isPartOfWhole := func(u data.Unit) bool { return u == data.Share || u == data.Percent }
	return from == to || (isPartOfWhole(from) && isPartOfWhole(to))
}

// convert states a share as a percentage, or the reverse, and leaves all else.
// It moves the decimal point, so that 0.07 gives 7 and not 7.000000000000001.
func convert(value float64, from, to data.Unit) float64 {
	if from == to || !isConvertible(from, to) {
		return value
	}

	exact, isFinite := new(big.Rat).SetString(number(value))
	if !isFinite {
		return value
	}

	converted, _ := exact.Mul(exact, big.NewRat(int64(to.Max()), int64(from.Max()))).Float64()
	return converted
}
