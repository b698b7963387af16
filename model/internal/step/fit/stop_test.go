package fit

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/model/icc"
)

// A place has many windows and hindcasts, and this is where it learns between them that it should stop.
func TestBothSolversReportAContextThatHasEnded(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()

	for _, exact := range []bool{true, false} {
		_, err := Curves(ctx, []icc.Problem{onCurve(1)}, Settings{Exact: exact, Simplex: simplex, Version: 3}, stream)
		assert.ErrorIs(t, err, context.Canceled, "exact: %v", exact)
	}
}
