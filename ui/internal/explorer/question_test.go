package explorer

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
)

// afterReading presses keys, lets the readings of a file end, and returns the screen.
func (d *driver) afterReading(keys string) string {
	d.send(keys)
	for d.opening.Running || d.previewing.Running {
		d.Update(<-d.inbox)
	}
	return d.View().Content
}

func TestQuestionsInARowShowTheFirstRowsOfEachReading(t *testing.T) {
	path := filepath.Join(t.TempDir(), "twice.csv")
	const content = "date,new_cases\n1/2/2024,5\n1/2/2024,7\n2/3/2024,20\n3/4/2024,3\n"
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))

	d := drive(t, chart.Style{Profile: colorprofile.NoTTY}, study.Source{Paths: []string{path}})
	screen := d.afterReading("")
	require.Regexp(t, `(?s)dmy  day first.*Feb 1: 7   Mar 2: 20.*mdy  month first.*Jan 2: 7   Feb 3: 20`, screen)
	require.Contains(t, screen, "--duplicates last")

	screen = d.afterReading("down enter")
	require.Regexp(t, `(?s)last .*Jan 2: 7 .*2024-03-04, 30 cases.*sum .*Jan 2: 12 .*2024-03-04, 35 cases`, screen)

	d.afterReading("down enter")
	require.Nil(t, d.dialog)
	require.Contains(t, d.CommandLine(), "--date-order mdy --duplicates sum")
	require.Equal(t, 35.0, d.Location.Cases.Latest(d.Date))
}

// driveShares opens 30 weeks of a share that rises from 0.0002, with a gap in week 26 and two doubts.
func driveShares(t *testing.T) *driver {
	observations := data.Observations{Unit: data.Share}
	for week := range 30 {
		o := data.Observation{Date: data.NewDate(2024, 1, 6+7*week), Value: 0.0002 + 0.00001*float64(week)}
		if week == 26 {
			o = data.Observation{Date: o.Date, Reason: data.Unreported}
		}
		observations.Add(o)
	}

	snapshot := data.NewSnapshot("shares", []data.Location{{Code: "North", Name: "North", Cases: observations.Series()}})
	snapshot.Doubts = []string{"weeks taken as ISO weeks, which end on Sunday (--weeks mmwr)", "values taken as shares"}

	d := driveSample(t)
	d.useData(study.New(study.Source{}, snapshot, d.Settings))
	d.Update(tea.WindowSizeMsg{Width: 80, Height: 24})
	return d
}

func TestEveryViewOfDataHasALineOfDoubts(t *testing.T) {
	d := driveShares(t)

	for _, v := range view.All {
		lines := strings.Split(d.after(v.Digit), "\n")
		require.Len(t, lines, 24)
		if !v.Standalone {
			require.Regexp(t, `^ In doubt: weeks taken as ISO.*… i all 2 $`, lines[22], v.Name)
		}
	}
	require.Contains(t, d.after("nnnnnn"), "In doubt: weeks", "the lesson that shows the data")
	require.Contains(t, d.after("1 i"), "In doubt: values taken as shares.")

	path := filepath.Join(t.TempDir(), "saved.svg")
	d.after("esc e " + path + " enter")
	saved, err := os.ReadFile(path)
	require.NoError(t, err)
	require.Contains(t, string(saved), "In doubt: weeks")
}

func TestKeysKeepARateOnItsTarget(t *testing.T) {
	d := driveShares(t)

	require.Regexp(t, `share WIS 0\.0000\d+`, d.after(""))
	require.Regexp(t, `└[─┬]+×[─┬]+`, d.after(""), "the gap lies on the axis")
	require.Contains(t, d.after("c"), "no deaths and no running totals")
	require.Contains(t, d.after("t"), "no deaths and no running totals")
	require.Contains(t, d.after("v"), "daily share")
	require.NotContains(t, d.after("v"), "running total")
	require.Contains(t, d.after("5"), "only shares")

	d.after("6")
	d.enter("Estimate", "Threshold", "0.00025")
	require.Contains(t, d.current.Command(d.state()), "0.00025")
}

func TestAnAnswerReplacesAConditionThatMatchesNothing(t *testing.T) {
	path := filepath.Join(t.TempDir(), "two.csv")
	const content = "date,disease,new_cases\n" +
		"2024-01-06,Pox,5\n2024-01-13,Pox,3\n2024-01-06,Marsh fever,8\n2024-01-13,Marsh fever,2\n"
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))

	from := study.Source{Paths: []string{path}}
	from.Options.Where = []string{"Disease=Typo"}
	d := drive(t, chart.Style{Profile: colorprofile.NoTTY}, from)
	require.Regexp(t, `(?s)Pox.*Jan 6: 5   Jan 13: 3.*Marsh fever.*Jan 6: 8   Jan 13: 2`, d.afterReading(""))

	d.afterReading("down enter")
	require.Nil(t, d.dialog)
	require.Equal(t, []string{"Disease=Marsh fever"}, d.Source.Options.Where)
}

func TestAPreviewCutsNoNumber(t *testing.T) {
	q := question{previews: map[string]preview{
		"a": {rows: []string{"Jan 6: 5", "Jan 13: 3000"}, summary: []string{"8 cases", "1050 unreported"}},
	}}

	lines := q.previewLines(view.Item{Label: "a"}, 12)
	require.Equal(t, "Jan 6: 5", lines[0].Text)
	require.Equal(t, "8 cases", lines[1].Text)
}
