package cli

import (
	"cmp"
	"io"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"

	"epicovda/internal/safe"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/graphics"
)

// maxSheetWidth keeps lines of prose short enough to read on a wide terminal.
const maxSheetWidth = 100

// sheet is text for a person to read.
type sheet struct {
	style chart.Style
	width int
	lines []string
}

// newSheet starts text for a file or standard output.
// Where that is no terminal, names keep their letters in any locale.
func (a *app) newSheet(path string) *sheet {
	s := a.newCanvas(path)
	if s.style.Profile == colorprofile.NoTTY && a.glyphs == "auto" {
		s.style.Glyphs = chart.Braille
	}
	return s
}

// newCanvas is newSheet for text with a chart in it, whose glyphs always follow the locale.
func (a *app) newCanvas(path string) *sheet {
	destination := a.stdout
	if !meansStdout(path) {
		destination = io.Discard // like a file, it is no terminal
	}

	width, _, _ := terminalSize(destination)
	return &sheet{
		style: a.styleOf(destination),
		width: min(cmp.Or(width, standardColumns), maxSheetWidth),
	}
}

// title adds a heading in bold, after a blank line unless it comes first.
func (s *sheet) title(text string) {
	if s.lines != nil {
		s.gap()
	}
	for _, line := range chart.Wrap(safe.Text(text), s.width) {
		s.lines = append(s.lines, s.style.Bold(figure.Plain, line))
	}
}

// gap adds a blank line.
func (s *sheet) gap() { s.lines = append(s.lines, "") }

// say adds a paragraph.
func (s *sheet) say(ink figure.Ink, text string) {
	for _, line := range chart.Wrap(safe.Text(text), s.width) {
		s.lines = append(s.lines, s.style.Paint(ink, line))
	}
}

// table adds a table with all its columns, even if they run over the width.
func (s *sheet) table(t *figure.Table) {
	lines := chart.WholeTable(t, s.width)
	header, rows := lines[0], lines[1:]

	s.lines = append(s.lines, s.style.Paint(figure.Muted, header))
	for _, row := range rows {
		s.lines = append(s.lines, s.style.Paint(figure.Plain, row))
	}
}

// drawOn adds a page to a sheet for a file or standard output, with pictures of its plots where those can be shown.
func (a *app) drawOn(s *sheet, path string, page *figure.Page, height int) {
	columns, lines, isTerminal := terminalSize(a.stdout)
	runsOver := isTerminal && (s.width > columns || height >= lines) // a picture can neither wrap nor scroll off

	mode := a.graphicsOn(a.stdout)
	if mode == graphics.Cells || !meansStdout(path) || runsOver || page.Plots() == nil {
		s.draw(page, height)
		return
	}

	var terminal graphics.Terminal
	if isTerminal {
		a.endProgress()
		release := a.hold()
		terminal = graphics.Ask(a.stdout)
		release()
	}
	if mode == graphics.Auto {
		mode = terminal.Offers()
	}
	if mode == graphics.Cells {
		s.draw(page, height)
		return
	}

	if a.theme == "auto" && terminal.Background != nil {
		s.style.Light = !tea.BackgroundColorMsg{Color: *terminal.Background}.IsDark()
	}
	s.lines = append(s.lines, terminal.Inline(mode, chart.DrawAround(page, s.width, height, s.style, 0))...)
}

// draw adds a page in cells, without its title, in that many lines.
func (s *sheet) draw(page *figure.Page, height int) {
	for _, line := range chart.Draw(page, s.width, height, s.style).Lines {
		s.lines = append(s.lines, strings.TrimRight(line, " "))
	}
}

func (s *sheet) String() string { return strings.Join(s.lines, "\n") + "\n" }
