package explorer

import (
	"slices"
	"strings"

	tea "charm.land/bubbletea/v2"
	"github.com/sahilm/fuzzy"

	"epicovda/data"
	"epicovda/internal/safe"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/view"
)

// pickerMoves says how many items each key moves the cursor by.
var pickerMoves = map[string]int{"up": -1, "ctrl+p": -1, "down": 1, "ctrl+n": 1, "tab": 1, "pgup": -10, "pgdown": 10}

// picker is a dialog that offers items, and narrows them to those that match what is typed.
type picker struct {
	*session
	title, question string
	field           field
	items, matches  []view.Item
	cursor          int
	byInitial       bool // nothing is typed: an item's first letter picks it at once
}

func (s *session) openPicker(title, question string, items []view.Item) *picker {
	p := &picker{session: s, title: title, question: question, field: newField(""), items: items, matches: items}
	s.dialog = p
	return p
}

func (s *session) Choose(title string, items []view.Item) { s.openPicker(title, "", items) }

func (p *picker) update(msg tea.Msg) {
	name := keyName(msg)

	switch {
	case pickerMoves[name] != 0:
		p.cursor = view.Clamp(p.cursor+pickerMoves[name], len(p.matches))
	case name == "enter" && len(p.matches) > 0:
		p.pick(p.matches[p.cursor])
	case p.byInitial:
		i := slices.IndexFunc(p.items, func(item view.Item) bool { return strings.EqualFold(item.Label[:1], name) })
		if i >= 0 {
			p.pick(p.items[i])
		}
	default:
		p.field.update(msg)
		p.matches = matching(p.items, p.field.Value())
		p.cursor = 0
	}
}

func (p *picker) pick(item view.Item) {
	p.dialog = nil // first, since the item may open another
	item.Pick()
}

// matching returns the items that match what was typed, the closest first.
func matching(items []view.Item, typed string) []view.Item {
	query := safe.Fold(typed)
	if query == "" {
		return items
	}

	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = safe.Fold(item.Label + " " + item.Detail)
	}

	var matches []view.Item
	for _, match := range fuzzy.Find(query, texts) {
		matches = append(matches, items[match.Index])
	}
	slices.SortStableFunc(matches, func(a, b view.Item) int { return matchRank(a, query) - matchRank(b, query) })
	return matches
}

func matchRank(item view.Item, query string) int {
	const (
		exact = iota
		prefix
		loose
	)

	label := safe.Fold(item.Label)
	details := strings.Fields(safe.Fold(item.Detail))
	switch {
	case label == query || slices.Contains(details, query):
		return exact
	case strings.HasPrefix(label, query):
		return prefix
	default:
		return loose
	}
}

func (p *picker) draw(width, height int) box {
	const mostItems = 14 // leaves some of the view in sight at 24 lines

	var above []string
	if p.question != "" {
		above = append(p.paragraph(figure.Plain, p.question, width), "")
	}
	if !p.byInitial {
		above = append(above, p.field.draw(p.style, width))
	}

	var below []string
	if len(p.matches) == 0 {
		above = append(above, p.style.Paint(figure.Muted, "  Nothing matches."))
	} else if about := p.matches[p.cursor].About; about != "" {
		below = append([]string{""}, p.paragraph(figure.Muted, about, width)...)
	}

	room := max(1, min(height-len(above)-len(below), mostItems))
	lines := slices.Concat(above, p.drawItems(width, room), below)
	hints := []hint{{"↑↓", "move"}, {"enter", "pick"}, {"esc", "cancel"}}
	return box{title: p.title, lines: lastLines(lines, height), hints: hints}
}

// drawItems shows as many matches as there is room for, the cursor's among them.
func (p *picker) drawItems(width, room int) []string {
	const padding = 4 // two cells for the cursor, and two before the detail

	labelWidth := 0
	for _, item := range p.items {
		widest := max(width*2/3, width-len(item.Detail)) // a detail may claim a third of the line
		labelWidth = min(max(labelWidth, chart.Width(item.Label)+padding), widest)
	}

	var lines []string
	first := max(0, p.cursor-room+1)
	for i := first; i < min(len(p.matches), first+room); i++ {
		item := p.matches[i]
		label := p.style.Paint(figure.Plain, "  "+item.Label)
		if i == p.cursor {
			label = p.style.Bold(figure.Blue, "› "+item.Label)
		}
		lines = append(lines, p.fit(label, labelWidth)+p.style.Paint(figure.Muted, item.Detail))
	}
	return lines
}

func (s *session) pickLocation() {
	all := s.Snapshot().All()

	var items []view.Item
	for _, l := range all {
		items = append(items, view.Item{Label: l.Title(), Detail: otherNames(l), Pick: func() { s.Location = l }})
	}

	p := s.openPicker("Location", "", items)
	p.cursor = slices.Index(all, s.Location)
}

// otherNames returns what else a location can be found by: its code, and a state's FIPS number.
func otherNames(l *data.Location) string {
	state, isState := l.USState()
	switch {
	case isState:
		return l.Code + "  " + strings.TrimPrefix(state.FIPS, l.Code) // the nation's FIPS is its code
	case l.Code != l.Name:
		return l.Code
	default:
		return ""
	}
}
