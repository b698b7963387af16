package table

import (
	"cmp"
	"fmt"
)

// numberedWeek is a cell's year and week.
type numberedWeek struct{ year, week int }

// readWeeks dates the cells that hold numbered weeks, each on the last day of its week.
// With an error it returns the cell at fault.
func (r *dateReader) readWeeks() (cell int, err error) {
	present := map[numberedWeek]bool{}
	for _, i := range r.weeks {
		present[numberedWeek{r.spellings[i].year, r.spellings[i].week}] = true
	}
	for _, i := range r.weeks {
		s := &r.spellings[i]
		s.year = yearOfWeek(numberedWeek{s.year, s.week}, present)
	}

	shown := r.systemShownByWeek53()
	for _, i := range r.weeks {
		s := r.spellings[i]
		known := cmp.Or(r.options.Weeks, s.weekSystem, shown, r.options.LikelyWeeks)
		system := cmp.Or(known, isoWeeks)

		if s.week == lastWeek && !hasWeek53(s.year, system) {
			if !hasWeek53(s.year-1, system) {
				return i, noWeek53(s.year, system)
			}
			s.year--
		}
		r.dates[i] = weekEnd(s.year, s.week, system)

		r.how.Weeks = true
		r.how.AssumedISO = known == "" && !s.likeISO
		r.how.Words = "ISO weeks, each dated on its Sunday"
		if system == mmwrWeeks {
			r.how.Words = "MMWR weeks, each dated on its Saturday"
		}
	}

	return 0, nil
}

// yearOfWeek mends a week at the turn of the year that carries the calendar year of one of its days.
// It then stands alone in that year, and is lacking in the other.
func yearOfWeek(w numberedWeek, present map[numberedWeek]bool) int {
	has := func(year, week int) bool { return present[numberedWeek{year, week}] }

	switch {
	case w.week == lastWeek && !has(w.year, w.week-1) && has(w.year-1, w.week-1):
		return w.year - 1
	case w.week == lastWeek && !has(w.year, w.week-1) && has(w.year, 1) && !has(w.year+1, 1):
		return w.year - 1
	case w.week == lastWeek-1 && !has(w.year, w.week-1) && has(w.year-1, w.week-1) && !has(w.year-1, w.week):
		return w.year - 1
	case w.week == 1 && !has(w.year, 2) && has(w.year+1, 2) && !has(w.year+1, 1):
		return w.year + 1
	}
	return w.year
}

// systemShownByWeek53 returns the only system that has all the weeks 53 of the cells, or "".
func (r *dateReader) systemShownByWeek53() string {
	misfits := map[string]int{}
	for _, i := range r.weeks {
		s := r.spellings[i]
		if s.week != lastWeek {
			continue
		}

		// A year that has no such week in either system is that of the week's last day.
		if !hasWeek53(s.year, isoWeeks) && !hasWeek53(s.year, mmwrWeeks) {
			s.year--
		}
		for _, system := range []string{isoWeeks, mmwrWeeks} {
			if !hasWeek53(s.year, system) {
				misfits[system]++
			}
		}
	}

	switch {
	case misfits[isoWeeks] > 0 && misfits[mmwrWeeks] == 0:
		return mmwrWeeks
	case misfits[mmwrWeeks] > 0 && misfits[isoWeeks] == 0:
		return isoWeeks
	}
	return ""
}

func hasWeek53(year int, system string) bool {
	return weekEnd(year, lastWeek, system) != weekEnd(year+1, 1, system)
}

func noWeek53(year int, system string) error {
	for _, other := range []string{isoWeeks, mmwrWeeks} {
		if hasWeek53(year, other) || hasWeek53(year-1, other) {
			cause := fmt.Sprintf("%d has no %s week 53", year, system)
			return &AmbiguityError{Cause: cause, Flag: "weeks", Choices: []string{other}}
		}
	}

	return fmt.Errorf("%d has no week 53; correct the year or the week", year)
}
