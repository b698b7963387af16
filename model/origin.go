package model

import (
	"epicovda/data"
	"epicovda/model/internal/step/report"
)

// origin is where a run of the method starts: a location on a schedule.
// A part may be needed both on its own schedule and on the nation's.
type origin struct {
	location *data.Location
	schedule Schedule // its date is the last that the method reads
	skipped  int      // the days from that date to the forecast's own, which are forecast too
}

// originOf returns the origin of a forecast that is asked for on a date.
// With skip_last the method starts earlier, and runs on to the same weeks.
func (e *epiCovDA) originOf(l *data.Location, date data.Date) origin {
	asked := ScheduleOf(l, date)
	o := origin{location: l, schedule: asked}
	if e.settings.Fit.SkipLast == 0 {
		return o
	}

	// Starting earlier must not revive a place that has long been silent.
	known := l.Series(l.Lead(date)).Until(date).Bridged()
	if known.Len() == 0 || report.IsStale(known, date) {
		return o
	}

	start := l.LastReport(asked.Date) - data.Date(e.settings.Fit.SkipLast)
	kept := l.Series(l.Lead(date)).Until(start).Bridged().Informative()
	if kept.Spacing() > 1 {
		start = kept.Last()
	}

	o.schedule.Date = start
	o.skipped = int(asked.Date - start)

	return o
}

// asked returns the schedule of the forecast itself.
func (o origin) asked() Schedule {
	return Schedule{Date: o.schedule.Date + data.Date(o.skipped), Ends: o.schedule.Ends}
}
