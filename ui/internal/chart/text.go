package chart

import (
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"

	"epicovda/ui/internal/figure"
)

// wideRuneWidth is the cells that a wide character takes, such as 東.
const wideRuneWidth = 2

// Width returns how many cells text takes.
func Width(text string) int {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf || text[i] < ' ' {
			return ansi.StringWidth(text)
		}
	}
	return len(text) // printable ASCII, which needs no tables
}

func runeWidth(r rune) int {
	if r < utf8.RuneSelf {
		return 1
	}
	return ansi.StringWidth(string(r))
}

func widest(labels []string) int {
	width := 0
	for _, label := range labels {
		width = max(width, Width(label))
	}
	return width
}

// Wrap breaks text into lines of at most a width.
func Wrap(text string, width int) []string {
	if Width(text) <= width {
		return []string{text}
	}

	var lines []string
	line := ""
	for word := range strings.FieldsSeq(text) {
		switch {
		case line == "":
			line = word
		case Width(line)+1+Width(word) <= width:
			line += " " + word
		default:
			lines = append(lines, line)
			line = word
		}

		// A word that is longer than a line is cut.
		pieces := strings.Split(ansi.Hardwrap(line, max(width, wideRuneWidth), true), "\n")
		last := len(pieces) - 1
		lines = append(lines, pieces[:last]...)
		line = pieces[last]
	}
	return append(lines, line)
}

// wrapNotes returns a note for each line.
func wrapNotes(notes []figure.Note, width int) []figure.Note {
	var lines []figure.Note
	for _, note := range notes {
		for _, line := range Wrap(note.Text, width) {
			lines = append(lines, figure.Note{Text: line, Ink: note.Ink})
		}
	}
	return lines
}

// FitTitle cuts a title to a width at its parts, the least important of which comes last.
func FitTitle(title string, width int) string {
	for Width(title) > width {
		cut := strings.LastIndex(title, " · ")
		if cut < 0 {
			return ansi.Truncate(title, width, "…")
		}
		title = title[:cut]
	}
	return title
}
