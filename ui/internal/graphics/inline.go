package graphics

import (
	"io"
	"slices"
	"strings"
	"time"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/ansi"

	"epicovda/ui/internal/chart"
)

// patience is how long a command listens for a terminal that does not answer. Nearly all do, within one round
// trip, and an answer that came after the command had ended would be typed into the shell.
const patience = 250 * time.Millisecond

// Ask asks the terminal that w is what it can show, for a command that prints and ends.
func Ask(w io.Writer) (t Terminal) {
	t.Measure(w)

	tty, restore, ok := openForAnswers()
	if !ok {
		return t
	}
	defer restore()

	if _, err := io.WriteString(w, ansi.RequestBackgroundColor+Question()); err != nil {
		return t
	}

	var decoder uv.EventDecoder
	var heard []byte
	piece := make([]byte, 256)

	for deadline := time.Now().Add(patience); time.Now().Before(deadline); {
		if !isReadable(tty, time.Until(deadline).Milliseconds()+1) {
			continue
		}
		n, err := tty.Read(piece)
		if err != nil {
			break
		}
		heard = append(heard, piece[:n]...)

		// An answer may come in pieces, so all are read again each time.
		for rest := heard; len(rest) > 0; {
			size, event := decoder.Decode(rest)
			rest = rest[max(size, 1):]

			if t.Hear(event) {
				t.HasSixel = t.HasSixel && !tmuxLacksSixel()
				return t
			}
		}
	}

	return t
}

// Inline returns a drawing's lines, with its pictures to be printed among them.
// Each follows the line under it, by when it has scrolled into view.
func (t Terminal) Inline(mode Mode, d chart.Drawing) []string {
	lines := slices.Clone(d.Lines)
	for i := range lines {
		lines[i] = strings.TrimRight(lines[i], " ")
	}

	for _, tile := range t.encode(mode, d.Pictures, 0) {
		i := slices.IndexFunc(d.Pictures, func(p chart.Picture) bool { return tile.at.In(p.Cells) })
		under := d.Pictures[i].Cells.Max.Y
		if under == len(lines) {
			lines = append(lines, "")
		}

		lines[under] += ansi.SaveCursor + ansi.CursorUp(under-tile.at.Y) + ansi.CursorHorizontalAbsolute(tile.at.X+1) +
			string(tile.code) + ansi.RestoreCursor
	}

	return lines
}
