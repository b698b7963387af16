package explorer

import (
	"context"
	"errors"
	"flag"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/study"
)

// driver stands in for Bubble Tea's loop.
type driver struct {
	*explorer
	t     testing.TB
	inbox chan tea.Msg
}

func drive(t testing.TB, style chart.Style, from study.Source) *driver {
	d := &driver{t: t, inbox: make(chan tea.Msg)}
	settings, _ := model.Preset("fast")
	settings.Fit.Members = 4
	open := func(from study.Source) (*study.Study, error) { return study.Open(from, settings) }
	ctx := t.Context()
	var err error
	d.explorer, err = newExplorer(ctx, Options{Source: from, Open: open, Style: style}, func(msg tea.Msg) {
		select {
		case d.inbox <- msg:
		case <-ctx.Done():
		}
	})
	require.NoError(t, err)
	d.Update(tea.WindowSizeMsg{Width: 100, Height: 30})
	return d
}

var sample = study.Source{Paths: []string{study.SampleName}}

func driveSample(t *testing.T) *driver {
	return drive(t, chart.Style{Profile: colorprofile.NoTTY}, sample)
}

var namedKeys = map[string]rune{
	"up": tea.KeyUp, "down": tea.KeyDown, "left": tea.KeyLeft, "right": tea.KeyRight, "enter": tea.KeyEnter, "esc": tea.KeyEscape,
	"tab": tea.KeyTab, "space": tea.KeySpace, "pgup": tea.KeyPgUp, "pgdown": tea.KeyPgDown, "backspace": tea.KeyBackspace,
}

// send presses named keys, and types other words.
func (d *driver) send(keys string) {
	for word := range strings.FieldsSeq(keys) {
		if code, named := namedKeys[word]; named {
			d.Update(tea.KeyPressMsg{Code: code})
			continue
		}
		for _, r := range word {
			d.Update(tea.KeyPressMsg{Code: r, Text: string(r)})
		}
	}
}

// after presses keys, lets all work end, and returns the screen.
func (d *driver) after(keys string) string {
	d.send(keys)
	for d.isUpdating() || d.latest.running || d.views[tuneIndex].(*tuneView).searching.running {
		d.Update(<-d.inbox)
	}
	return d.View().Content
}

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
	assert.Regexp(t, `WIS B−A -\S+ \(-\S+ to -\S+\): better`, d.after("1"))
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
	assert.Equal(t, data.NewDate(2031, 7, 13), d.forecast.Detail.Date)
}

func TestAWorkersFailureBecomesAMessage(t *testing.T) {
	d := driveSample(t)
	d.after("")
	d.start(new(task), "", func(context.Context, *reporter) (func(), error) { panic("out of cheese") })
	assert.Contains(t, d.after(""), "out of cheese")
	d.start(new(task), "", func(context.Context, *reporter) (func(), error) { return nil, errors.New("bad \x1b[2J name") })
	assert.Contains(t, d.after(""), "bad [2J name")
}

func TestTheAxisHoldsStillWhileASettingChanges(t *testing.T) {
	d := driveSample(t)
	before := d.after("down down down down down")
	held := d.screen.axes.axes[0]
	assert.NotEqual(t, before, d.after("right right"))
	assert.Equal(t, held, d.screen.axes.axes[0])
	d.after("c")
	assert.NotEqual(t, held, d.screen.axes.axes[0])
}

func TestTheWorkbench(t *testing.T) {
	d := driveSample(t)
	start := d.Settings
	assert.Contains(t, d.after("7 f anchored enter"), "cases WIS · by anchored")
	d.after("tab right right enter")
	assert.InDelta(t, 0.7, d.Settings.Fit.Anchored, 1e-9)

	d.views[tuneIndex].(*tuneView).budget = 3
	assert.Contains(t, d.after("g"), "held out")
	assert.Regexp(t, `›2 .*fast members=4 anchored=0.7`, d.after("a"))
	d.after("down enter")
	assert.Equal(t, start, d.Settings, "the first run is restored")
}

func TestAnEstimatedPriorIsAdoptedAndMarkedAsHindsight(t *testing.T) {
	d := driveSample(t)
	d.after("6")
	view := d.view().(*priorsView)
	all := view.options.Estimate.Prior
	assert.Contains(t, d.after("d"), "(left out)")
	d.after("A")
	assert.Equal(t, view.options.Estimate.Prior, d.Settings.Fit.Prior)
	assert.NotEqual(t, all, d.Settings.Fit.Prior)
	assert.NotContains(t, d.after("1"), "Prior from later data")
	assert.Contains(t, d.after(strings.Repeat("[", 14)), "Prior from later data")
}

