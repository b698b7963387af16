package view

import (
	"fmt"
	"strconv"
	"strings"

	"epicovda/data"
)

// RowID names a row of the settings pane. The rows at the top have no group.
type RowID struct{ Group, Label string }

// Row is one line of the settings pane.
type Row struct {
	RowID
	Value   string
	Parts   []string // the value's numbers, if the arrows change one of several
	Heading string   // over the help: a setting's key, and its symbol in the paper
	Help    string
	Changed bool // from the preset's
	Idle    bool // has no effect with the other settings as they are

	// Each of these may be nil.
	Step  func(by int)
	Enter func()
	Reset func()
}

// DateField is a date that a row shows and changes.
type DateField struct {
	Date data.Date
	Step func(from data.Date, by int) data.Date
	Set  func(data.Date)
}

// DateRow returns a row for a date within the data.
func (s *Session) DateRow(id RowID, help string, field DateField) Row {
	accept := func(text string) error {
		typed, err := s.ParseDate(strings.TrimSpace(text))
		if err != nil {
			return err
		}

		field.Set(typed)
		return nil
	}

	return Row{
		RowID: id,
		Value: field.Date.String(),
		Help:  help,
		Step:  func(by int) { field.Set(field.Step(field.Date, by)) },
		Enter: func() {
			first, last := s.Snapshot().Span()
			s.UI.Ask(id.Label, fmt.Sprintf("A date from %s to %s.", first, last), field.Date.String(), accept)
		},
	}
}

// dayRow returns a row for a date that the arrows move by a day.
func (s *Session) dayRow(id RowID, help string, date data.Date, set func(data.Date)) Row {
	return s.DateRow(id, help, DateField{Date: date, Step: s.stepDay, Set: set})
}

// numberRange is the values of a whole number, and how far an arrow moves it.
type numberRange struct{ low, high, step int }

func (r numberRange) holds(number int) bool { return number >= r.low && number <= r.high }

func (s *Session) numberRow(id RowID, help string, number *int, within numberRange) Row {
	accept := func(text string) error {
		typed, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || !within.holds(typed) {
			return fmt.Errorf("type a whole number from %d to %d", within.low, within.high)
		}

		*number = typed
		return nil
	}

	return Row{
		RowID: id,
		Value: strconv.Itoa(*number),
		Help:  help,
		Step:  func(by int) { *number = min(max(*number+by*within.step, within.low), within.high) },
		Enter: func() { s.UI.Ask(id.Label, help, strconv.Itoa(*number), accept) },
	}
}

// listRow returns a row for a list that is typed with commas. The empty list is the default, and reads as emptyWord.
func (s *Session) listRow(id RowID, help, emptyWord string, words []string, set func(words []string) error) Row {
	text := strings.Join(words, ",")
	value := text
	if len(words) == 0 {
		value = emptyWord
	}

	accept := func(typed string) error {
		var words []string
		for word := range strings.SplitSeq(typed, ",") {
			word = strings.TrimSpace(word)
			if word != "" && word != emptyWord {
				words = append(words, word)
			}
		}
		return set(words)
	}

	return Row{
		RowID: id,
		Value: value,
		Help:  help,
		Reset: func() { _ = set(nil) }, // an empty list is always valid
		Enter: func() {
			s.UI.Ask(id.Label, help+" Separate them with commas; nothing means "+emptyWord+".", text, accept)
		},
	}
}
