package explorer

import (
	"fmt"
	"strings"

	"charm.land/bubbles/v2/textinput"
	"charm.land/bubbles/v2/viewport"
	tea "charm.land/bubbletea/v2"

	"epicovda/internal/safe"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

// dialog lies over the screen and takes all keys. Esc closes it.
type dialog interface {
	update(tea.Msg)
	draw(width, height int) box
}

func (s *session) paragraph(ink figure.Ink, text string, width int) []string {
	lines := chart.Wrap(safe.Text(text), width)
	for i, line := range lines {
		lines[i] = s.style.Paint(ink, line)
	}
	return lines
}

func mutedNote(text string) figure.Note { return figure.Note{Text: text, Ink: figure.Muted} }

func lastLines(lines []string, count int) []string { return lines[max(0, len(lines)-count):] }

// keyName returns the name of the key that was pressed, or "" for another message.
func keyName(msg tea.Msg) string {
	if pressed, ok := msg.(tea.KeyPressMsg); ok {
		return pressed.String()
	}
	return ""
}

// field is a line to type in. Its cursor does not blink, so that an idle screen sends nothing.
type field struct{ textinput.Model }

func newField(text string) field {
	const longestPath = 4096

	f := field{textinput.New()}
	f.Prompt = "> "
	f.CharLimit = longestPath
	f.KeyMap.Paste.SetEnabled(false) // the terminal pastes; this would run a program
	f.SetStyles(textinput.Styles{})

	f.SetValue(text)
	f.Focus()
	return f
}

func (f *field) update(msg tea.Msg) { f.Model, _ = f.Update(msg) }

func (f *field) draw(style chart.Style, width int) string {
	f.SetWidth(width - len(f.Prompt) - 1) // the cursor takes a cell
	f.SetCursor(f.Position())             // scrolls to it at this width
	return style.Spell(f.View())
}

// prompt asks for text until accept takes it.
type prompt struct {
	*session
	title, help string
	field       field
	touched     bool
	accept      func(text string) error
	problem     error
}

func (s *session) Ask(title, help, offer string, accept func(text string) error) {
	s.dialog = &prompt{session: s, title: title, help: help, field: newField(offer), accept: accept}
}

func (p *prompt) update(msg tea.Msg) {
	if keyName(msg) == "enter" {
		p.dialog = nil // first, since accept may open another
		p.problem = p.accept(p.field.Value())
		if p.problem != nil {
			p.dialog = p
		}
		return
	}

	_, isPaste := msg.(tea.PasteMsg)
	pressed, _ := msg.(tea.KeyPressMsg)
	if !p.touched && (isPaste || pressed.Text != "") {
		p.field.SetValue("") // typing replaces the offer; an arrow or backspace edits it
	}

	p.touched = true
	p.problem = nil
	p.field.update(msg)
}

func (p *prompt) draw(width, height int) box {
	lines := p.paragraph(figure.Muted, p.help, width)
	lines = append(lines, "", p.field.draw(p.style, width))
	if p.problem != nil {
		lines = append(lines, p.paragraph(figure.Warning, "! "+p.problem.Error(), width)...)
	}

	return box{title: p.title, lines: lastLines(lines, height), hints: []hint{{"enter", "accept"}, {"esc", "cancel"}}}
}

// pager shows text that scrolls.
type pager struct {
	*session
	title    string
	notes    []figure.Note
	viewport viewport.Model
}

func (s *session) showText(title string, notes ...figure.Note) {
	s.dialog = &pager{session: s, title: title, notes: notes, viewport: viewport.New()}
}

func (p *pager) update(msg tea.Msg) {
	switch keyName(msg) {
	case "enter", "q", "?":
		p.dialog = nil
	default:
		p.viewport, _ = p.viewport.Update(msg)
	}
}

func (p *pager) draw(width, height int) box {
	var lines []string
	for _, note := range p.notes {
		lines = append(lines, p.paragraph(note.Ink, note.Text, width)...)
	}

	p.viewport.SetWidth(width)
	p.viewport.SetHeight(min(height, len(lines)))
	p.viewport.SetContentLines(lines)

	hints := []hint{{"esc", "close"}}
	if len(lines) > height {
		below := max(0, len(lines)-height-p.viewport.YOffset())
		hints = append(hints, hint{"↑↓", fmt.Sprintf("scroll (%d more)", below)})
	}
	return box{title: p.title, lines: strings.Split(p.viewport.View(), "\n"), hints: hints}
}