func TestSeveralEpiGroFitsStayOnScreen(t *testing.T) {
	d := driveSample(t)
	screen := d.after("2 a a , K . . - - - - - - - -")
	assert.Contains(t, screen, "Mar 3–Jun 22")
	assert.Contains(t, screen, "May 11–Jul 6")
	assert.Equal(t, []string{"icc", "--show", "epigro", "--span", "2031-03-02..2031-06-22", "--span", "2031-05-11..2031-07-06"}, d.view().command())
}

func TestEachPressChangesTheScaleOfAllDatesFans(t *testing.T) {
	d := driveSample(t)
	assert.Contains(t, d.after("a"), "weekly cases")
	assert.Contains(t, d.after("v"), "cumulative cases")
	assert.Contains(t, d.after("v"), "weekly cases")
}

func TestNoKeyIsBoundTwice(t *testing.T) {
	d := driveSample(t)
	for _, view := range []string{"1", "2", "2 a a", "3", "4", "5", "6", "7", "8"} {
		d.send(view)
		helpOf := map[string]string{}
		for _, a := range slices.Concat(d.view().actions(), d.globalActions()) {
			for _, key := range a.Keys() {
				assert.Contains(t, []string{"", a.Help().Desc}, helpOf[key], "%s in view %s", key, view)
				helpOf[key] = a.Help().Desc
			}
		}
	}
}

func (d *driver) requireWholeFrame(history []string) {
	content := d.View().Content
	if d.isTiny() {
		return
	}
	lines := strings.Split(content, "\n")
	require.Len(d.t, lines, d.height, "%q\n%s", history, content)
	for _, line := range lines {
		require.Equal(d.t, d.width, ansi.StringWidth(line), "%q\n%s\n%s", history, line, content)
	}
	require.NotRegexp(d.t, `NaN|Inf\b|%!|fault in`, content, "%q", history)
}

// Files are left out of it, so that no random name is ever written to.
func TestAStormOfKeysAndResizes(t *testing.T) {
	keys := strings.Fields(`1 2 3 4 5 6 7 8 7 2 / [ ] c t p u U x X y i r N M ? a a v L m w K C , . - + A d f F g n b 0.5 東
		up down down down left right right enter enter esc esc esc tab space pgup pgdown backspace`)
	thin := t.TempDir() + "/thin.csv"
	rows := "date,place,total_deaths\n2020-03-01,東京都の長い名前の場所ですよ,0\n2020-03-09,東京都の長い名前の場所ですよ,3\n2020-03-20,東京都の長い名前の場所ですよ,2\n2020-03-20,b,0\n"
	require.NoError(t, os.WriteFile(thin, []byte(rows), 0o600))
	events := 700
	if testing.Short() {
		events = 250 // the race detector is ten times slower
	}
	for seed, from := range []study.Source{sample, sample, sample, {Paths: []string{thin}}, {Paths: []string{thin}}} {
		t.Run("", func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), *stormSeed))
			d := drive(t, chart.Style{Profile: colorprofile.TrueColor - colorprofile.Profile(seed%4), Glyphs: chart.Glyphs(seed % 3)}, from)
			var history []string
			for range events {
				switch roll := random.IntN(20); {
				case roll == 0:
					d.Update(tea.WindowSizeMsg{Width: 30 + random.IntN(170), Height: 9 + random.IntN(50)})
				case roll == 1:
					d.Update(tea.MouseClickMsg{X: random.IntN(d.width), Y: random.IntN(d.height), Button: tea.MouseLeft})
				case roll < 6 && (d.forecasting.running || (d.backtesting.running && d.Settings.Fit.Solver == "exact" && d.Settings.Fit.Version == 3)):
					d.Update(<-d.inbox)
				default:
					history = append(history[max(0, len(history)-20):], keys[random.IntN(len(keys))])
					d.send(history[len(history)-1])
				}
				select {
				case msg := <-d.inbox:
					d.Update(msg)
				default:
				}
				d.requireWholeFrame(history)
			}
		})
	}
}

var stormSeed = flag.Uint64("storm", 1, "the seed of the storm")
