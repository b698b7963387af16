package explorer

import (
	"fmt"
	"slices"
	"strings"

	"charm.land/bubbles/v2/textinput"
	"charm.land/bubbles/v2/viewport"
	tea "charm.land/bubbletea/v2"
	"github.com/sahilm/fuzzy"

	"epicovda/data"
	"epicovda/internal/safe"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

// dialog lies over the screen and takes all keys. Esc closes it.
type dialog interface {
	update(tea.Msg)
	draw(width, height int) (title string, lines []string, hints []hint)
}

func (s *session) paragraph(ink figure.Ink, text string, width int) []string {
	lines := chart.Wrap(safe.Text(text), width)
	for i, line := range lines {
		lines[i] = s.style.Paint(ink, line)
	}
	return lines
}

// field is a line to type in. Its cursor does not blink, so that an idle screen sends nothing.
type field struct{ textinput.Model }

func newField(text string) field {
	f := field{textinput.New()}
	f.Prompt, f.CharLimit = "> ", 4096
	f.KeyMap.Paste.SetEnabled(false) // the terminal pastes; this would run a program
	f.SetStyles(textinput.Styles{})
	f.SetValue(text)
	f.Focus()
	return f
}

func (f *field) update(msg tea.Msg) { f.Model, _ = f.Update(msg) }

func (f *field) draw(style chart.Style, width int) string {
	f.SetWidth(width - 3)
	f.SetCursor(f.Position())
	return style.Spell(f.View())
}

func nameOf(msg tea.Msg) string {
	if pressed, ok := msg.(tea.KeyPressMsg); ok {
		return pressed.String()
	}
	return ""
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

func (s *session) ask(title, help, text string, accept func(text string) error) {
	s.dialog = &prompt{session: s, title: title, help: help, field: newField(text), accept: accept}
}

func (p *prompt) update(msg tea.Msg) {
	if nameOf(msg) == "enter" {
		p.dialog = nil // accept may open another
		if p.problem = p.accept(p.field.Value()); p.problem != nil {
			p.dialog = p
		}
		return
	}
	_, pasted := msg.(tea.PasteMsg)
	if pressed, _ := msg.(tea.KeyPressMsg); !p.touched && (pasted || pressed.Text != "") {
		p.field.SetValue("") // typing replaces the offer; an arrow or backspace edits it
	}
	p.touched, p.problem = true, nil
	p.field.update(msg)
}

func (p *prompt) draw(width, height int) (string, []string, []hint) {
	lines := append(p.paragraph(figure.Muted, p.help, width), "", p.field.draw(p.style, width))
	if p.problem != nil {
		lines = append(lines, p.paragraph(figure.Warning, "! "+p.problem.Error(), width)...)
	}
	return p.title, lines[max(0, len(lines)-height):], []hint{{"enter", "accept"}, {"esc", "cancel"}}
}

// item is one choice of a picker.
type item struct {
	label, detail string
	about         string // shown while it is selected
	pick          func()
}

// picker offers items, and narrows them to those that match what is typed.
type picker struct {
	*session
	title, question string
	field           field
	items, matches  []item
	cursor          int
	immediate       bool // a first letter picks at once
}

func (s *session) choose(title, question string, items []item) *picker {
	p := &picker{session: s, title: title, question: question, field: newField(""), items: items, matches: items}
	s.dialog = p
	return p
}

func (p *picker) update(msg tea.Msg) {
	name := nameOf(msg)
	if by, moves := map[string]int{"up": -1, "ctrl+p": -1, "down": 1, "ctrl+n": 1, "tab": 1, "pgup": -10, "pgdown": 10}[name]; moves {
		p.cursor = clamp(p.cursor+by, len(p.matches))
		return
	}
	if i := slices.IndexFunc(p.items, func(it item) bool { return p.immediate && strings.EqualFold(it.label[:1], name) }); i >= 0 {
		p.cursor, name = i, "enter"
	}
	if name == "enter" && len(p.matches) > 0 {
		p.dialog = nil
		p.matches[p.cursor].pick()
	} else if !p.immediate {
		p.field.update(msg)
		p.matches, p.cursor = narrow(p.items, p.field.Value()), 0
	}
}

// narrow returns the items that match: exactly first, then by their start, then loosely.
func narrow(items []item, typed string) (matches []item) {
	query := safe.Fold(typed)
	if query == "" {
		return items
	}
	texts := make([]string, len(items))
	for i, it := range items {
		texts[i] = safe.Fold(it.label + " " + it.detail)
	}
	for _, match := range fuzzy.Find(query, texts) {
		matches = append(matches, items[match.Index])
	}
	rank := func(it item) int {
		label := safe.Fold(it.label)
		return slices.Index([]bool{label == query || slices.Contains(strings.Fields(safe.Fold(it.detail)), query), strings.HasPrefix(label, query), true}, true)
	}
	slices.SortStableFunc(matches, func(a, b item) int { return rank(a) - rank(b) })
	return matches
}

func (p *picker) draw(width, height int) (string, []string, []hint) {
	var lines, about []string
	if p.question != "" {
		lines = append(p.paragraph(figure.Plain, p.question, width), "")
	}
	if !p.immediate {
		lines = append(lines, p.field.draw(p.style, width))
	}
	if len(p.matches) == 0 {
		lines = append(lines, p.style.Paint(figure.Muted, "  Nothing matches."))
	} else if text := p.matches[p.cursor].about; text != "" {
		about = append([]string{""}, p.paragraph(figure.Muted, text, width)...)
	}
	room, labelWidth := max(1, min(height-len(lines)-len(about), 14)), 0
	for _, it := range p.items {
		labelWidth = min(max(labelWidth, chart.Width(it.label)+4), max(width*2/3, width-len(it.detail)))
	}
	first := max(0, p.cursor-room+1)
	for i, it := range p.matches[first:min(len(p.matches), first+room)] {
		label := p.style.Paint(figure.Plain, "  "+it.label)
		if first+i == p.cursor {
			label = p.style.Bold(figure.Blue, "› "+it.label)
		}
		lines = append(lines, p.fit(label, labelWidth)+p.style.Paint(figure.Muted, it.detail))
	}
	lines = append(lines, about...)
	return p.title, lines[max(0, len(lines)-height):], []hint{{"↑↓", "move"}, {"enter", "pick"}, {"esc", "cancel"}}
}

// reader shows text that scrolls.
type reader struct {
	*session
	title    string
	notes    []figure.Note
	viewport viewport.Model
}

func (s *session) read(title string, notes ...figure.Note) {
	s.dialog = &reader{session: s, title: title, notes: notes, viewport: viewport.New()}
}

func (r *reader) update(msg tea.Msg) {
	if slices.Contains([]string{"enter", "q", "?"}, nameOf(msg)) {
		r.dialog = nil
	}
	r.viewport, _ = r.viewport.Update(msg)
}

func (r *reader) draw(width, height int) (string, []string, []hint) {
	var lines []string
	for _, note := range r.notes {
		lines = append(lines, r.paragraph(note.Ink, note.Text, width)...)
	}
	r.viewport.SetWidth(width)
	r.viewport.SetHeight(min(height, len(lines)))
	r.viewport.SetContentLines(lines)
	hints := []hint{{"esc", "close"}}
	if len(lines) > height {
		hints = append(hints, hint{"↑↓", fmt.Sprintf("scroll (%d more)", max(0, len(lines)-height-r.viewport.YOffset()))})
	}
	return r.title, strings.Split(r.viewport.View(), "\n"), hints
}

func (s *session) pickLocation() {
	var items []item
	for _, l := range s.Snapshot().All() {
		it := item{label: l.Title(), pick: func() { s.Location = l }}
		if state, isState := data.FindState(l.Code); isState && state.Code == l.Code {
			it.detail = l.Code + "  " + strings.TrimPrefix(state.FIPS, l.Code)
		} else if l.Code != l.Name {
			it.detail = l.Code
		}
		items = append(items, it)
	}
	s.choose("Location", "", items).cursor = slices.Index(s.Snapshot().All(), s.Location)
}
