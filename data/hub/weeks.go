package hub

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"epicovda/data"
	"epicovda/data/internal/table"
)

const daysPerWeek = 7

// week is when a row's forecast was made, and the week that it is about.
type week struct {
	date, end data.Date
	ahead     int // from 1; less for a week before the round's first
}

// weeksAhead returns the weeks from one day to another, rounded up.
func weeksAhead(date, end data.Date) int { return int(end-date+daysPerWeek-1) / daysPerWeek }

// readWeeks returns the week of each row.
func readWeeks(t *table.Table, c columns, numbers table.Numbers, dateOrder string) ([]week, error) {
	weeks, err := readDates(t, c, dateOrder)
	if err != nil {
		return nil, err
	}

	calendar := roundCalendar{hasOrigin: c.start() == c.origin}
	for row, w := range weeks {
		horizon, isStated := statedHorizon(numbers, c, row)

		switch {
		case c.date >= 0 && w.end <= w.date:
			err = fmt.Errorf("the target ends on %s, which is not after the forecast of %s; "+
				"correct the dates, or pass --date-order", w.end, w.date)
		case c.date >= 0:
			weeks[row].ahead = cmp.Or(horizon, weeksAhead(w.date, w.end))
		case isStated:
			weeks[row], err = calendar.week(w.date, horizon, w.end)
		default:
			weeks[row].date -= daysPerWeek // a round is named after the end of its first week
			weeks[row].ahead = weeksAhead(weeks[row].date, w.end)
		}
		if err != nil {
			return nil, t.At(row, err)
		}
	}
	return weeks, nil
}

// statedHorizon returns the number in a row's column of horizons, if it has one.
func statedHorizon(numbers table.Numbers, c columns, row int) (horizon int, isStated bool) {
	if c.horizon < 0 {
		return 0, false
	}

	stated, err := numbers.At(row, c.horizon)
	if err != nil || !(stated >= 0 && stated <= math.MaxInt16) {
		return 0, false
	}
	return int(stated), true
}

// roundCalendar finds out from a hubverse file's rows what week each horizon means, and holds them all to that.
type roundCalendar struct {
	hasOrigin bool // the round is an origin_date

	isSet         bool
	toHorizonZero data.Date // days from the round to the end of the week at horizon 0
}

// week returns a row's week, and dates its forecast on the day before the round's first week.
// That week is at horizon 0, except that from an origin_date after its end, the horizons count from 1.
func (r *roundCalendar) week(round data.Date, horizon int, end data.Date) (week, error) {
	toHorizonZero := end - data.Date(daysPerWeek*horizon) - round

	// Horizon 1 may end some days before an origin_date, which is then a deadline.
	weeksBack := data.Date(1)
	if r.hasOrigin {
		weeksBack = 2
	}

	if !r.isSet && toHorizonZero > -weeksBack*daysPerWeek && toHorizonZero < daysPerWeek {
		r.toHorizonZero = toHorizonZero
	}
	r.isSet = true

	if toHorizonZero != r.toHorizonZero {
		return week{}, fmt.Errorf("horizon %d of the round of %s ends on %s, but target_end_date is %s; "+
			"correct the date or the horizon, which counts weeks",
			horizon, round, end-toHorizonZero+r.toHorizonZero, end)
	}

	ahead := horizon + 1
	if r.hasOrigin && toHorizonZero < 0 {
		ahead = horizon
	}
	return week{date: end - data.Date(daysPerWeek*ahead), end: end, ahead: ahead}, nil
}

// isMisdated tells whether a week ends too early or too late for a legacy target's N. From a Sunday or a Monday
// that is the Nth Saturday, and from later days the one after it.
func isMisdated(w week, horizon int) bool {
	const tuesdayToSaturday = 4 // days

	days := int(w.end - w.date)
	return days <= daysPerWeek*(horizon-1) || days > daysPerWeek*horizon+tuesdayToSaturday
}

// readDates returns each row's two dates as they are written. It reads
// both columns as one, since a file's single forecast date may not show its order.
func readDates(t *table.Table, c columns, order string) ([]week, error) {
	from := t.Factor(c.start())
	to := t.Factor(c.end)
	cells := slices.Concat(from.Values, to.Values)
	rows := slices.Concat(from.FirstRow, to.FirstRow)

	distinct, _, err := t.Dates(cells, func(i int) int { return rows[i] }, table.DateOptions{Order: order})
	if err != nil {
		return nil, err
	}
	if i := slices.Index(distinct, 0); i >= 0 {
		return nil, t.At(rows[i], errors.New("a date is missing; write it as YYYY-MM-DD"))
	}

	fromDates, toDates := distinct[:len(from.Values)], distinct[len(from.Values):]
	weeks := make([]week, t.Len())
	for row := range weeks {
		weeks[row] = week{date: fromDates[from.Codes[row]], end: toDates[to.Codes[row]]}
	}
	return weeks, nil
}
