// Package near compares lists of numbers in tests.
package near

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// Slices asserts that two lists are equally long, and differ nowhere by more than delta.
// Testify's own check passes a list that is too short, even an empty one.
func Slices(t assert.TestingT, want, got []float64, delta float64, message ...any) {
	if test, ok := t.(testing.TB); ok {
		test.Helper()
	}

	if assert.Len(t, got, len(want), message...) {
		assert.InDeltaSlice(t, want, got, delta, message...) //nolint:forbidigo // the lengths are checked
	}
}
