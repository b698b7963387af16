package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"epicovda/data"
	"epicovda/internal/safe"
)

// spelling is a date as far as its own text settles it.
type spelling struct {
	date data.Date // set when there is one reading

	// Otherwise it is numbers of the form 3/4/2020, or a week.
	dayFirst, monthFirst data.Date // 0 where that order gives no date
	shape                string    // the separator and the year's length
	year, week           int
	weeks                string // "iso" or "mmwr", where the text says so
}

var (
	timeOfDay    = regexp.MustCompile(`(?i)(,?\s+(at\s+)?|T|_)\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([ap]\.?m\.?)?\s*(Z|[A-Z]{3,4})?\s*([+-]\d\d(:?\d\d)?)?$`)
	yearThenWeek = regexp.MustCompile(`(?i)^(\d{4})[-/_ ]?(W|EW|SE|KW|S|wk|week)?[- ]?(\d{1,2})(?:-([1-7]))?$`)
	weekThenYear = regexp.MustCompile(`(?i)^(?:(?:MMWR|epi|ISO) ?)?(W|EW|SE|KW|S|wk|week|semana|semaine|woche|settimana) ?(\d{1,2})[-/_, ]+(\d{4})$`)
	wordOrNumber = regexp.MustCompile(`[a-z]+|[0-9]+`)
)

// monthNames lists each month in English, Spanish, French, German, Italian,
// Portuguese and Dutch. Any start of three letters or more names it.
var monthNames = [12]string{
	"january enero janvier januar gennaio janeiro januari janner",
	"february febrero fevrier februar febbraio fevereiro februari",
	"march marzo mars marz maerz mrz marco maart mrt",
	"april abril avril aprile",
	"may mayo mai maggio maio mei",
	"june junio juin juni giugno junho",
	"july julio juillet juli luglio julho",
	"august agosto aout augustus",
	"september septiembre septembre settembre setembro",
	"october octubre octobre oktober ottobre outubro",
	"november noviembre novembre novembro",
	"december diciembre decembre dezember dicembre dezembro",
}

func monthNamed(word string) int {
	if len(word) < 3 {
		return 0
	}
	return 1 + slices.IndexFunc(monthNames[:], func(names string) bool { return strings.Contains(" "+names, " "+word) })
}

// calendarDate returns 0 for a day that does not exist.
func calendarDate(year, month, day int) data.Date {
	if year < 100 { // as POSIX reads two digits
		year += 1900
		if year < 1969 {
			year += 100
		}
	}
	if year < 1000 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31 {
		return 0
	}
	if date := data.NewDate(year, time.Month(month), day); day <= 28 || date.Time().Day() == day {
		return date
	}
	return 0
}

// IsDate tells whether a cell spells a date or a week. A bare number is no date, except as YYYYMMDD.
func IsDate(cell string) bool {
	_, ok := spell(cell, false)
	return ok
}

// IsSerialDate tells whether a cell could be a spreadsheet's number for a day from 1954 to 2064.
func IsSerialDate(cell string) bool {
	days, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return err == nil && days >= 20_000 && days < 60_000
}

// spell reads a date. With numeric set, bare numbers count too: spreadsheet
// serials, Unix times, and weeks as YYYYWW.
func spell(cell string, numeric bool) (s spelling, ok bool) {
	if len(cell) == 10 && cell[4] == '-' && cell[7] == '-' {
		year, _ := parseDigits(cell[:4])
		month, _ := parseDigits(cell[5:7])
		day, _ := parseDigits(cell[8:])
		if s.date = calendarDate(year, month, day); s.date != 0 && year >= 1000 {
			return s, true
		}
	}
	if len(cell) < 5 || len(cell) > 60 {
		return spelling{}, false
	}
	cell = strings.TrimPrefix(cell, "'")
	if number, ok := parseDigits(strings.TrimSuffix(cell, ".0")); ok || IsSerialDate(cell) {
		if !ok {
			number, _ = parseDigits(cell[:5])
		}
		return spellNumber(number, numeric)
	}
	cell = timeOfDay.ReplaceAllString(cell, "")
	if s, ok := spellWeek(cell, numeric); ok {
		return s, true
	}
	return spellParts(cell)
}

