// Package unitname reads the unit from a hub's words for a target.
package unitname

import (
	"regexp"
	"strings"

	"epicovda/data"
	"epicovda/internal/safe"
)

// These match folded words.
var (
	percentWords = regexp.MustCompile(`\b(pct|perc|percent\w*)\b`)
	shareWords   = regexp.MustCompile(`\b(prop|proportions?|shares?|fractions?)\b`)
	rateWords    = regexp.MustCompile(`\b(rates?|per|100k|positivity)\b`)
)

// In returns the unit that a target's name or its units state, or Count if they state no rate.
func In(text string) data.Unit {
	folded := safe.Fold(text)

	switch {
	case percentWords.MatchString(folded) || strings.Contains(text, "%"):
		return data.Percent
	case shareWords.MatchString(folded):
		return data.Share
	case rateWords.MatchString(folded):
		return data.OtherRate
	}

	return data.Count
}
