package explorer

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/view"
	"epicovda/ui/internal/view/background"
)

func TestPinningShowsBothRunsInEveryView(t *testing.T) {
	d := driveSample(t)
	assert.Contains(t, d.after("p"), "the same so far")
	d.after("down down down down down enter 9 enter")

	for digit, want := range map[string]string{
		"1": "its 95%",
		"2": "┄ A",
		"3": "WIS difference",
		"4": "× A",
		"5": "(A: ",
		"6": "prior from",
		"7": "cases WIS · by windows.3",
	} {
		screen := d.after(digit)
		assert.Contains(t, screen, want)
		assert.Contains(t, screen, "A→B: noise 1→9")
		assert.Contains(t, screen, "WIS B−A ")
	}

	assert.NotContains(t, d.after("1 p"), "A→B")
}

// Intervals many times too wide must score worse, since WIS charges for their width.
func TestTheVerdictSaysWhichRunIsBetter(t *testing.T) {
	d := driveSample(t)
	usual := d.Settings
	wide := usual
	require.NoError(t, wide.Set("spread", "relative"))
	require.NoError(t, wide.Set("spread_scale", "2"))

	d.Pinned = &usual
	d.Settings = wide
	for _, digit := range strings.Fields("1 2 3 4 5 6 7") {
		assert.Regexp(t, `WIS B−A \+\S+ \(\+\S+ to \+\S+\): worse`, d.after(digit))
	}

	d.Pinned = &wide
	d.Settings = usual
	assert.Regexp(t, `total cases: WIS B−A -\S+ \(-\S+ to -\S+\): better`, d.after("1"))
}

func TestUndoRedoAndReset(t *testing.T) {
	d := driveSample(t)
	for _, step := range []struct {
		keys    string
		windows model.Windows
		members int
	}{
		{"down down down space right down right", model.Windows{3, 6, 14}, 10},
		{"u u u", model.Windows{3, 5, 14}, 4},
		{"U U", model.Windows{3, 6, 14}, 10},
		{"x", model.Windows{3, 6, 14}, 50},
		{"X", model.Windows{3, 5, 14}, 50},
		{"enter 0 enter esc", model.Windows{3, 5, 14}, 50},
	} {
		d.send(step.keys)
		assert.Equal(t, step.windows, d.Settings.Fit.Windows, step.keys)
		assert.Equal(t, step.members, d.Settings.Fit.Members, step.keys)
	}
	assert.Contains(t, d.after("enter 0 enter"), "members takes a whole number from 1 to 2000")
}

func TestStaleResultsAreDropped(t *testing.T) {
	d := driveSample(t)
	d.after("")
	d.send("]")
	late := <-d.inbox
	d.after("]")
	d.Update(late)
	assert.Equal(t, data.NewDate(2031, 7, 13), d.Forecast.Detail.Date)
}

func TestAWorkersFailureBecomesAMessage(t *testing.T) {
	d := driveSample(t)
	d.after("")

	d.Runner.Start(new(background.Job), "", func(context.Context, *background.Reporter) (func(), error) {
		panic("out of cheese")
	})
	assert.Contains(t, d.after(""), "out of cheese")

	d.Runner.Start(new(background.Job), "", func(context.Context, *background.Reporter) (func(), error) {
		return nil, errors.New("bad \x1b[2J name")
	})
	assert.Contains(t, d.after(""), "bad [2J name")
}

func TestTheAxisHoldsStillWhileASettingChanges(t *testing.T) {
	d := driveSample(t)
	before := d.after("down down down down down")
	held := d.screen.axes.plots[0]
	assert.NotEqual(t, before, d.after("right right"))
	assert.Equal(t, held, d.screen.axes.plots[0])
	d.after("c")
	assert.NotEqual(t, held, d.screen.axes.plots[0])
}

func TestTheWorkbench(t *testing.T) {
	d := driveSample(t)
	start := d.Settings
	assert.Contains(t, d.after("7 f anchored enter"), "cases WIS · by anchored")
	d.after("tab right right enter")
	assert.InDelta(t, 0.7, d.Settings.Fit.Anchored, 1e-9)

	d.after("a")
	d.enter("Search", "Budget", "3")
	assert.Contains(t, d.after("tab g"), "held out")

	assert.Regexp(t, `›2 .*fast members=4 anchored=0.7`, d.after("a"))
	d.after("down enter")
	assert.Equal(t, start, d.Settings, "the first run is restored")
}

func TestAnEstimatedPriorIsAdoptedAndMarkedAsHindsight(t *testing.T) {
	d := driveSample(t)
	d.after("6")

	plan := model.DefaultPriorPlan(d.Snapshot(), 0)
	all, err := model.EstimatePrior(t.Context(), d.Snapshot(), plan)
	require.NoError(t, err)

	plan.Without = []string{all.Points[0].Location.Code}
	withoutFirst, err := model.EstimatePrior(t.Context(), d.Snapshot(), plan)
	require.NoError(t, err)

	assert.Contains(t, d.after("d"), "(left out)")
	d.after("A")
	assert.Equal(t, withoutFirst.Prior, d.Settings.Fit.Prior)
	assert.NotEqual(t, all.Prior, d.Settings.Fit.Prior)

	assert.NotContains(t, d.after("1"), "Prior from later data")
	assert.Contains(t, d.after(strings.Repeat("[", 14)), "Prior from later data")
}

func TestSeveralEpiGroFitsStayOnScreen(t *testing.T) {
	d := driveSample(t)
	screen := d.after("2 a a , K . . - - - - - - - -")
	assert.Contains(t, screen, "Mar 3–Jun 22")
	assert.Contains(t, screen, "May 11–Jul 6")

	command := strings.Join(d.current.Command(d.state()), " ")
	assert.Equal(t, "icc --show epigro --span 2031-03-02..2031-06-22 --span 2031-05-11..2031-07-06", command)
}

func TestEachPressChangesTheScaleOfAllDatesFans(t *testing.T) {
	d := driveSample(t)
	assert.Contains(t, d.after("a"), "weekly cases")
	assert.Contains(t, d.after("v"), "cumulative cases")
	assert.Contains(t, d.after("v"), "weekly cases")
}

func TestNoKeyIsBoundTwice(t *testing.T) {
	d := driveSample(t)

	paths := []string{"2 a a"} // EpiGro has keys of its own
	for _, v := range view.All {
		paths = append(paths, v.Digit)
	}

	for _, path := range paths {
		d.send(path)

		helpOf := map[string]string{}
		for _, key := range slices.Concat(d.state().Keys(), d.globalKeys()) {
			for _, name := range key.Names {
				if earlier, isBound := helpOf[name]; isBound {
					assert.Equal(t, earlier, key.Help, "%s after %s", name, path)
				}
				helpOf[name] = key.Help
			}
		}
	}
}

func TestEachViewHasADigitAndANameOfItsOwn(t *testing.T) {
	d := driveSample(t)
	for _, v := range view.All {
		assert.Contains(t, d.after(v.Digit), "›"+v.Digit+" "+v.Tab)
		assert.Same(t, v, view.Find(v.Name))
	}
}
