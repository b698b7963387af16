package assemble

import (
	"strings"

	"epicovda/data"
)

// topicOf returns the words in which a sheet says what its cases are. An export calls anything cases, so it has none.
func topicOf(s *Sheet) string {
	if s.Publisher.IsExport {
		return ""
	}

	return strings.Join(strings.Fields(s.Disease+" "+s.Label+" "+s.Measures[data.Cases].Name), " ")
}
