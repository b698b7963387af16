package explorer

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// writeOutbreaks writes 13 weeks of logistic outbreaks in seven places, from 2021-03-01.
// The places grow at different rates, so that each adds something of its own to a score or a prior.
func writeOutbreaks(t testing.TB, path string, size float64) {
	var text strings.Builder
	text.WriteString("date,place,total_cases,total_deaths\n")

	for place := range 7 {
		rate := 0.1 + 0.01*float64(place)
		cases := 0.0
		for day := range 91 {
			growth := math.Exp(-rate * float64(day-45-place))
			wobble := 1 + 0.2*math.Sin(float64(day*(place+2)))
			cases += math.Round(wobble * size * rate * growth / (1 + growth) / (1 + growth))

			date := data.NewDate(2021, 3, 1) + data.Date(day)
			fmt.Fprintf(&text, "%s,p%d,%.0f,%.0f\n", date, place, cases, cases/50)
		}
	}

	require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))
}

// driveOutbreaks opens small data with a backtest of three dates.
func driveOutbreaks(t *testing.T) *driver {
	path := filepath.Join(t.TempDir(), "outbreaks.csv")
	writeOutbreaks(t, path, 40_000)

	d := drive(t, chart.Style{Profile: colorprofile.NoTTY}, study.Source{Paths: []string{path}})
	d.Date = data.NewDate(2021, 4, 25)
	d.From = data.NewDate(2021, 4, 11)
	d.To = data.NewDate(2021, 4, 25)
	return d
}

// plotted returns the numbers that the current view draws from a scene.
// It leaves out titles and labels, which follow the keys even when the numbers are stale.
func (d *driver) plotted(scene figure.Scene) string {
	page := d.state().Page(figure.ForImage(scene))

	var text strings.Builder
	for _, plot := range page.Plots() {
		for _, layer := range plot.Layers {
			fmt.Fprintln(&text, layer.X, layer.Y, layer.Low)
		}
	}
	if heat := page.Heat(); heat != nil {
		for _, block := range heat.Blocks {
			fmt.Fprintln(&text, block.Values)
		}
	}
	return text.String()
}

// freshScene computes the forecast and the backtest from the study, past the explorer's keys for them.
func (d *driver) freshScene() figure.Scene {
	forecast, err := d.Explain(d.t.Context(), true)
	require.NoError(d.t, err)

	backtest, err := d.Study.Backtest(d.t.Context(), nil)
	require.NoError(d.t, err)

	return figure.Scene{Study: d.Study, Forecast: forecast, Backtest: backtest}
}

// A change alters one input of a result.
type change struct {
	input string
	apply func(*driver)
}

func pressing(input, keys string) change {
	return change{input, func(d *driver) { d.after(keys) }}
}

func entering(group, label, text string) change {
	return change{label, func(d *driver) { d.enter(group, label, text) }}
}

var (
	otherSettings = change{"settings", func(d *driver) {
		require.NoError(d.t, d.Settings.Set("members", "6"))
		d.after("esc")
	}}
	otherPin = change{"pinned settings", func(d *driver) {
		pinned := d.Settings
		require.NoError(d.t, pinned.Set("members", "9"))
		d.Pinned = &pinned
		d.after("esc")
	}}
	otherData = change{"data", func(d *driver) {
		writeOutbreaks(d.t, d.Source.Paths[0], 90_000)
		d.after("r")
	}}
)

func TestEachInputOfAResultChangesWhatIsShown(t *testing.T) {
	for _, result := range []struct {
		name, keys string
		changes    []change
	}{
		{"forecast", "1 p", []change{
			otherSettings, otherPin, otherData,
			pressing("location", "right"),
			pressing("date", "["),
		}},
		{"backtest", "3 p", []change{
			otherSettings, otherPin, otherData,
			entering("Backtest", "From", "2021-04-04"),
			entering("Backtest", "To", "2021-05-02"),
		}},
		{"prior", "6", []change{
			otherData,
			entering("Estimate", "Until", "2021-05-10"),
			entering("Estimate", "On", "2021-03-28"),
			entering("Estimate", "Threshold", "3000"),
			pressing("a place left out", "d"),
		}},
		{"sweep", "7", []change{
			otherSettings, otherData,
			entering("Sweep", "Stride", "2"),
			pressing("first setting", "f clean enter"),
			pressing("second setting", "F weekdays enter"),
			pressing("no second setting", "F none enter"),
			pressing("measure", "c"),
			pressing("weekly counts", "t"),
			pressing("score", "m"),
			entering("Goal", "Weeks", "2"),
			entering("Goal", "Places", "p1"),
			entering("Goal", "From", "2021-04-18"),
			entering("Goal", "To", "2021-05-02"),
		}},
	} {
		t.Run(result.name, func(t *testing.T) {
			d := driveOutbreaks(t)
			d.after(result.keys)

			for _, c := range result.changes {
				before := d.plotted(d.Scene(0, 0))
				c.apply(d)
				shown := d.plotted(d.Scene(0, 0))

				require.NotEmpty(t, shown, c.input)
				assert.True(t, shown != before, "%s: the numbers stay the same", c.input)
				assert.True(t, shown == d.plotted(d.freshScene()), "%s: the numbers are stale", c.input)
			}
		})
	}
}

func TestTheDeathsViewGetsTheRatiosThatOtherViewsDoWithout(t *testing.T) {
	d := driveOutbreaks(t)
	d.after("1")
	assert.Empty(t, d.Forecast.Fatalities)

	d.after("5")
	assert.NotEmpty(t, d.Forecast.Fatalities)
}

func TestTheBacktestFollowsTheModelThatIsCompared(t *testing.T) {
	d := driveOutbreaks(t)
	d.Compare([]hub.Model{{Name: "first"}, {Name: "second"}})

	assert.Contains(t, d.after("4"), "fast and first")
	assert.Contains(t, d.after("N"), "fast and second")
}
