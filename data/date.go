package data

import (
	"fmt"
	"time"
)

// Date is a calendar day, counted from 0001-01-01. Adding 1 gives the next
// day. The zero Date stands for "not set".
type Date int

const (
	secondsPerDay = 24 * 60 * 60
	daysPerWeek   = 7
	unixEpoch     = 719162 // 1970-01-01
	firstYear     = 1000   // an earlier year is a slip of the pen
)

// NewDate returns the given day, normalised as [time.Date] does.
func NewDate(year int, month time.Month, day int) Date {
	return Date(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()/secondsPerDay + unixEpoch)
}

// ParseDate reads a date written as YYYY-MM-DD.
func ParseDate(text string) (Date, error) {
	t, err := time.Parse(time.DateOnly, text)
	if err != nil || t.Year() < firstYear {
		return 0, fmt.Errorf("%q is not a date; write it as YYYY-MM-DD, such as 2020-06-14", text)
	}
	return NewDate(t.Date()), nil
}

// Time returns midnight UTC at the start of the day.
func (d Date) Time() time.Time { return time.Unix(int64(d-unixEpoch)*secondsPerDay, 0).UTC() }

// Weekday returns the day of the week.
func (d Date) Weekday() time.Weekday {
	// Day 0 is a Monday. Adding a week keeps the remainder of an earlier day from being negative.
	sinceMonday := time.Weekday(d%daysPerWeek + daysPerWeek)
	return (time.Monday + sinceMonday) % daysPerWeek
}

// Next returns the first day from d on, d included, that falls on the weekday.
func (d Date) Next(weekday time.Weekday) Date {
	return d + Date(weekday-d.Weekday()+daysPerWeek)%daysPerWeek
}

// Format spells the date with a layout of package time.
func (d Date) Format(layout string) string { return d.Time().Format(layout) }

// String returns YYYY-MM-DD.
func (d Date) String() string { return d.Format(time.DateOnly) }

// MarshalText writes YYYY-MM-DD.
func (d Date) MarshalText() ([]byte, error) { return []byte(d.String()), nil }

// UnmarshalText reads YYYY-MM-DD.
func (d *Date) UnmarshalText(text []byte) (err error) {
	*d, err = ParseDate(string(text))
	return err
}
