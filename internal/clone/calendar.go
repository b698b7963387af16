package clone

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/internal/safe"
	"epicovda/internal/scan"
)

// calendar says what weeks a round is about, in days from the round's date.
type calendar struct {
	toHorizonZero data.Date // to the end of the week at horizon 0
	toLastWeek    data.Date // to the end of the last week that is published in time for the round
}

// End returns the last day of the week at a horizon of a round.
func (c calendar) End(round data.Date, horizon int) data.Date {
	return round + c.toHorizonZero + data.Date(daysPerWeek*horizon)
}

// Horizon is the inverse of End. It is false if no week of the round ends on that day.
func (c calendar) Horizon(round, end data.Date) (horizon int, found bool) {
	days := int(end - c.End(round, 0))

	return days / daysPerWeek, days%daysPerWeek == 0
}

// LastWeek returns the end of the last week that a round's forecasts can know. They are dated on it.
func (c calendar) LastWeek(round data.Date) data.Date { return round + c.toLastWeek }

// RoundAfter is the inverse of LastWeek.
func (c calendar) RoundAfter(lastWeek data.Date) data.Date { return lastWeek - c.toLastWeek }

// usualDelay is the days from a week's end to its publication, where nothing tells: from Saturday to Wednesday.
const usualDelay = 4

// findCalendar goes by the hub's own files, since tasks.json lists the dates and horizons but does not pair them.
func (c *Contest) findCalendar() error {
	_, lastObserved := c.Observed.Span()
	latest := c.Rounds[len(c.Rounds)-1]
	example := c.exampleOfOwnFiles()

	c.toHorizonZero = example.toHorizonZero
	_, endsAWeek := c.Horizon(latest.Date, lastObserved)
	if !endsAWeek && (example.path == "" || example.hasEnds) {
		return c.errWeeksDiffer(example, lastObserved)
	}

	delay, hasVersions := publicationDelay(c.Observed)
	deadline := deadlineOf(latest)
	c.toLastWeek = (deadline - delay - (daysPerWeek - 1)).Next(lastObserved.Weekday()) - latest.Date

	ofBaseline := c.End(0, example.firstUncertain-1)
	switch {
	case !endsAWeek:
		c.toHorizonZero = c.toLastWeek - data.Date(daysPerWeek*(example.firstUncertain-1))
		c.doubt("the forecast files have no dates, so horizon %d is taken for the first week after the data", example.firstUncertain)
	case !example.isOfBaseline:
	case !hasVersions:
		c.toLastWeek = ofBaseline
	case ofBaseline > c.toLastWeek && ofBaseline+delay < 0:
		c.toLastWeek = ofBaseline
		c.doubt("a week's version is dated after the deadline, but the baseline's horizons suggest that the teams had it")
	}

	// Without a deadline of its own a hub has the usual weekday, in the week in which its data comes.
	days := deadline - c.LastWeek(latest.Date)
	if deadline != latest.Due {
		days = delay/daysPerWeek*daysPerWeek + usualDelay
	}
	c.Observed.DaysToDeadline = int(max(days, delay, 1))

	return nil
}

// deadlineOf returns a round's last day. One that is a week or more after the round is only a leave to submit late.
func deadlineOf(r *Round) data.Date {
	if r.Due == 0 || r.Due >= r.Date+daysPerWeek {
		return r.Date - 1
	}

	return r.Due
}

func (c *Contest) doubt(format string, values ...any) {
	c.Observed.Doubts = append(c.Observed.Doubts, safe.Text(fmt.Sprintf(format, values...)))
}

func (c *Contest) errWeeksDiffer(e example, lastObserved data.Date) error {
	latest := c.Rounds[len(c.Rounds)-1].Date
	if e.path == "" {
		return fmt.Errorf("the rounds of %s fall on %ss and its weeks end on %ss, and no forecast of %q shows "+
			"which week a horizon means; pull the hub's own forecasts into %s",
			c.Hub.Name, latest.Weekday(), lastObserved.Weekday(), safe.Text(c.Target.ID), c.Hub.OutputFolder())
	}

	return fmt.Errorf("the weeks of %s end on %ss, but the observations end on %ss; check --week-dates and --data",
		e.path, c.End(latest, 0).Weekday(), lastObserved.Weekday())
}

// publicationDelay returns the median days from the newest week of a version to that version, or else the usual ones.
func publicationDelay(observed *data.Snapshot) (days data.Date, isKnown bool) {
	newest := map[data.Date]data.Date{} // by version

	for _, l := range observed.All() {
		history := cmp.Or(l.Cases.History, l.Deaths.History)
		for i := 0; history != nil && i < history.Len(); i++ {
			if o := history.At(i); o.Published != 0 && o.HasValue() {
				newest[o.Published] = max(newest[o.Published], o.Date)
			}
		}
	}

	// A version that only revises says nothing of how soon a week comes out.
	var delays []data.Date
	var reached data.Date
	for _, version := range slices.Sorted(maps.Keys(newest)) {
		if newest[version] > reached {
			reached = newest[version]
			delays = append(delays, max(version-reached, 0))
		}
	}
	if len(delays) < 2 {
		return usualDelay, false
	}
	slices.Sort(delays)

	return delays[(len(delays)-1)/2], true
}

// example is what one forecast file shows of the calendar. Without one, horizon 0 is taken to end on the round's date.
type example struct {
	path          string
	hasEnds       bool
	toHorizonZero data.Date

	// A flat baseline has no spread in a week that is already observed.
	isOfBaseline   bool
	firstUncertain int
}

func (c *Contest) exampleOfOwnFiles() example {
	const filesPerModel = 3 // its latest may be broken, or of other targets

	own := c.Hub.Baseline(c.Models)
	for _, model := range c.Hub.OwnFirst(c.Models) {
		for _, file := range slices.Backward(model.Files[max(0, len(model.Files)-filesPerModel):]) {
			if e, found := c.exampleIn(file); found {
				e.isOfBaseline = model.Name == own
				return e
			}
		}
	}

	return example{}
}

func (c *Contest) exampleIn(file File) (e example, found bool) {
	round, err := c.Round(file.Round)
	if err != nil {
		return e, false
	}
	rows, err := scan.Open(file.Path)
	if err != nil {
		return e, false
	}
	defer rows.Close()

	columns, err := c.columnsIn(rows.Header, round)
	if err != nil || columns.horizon < 0 {
		return e, false
	}

	type forecast struct {
		place   string
		horizon int
	}
	firstValues := map[forecast]string{}

	for rows.Next() {
		cells := rows.Cells()
		if len(cells) != len(rows.Header) || !columns.wanted.match(cells) {
			continue
		}
		horizon, err := strconv.Atoi(string(cells[columns.horizon]))
		if err != nil {
			continue
		}

		key := forecast{place: string(cellAt(cells, columns.location)), horizon: horizon}
		value := string(cells[columns.value])
		firstValues[key] = cmp.Or(firstValues[key], value)
		if value == firstValues[key] || (found && horizon >= e.firstUncertain) {
			continue
		}

		e = example{path: file.Path, firstUncertain: horizon}
		if end, err := data.ParseDate(string(cellAt(cells, columns.end))); err == nil {
			e.hasEnds = true
			e.toHorizonZero = end - data.Date(daysPerWeek*horizon) - file.Round
		}
		found = true
	}

	return e, found
}
