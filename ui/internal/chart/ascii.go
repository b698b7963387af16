package chart

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// standIns gives each character of the interface an ASCII one of the same width.
var standIns = func() map[rune]rune {
	table := map[rune]rune{}
	for standIn, characters := range map[rune]string{
		'-': "─–—−╴╶", '|': "│┊╎", '+': "╭╮╰╯┼┬┴┤├└±", '*': "•◆", 'o': "∘○", '^': "▲▴↑", 'v': "▼▾↓", 'x': "×",
		'>': "›→≥▶", '<': "←≤‹", '.': "·…░", ':': "▒", '%': "▓", '#': "█▀▄", '/': "÷", '\'': "’", '~': "≈┄", '2': "²", '=': "━",
		'b': "β", 'g': "γ", 'k': "κ", 't': "τ", 'z': "ζ", 's': "σ", 'm': "μ", 'a': "α",
	} {
		for _, r := range characters {
			table[r] = standIn
		}
	}
	return table
}()

func toASCII(r rune) rune {
	if r < 0x80 {
		return r
	}
	if standIn, ok := standIns[r]; ok {
		return standIn
	}
	if base := []rune(norm.NFD.String(string(r)))[0]; base < 0x80 {
		return base
	}
	if unicode.Is(unicode.Mn, r) {
		return -1
	}
	return '?'
}

// Spell returns text in the terminal's glyphs.
func (s Style) Spell(text string) string {
	if s.Glyphs != ASCII {
		return text
	}
	return strings.Map(toASCII, text)
}
