package explorer

import (
	"os"
	"path/filepath"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

func TestKeysThatDoNotApplyAreNotOffered(t *testing.T) {
	help := func(d *driver, keys string) string {
		d.Update(tea.WindowSizeMsg{Width: 100, Height: 80})
		screen := d.after(keys)
		screen += d.after("?")
		d.send("esc")
		return screen
	}
	ofManyWithDeaths := []string{"c deaths", "switch between cases and deaths", "find a location", "through the locations"}

	d := driveSample(t)
	screen := help(d, "1")
	for _, offer := range ofManyWithDeaths {
		assert.Contains(t, screen, offer)
	}
	for _, offer := range []string{"revised data", "hub's targets", "--compare", "as pictures", "the fans", "undo the zoom"} {
		assert.NotContains(t, screen, offer)
	}
	assert.Contains(t, help(d, "+"), "undo the zoom")
	assert.NotContains(t, help(d, "2"), "what moved a seasonal")
	assert.NotContains(t, d.after("8"), "/ location")
	assert.Contains(t, d.after("R"), "This data has one version", "a key that is not offered says why")

	path := filepath.Join(t.TempDir(), "cases.csv")
	require.NoError(t, os.WriteFile(path, []byte("date,new_cases\n2021-03-01,5\n2021-03-02,3\n2021-03-03,8\n"), 0o600))
	screen = help(drive(t, chart.Style{Profile: colorprofile.NoTTY}, study.Source{Paths: []string{path}}), "1")
	for _, offer := range ofManyWithDeaths {
		assert.NotContains(t, screen, offer)
	}
}

func TestTheStatusLineNamesTheBacktestsDates(t *testing.T) {
	d := driveSample(t)
	d.enter("Backtest", "To", "2031-06-29")
	d.enter("Backtest", "From", "2031-06-01")

	d.Update(tea.WindowSizeMsg{Width: 80, Height: 24})
	assert.Regexp(t, `cases/100k WIS .*\) Jun 1–Jun 29 +\? help`, d.drawStatus())

	d.Update(tea.WindowSizeMsg{Width: 140, Height: 40})
	assert.Contains(t, d.drawStatus(), "Jun 1 2031–Jun 29 2031")
}

func TestHeldAxesLetGoBeforeAMedianLeavesThem(t *testing.T) {
	var axes heldAxes
	topWith := func(median float64) float64 {
		plot := &figure.Plot{X: figure.Axis{Max: 1}, Y: figure.Axis{Max: median + 10}}
		plot.With(figure.Layer{X: []float64{1}, Y: []float64{median}})
		axes.hold(&figure.Page{Panels: [][]figure.Panel{figure.Row(plot)}})
		return plot.Y.Max
	}

	assert.Equal(t, []float64{100, 100, 120}, []float64{topWith(90), topWith(95), topWith(110)})
}
