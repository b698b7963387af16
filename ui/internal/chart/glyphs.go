package chart

import (
	"fmt"
	"runtime"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Glyphs is the set of characters that a terminal can show.
type Glyphs int

// The sets of glyphs, from the finest.
const (
	Braille Glyphs = iota
	Blocks
	ASCII
)

// ChooseGlyphs reads "braille", "blocks" or "ascii". For "auto" it picks ASCII
// in a locale that is not UTF-8, on the Linux console and on a dumb terminal.
func ChooseGlyphs(name string, getenv func(string) string) (Glyphs, error) {
	switch name {
	case "braille":
		return Braille, nil
	case "blocks":
		return Blocks, nil
	case "ascii":
		return ASCII, nil
	case "auto":
		return detectGlyphs(getenv), nil
	}
	return 0, fmt.Errorf("--glyphs takes braille, blocks, ascii or auto, not %q", name)
}

func detectGlyphs(getenv func(string) string) Glyphs {
	term := getenv("TERM")
	if term == "linux" || term == "dumb" || strings.HasPrefix(term, "vt") {
		return ASCII
	}

	// The first of these that is set decides.
	for _, variable := range []string{"LC_ALL", "LC_CTYPE", "LANG"} {
		locale := strings.ToLower(getenv(variable))
		if strings.Contains(locale, "utf") {
			return Braille
		}
		if locale != "" {
			return ASCII
		}
	}

	if runtime.GOOS == "windows" {
		return Braille // it has no locale variables
	}
	return ASCII
}

// standsFor lists the characters of the interface that each ASCII one replaces. All have the same width.
var standsFor = map[rune]string{
	// Lines and shades.
	'-': "─–—−╴╶", '|': "│┊╎", '+': "╭╮╰╯┼┬┴┤├└±", '=': "━", '~': "≈┄",
	'.': "·…░", ':': "▒", '%': "▓", '#': "█▀▄",

	// Marks and arrows.
	'*': "•◆", 'o': "∘○", 'x': "×", '/': "÷", '\'': "’", '2': "²",
	'^': "▲▴↑", 'v': "▼▾↓", '>': "›→≥▶", '<': "←≤‹",

	// Greek letters.
	'a': "α", 'b': "β", 'g': "γ", 'k': "κ", 'm': "μ", 's': "σ", 't': "τ", 'z': "ζ",
}

// standIns is standsFor the other way round.
var standIns = func() map[rune]rune {
	table := map[rune]rune{}
	for standIn, characters := range standsFor {
		for _, r := range characters {
			table[r] = standIn
		}
	}
	return table
}()

// toASCII returns a character's stand-in, or its letter without accents, or '?'.
// For an accent on its own it returns −1, which strings.Map drops.
func toASCII(r rune) rune {
	if r <= unicode.MaxASCII {
		return r
	}
	if standIn, ok := standIns[r]; ok {
		return standIn
	}

	letter := []rune(norm.NFD.String(string(r)))[0]
	switch {
	case letter <= unicode.MaxASCII:
		return letter
	case unicode.Is(unicode.Mn, r):
		return -1
	default:
		return '?'
	}
}

// Spell returns text in the terminal's glyphs.
func (s Style) Spell(text string) string {
	if s.Glyphs != ASCII {
		return text
	}
	return strings.Map(toASCII, text)
}
