package explorer

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func (d *driver) awaitPart() {
	for d.Backtest == nil {
		d.Update(<-d.inbox)
	}
	require.NotNil(d.t, d.Backtest.Partial)
}

func TestAPartTakesAwayTheAdviceOfTheLastBacktest(t *testing.T) {
	const advice = "95% intervals held only"

	d := driveAsLarge(t, 100)
	d.send("3")
	require.Contains(t, d.View().Content, advice)

	d.awaitPart()
	assert.NotContains(t, d.View().Content, advice)
}

func TestAPartIsNotCurrentThoughItsWorkHasEnded(t *testing.T) {
	d := driveAsLarge(t, 100)
	d.send("3")
	d.awaitPart()

	d.backtesting.Drop() // as after an error
	d.send("m")

	assert.True(t, d.IsUpdating(), "so it cannot be exported")
	assert.False(t, d.contesting.Running, "and no advice is drawn from it")
}

func TestALargeBacktestHasTheSamePlaceInALeague(t *testing.T) {
	h := writeHub(t, 2)
	want := driveHub(t, h).after("3 p")

	d := driveHub(t, h)
	d.after("")
	d.MostKept = 4
	d.Backtest = nil
	d.backtesting.Started = false

	assert.Equal(t, want, d.after("3 p"))
	assert.True(t, d.Backtest.LacksForecasts())
}

// As a storm, this runs under the race detector too.
func TestAStormWhileALargeBacktestFillsIn(t *testing.T) {
	const events = 100

	for _, mostKept := range []int{8, 100} {
		d := driveAsLarge(t, mostKept)
		d.send("3")
		d.awaitPart()

		for d.Backtest.Partial != nil {
			d.Update(<-d.inbox)
			d.requireWholeFrame(nil)
		}
		d.storm(rand.New(rand.NewPCG(uint64(mostKept), *stormSeed)), events)
	}
}