func spellNumber(n int, numeric bool) (s spelling, ok bool) {
	switch {
	case n >= 1900_00_00 && n < 2100_00_00:
		s.date = calendarDate(n/10000, n/100%100, n%100)
	case !numeric:
	case n >= 20_000 && n < 60_000:
		s.date, s.shape = data.NewDate(1899, 12, 30)+data.Date(n), "serial"
	case n >= 1900_00 && n < 2100_00 && n%100 >= 1 && n%100 <= 53:
		return spelling{year: n / 100, week: n % 100}, true
	case n >= 1e9 && n < 4e9:
		s.date = data.NewDate(time.Unix(int64(n), 0).UTC().Date())
	case n >= 1e12 && n < 4e12:
		s.date = data.NewDate(time.UnixMilli(int64(n)).UTC().Date())
	}
	return s, s.date != 0
}

func spellWeek(cell string, numeric bool) (s spelling, ok bool) {
	var mark, weekday string
	if m := yearThenWeek.FindStringSubmatch(cell); m != nil && (m[2] != "" || (numeric && m[4] == "")) {
		s.year, _ = parseDigits(m[1])
		s.week, _ = parseDigits(m[3])
		mark, weekday = strings.ToUpper(m[2]), m[4]
	} else if m := weekThenYear.FindStringSubmatch(cell); m != nil {
		s.year, _ = parseDigits(m[3])
		s.week, _ = parseDigits(m[2])
		mark = strings.ToUpper(m[1])
	}
	if s.week < 1 || s.week > 53 || s.year < 1000 {
		return spelling{}, false
	}
	switch upper := strings.ToUpper(cell); {
	case weekday != "":
		s.date = weekEnd(s.year, s.week, "iso") - 7 + data.Date(weekday[0]-'0')
	case mark == "EW" || mark == "SE" || strings.HasPrefix(upper, "MMWR") || strings.HasPrefix(upper, "EPI"):
		s.weeks = "mmwr"
	case mark == "KW":
		s.weeks = "iso"
	}
	return s, true
}

// weekEnd returns the last day of a week: a Sunday for ISO weeks, a Saturday
// for MMWR weeks. In both, week 1 is the one that holds 4 January.
func weekEnd(year, week int, system string) data.Date {
	last := time.Sunday
	if system == "mmwr" {
		last = time.Saturday
	}
	return data.NewDate(year, time.January, 4).Next(last) + data.Date(7*(week-1))
}

// spellParts reads three numbers, or two and the name of a month.
func spellParts(cell string) (s spelling, ok bool) {
	var numbers, lengths []int
	month, strangers := 0, 0
	for _, part := range wordOrNumber.FindAllString(safe.Fold(cell), -1) {
		if number, ok := parseDigits(part); ok {
			numbers, lengths = append(numbers, number), append(lengths, len(part))
		} else if named := monthNamed(part); named > 0 {
			month = named // the last, since "mar" may be a Tuesday
		} else if len(part) > 2 {
			strangers++ // one may be the weekday
		}
	}
	switch {
	case strangers > 1:
	case month > 0 && len(numbers) == 2 && lengths[0] == 4:
		s.date = calendarDate(numbers[0], month, numbers[1])
	case month > 0 && len(numbers) == 2 && lengths[1]%2 == 0:
		s.date = calendarDate(numbers[1], month, numbers[0])
	case len(numbers) != 3:
	case lengths[0] == 4 && lengths[2] <= 2:
		s.date = calendarDate(numbers[0], numbers[1], numbers[2])
	case lengths[2] == 2 || lengths[2] == 4:
		s.dayFirst = calendarDate(numbers[2], numbers[1], numbers[0])
		s.monthFirst = calendarDate(numbers[2], numbers[0], numbers[1])
		s.shape = strconv.Itoa(lengths[2])
		if i := strings.IndexAny(cell, "/-."); i >= 0 {
			s.shape += cell[i : i+1]
		}
	}
	return s, s.date != 0 || s.dayFirst != 0 || s.monthFirst != 0
}

// IsNumericDate is IsDate for a column that is known to hold dates, where bare numbers count too.
func IsNumericDate(cell string) bool {
	_, ok := spell(cell, true)
	return ok
}
