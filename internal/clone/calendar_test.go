package clone_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
	"epicovda/internal/testkit/fakehub"
)

func TestOneEarlyOrLateVersionDoesNotMoveTheCalendar(t *testing.T) {
	for usual, odd := range map[int]data.Date{10: 4, 4: 10} {
		h := fakehub.Usual()
		h.Delay = usual
		h.Write(t)
		edit(t, h, seriesFile, fmt.Sprintf("\n%s,", h.End(0)+data.Date(usual)), fmt.Sprintf("\n%s,", h.End(0)+odd))

		// A round is due on Wednesday. By then it has last Saturday's week, or with ten days' delay the one before.
		want := map[int]data.Date{4: h.Round(0) - 7, 10: h.Round(0) - 14}[usual]
		assert.Equal(t, want, contestOf(t, h).LastWeek(h.Round(0)), "usually %d days", usual)
	}
}
