// Package remark collects what the reader has to tell its user.
package remark

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epicovda/internal/safe"
)

// List holds each remark once, in the order in which they were made.
type List struct {
	Notes  []string // how the input was understood, and what was left out
	Doubts []string // guesses that could be wrong, each with the flag that overrides it
}

// Note adds a note.
func (l *List) Note(format string, args ...any) {
	l.Notes = appendNew(l.Notes, safe.Text(fmt.Sprintf(format, args...)))
}

// Doubt adds a doubt.
func (l *List) Doubt(format string, args ...any) {
	l.Doubts = appendNew(l.Doubts, safe.Text(fmt.Sprintf(format, args...)))
}

// Add adds the remarks of another list.
func (l *List) Add(other List) {
	l.Notes = appendNew(l.Notes, other.Notes...)
	l.Doubts = appendNew(l.Doubts, other.Doubts...)
}

func appendNew(lines []string, more ...string) []string {
	for _, line := range more {
		if !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}

	return lines
}

// Names quotes the first few names, and counts the rest.
func Names(names ...string) string {
	const most = 8

	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, strconv.Quote(name))
	}

	list := strings.Join(quoted, ", ")
	if len(names) > most {
		list += fmt.Sprintf(" and %d more", len(names)-most)
	}

	return list
}

// Count returns "1 row" or "2 rows".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}

	return fmt.Sprintf("%d %ss", n, noun)
}
