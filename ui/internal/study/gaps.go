package study

import (
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
)

// GapCounts are the numbers of periods without a whole value, by reason.
type GapCounts struct {
	Unreported int `json:"unreported"`
	Hidden     int `json:"hidden"`
	Partial    int `json:"partial"`
}

// CountGaps counts the gaps of some locations, in cases and deaths together.
func CountGaps(locations ...*data.Location) (counts GapCounts) {
	for _, l := range locations {
		for _, gap := range slices.Concat(l.Cases.Gaps, l.Deaths.Gaps) {
			counts.add(gap.Reason)
		}
	}
	return counts
}

// CountGapsBetween counts a location's gaps after one date and up to another.
func CountGapsBetween(l *data.Location, after, until data.Date) (counts GapCounts) {
	for _, gap := range slices.Concat(l.Cases.Gaps, l.Deaths.Gaps) {
		if gap.Date > after && gap.Date <= until {
			counts.add(gap.Reason)
		}
	}
	return counts
}

func (c *GapCounts) add(reason data.Reason) {
	switch reason {
	case data.Unreported:
		c.Unreported++
	case data.Hidden:
		c.Hidden++
	case data.Partial:
		c.Partial++
	}
}

// CountAllGaps counts the source's own gaps. Those of an added nation would count them a second time.
func CountAllGaps(s *data.Snapshot) GapCounts {
	isAdded := func(l *data.Location) bool { return l.Role == data.Added }
	return CountGaps(slices.DeleteFunc(s.All(), isAdded)...)
}

// String lists the counts above 0, as in "3 unreported, 1 hidden", or says "none".
func (c GapCounts) String() string {
	var words []string
	add := func(count int, reason data.Reason) {
		if count > 0 {
			words = append(words, fmt.Sprintf("%d %s", count, reason))
		}
	}
	add(c.Unreported, data.Unreported)
	add(c.Hidden, data.Hidden)
	add(c.Partial, data.Partial)

	if words == nil {
		return "none"
	}
	return strings.Join(words, ", ")
}
