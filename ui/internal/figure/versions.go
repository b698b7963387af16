package figure

import (
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

// WithBasis starts a page's title with "real time" or "revised", if the data has versions.
func (s Scene) WithBasis(p Page) Page {
	if basis := s.Basis(); basis != study.OneVersion {
		p.Title = titleOf(string(basis), p.Title)
	}
	return p
}

// reportsAround returns the layers of the reports beside a forecast.
// In real time they are the values that it saw, and the latest ones wherever those are new or differ.
func (s Scene) reportsAround(f *model.Detail, scale string, from, to data.Date) []Layer {
	if f.Known.Day == 0 {
		return ReportedPoints(f.Location, s.Measure, scale, from, to, f.Schedule)
	}

	then := pointsOf(f.Known.Location, s.Measure, scale, from, f.Date, f.Ends[0])
	known := Layer{Kind: Points, Name: "known then", Glyph: '•'}
	for _, p := range then {
		if p.reason == 0 {
			known.Add(day(p.date), p.value)
		}
	}

	latest := Layer{Kind: Points, Name: "latest", Glyph: '∘'}
	incomplete := slices.Clone(then)
	for _, p := range pointsOf(f.Location, s.Measure, scale, from, to, f.Ends[0]) {
		if p.reason == 0 && !slices.Contains(then, p) {
			latest.Add(day(p.date), p.value)
		}
		if p.date > f.Date {
			incomplete = append(incomplete, p)
		}
	}

	// Where both fall in one cell, the value that the forecast saw lies on top.
	return append([]Layer{latest, known}, gapLayers(incomplete)...)
}

// sayWhatWasKnown gives the cut-off of a forecast in real time, and what has become of the last week that it saw.
func (s Scene) sayWhatWasKnown(page *Page, f *model.Detail) {
	if f.Known.Day == 0 || f.Known.Missing != "" {
		return
	}
	text := "Real time to " + f.Known.Day.Format(shortDate)

	target := targetOn(weeklyScale, f.Location, s.Measure)
	then, wasKnown := f.Known.Location.Observed(target, f.Date)
	now, isKnown := f.Location.Observed(target, f.Date)

	spell := InFull(s.Snapshot().Unit())
	if wasKnown && isKnown && spell(then) != spell(now) {
		text += fmt.Sprintf(": last week %s, now %s", spell(then), spell(now))
	}
	page.Say(Muted, text+".")
}
