package explorer

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
)

func TestAllTabsFitEightyColumns(t *testing.T) {
	d := driveSample(t)
	d.Update(tea.WindowSizeMsg{Width: 80, Height: 24})

	header, _, _ := strings.Cut(d.View().Content, "\n")
	assert.Equal(t, " 0 All›1 Forecast 2 ICC 3 Score 4 Cal 5 Deaths 6 Prior 7 Tune 8 Learn simulated ", header)
}

func TestEnterOpensThePlaceInTheOverview(t *testing.T) {
	d := driveSample(t)
	want := d.Snapshot().Parts()[1]

	d.after("0 tab")
	screen := d.after("F " + strings.ReplaceAll(want.Title(), " ", " space ") + " enter")
	assert.Contains(t, screen, "›"+want.Title())
	assert.Contains(t, screen, ": 1 of 17")

	d.after("enter")
	assert.Equal(t, view.Forecast, d.current)
	assert.Equal(t, want, d.Location)
}

func TestTheMapShowsItsValuesOnTheSmallestScreen(t *testing.T) {
	text := "date,state,new_cases\n"
	for day := 1; day <= 28; day++ {
		text += fmt.Sprintf("2021-02-%02d,Maine,20000\n2021-02-%02[1]d,Hawaii,3\n", day)
	}
	path := filepath.Join(t.TempDir(), "states.csv")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))

	d := drive(t, chart.Style{Profile: colorprofile.NoTTY}, study.Source{Paths: []string{path}})
	d.Update(tea.WindowSizeMsg{Width: 80, Height: 24})

	screen := d.after("0 a m m")
	assert.Regexp(t, `ME.*\n.* 140k `, screen)
	assert.Regexp(t, `HI.*\n.* 21 `, screen)
}

func TestEnterOpensOneOfTheWorstForecasts(t *testing.T) {
	d := driveSample(t)
	d.after("3 tab a")
	screen := d.after("down")

	d.after("enter")
	assert.Equal(t, view.Forecast, d.current)
	assert.Regexp(t, "›"+d.Location.Title()+" +"+d.Date.Format("Jan 2")+" ", screen)
}

func TestThePriorsFollowTheChosenPlace(t *testing.T) {
	d := driveSample(t)
	parts := d.Snapshot().Parts()

	d.Location = parts[2]
	require.Contains(t, d.after("6"), parts[2].Title()+": β")

	screen := d.after(".")
	assert.NotEqual(t, parts[2], d.Location)
	assert.Contains(t, screen, d.Location.Title()+": β")

	d.Location = d.Snapshot().Reference()
	assert.Contains(t, d.after("6"), d.Location.Title()+" is not among the fits.")
}
