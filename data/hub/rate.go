package hub

import (
	"math/big"
	"regexp"
	"strings"

	"epicovda/data"
	"epicovda/internal/safe"
)

// These match a target's folded name.
var (
	shareWords   = regexp.MustCompile(`\b(prop|proportion|share|fraction)\b`)
	percentWords = regexp.MustCompile(`\b(pct|perc|percent|percentage)\b`)
	rateWords    = regexp.MustCompile(`\b(rate|rates|per|100k|positivity)\b`)

	// "wk flu hosp rate change", "peak inc flu hosp" and the like are about a series, and are not a week's value of it.
	derivedWords = regexp.MustCompile(`\b(change|category|trend|growth|peak|max|maximum|onset|duration|size|` +
		`cum|cumul\w*|day|days|daily|month|monthly|biweekly|season|year|yearly|annual)\b`)
)

// rateUnitIn returns the unit that a target's name states, or Count if it states no rate.
func rateUnitIn(name string) data.Unit {
	folded := safe.Fold(name)
	switch {
	case percentWords.MatchString(folded) || strings.Contains(name, "%"):
		return data.Percent
	case shareWords.MatchString(folded):
		return data.Share
	case rateWords.MatchString(folded):
		return data.OtherRate
	}
	return data.Count
}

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
