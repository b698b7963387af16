package field

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// The lengths of windows, in days.
const (
	shortestWindow     = 1
	shortestRegression = 2
	longestWindow      = 120 // a member has random numbers for no more
)

// Windows returns a field that takes a list of lengths in days.
// at returns all the places for them, of which zeros fill the unused ones at the end.
func Windows[S any](at func(*S) []int) Field[S] { return windows[S](at) }

type windows[S any] func(*S) []int

func (w windows[S]) Get(s *S) string {
	var days []string
	for _, length := range w(s)[:w.Parts(s)] {
		days = append(days, strconv.Itoa(length))
	}

	return strings.Join(days, ",")
}

func (w windows[S]) TOML(s *S) string {
	return "[" + strings.ReplaceAll(w.Get(s), ",", ", ") + "]"
}

func (w windows[S]) Parts(s *S) int {
	if unused := slices.Index(w(s), 0); unused >= 0 {
		return unused
	}

	return len(w(s))
}

func (w windows[S]) Allowed() string {
	return fmt.Sprintf("1 to %d whole numbers from %d to %d", len(w(new(S))), shortestWindow, longestWindow)
}

func (w windows[S]) Set(s *S, text string) bool {
	items := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",; []", r) })
	lengths := make([]int, len(w(s)))
	if len(items) == 0 || len(items) > len(lengths) {
		return false
	}

	for i, item := range items {
		length, err := strconv.Atoi(item)
		if err != nil || length < shortestWindow || length > longestWindow {
			return false
		}
		lengths[i] = length
	}

	copy(w(s), lengths)

	return true
}

func (w windows[S]) Step(s *S, part, by int) {
	w(s)[part] = within(w(s)[part]+by, shortestWindow, longestWindow)
}

// DaysByPlace returns a field that takes a list such as "AK:20,VT:50".
func DaysByPlace[S any](at func(*S) *string) Field[S] { return daysByPlace[S](at) }

type daysByPlace[S any] func(*S) *string

func (d daysByPlace[S]) Get(s *S) string  { return *d(s) }
func (d daysByPlace[S]) TOML(s *S) string { return strconv.Quote(d.Get(s)) }
func (daysByPlace[S]) Parts(*S) int       { return 0 }
func (daysByPlace[S]) Step(*S, int, int)  {}

func (daysByPlace[S]) Allowed() string {
	return fmt.Sprintf("a list of CODE:DAYS, with %d to %d days", shortestRegression, longestWindow)
}

func (d daysByPlace[S]) Set(s *S, text string) bool {
	if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return false
	}

	for item := range strings.SplitSeq(text, ",") {
		if _, _, ok := placeAndDays(item); !ok && text != "" {
			return false
		}
	}

	*d(s) = strings.ToValidUTF8(text, "")

	return true
}

// DaysAt looks a location up in a list that [DaysByPlace] has accepted.
func DaysAt(list, code string) (days int, listed bool) {
	for item := range strings.SplitSeq(list, ",") {
		if place, days, ok := placeAndDays(item); ok && strings.EqualFold(place, code) {
			return days, true
		}
	}

	return 0, false
}

func placeAndDays(item string) (place string, days int, ok bool) {
	place, count, _ := strings.Cut(item, ":")
	days, err := strconv.Atoi(strings.TrimSpace(count))

	return strings.TrimSpace(place), days, err == nil && days >= shortestRegression && days <= longestWindow
}
