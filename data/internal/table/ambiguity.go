package table

import (
	"errors"
	"strings"

	"epicovda/internal/safe"
)

// AmbiguityError says that a file can be read in more than one way, and which
// option settles it.
type AmbiguityError struct {
	Cause   string
	Flag    string // without its dashes
	Choices []string
}

// Error spells each choice so that it can be pasted in a shell.
func (e *AmbiguityError) Error() string {
	words := make([]string, len(e.Choices))
	for i, choice := range e.Choices {
		words[i] = safe.Shell(choice)
	}

	return e.Cause + "; pass --" + e.Flag + " " + strings.Join(words, " or ")
}

// IsAmbiguity tells whether an error is, or wraps, an [AmbiguityError].
func IsAmbiguity(err error) bool {
	_, is := errors.AsType[*AmbiguityError](err)
	return is
}
