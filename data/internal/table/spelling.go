package table

import (
	"regexp"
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
	weekSystem           string // "iso" or "mmwr", where the text says so
	likeISO              bool   // written as 2021-W10, which some use for other weeks too
}

// serialShape is the shape of a spreadsheet's day number.
const serialShape = "serial"

const (
	daysPerWeek = 7
	lastWeek    = 53 // of a long year

	// A year has four digits.
	firstYear = 1000
	lastYear  = 9999

	// A spreadsheet's day numbers from 1954 to 2064. The end is left out.
	firstSerial  = 20_000
	endSerial    = 60_000
	serialDigits = 5
)

var (
	timeOfDay = regexp.MustCompile(`(?i)(,?\s+(at\s+)?|T|_)` + // what joins it to the date
		`\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([ap]\.?m\.?)?` + // the clock
		`\s*(Z|[A-Z]{3,4})?\s*([+-]\d\d(:?\d\d)?)?$`) // the zone

	// The groups are the year, a word for week, the week and an ISO weekday, as in 2021-W10-7.
	yearThenWeek = regexp.MustCompile(`(?i)^(\d{4})[-/_ ]?(W|EW|SE|KW|S|wk|week)?[- ]?(\d{1,2})(?:-([1-7]))?$`)

	// The groups are a word for week, the week and the year, as in KW 10/2021.
	weekThenYear = regexp.MustCompile(`(?i)^(?:(?:MMWR|epi|ISO) ?)?` +
		`(W|EW|SE|KW|S|wk|week|semana|semaine|woche|settimana) ?(\d{1,2})[-/_, ]+(\d{4})$`)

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

// shortestName is the fewest letters that name a month or a weekday. Shorter words are such as "de" and "th".
const shortestName = 3

// monthNamed returns the month, from 1, whose name starts with the word, or 0.
func monthNamed(word string) int {
	if len(word) < shortestName {
		return 0
	}

	for i, names := range monthNames {
		if strings.Contains(" "+names, " "+word) {
			return i + 1
		}
	}
	return 0
}

// calendarDate returns 0 for a day that does not exist.
func calendarDate(year, month, day int) data.Date {
	const (
		posixPivot    = 69 // two digits stand for a year from 1969 to 2068
		shortestMonth = 28
	)

	if year < posixPivot {
		year += 2000
	} else if year < 100 {
		year += 1900
	}
	if year < firstYear || year > lastYear || month < 1 || month > 12 || day < 1 || day > 31 {
		return 0
	}

	date := data.NewDate(year, time.Month(month), day)
	if day > shortestMonth && date.Time().Day() != day {
		return 0 // it ran over into the next month
	}
	return date
}

// IsDate tells whether a cell spells a date or a week. A bare number is no date, except as YYYYMMDD.
func IsDate(cell string) bool {
	_, ok := parseDate(cell, false)
	return ok
}

// IsNumericDate is IsDate for a column that is known to hold dates, where bare numbers count too.
func IsNumericDate(cell string) bool {
	_, ok := parseDate(cell, true)
	return ok
}

// IsSerialDate tells whether a cell could be a spreadsheet's number for a day from 1954 to 2064.
func IsSerialDate(cell string) bool {
	days, err := strconv.ParseFloat(strings.Replace(cell, ",", ".", 1), 64)
	return err == nil && days >= firstSerial && days < endSerial
}

// parseDate reads a date. With numeric set, bare numbers count too: spreadsheet
// serials, Unix times, and weeks as YYYYWW.
func parseDate(cell string, numeric bool) (s spelling, ok bool) {
	// The shortest date is a serial, and the longest has a weekday, a time and a zone.
	const shortest, longest = 5, 60

	if date := parseISODate(cell); date != 0 {
		return spelling{date: date}, true
	}
	if len(cell) < shortest || len(cell) > longest {
		return spelling{}, false
	}

	cell = strings.TrimPrefix(cell, "'")
	if number, ok := parseDigits(strings.TrimSuffix(cell, ".0")); ok {
		return parseDateNumber(number, numeric)
	}
	if IsSerialDate(cell) { // with a fraction for the time of day
		day, _ := parseDigits(cell[:serialDigits])
		return parseDateNumber(day, numeric)
	}

	cell = timeOfDay.ReplaceAllString(cell, "")
	if s, ok := parseWeek(cell, numeric); ok {
		return s, true
	}
	return parseDateParts(cell)
}

// parseISODate is the fast path for YYYY-MM-DD. It returns 0 for anything else.
func parseISODate(cell string) data.Date {
	if len(cell) != len(time.DateOnly) || cell[4] != '-' || cell[7] != '-' {
		return 0
	}

	year, _ := parseDigits(cell[:4])
	month, _ := parseDigits(cell[5:7])
	day, _ := parseDigits(cell[8:])
	if year < firstYear {
		return 0
	}
	return calendarDate(year, month, day)
}

// parseDateNumber tells by a number's size how it stands for a date. The ranges do not overlap.
func parseDateNumber(n int, numeric bool) (s spelling, ok bool) {
	// Unix times from 2001 to 2096.
	const firstSecond, endSecond = 1e9, 4e9

	if n >= 1900_00_00 && n < 2100_00_00 { // YYYYMMDD
		s.date = calendarDate(n/10000, n/100%100, n%100)
		return s, s.date != 0
	}
	if !numeric {
		return s, false
	}

	switch {
	case n >= firstSerial && n < endSerial:
		s.date = data.NewDate(1899, time.December, 30) + data.Date(n)
		s.shape = serialShape
	case n >= 1900_00 && n < 2100_00 && n%100 >= 1 && n%100 <= lastWeek: // YYYYWW
		return spelling{year: n / 100, week: n % 100}, true
	case n >= firstSecond && n < endSecond:
		s.date = data.NewDate(time.Unix(int64(n), 0).UTC().Date())
	case n >= 1000*firstSecond && n < 1000*endSecond:
		s.date = data.NewDate(time.UnixMilli(int64(n)).UTC().Date())
	}
	return s, s.date != 0
}

// parseWeek reads a year and a week. Without a word for week, as in 2021-10, that needs numeric.
func parseWeek(cell string, numeric bool) (s spelling, ok bool) {
	var year, word, week, weekday string
	if m := yearThenWeek.FindStringSubmatch(cell); m != nil {
		year, word, week, weekday = m[1], m[2], m[3], m[4]
	} else if m := weekThenYear.FindStringSubmatch(cell); m != nil {
		word, week, year = m[1], m[2], m[3]
	}
	if word == "" && (!numeric || weekday != "") {
		return spelling{}, false
	}

	s.year, _ = parseDigits(year)
	s.week, _ = parseDigits(week)
	if s.week < 1 || s.week > lastWeek || s.year < firstYear {
		return spelling{}, false
	}

	word = strings.ToUpper(word)
	cell = strings.ToUpper(cell)
	switch {
	case weekday != "":
		s.date = weekEnd(s.year, s.week, isoWeeks) - daysPerWeek + data.Date(weekday[0]-'0')
	case word == "EW" || word == "SE" || strings.HasPrefix(cell, "MMWR") || strings.HasPrefix(cell, "EPI"):
		s.weekSystem = mmwrWeeks
	case word == "KW":
		s.weekSystem = isoWeeks
	}
	s.likeISO = word == "W"
	return s, true
}

// weekEnd returns the last day of a week: a Sunday for ISO weeks, a Saturday
// for MMWR weeks. In both, week 1 is the one that holds 4 January.
func weekEnd(year, week int, system string) data.Date {
	last := time.Sunday
	if system == mmwrWeeks {
		last = time.Saturday
	}
	return data.NewDate(year, time.January, 4).Next(last) + data.Date(daysPerWeek*(week-1))
}

// parseDateParts reads three numbers, or two and the name of a month.
func parseDateParts(cell string) (s spelling, ok bool) {
	var numbers, digits []int
	var month, otherWords int
	for _, part := range wordOrNumber.FindAllString(safe.Fold(cell), -1) {
		if number, ok := parseDigits(part); ok {
			numbers = append(numbers, number)
			digits = append(digits, len(part))
		} else if named := monthNamed(part); named > 0 {
			month = named // the last, since "mar" may be a Tuesday
		} else if len(part) >= shortestName {
			otherWords++
		}
	}
	if otherWords > 1 { // one may be the weekday
		return spelling{}, false
	}

	namesMonth := month > 0 && len(numbers) == 2
	switch {
	case namesMonth && digits[0] == 4: // 2021 March 14
		s.date = calendarDate(numbers[0], month, numbers[1])
	case namesMonth && digits[1]%2 == 0: // 14 March 2021, or March 14, 21
		s.date = calendarDate(numbers[1], month, numbers[0])
	case len(numbers) != 3:
		return spelling{}, false
	case digits[0] == 4 && digits[2] <= 2: // 2021/3/14
		s.date = calendarDate(numbers[0], numbers[1], numbers[2])
	case digits[2] == 2 || digits[2] == 4: // 14/3/21, or 3/14/2021
		s.dayFirst = calendarDate(numbers[2], numbers[1], numbers[0])
		s.monthFirst = calendarDate(numbers[2], numbers[0], numbers[1])
		s.shape = strconv.Itoa(digits[2])
		if i := strings.IndexAny(cell, "/-."); i >= 0 {
			s.shape += cell[i : i+1]
		}
	}
	return s, s.date != 0 || s.dayFirst != 0 || s.monthFirst != 0
}
