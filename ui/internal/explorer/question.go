package explorer

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"epicovda/internal/safe"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
	"epicovda/ui/internal/view/background"
)

// choiceMeanings are by flag and choice.
var choiceMeanings = map[string]string{
	"--date-order dmy":    "day first",
	"--date-order mdy":    "month first",
	"--counts cumulative": "running totals",
	"--counts incident":   "counts per period",
	"--counts rows":       "each row is one case",
	"--weeks iso":         "weeks end on Sunday",
	"--weeks mmwr":        "weeks end on Saturday",
	"--week-dates start":  "a date is its week's first day",
	"--week-dates end":    "a date is its week's last day",
	"--decimal point":     "1,234.5",
	"--decimal comma":     "1.234,5",
	"--duplicates last":   "the last row counts",
	"--duplicates sum":    "the rows are added",
	"--unit count":        "numbers of people or events",
	"--unit share":        "from 0 to 1",
	"--unit percent":      "from 0 to 100",
	"--unit rate":         "such as per 100,000 people",
	"--absent zero":       "a date without a row had none",
	"--absent missing":    "a date without a row is a gap",
	"--absent carried":    "the next row makes up for it",
	"--places states":     "US states",
	"--places other":      "no US states",
}

// question is a dialog that offers the ways to read a file, each with its first rows.
type question struct {
	picker
	previews map[string]preview // by the item's label, as they arrive
}

// askToSettle asks how to read an ambiguous file, and reads it again in the way that is picked.
func (s *session) askToSettle(asked *study.Question, from study.Source, open opener) {
	settle := func(choice string) {
		answered, err := asked.Answer(from, choice)
		if err != nil {
			s.Fail(err)
			return
		}
		s.load(answered, open)
	}

	var items []view.Item
	for _, choice := range asked.Choices {
		items = append(items, view.Item{
			Label:  safe.Text(choice),
			Detail: choiceMeanings[asked.AsFlag(choice)],
			About:  "Next time, pass " + asked.AsFlag(choice),
			Pick:   func() { settle(choice) },
		})
	}

	q := &question{
		picker:   *s.openPicker("How should this be read?", asked.Cause+".", items),
		previews: map[string]preview{},
	}
	s.dialog = q

	// One reading at a time, so that a large file is in memory only once.
	s.Runner.Start(&s.previewing, "reading", func(ctx context.Context, r *background.Reporter) (func(), error) {
		for _, choice := range asked.Choices {
			if ctx.Err() != nil {
				break
			}

			p := s.previewOf(ctx, asked, choice, from)
			r.Partial(func() { q.previews[safe.Text(choice)] = p })
		}
		return func() {}, ctx.Err()
	})
}

func (q *question) draw(width, height int) box {
	const linesPerChoice = 3

	above := q.paragraph(figure.Plain, q.question, width)
	above = append(above, q.field.draw(q.style, width))

	var below []string
	if len(q.matches) == 0 {
		below = []string{q.style.Paint(figure.Muted, "  Nothing matches.")}
	} else {
		below = q.paragraph(figure.Muted, q.about(q.matches[q.cursor]), width)
	}

	below = append([]string{""}, below...)
	if len(above)+linesPerChoice+len(below) > height {
		below = nil // the question matters more
	}

	room := max(1, (height-len(above)-len(below))/linesPerChoice)
	first := max(0, q.cursor-room+1)

	var choices []string
	for i := first; i < min(len(q.matches), first+room); i++ {
		choices = append(choices, q.drawChoice(q.matches[i], i == q.cursor, width)...)
	}

	move := hint{"↑↓", "move"}
	if len(q.matches) > room {
		move.word = fmt.Sprintf("move (%d of %d)", q.cursor+1, len(q.matches))
	}

	lines := slices.Concat(above, choices, below)
	return box{title: q.title, lines: lastLines(lines, height), hints: []hint{move, {"enter", "pick"}, {"esc", "cancel"}}}
}

// about names a choice's flag, and what its preview took for granted.
func (q *question) about(item view.Item) string {
	assumes := q.previews[item.Label].assumes
	if assumes == nil {
		return item.About
	}
	return item.About + ". More questions follow; shown with " + strings.Join(assumes, " ")
}

// drawChoice returns a line for the choice, and two for its preview.
func (q *question) drawChoice(item view.Item, isSelected bool, width int) []string {
	const indent = "    "

	label := q.style.Paint(figure.Plain, "  "+item.Label)
	if isSelected {
		label = q.style.Bold(figure.Blue, "› "+item.Label)
	}

	lines := []string{label + "  " + q.style.Paint(figure.Muted, item.Detail)}
	for _, note := range q.previewLines(item, width-len(indent)) {
		text := ansi.Truncate(safe.Text(note.Text), width-len(indent), "…")
		lines = append(lines, indent+q.style.Paint(note.Ink, text))
	}
	return lines
}

func (q *question) previewLines(item view.Item, width int) [2]figure.Note {
	const gap = "   " // between two rows

	p, hasArrived := q.previews[item.Label]
	if !hasArrived {
		return [...]figure.Note{mutedNote("Reading…"), {}}
	}

	if p.problem != nil {
		lines := chart.Wrap("! "+safe.Text(p.problem.Error()), width)
		rest := strings.Join(lines[1:], " ")
		return [...]figure.Note{{Text: lines[0], Ink: figure.Warning}, {Text: rest, Ink: figure.Warning}}
	}

	return [...]figure.Note{{Text: joinWithin(width, p.rows, gap)}, mutedNote(joinWithin(width, p.summary, ", "))}
}

// joinWithin joins as many whole parts as fit, since a number that is cut would be another number.
func joinWithin(width int, parts []string, separator string) string {
	for len(parts) > 1 && chart.Width(strings.Join(parts, separator)) > width {
		parts = parts[:len(parts)-1]
	}
	return strings.Join(parts, separator)
}
