// Package safe guards the edges of the program: text from a user's file stays
// text, and a file that is written is never left half done.
package safe

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// invisible holds the byte order mark, the zero-width space, and two code points that are no characters.
const invisible = "\ufeff\u200b\ufffe\uffff"

// Text removes what a terminal would obey instead of show. Tabs and line ends become spaces.
func Text(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r >= ' ' && r <= '~': // printable ASCII
			return r
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), strings.ContainsRune(invisible, r):
			return -1
		}
		return r
	}, s)
}

// Lines is Text for a message of several lines.
func Lines(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		lines[i] = Text(line)
	}
	return strings.Join(lines, "\n")
}

// Fold reduces a name to lower-case words without accents, for comparing.
func Fold(s string) string {
	var folded strings.Builder
	gap := false // something other than a letter, a digit or an accent has come since the last word

	for _, r := range norm.NFD.String(s) {
		switch {
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			if gap && folded.Len() > 0 {
				folded.WriteByte(' ')
			}
			folded.WriteRune(unicode.ToLower(r))
			gap = false
		case !unicode.Is(unicode.Mn, r):
			gap = true
		}
	}

	return folded.String()
}

// startsFormula looks past leading apostrophes, so that FromCell can tell its own from those of the text.
func startsFormula(s string) bool {
	s = strings.TrimLeft(s, "'")
	return s != "" && strings.IndexByte("=+-@", s[0]) >= 0
}

// Cell keeps a spreadsheet from running a CSV field as a formula, by a leading apostrophe.
func Cell(s string) string {
	if startsFormula(s) {
		return "'" + s
	}
	return s
}

// FromCell undoes Cell.
func FromCell(s string) string {
	if startsFormula(s) {
		return strings.TrimPrefix(s, "'")
	}
	return s
}
