package backtest_test

import (
	"math"

	"epicovda/data"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

var (
	sunday = data.NewDate(2024, 1, 7)
	here   = &data.Location{Code: "here"}

	// none stands for a week without a score.
	none = math.NaN()
)

// reports returns a series that starts at 0 on a date, and then adds each count after a gap of some days.
func reports(first, gap data.Date, counts ...float64) data.Series {
	s := data.Series{Dates: []data.Date{first}, Totals: []float64{0}}
	for i, count := range counts {
		s.Dates = append(s.Dates, s.Dates[i]+gap)
		s.Totals = append(s.Totals, s.Totals[i]+count)
	}

	return s
}

// steady returns daily reports from sunday to some days later, whose total on day d is start + d·perDay.
func steady(days int, start, perDay float64) data.Series {
	var s data.Series
	for day := range days + 1 {
		s.Dates = append(s.Dates, sunday+data.Date(day))
		s.Totals = append(s.Totals, start+perDay*float64(day))
	}

	return s
}

// snapshotOf holds exactly these locations, with no nation added. Their codes must be in order.
func snapshotOf(locations ...data.Location) *data.Snapshot {
	return &data.Snapshot{Name: "test", Locations: locations}
}

// onePlace returns a snapshot of the location x.
func onePlace(population float64, cases data.Series) *data.Snapshot {
	return snapshotOf(data.Location{Code: "x", Population: population, Cases: cases})
}

// scored returns the score of a forecast of total cases, made some weeks after sunday.
func scored(week, horizon int, wis float64) backtest.Scored {
	date := sunday + data.Date(7*week)

	return backtest.Scored{
		Location: here,
		Date:     date,
		End:      date + data.Date(7*horizon-1),
		Horizon:  horizon,
		Score:    score.Score{WIS: score.Parts{Dispersion: wis}},
	}
}

// weekly returns a model with one WIS a week.
func weekly(name string, values ...float64) *backtest.Scores {
	scores := &backtest.Scores{Model: name}
	for week, wis := range values {
		if !math.IsNaN(wis) {
			scores.Rows = append(scores.Rows, scored(week, 1, wis))
		}
	}

	return scores
}

func of(scores backtest.Scores, target data.Target, horizons ...int) score.Summary {
	return scores.Summary(backtest.Filter{Target: target, Horizons: horizons})
}
