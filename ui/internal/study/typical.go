package study

import "epicovda/data"

// example names one forecast.
type example struct {
	place string
	date  data.Date
}

// The typical forecasts. Those of weekly cases in the default backtest are ranked by their log WIS, and by their
// WIS over the baseline's; of the places' forecasts in the middle fifth of both rankings, these had the most cases
// in the week before. Ranking them at each start would hold the first screen up for a backtest, so a test does it.
var (
	typicalOfSample = example{"Juniper Flats", data.NewDate(2031, 6, 22)}
	typicalOfPaper  = example{"GA", data.NewDate(2020, 7, 5)}
)

// TurnToTypical turns to a forecast that did neither well nor badly, on the sample and on the paper's data.
// Other data stays on its latest forecast. It is for the explorer: commands keep the place and date of New.
func (s *Study) TurnToTypical() {
	snapshot := s.Snapshot()

	var typical example
	switch {
	case snapshot.Simulated:
		typical = typicalOfSample
	case isPaperData(snapshot):
		typical = typicalOfPaper
	default:
		return
	}

	if place := snapshot.Lookup(typical.place); place != nil {
		s.Location, s.Date = place, typical.date
	}
}
