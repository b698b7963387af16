package study

import (
	"errors"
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
	err := from.Options.Set(q.Flag, choice)
	return from, err
}

// AsFlag spells a choice as it is typed in a shell.
func (q *Question) AsFlag(choice string) string { return "--" + q.Flag + " " + safe.Shell(choice) }
