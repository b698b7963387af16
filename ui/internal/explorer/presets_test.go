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
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/study"
)

// driveVersions opens two years of smooth seasons in two places. Each week is first reported at two thirds of its count.
func driveVersions(t *testing.T) *driver {
	saturday := data.NewDate(2023, 1, 7)

	var text strings.Builder
	text.WriteString("as_of,date,location,new_cases\n")
	for week := range 110 {
		date := saturday + data.Date(7*week)
		for i, place := range []string{"north", "south"} {
			third := int(300 + 200*math.Cos(float64(week-i)/8.3))
			fmt.Fprintf(&text, "%s,%s,%s,%d\n", date+4, date, place, 2*third)
			fmt.Fprintf(&text, "%s,%s,%s,%d\n", date+11, date, place, 3*third)
		}
	}

	path := filepath.Join(t.TempDir(), "versions.csv")
	require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))

	d := drive(t, chart.Style{Profile: colorprofile.NoTTY}, study.Source{Paths: []string{path}})
	d.waitsForPresets = true
	return d
}

func header(screen string) string { return strings.SplitN(screen, "\n", 2)[0] }

func TestRSwitchesBetweenRealTimeAndRevised(t *testing.T) {
	d := driveVersions(t)
	d.enter("", "Date", "2024-12-07")
	place := d.Location.Code

	before := d.after("")
	assert.Contains(t, header(before), "real time")
	assert.Contains(t, before, "known then")
	assert.NotContains(t, d.CommandLine(), "--revised")

	revised := d.after("R")
	assert.Contains(t, header(revised), "revised")
	assert.NotContains(t, revised, "known then")
	assert.NotContains(t, revised, "(was ", "scores on other data do not compare")
	assert.Regexp(t, `hindsight -\d+%`, revised)
	assert.Contains(t, d.CommandLine(), "--revised")
	assert.Same(t, d.Snapshot().Lookup(place), d.Location)

	assert.Contains(t, header(d.after("r")), "revised", "a reload keeps it")
	assert.Equal(t, before, d.after("R"))

	d.width = minWidth
	assert.Contains(t, header(d.after("tab")), "real time")
	assert.Contains(t, driveOutbreaks(t).after("R"), "This data has one version")
}

func TestAGoalOfOnePlaceFollowsR(t *testing.T) {
	d := driveVersions(t)
	goal := study.Goal{Locations: []*data.Location{d.Location}}

	d.after("R")
	objective, err := d.Objective(goal)
	require.NoError(t, err)
	assert.Same(t, d.Location, objective.Plan.Locations[0])
}

func TestPScoresThePresetsAndAdoptsTheBest(t *testing.T) {
	d := driveVersions(t)

	// Only seasonal allows for late reports.
	assert.Contains(t, d.after(""), "seasonal did better here")
	assert.Regexp(t, `(?s)  fast .*  blend .*› seasonal .*  baseline +[\d.,]+ +1\.00 `, d.after("P"))

	contest := d.contest
	assert.NotContains(t, d.after("enter"), "did better")
	assert.Equal(t, "seasonal", d.Settings.Preset)
	assert.Same(t, contest, d.contest, "a change of settings scores no preset again")

	d.after("P up enter")
	assert.Equal(t, "blend", d.Settings.Preset)
	assert.Contains(t, d.after("u u"), "seasonal did better here")

	d.after("R")
	assert.NotSame(t, contest, d.contest)
}

func TestThePresetsGiveWayToAKey(t *testing.T) {
	d := driveVersions(t)
	for !d.contesting.Running {
		d.Update(<-d.inbox)
	}

	d.send("[")
	assert.False(t, d.contesting.Running)
	assert.Contains(t, d.after(""), "seasonal did better here")
}

func TestThePaneAndTheSweepFollowTheModel(t *testing.T) {
	d := driveVersions(t)
	labels := func() (all []string) {
		for _, row := range d.pane.rows() {
			all = append(all, row.Group+"/"+row.Label)
		}
		return all
	}
	assert.Contains(t, labels(), "Assimilation/Members")
	assert.NotContains(t, labels(), "Regression/Ridge")

	d.enter("Backtest", "From", "2024-12-07")
	d.enter("", "Preset", "seasonal")
	assert.Equal(t, "Regression/Ridge", labels()[3])
	assert.Contains(t, labels(), "Model/Seed")
	assert.NotContains(t, labels(), "Assimilation/Members")

	assert.Contains(t, d.after("7"), "by widen")
	assert.Contains(t, d.after("f windows"), "Nothing matches")
	assert.Contains(t, d.after("esc u"), "by weekly_windows.3")
}
