package view

import (
	"strings"

	"epicovda/data"
	"epicovda/ui/internal/figure"
)

// Key is a key binding and what it does. Hints and help are made from keys, so they cannot go stale.
type Key struct {
	Names []string        // of the keys that are bound, as Bubble Tea spells them
	Label string          // how hints and help spell them
	Hint  string          // a word for the frame's edge; empty for help only
	Help  string          // a line for the help; empty for a key that is not offered
	Do    func(which int) // takes the index of the name that was pressed
}

// OfferedIf leaves a key out of the hints and the help unless it applies. It still answers, if only to say why not.
func (k Key) OfferedIf(applies bool) Key {
	if !applies {
		k.Hint, k.Help = "", ""
	}
	return k
}

// On binds keys, with spaces between their names, that all do the same.
func On(names, hint, help string, do func()) Key {
	all := strings.Fields(names)
	return Key{Names: all, Label: all[0], Hint: hint, Help: help, Do: func(int) { do() }}
}

// Pairs binds keys in pairs: the first of each moves by −1, the second by +1.
func Pairs(names, label, hint, help string, move func(by int)) Key {
	do := func(which int) {
		if which%2 == 0 {
			move(-1)
		} else {
			move(+1)
		}
	}
	return Key{Names: strings.Fields(names), Label: label, Hint: hint, Help: help, Do: do}
}

// LeftRight binds the horizontal arrows, and h and l.
func LeftRight(hint, help string, move func(by int)) Key {
	return Pairs("left right h l", "←→", hint, help, move)
}

// UpDown binds the vertical arrows, and k and j.
func UpDown(hint, help string, move func(by int)) Key {
	return Pairs("up down k j", "↑↓", hint, help, move)
}

// cycle binds a key that steps through words. Its hint is the word that comes next.
func cycle(name, help string, values figure.Choice, word *string) Key {
	help += ": " + strings.Join(values, ", ")
	return On(name, values.Next(*word), help, func() { *word = values.Next(*word) })
}

// MeasureKey switches between cases and deaths.
func (s *Session) MeasureKey() Key {
	const help = "switch between cases and deaths"
	if s.IsRate() {
		return On("c", "", "", s.sayOnlyRate)
	}

	other := data.Deaths
	if s.Measure == data.Deaths {
		other = data.Cases
	}
	return On("c", other.String(), help, func() { s.Measure = other }).OfferedIf(s.Snapshot().Has(other))
}

// TotalsKey switches the scores between running totals and weekly counts.
func (s *Session) TotalsKey() Key {
	const help = "score running totals, or weekly counts"
	if s.IsRate() {
		return On("t", "", "", s.sayOnlyRate)
	}
	return On("t", "", help, func() { s.Incident = !s.Incident })
}

func (s *Session) sayOnlyRate() {
	s.UI.Say("This data is one rate, with no deaths and no running totals.")
}

// browsingKeys are the arrows of a view of one place and date.
func (s *Session) browsingKeys() []Key {
	return []Key{
		LeftRight("date", "move the forecast date", s.MoveDate).OfferedIf(s.HasOtherDates()),
		UpDown("place", "move through the locations", s.MoveLocation).OfferedIf(s.HasOtherLocations()),
	}
}

// Wrap returns an index among count things, going round at both ends.
func Wrap(index, count int) int { return (index%count + count) % count }

// Clamp returns an index among count things, stopping at both ends. It is 0 if there are none.
func Clamp(index, count int) int { return max(0, min(index, count-1)) }
