package explorer

import (
	"fmt"
	"slices"

	tea "charm.land/bubbletea/v2"

	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/graphics"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
)

func (e *explorer) press(pressed tea.KeyPressMsg) {
	e.message.Text = ""

	name := pressed.String()
	isUrgent := slices.ContainsFunc(e.urgentKeys(), func(k view.Key) bool { return slices.Contains(k.Names, name) })

	switch {
	case e.dialog != nil && pressed.Code == tea.KeyEscape:
		e.dialog = nil
	case e.dialog != nil && !e.isTiny() && !isUrgent:
		e.dialog.update(pressed)
	default:
		for _, key := range e.activeKeys() {
			if which := slices.Index(key.Names, name); which >= 0 {
				key.Do(which)
				return
			}
		}
	}
}

// activeKeys returns the keys that work outside dialogs. Of two with the same name, the first counts.
func (e *explorer) activeKeys() []view.Key {
	if e.Study == nil {
		return append(e.urgentKeys(), e.quitKey())
	}

	var paneKeys []view.Key
	if e.paneHasFocus() {
		paneKeys = e.pane.keys()
	}
	return slices.Concat(paneKeys, e.urgentKeys(), e.state().Keys(), e.globalKeys())
}

// urgentKeys work even while a dialog is open.
func (s *session) urgentKeys() []view.Key {
	return []view.Key{
		view.On("ctrl+c", "", "quit", func() { s.queue(tea.Quit) }),
		view.On("ctrl+z", "", "suspend; fg comes back", s.suspend),
	}
}

func (s *session) quitKey() view.Key {
	return view.On("q", "quit", "quit", func() { s.queue(tea.Quit) })
}

func (s *session) digitsKey() view.Key {
	var digits []string
	for _, v := range view.All {
		digits = append(digits, v.Digit)
	}

	return view.Key{
		Names: digits,
		Label: slices.Min(digits) + "-" + slices.Max(digits),
		Help:  "pick a view",
		Do:    func(which int) { s.Show(view.All[which]) },
	}
}

func (e *explorer) globalKeys() []view.Key {
	toggleFocus := func() { e.viewFocused = !e.viewFocused }

	hasPane := !e.current.Standalone
	hasVersions := e.Basis() != study.OneVersion
	hasModels := e.Hub != nil || (len(e.Others) > 1 && e.Pinned == nil)
	canReload := !e.Snapshot().Simulated && !slices.Contains(e.Source.Paths, "-")

	return []view.Key{
		e.digitsKey(),
		view.On("/", "location", "find a location", e.pickLocation).OfferedIf(e.HasOtherLocations()),
		view.Pairs("[ ]", "[ ]", "", "move the forecast date", e.MoveDate).OfferedIf(e.HasOtherDates()),
		view.On("tab shift+tab", "", "move between the settings and the view", toggleFocus).OfferedIf(hasPane),
		e.MeasureKey(),
		e.TotalsKey().OfferedIf(hasPane),
		view.On("R", "", "forecast in real time, or from the revised data", e.toggleRevised).OfferedIf(hasVersions),
		view.On("p", "", "pin these settings as A, to compare; again to unpin", e.togglePin),
		view.On("P", "", "score the presets on this data, and adopt one", e.choosePreset),
		view.On("u", "", "undo a change of settings", e.undo),
		view.On("U ctrl+r", "", "redo it", e.redo),
		view.On("X", "", "reset all settings to the preset's", func() { e.Change(e.Settings.Original()) }),
		view.On("s", "", "save the settings as TOML", e.saveSettings),
		view.On("y", "", "show and copy the command that draws this view", e.showCommand),
		view.On("e", "", "export the view as PNG, SVG or PDF, or its numbers as CSV", e.export),
		view.On("i", "", "what was read, and what is odd in it", e.showData),
		view.On("o", "", "open another file", e.openFile),
		view.On("r", "", "reload this one", e.reload).OfferedIf(canReload),
		view.On("D", "", "download real data", e.pickDownload),
		view.On("N", "", "the next model of --compare; on a hub, pick one of its models", e.nextOther).OfferedIf(hasModels),
		view.On("T", "", "pick another of a hub's targets", e.pickTarget).OfferedIf(e.Hub != nil),
		view.On("G", "", "draw plots as pictures, or in cells", e.toggleGraphics).OfferedIf(e.pictures.CanToggle()),
		view.On("M", "", "switch the mouse off or on, for copying", e.toggleMouse),
		view.On("esc", "", "back out; stop a download, or the reading of a hub", e.backOut),
		view.On("?", "help", "this help", e.showHelp),
		e.quitKey(),
	}
}

func (s *session) toggleGraphics() {
	switch {
	case !s.pictures.Toggle():
		s.Say("Pictures are off, or the terminal has offered none; see --graphics.")
	case s.pictures.Mode() == graphics.Cells:
		s.Say("Plots in cells.")
	default:
		s.Say("Plots as " + string(s.pictures.Mode()) + " pictures.")
	}
}

func (s *session) nextOther() {
	if s.Hub != nil {
		s.pickOther()
		return
	}

	s.Compared++
	if s.Other() == nil {
		s.Say("Start with --compare PATH, and pin nothing, to see other forecasts.")
	}
}

func (s *session) toggleRevised() {
	if s.Basis() == study.OneVersion {
		s.Say("This data has one version, so real time and revised are the same.")
		return
	}

	s.SetRevised(s.Basis() == study.RealTime)
}

func (s *session) toggleMouse() {
	s.mouse = !s.mouse
	if s.mouse {
		s.Say("Mouse on.")
	} else {
		s.Say("Mouse off: select text to copy it.")
	}
}

func (s *session) backOut() {
	if s.opening.Running {
		s.opening.Drop()
		s.Say("Stopped. What was open or stored before is unchanged.")
		return
	}
	if s.stopReadingHub() {
		return
	}

	s.viewFocused = s.isNarrow() // there, the pane covers the view
}

func (e *explorer) showHelp() {
	var notes []figure.Note
	addSection := func(title string, keys []view.Key) {
		notes = append(notes, figure.Note{Text: title, Ink: figure.Blue})
		for _, key := range keys {
			if key.Help != "" {
				notes = append(notes, figure.Note{Text: fmt.Sprintf("  %-7s %s", key.Label, key.Help)})
			}
		}
		notes = append(notes, figure.Note{})
	}

	if e.current.Standalone {
		addSection("In the lessons", e.state().Keys())
	} else {
		addSection("In this view (arrows and Enter after Tab)", e.state().Keys())
		addSection("In the settings", e.pane.keys())
	}
	addSection("Everywhere", append(e.globalKeys(), e.urgentKeys()...))

	notes = append(notes, mutedNote("hjkl work as arrows. The mouse selects, scrolls and reads values out."))
	e.showText("Help", notes...)
}
