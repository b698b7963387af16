package cli

import (
	"epicovda/model"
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

// versionLine says which version of the data a fit saw. It is "" for data with one.
func versionLine(s *study.Study, known model.Known) string {
	switch {
	case known.Day != 0:
		return "The data is as it stood on " + known.Day.String() + "."
	case s.Basis() != study.OneVersion:
		return "The data is as last revised."
	}
	return ""
}

func addVersion(text *sheet, s *study.Study, known model.Known) {
	if line := versionLine(s, known); line != "" {
		text.say(figure.Plain, line)
	}
}

func (a *app) noteVersion(s *study.Study, known model.Known) {
	if line := versionLine(s, known); line != "" {
		a.note(line)
	}
}
