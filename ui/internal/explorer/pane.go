package explorer

import (
	"slices"
	"strings"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/view"
)

// pane is the list of settings.
type pane struct {
	*session
	selected view.RowID
	part     int          // of a setting with several numbers
	top      int          // the first line in sight
	lineRows []view.RowID // of each line in sight, for the mouse; zero for a line that is no row
}

// cursor returns the rows, and the index of the selected one.
func (p *pane) cursor() (rows []view.Row, index int) {
	rows = p.rows()
	index = slices.IndexFunc(rows, func(r view.Row) bool { return r.RowID == p.selected })
	return rows, max(0, index) // the selected row may belong to another view
}

func (p *pane) selectRow(r view.Row) {
	p.selected = r.RowID
	p.part = 0
}

func (p *pane) move(by int) {
	rows, index := p.cursor()
	p.selectRow(rows[view.Wrap(index+by, len(rows))])
}

// moveGroup moves on, in either direction, to the nearest row that begins a group.
func (p *pane) moveGroup(by int) {
	rows, index := p.cursor()

	index = view.Wrap(index+by, len(rows))
	for index > 0 && rows[index-1].Group == rows[index].Group {
		index = view.Wrap(index+by, len(rows))
	}
	p.selectRow(rows[index])
}

func (p *pane) click(line int) {
	if line >= 0 && line < len(p.lineRows) && p.lineRows[line] != (view.RowID{}) {
		p.selected = p.lineRows[line]
	}
	p.viewFocused = false
}

func (p *pane) keys() []view.Key {
	rows, index := p.cursor()
	row := rows[index]

	step := func(by int) {
		if row.Step != nil {
			row.Step(by)
		}
	}
	nextPart := func() { p.part = (p.part + 1) % max(len(row.Parts), 1) }

	return []view.Key{
		view.UpDown("", "pick a setting", p.move),
		view.Pairs("pgup pgdown", "pgup/dn", "", "pick a group of settings", p.moveGroup),
		view.LeftRight("change", "change it", step),
		view.On("space", "", "pick which of the windows the arrows change", nextPart),
		view.On("enter", "", "type a value", orNothing(row.Enter)),
		view.On("x", "", "reset it to the preset's", orNothing(row.Reset)),
	}
}

func orNothing(do func()) func() {
	if do == nil {
		return func() {}
	}
	return do
}

// paneLine is a row, a group's heading, or with neither a blank line.
type paneLine struct {
	row     *view.Row
	heading string
}

func layOutRows(rows []view.Row) []paneLine {
	var lines []paneLine
	for i := range rows {
		if i > 0 && rows[i].Group != rows[i-1].Group {
			lines = append(lines, paneLine{}, paneLine{heading: rows[i].Group})
		}
		lines = append(lines, paneLine{row: &rows[i]})
	}
	return lines
}

// draw returns the pane's inside: the rows, and under them the selected one's help.
func (p *pane) draw(width, height int, focused bool) []string {
	rows, index := p.cursor()
	selected := &rows[index]
	help := p.drawHelp(*selected, width, height)

	lines := layOutRows(rows)
	room := max(1, height-len(help))
	p.scrollTo(slices.Index(lines, paneLine{row: selected}), len(lines), room)
	inSight := lines[p.top:min(len(lines), p.top+room)]

	drawn := make([]string, room)
	p.lineRows = make([]view.RowID, len(inSight))
	for i, line := range inSight {
		if line.row != nil {
			drawn[i] = p.drawRow(*line.row, width, line.row == selected, focused)
			p.lineRows[i] = line.row.RowID
		} else if line.heading != "" {
			drawn[i] = " " + p.style.Bold(figure.Muted, line.heading)
		}
	}
	return append(drawn, help...)
}

// scrollTo scrolls as little as keeps a line in sight, with two lines above it for a heading and one below.
func (p *pane) scrollTo(line, lineCount, room int) {
	above := min(2, room-1)
	below := min(1, room-1)

	p.top = min(p.top, line-above)
	p.top = max(p.top, line+below-room+1)
	p.top = max(0, min(p.top, lineCount-room))
}

// drawHelp returns a rule and a row's help. They are always as many lines, so that the rows above them hold still.
func (p *pane) drawHelp(row view.Row, width, height int) []string {
	const mostLines = 8
	const margins = 2

	lines := []string{p.style.Paint(figure.Faint, strings.Repeat("─", width))}
	if row.Heading != "" {
		lines = append(lines, " "+p.style.Paint(figure.Blue, row.Heading))
	}
	for _, text := range chart.Wrap(row.Help, width-margins) {
		lines = append(lines, " "+p.style.Paint(figure.Muted, text))
	}

	fixed := make([]string, min(height/3+1, mostLines)) // a third of the pane, and the rule
	copy(fixed, lines)
	return fixed
}

// drawRow returns the cursor, the label, the value, and a mark if it differs from the preset's.
func (p *pane) drawRow(row view.Row, width int, selected, focused bool) string {
	const (
		usualLabelWidth = 13
		topLabelWidth   = 9 // the rows at the top have short labels and long values
		markWidths      = 2 // the cursor and the mark
	)

	cursor := " "
	if selected {
		cursor = "›"
	}
	mark := " "
	if row.Changed {
		mark = p.style.Paint(figure.Orange, "*")
	}

	isActive := selected && focused
	value := row.Value
	if isActive && len(row.Parts) > 1 {
		value = bracketed(row.Parts, p.part%len(row.Parts))
	}

	// A long value borrows the room that its label leaves.
	labelWidth := usualLabelWidth
	if row.Group == "" {
		labelWidth = topLabelWidth
	}
	labelWidth = min(labelWidth, width-markWidths-chart.Width(value))
	labelWidth = max(labelWidth, chart.Width(row.Label)+1)

	text := cursor + p.fit(row.Label, labelWidth) + value
	switch {
	case isActive:
		text = p.style.Bold(figure.Blue, text)
	case row.Idle:
		text = p.style.Paint(figure.Muted, text)
	default:
		text = p.style.Paint(figure.Plain, text)
	}
	return p.fit(text, width-1) + mark
}

// bracketed joins parts, with brackets around one.
func bracketed(parts []string, index int) string {
	parts = slices.Clone(parts)
	parts[index] = "[" + parts[index] + "]"
	return strings.Join(parts, " ")
}
