package cli

import (
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// addBasis says in text for a person whether the forecasts are in real time, if the data has versions.
func addBasis(text *sheet, s *study.Study) {
	if line := s.Basis().Line(); line != "" {
		text.say(figure.Muted, line)
	}
}

// noteBasis says the same beside a result whose format has no room for it.
func (a *app) noteBasis(s *study.Study) {
	if line := s.Basis().Line(); line != "" {
		a.note(line)
	}
}
