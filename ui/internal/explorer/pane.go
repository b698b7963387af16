package explorer

import (
	"slices"
	"strings"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

// pane is the list of settings.
type pane struct {
	*session
	selected rowID
	part     int // of a setting with several numbers
	top      int
	lineRows []rowID // of each line on screen, for the mouse
}

// cursor returns the rows, and the index of the selected one.
func (p *pane) cursor() (rows []row, index int) {
	rows = p.rows()
	return rows, max(0, slices.IndexFunc(rows, func(r row) bool { return r.rowID == p.selected }))
}

func (p *pane) move(by int) {
	rows, index := p.cursor()
	p.selected, p.part = rows[wrap(index+by, len(rows))].rowID, 0
}

func (p *pane) moveGroup(by int) {
	rows, index := p.cursor()
	for index = wrap(index+by, len(rows)); index > 0 && rows[index-1].group == rows[index].group; {
		index = wrap(index+by, len(rows))
	}
	p.selected, p.part = rows[index].rowID, 0
}

func (p *pane) actions() []action {
	rows, index := p.cursor()
	r := rows[index]
	optional := func(do func()) func() {
		if do == nil {
			return func() {}
		}
		return do
	}
	return []action{
		upDown("", "pick a setting", p.move),
		either("pgup pgdown", "pgup/dn", "", "pick a group of settings", p.moveGroup),
		leftRight("change", "change it", func(by int) {
			if r.step != nil {
				r.step(by)
			}
		}),
		on("space", "", "pick which of the windows the arrows change", func() { p.part = (p.part + 1) % max(len(r.parts), 1) }),
		on("enter", "", "type a value", optional(r.enter)),
		on("x", "", "reset it to the preset's", optional(r.reset)),
	}
}

// draw returns the pane's inside: the rows, and under them the selected one's sentence.
func (p *pane) draw(width, height int, focused bool) []string {
	rows, index := p.cursor()
	var lines []string
	var ids []rowID
	at := 0
	for i, r := range rows {
		if i > 0 && r.group != rows[i-1].group {
			lines, ids = append(lines, "", " "+p.style.Bold(figure.Muted, r.group)), append(ids, rowID{}, rowID{})
		}
		if i == index {
			at = len(lines)
		}
		lines, ids = append(lines, ""), append(ids, r.rowID)
	}
	help := p.helpLines(rows[index], width-2, height)
	room := max(1, height-len(help))
	p.top = clamp(max(min(p.top, at-min(2, room-1)), at-room+min(2, room)), max(1, len(lines)-room+1))
	end := min(len(lines), p.top+room)
	for line, i := p.top, 0; line < end; line++ {
		for ids[line] != (rowID{}) && rows[i].rowID != ids[line] {
			i++
		}
		if ids[line] != (rowID{}) {
			lines[line] = p.drawRow(rows[i], width, i == index, focused)
		}
	}
	p.lineRows = ids[p.top:end]
	return slices.Concat(lines[p.top:end], make([]string, room-(end-p.top)), help)
}

// helpLines are always as many, so that the rows above them hold still.
func (p *pane) helpLines(r row, width, height int) []string {
	lines := make([]string, min(height/3+1, 8))
	lines[0] = p.style.Paint(figure.Faint, strings.Repeat("─", width+2))
	wrapped := chart.Wrap(r.help, width)
	if r.name != "" {
		wrapped = slices.Insert(wrapped, 0, r.name)
	}
	for i, text := range wrapped[:min(len(wrapped), len(lines)-1)] {
		if lines[i+1] = " " + p.style.Paint(figure.Muted, text); i == 0 && r.name != "" {
			lines[i+1] = " " + p.style.Paint(figure.Blue, text)
		}
	}
	return lines
}

func (p *pane) drawRow(r row, width int, selected, focused bool) string {
	labelWidth, ink, cursor, mark := 13, figure.Plain, " ", " "
	if r.group == "" {
		labelWidth = 9
	}
	if r.idle {
		ink = figure.Muted
	}
	if r.changed {
		mark = p.style.Paint(figure.Orange, "*")
	}
	paint, value := p.style.Paint, r.value
	if selected {
		cursor = "›"
	}
	if selected && focused {
		if ink, paint = figure.Blue, p.style.Bold; len(r.parts) > 1 {
			parts := slices.Clone(r.parts)
			parts[p.part%len(parts)] = "[" + parts[p.part%len(parts)] + "]"
			value = strings.Join(parts, " ")
		}
	}
	// A long value borrows the room that its label leaves.
	labelWidth = max(min(labelWidth, width-2-chart.Width(value)), chart.Width(r.label)+1)
	return p.fit(paint(ink, cursor+p.fit(r.label, labelWidth)+value), width-1) + mark
}
