// Package model is EpiCovDA (Biegel and Lega): it fits ICC curves to a
// location's recent counts and turns them into probabilistic forecasts of cases
// and deaths. It does no I/O.
//
// A forecast reads nothing dated after its forecast date, and depends only on
// the data and the [Settings], not on the number of cores or on what else is forecast.
package model

import (
	"time"

	"epicovda/data"
)

// Horizons is the number of weeks ahead that a forecast covers.
const Horizons = 4

// Quantiles holds a value for each of [Levels].
type Quantiles [23]float64

// Indexes into Quantiles.
const (
	Low95  = 1
	Low50  = 6
	Median = 11
	High50 = 16
	High95 = 21
)

var levels = Quantiles{0.01, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9, 0.95, 0.975, 0.99}

// Levels returns the forecast hubs' 23 quantile levels.
func Levels() Quantiles { return levels }

// Schedule is when a forecast is made and when its weeks end.
type Schedule struct {
	Date data.Date
	Ends [Horizons]data.Date
}

// ScheduleOf returns the schedule of a forecast asked for on a date.
//
// With daily reports the weeks end on Saturdays, by the hubs' rule: from a
// Sunday or Monday the first is the current week, and from other days the next.
// With sparser reports the forecast is dated at the last one, and its weeks follow that.
func ScheduleOf(l *data.Location, date data.Date) Schedule {
	first := (date + 5).Next(time.Saturday)
	if known := l.Series(l.Lead(date)).Until(date); known.Spacing() > 1 && !isStale(known, date) {
		date = known.Last()
		first = date + 7
	}
	return Schedule{date, [Horizons]data.Date{first, first + 7, first + 14, first + 21}}
}

// lead returns the days from the forecast date to the end of a week, counted from 0.
func (s Schedule) lead(week int) int { return int(s.Ends[week] - s.Date) }

// Forecast is one location's forecast from one date.
type Forecast struct {
	Location *data.Location
	Schedule
	Outlooks [2]Outlook // by data.Measure
}

// Outlook is the forecast of one measure, in whole counts.
type Outlook struct {
	Missing    string  // why there is no forecast; empty if there is one
	Total      float64 // cumulative count on the forecast date
	Weekly     [Horizons]Quantiles
	Cumulative [Horizons]Quantiles

	// Only [Forecaster.Explain] fills these in, from the day after the forecast date on.
	Daily, Running []Quantiles

	observed float64 // the part of the first week that is already reported
}

// Predictions returns a prediction for each target and week that has a
// forecast. They share memory with f, and must not be changed.
func (f *Forecast) Predictions() []data.Prediction {
	return f.appendPredictions(make([]data.Prediction, 0, 4*Horizons)) // once this is inlined, they can stay on the stack
}

func (f *Forecast) appendPredictions(predictions []data.Prediction) []data.Prediction {
	for m := range f.Outlooks {
		outlook := &f.Outlooks[m]
		for i, weeks := range [...]*[Horizons]Quantiles{&outlook.Cumulative, &outlook.Weekly} {
			for week := 0; week < Horizons && outlook.Missing == ""; week++ {
				predictions = append(predictions, data.Prediction{
					Location: f.Location.Code, Date: f.Date, Target: data.TargetOf(data.Measure(m), i == 0),
					Horizon: week + 1, End: f.Ends[week], Levels: levels[:], Values: weeks[week][:],
				})
			}
		}
	}
	return predictions
}
