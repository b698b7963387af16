package table

import (
	"errors"
	"strings"
)

// AmbiguityError says that a file can be read in more than one way, and which
// option settles it.
type AmbiguityError struct {
	Cause   string
	Flag    string // without its dashes
	Choices []string
}

func (e *AmbiguityError) Error() string {
	return e.Cause + "; pass --" + e.Flag + " " + strings.Join(e.Choices, " or ")
}

// IsAmbiguity tells whether an error is, or wraps, an [AmbiguityError].
func IsAmbiguity(err error) bool {
	_, is := errors.AsType[*AmbiguityError](err)
	return is
}
