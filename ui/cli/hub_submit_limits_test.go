package cli_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/internal/testkit/fakehub"
)

func TestARateStaysWithinTheHubsRange(t *testing.T) {
	hub := fakehub.Usual()
	counts := hub.Observe
	hub.Units = "percent"
	hub.Observe = func(place, week int) float64 { return counts(place, week) / 100 }
	hub.Write(t)
	editHub(t, hub, hubTasks, `"minimum": 0`, `"minimum": 1.75, "maximum": 2.75`)

	submitThird(t, hub)
	medians := mediansIn(t, requireValidSubmission(t, hub.Dir, thirdRound, admissions), "0 2024-12-07")

	// The week itself has 1.27 and 3.81.
	assert.Equal(t, []float64{1.75, 2.75}, []float64{medians["01"], medians["06"]})
}

func TestAPlaceWithForecastsOnlyOfPastWeeksIsLeftOut(t *testing.T) {
	hub := fakehub.Usual().Write(t)
	editHub(t, hub, hubSeries, `.*,(2024-11-(09|16|23)|2024-12-..|2025-..-..),04,.*\n`, "")
	editHub(t, hub, hubSeries, `2024-12-04(,.*,04,)`, "2024-12-20$1") // published after the round

	assert.Contains(t, submitThird(t, hub), "Left out 04 (Arizona): the four weeks after its last report, of 2024-11-02, have none")
	assert.Empty(t, weeksIn(rowsOfTarget(t, thirdFile(hub), admissions), "04"))
}
