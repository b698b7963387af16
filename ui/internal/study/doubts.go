package study

import (
	"slices"
	"strings"

	"epicovda/data"
)

// Doubts returns the reader's guesses that could be wrong: about the data, the truth, and what is set beside them.
func (s *Study) Doubts() []string { return append(DoubtsOf(s.Snapshot(), s.Truth), s.MatchDoubts...) }

// DoubtsOf is [Study.Doubts] for data, and for other data that may be nil. The other's start with its name.
func DoubtsOf(own, other *data.Snapshot) []string {
	doubts := slices.Clone(own.Doubts)
	if other == nil {
		return doubts
	}

	for _, doubt := range other.Doubts {
		doubts = append(doubts, other.Name+": "+doubt)
	}
	return doubts
}

// DoubtLine joins doubts into the line that stands beside a result. It is "" if there are none.
func DoubtLine(doubts []string) string {
	if len(doubts) == 0 {
		return ""
	}
	return "In doubt: " + strings.Join(doubts, "; ") + "."
}
