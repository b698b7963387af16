package study

import (
	"slices"

	"epicovda/data"
	"epicovda/model"
)

// EndWarnings returns what is wrong with the last reports that a forecast from a date reads.
func (s *Study) EndWarnings(known model.Known, date data.Date) []data.Oddity {
	return known.Snapshot.EndWarningsSkipping(known.Location, date, s.Settings.Fit.SkipLast)
}

// OtherOddities returns what else is odd in the reports up to the study's date, oldest first.
func (s *Study) OtherOddities(known model.Known) []data.Oddity {
	return known.Snapshot.OtherOddities(known.Location, s.Date)
}

// BearingOn returns the oddities that matter to a measure. Those of cases do to deaths, which are forecast from them.
func BearingOn(m data.Measure, oddities []data.Oddity) []data.Oddity {
	isBeside := func(o data.Oddity) bool { return o.Measure == data.Deaths && m != data.Deaths }
	return slices.DeleteFunc(slices.Clone(oddities), isBeside)
}
