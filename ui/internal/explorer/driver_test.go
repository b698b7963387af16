package explorer

import (
	"slices"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/stretchr/testify/require"

	"epicovda/model"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
)

// driver stands in for Bubble Tea's loop.
type driver struct {
	*explorer
	t     testing.TB
	inbox chan tea.Msg

	waitsForPresets bool // their three backtests take longer than all else, so after drops them unless this is set
}

// drive opens the explorer at 100×30, with few members so that it is quick.
func drive(t testing.TB, style chart.Style, from study.Source) *driver {
	settings, err := model.Preset("fast")
	require.NoError(t, err)
	settings.Fit.Members = 4

	ctx := t.Context()
	inbox := make(chan tea.Msg)
	send := func(msg tea.Msg) {
		select {
		case inbox <- msg:
		case <-ctx.Done():
		}
	}

	open := func(from study.Source) (*study.Study, error) { return study.Open(from, settings) }
	e, err := newExplorer(ctx, Options{Source: from, Open: open, Style: style}, send)
	require.NoError(t, err)

	e.Init()
	e.Update(tea.WindowSizeMsg{Width: 100, Height: 30})
	return &driver{explorer: e, t: t, inbox: inbox}
}

var sample = study.Source{Paths: []string{study.SampleName}}

func driveSample(t *testing.T) *driver {
	return drive(t, chart.Style{Profile: colorprofile.NoTTY}, sample)
}

var namedKeys = map[string]rune{
	"up":        tea.KeyUp,
	"down":      tea.KeyDown,
	"left":      tea.KeyLeft,
	"right":     tea.KeyRight,
	"enter":     tea.KeyEnter,
	"esc":       tea.KeyEscape,
	"tab":       tea.KeyTab,
	"space":     tea.KeySpace,
	"pgup":      tea.KeyPgUp,
	"pgdown":    tea.KeyPgDown,
	"backspace": tea.KeyBackspace,
}

// send presses named keys, and types other words.
func (d *driver) send(keys string) {
	for word := range strings.FieldsSeq(keys) {
		if code, isNamed := namedKeys[word]; isNamed {
			d.Update(tea.KeyPressMsg{Code: code})
			continue
		}

		for _, r := range word {
			d.Update(tea.KeyPressMsg{Code: r, Text: string(r)})
		}
	}
}

// after presses keys, lets the work that they start end, and returns the screen.
func (d *driver) after(keys string) string {
	d.send(keys)
	for d.IsUpdating() || d.Runner.Latest.Running || d.opening.Running || d.readingModel.Running {
		if d.contesting.Running && !d.waitsForPresets {
			d.contesting.Drop()
			continue
		}
		d.Update(<-d.inbox)
	}
	return d.View().Content
}

// enter types a value into a row of the pane, and lets all work end.
func (d *driver) enter(group, label, text string) {
	d.t.Helper()
	id := view.RowID{Group: group, Label: label}
	isThere := slices.ContainsFunc(d.pane.rows(), func(r view.Row) bool { return r.RowID == id })
	require.True(d.t, isThere, "no row %v", id)

	d.pane.selected = id
	d.viewFocused = false
	d.after("enter " + text + " enter")
	require.Nil(d.t, d.dialog, "%v refuses %q", id, text)
}
