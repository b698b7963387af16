package source

import (
	"slices"

	"epicovda/data/source/internal/words"
)

// Subject is what a name says that numbers are about. A field is empty where the name does not say.
type Subject struct {
	Disease string // its usual name, such as "flu"; empty too if there are several
	Event   Event
}

// Event is what happens to those who are counted.
type Event string

// The events.
const (
	Cases      Event = "cases"
	Visits     Event = "visits"
	Admissions Event = "admissions"
	Deaths     Event = "deaths"
)

// visitWords stand for seeing a doctor, or an emergency department.
var visitWords = []string{"visit", "visits", "consultation", "consultations", "attendances", "encounters"}

// SubjectOf reads the name of a column, a file or a hub's target, in the words that the reader knows.
func SubjectOf(name string) Subject {
	var (
		diseases []string
		found    = map[words.Quantity]bool{}
	)

	all := words.Of(name)
	for _, word := range all {
		meaning := words.MeaningOf(word)
		if meaning.Disease != "" && !slices.Contains(diseases, meaning.Disease) {
			diseases = append(diseases, meaning.Disease)
		}

		// The reader takes these two for cases, for want of better, but any event has an incidence and is reported.
		if word != "incidence" && word != "reported" {
			found[meaning.Quantity] = true
		}
	}

	var s Subject
	if len(diseases) == 1 {
		s.Disease = diseases[0]
	}

	switch {
	case found[words.Deaths]:
		s.Event = Deaths
	case found[words.Admissions]:
		s.Event = Admissions
	case slices.ContainsFunc(all, func(word string) bool { return slices.Contains(visitWords, word) }):
		s.Event = Visits
	case found[words.Cases], found[words.Confirmed], found[words.Positives]:
		s.Event = Cases
	}

	return s
}
