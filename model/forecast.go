// Package model is EpiCovDA (Biegel and Lega): it fits ICC curves to a
// location's recent counts and turns them into probabilistic forecasts of cases
// and deaths. It does no I/O.
//
// A forecast reads nothing dated after its forecast date, and depends only on
// the data and the [Settings], not on the number of cores or on what else is forecast.
//
// To read the method, start in epicovda.go. Its steps are the packages under internal/step.
package model

import (
	"time"

	"epicovda/data"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/quantile"
	"epicovda/model/internal/step/report"
)

// Horizons is the number of weeks ahead that a forecast covers.
const Horizons = 4

// measures is the length of an array that is indexed by [data.Measure]: cases, then deaths.
const measures = 2

// Quantiles holds a value for each of [Levels].
type Quantiles [23]float64

// Indexes into Quantiles.
const (
	Low95  = 1
	Low50  = 6
	Median = quantile.Median
	High50 = 16
	High95 = quantile.High95
)

// Levels returns the forecast hubs' 23 quantile levels.
func Levels() Quantiles { return quantile.Levels }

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
// A hidden count is a report too.
func ScheduleOf(l *data.Location, date data.Date) Schedule {
	const mondayToSaturday = 5

	known := l.Series(l.Lead(date)).Until(date).Bridged()
	if known.Spacing() > 1 && !report.IsStale(known, date) {
		return weeksFrom(known.Last(), known.Last()+daily.Week)
	}

	return weeksFrom(date, (date + mondayToSaturday).Next(time.Saturday))
}

func weeksFrom(date, firstEnd data.Date) Schedule {
	s := Schedule{Date: date}
	for week := range s.Ends {
		s.Ends[week] = firstEnd + data.Date(week*daily.Week)
	}

	return s
}

// daysToEnds returns the days from the forecast date to the end of each week.
func (s Schedule) daysToEnds() []int {
	days := make([]int, Horizons)
	for week, end := range s.Ends {
		days[week] = int(end - s.Date)
	}

	return days
}

// days returns how many days the forecast covers.
func (s Schedule) days() int { return int(s.Ends[Horizons-1] - s.Date) }

// Forecast is one location's forecast from one date.
type Forecast struct {
	Location *data.Location
	Schedule
	Outlooks [measures]Outlook // by data.Measure
}

// Outlook is the forecast of one measure, in whole counts.
//
// That of a rate has only Weekly, the mean over each week's days, and Daily.
// They are in the rate's own unit, unrounded and within its bounds.
type Outlook struct {
	Missing    string  // why there is no forecast; empty if there is one
	Total      float64 // cumulative count on the forecast date; with skip_last, the median forecast of it
	Weekly     [Horizons]Quantiles
	Cumulative [Horizons]Quantiles

	// Only [Forecaster.Explain] fills these in, from the day after the forecast date on.
	Daily, Running []Quantiles
}

// Predictions returns a prediction for each target and week that has a
// forecast. They share memory with f, and must not be changed.
func (f *Forecast) Predictions() []data.Prediction {
	const targets = 2 * len(f.Outlooks)

	// This function is small enough to be inlined, so the predictions can stay on the caller's stack.
	return f.appendPredictions(make([]data.Prediction, 0, targets*Horizons))
}

func (f *Forecast) appendPredictions(predictions []data.Prediction) []data.Prediction {
	add := func(target data.Target, weeks *[Horizons]Quantiles) {
		for week := range weeks {
			predictions = append(predictions, data.Prediction{
				Location: f.Location.Code,
				Date:     f.Date,
				Target:   target,
				Horizon:  week + 1,
				End:      f.Ends[week],
				Levels:   quantile.Levels[:],
				Values:   weeks[week][:],
			})
		}
	}

	for m := range f.Outlooks {
		outlook := &f.Outlooks[m]
		if outlook.Missing != "" {
			continue
		}

		if f.Location.Series(data.Measure(m)).Unit.IsRate() {
			add(data.Rate, &outlook.Weekly)
		} else {
			add(data.TargetOf(data.Measure(m), true), &outlook.Cumulative)
			add(data.TargetOf(data.Measure(m), false), &outlook.Weekly)
		}
	}

	return predictions
}
