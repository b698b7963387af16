package study

import (
	"epicovda/data"
	"epicovda/model"
)

// Misses says why forecasts that come in parts lack an outlook. Its zero is ready for use.
type Misses struct {
	lastReason [data.Deaths + 1]string // by data.Measure
	hasOutlook [data.Deaths + 1]bool
}

// Add takes further forecasts.
func (m *Misses) Add(forecasts []model.Forecast) {
	for i := range forecasts {
		for measure := range forecasts[i].Outlooks {
			m.lastReason[measure] = forecasts[i].Outlooks[measure].Missing
			m.hasOutlook[measure] = m.hasOutlook[measure] || m.lastReason[measure] == ""
		}
	}
}

// WhyNone gives the last forecast's reason if none has an outlook of a measure, and otherwise "".
func (m *Misses) WhyNone(measure data.Measure) string {
	if m.hasOutlook[measure] {
		return ""
	}
	return m.lastReason[measure]
}
