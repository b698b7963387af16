package study

import (
	"errors"
	"slices"
	"strings"

	"epicovda/data/source"
	"epicovda/internal/safe"
)

// Question is what the reader must be told before it can read a file.
type Question struct {
	Cause   string // with the file and the line
	Flag    string // without its dashes
	Choices []string
}

// QuestionOf returns the question behind an error, or nil if no choice can settle it.
func QuestionOf(err error) *Question {
	ambiguity, ok := errors.AsType[*source.AmbiguityError](err)
	if !ok || len(ambiguity.Choices) == 0 {
		return nil
	}

	cause, _, _ := strings.Cut(err.Error(), "; pass --")
	return &Question{Cause: cause, Flag: ambiguity.Flag, Choices: ambiguity.Choices}
}

// Answer returns the source as it is to be read under a choice.
func (q *Question) Answer(from Source, choice string) (Source, error) {
	if q.Flag == "where" {
		from.Options.Where = withoutColumnOf(choice, from.Options.Where)
	}

	err := from.Options.Set(q.Flag, choice)
	return from, err
}

// withoutColumnOf drops the conditions on the same column as a new one, since no row could meet both.
// Those with != go together.
func withoutColumnOf(condition string, conditions []string) []string {
	column, _, _ := strings.Cut(condition, "=")
	if strings.HasSuffix(column, "!") {
		return conditions
	}

	return slices.DeleteFunc(slices.Clone(conditions), func(earlier string) bool {
		name, _, _ := strings.Cut(earlier, "=")
		return strings.EqualFold(name, column)
	})
}

// AsFlag spells a choice as it is typed in a shell.
func (q *Question) AsFlag(choice string) string { return "--" + q.Flag + " " + safe.Shell(choice) }
