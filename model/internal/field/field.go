// Package field reads, writes and steps through the fields of a struct of settings, S.
// Each kind of field is a type, and is told by a function where in S it lies.
package field

import (
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
)

// Field is one value within S.
type Field[S any] interface {
	// Get returns the value as text that Set reads.
	Get(s *S) string

	// Set changes the value, or returns false and leaves it.
	Set(s *S, text string) bool

	// Allowed says in words which values Set takes.
	Allowed() string

	// TOML returns the value as a settings file spells it.
	TOML(s *S) string

	// Parts returns how many numbers in the value can be stepped.
	Parts(s *S) int

	// Step moves one part by some steps, and stops at the end of its range.
	Step(s *S, part, by int)
}

// OneOf returns a field that takes one of some words, given with spaces between them.
func OneOf[S any](words string, at func(*S) *string) Field[S] {
	return choice[S]{at: at, words: strings.Fields(words)}
}

type choice[S any] struct {
	at    func(*S) *string
	words []string
}

func (c choice[S]) Get(s *S) string  { return *c.at(s) }
func (c choice[S]) TOML(s *S) string { return strconv.Quote(c.Get(s)) }
func (c choice[S]) Allowed() string  { return strings.Join(c.words, " or ") }
func (choice[S]) Parts(*S) int       { return 1 }

func (c choice[S]) Set(s *S, text string) bool {
	word := strings.ToLower(text)
	if !slices.Contains(c.words, word) {
		return false
	}

	*c.at(s) = word

	return true
}

func (c choice[S]) Step(s *S, _, by int) {
	position := slices.Index(c.words, c.Get(s))
	*c.at(s) = c.words[within(position+by, 0, len(c.words)-1)]
}

// Toggle returns a field that is on or off.
func Toggle[S any](at func(*S) *bool) Field[S] { return toggle[S](at) }

type toggle[S any] func(*S) *bool

func (t toggle[S]) Get(s *S) string  { return strconv.FormatBool(*t(s)) }
func (t toggle[S]) TOML(s *S) string { return t.Get(s) }
func (toggle[S]) Allowed() string    { return "true or false" }
func (toggle[S]) Parts(*S) int       { return 1 }

func (t toggle[S]) Set(s *S, text string) bool {
	switch strings.ToLower(text) {
	case "true", "on", "yes", "1":
		*t(s) = true
	case "false", "off", "no", "0":
		*t(s) = false
	default:
		return false
	}

	return true
}

func (t toggle[S]) Step(s *S, _, by int) {
	if by != 0 {
		*t(s) = by > 0
	}
}

// Date returns a field that takes a date, or nothing.
func Date[S any](at func(*S) *data.Date) Field[S] { return date[S](at) }

type date[S any] func(*S) *data.Date

func (d date[S]) TOML(s *S) string { return strconv.Quote(d.Get(s)) }
func (date[S]) Allowed() string    { return "a date as YYYY-MM-DD, or nothing" }
func (date[S]) Parts(*S) int       { return 0 }
func (date[S]) Step(*S, int, int)  {}

func (d date[S]) Get(s *S) string {
	if *d(s) == 0 {
		return ""
	}

	return d(s).String()
}

func (d date[S]) Set(s *S, text string) bool {
	parsed, err := data.ParseDate(text)
	if err != nil && text != "" {
		return false
	}

	*d(s) = parsed

	return true
}

func within[T int | float64](value, low, high T) T { return min(max(value, low), high) }
