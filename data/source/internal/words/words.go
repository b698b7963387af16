// Package words says what the name of a column, a file or a category means. It knows
// English, Spanish, French, German, Italian, Portuguese and Dutch.
package words

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"epicovda/internal/safe"
)

// Set is some folded words.
type Set struct{ whole, prefixes []string }

// dictionary holds the words of all sets.
var dictionary = map[string]bool{}

// newSet makes a set of lists of words. One that ends in * matches any word that starts with it.
func newSet(lists ...string) (set Set) {
	for _, list := range lists {
		for word := range strings.FieldsSeq(list) {
			word, isPrefix := strings.CutSuffix(word, "*")
			if isPrefix {
				set.prefixes = append(set.prefixes, word)
			} else {
				set.whole = append(set.whole, word)
			}
			dictionary[word] = true
		}
	}

	return set
}

// Has tells whether a word is in the set.
func (s Set) Has(word string) bool {
	startsWith := func(prefix string) bool { return strings.HasPrefix(word, prefix) }

	return slices.Contains(s.whole, word) || slices.ContainsFunc(s.prefixes, startsWith)
}

// In tells whether any of the words is in the set.
func (s Set) In(words []string) bool { return slices.ContainsFunc(words, s.Has) }

// numberedCovid matches the spellings of that disease whose digits would be taken for a number.
var numberedCovid = regexp.MustCompile(`(?i)covid[-_ ]?19|c19|sars[-_ ]?cov[-_ ]?2`)

// abbreviations are spelt out, since a name's words may end up in a title.
var abbreviations = map[string]string{"conf": "confirmed", "adm": "admissions", "pats": "patients"}

// Of cuts a name into folded words: at punctuation, at camelCase, before digits, and where known words run together.
func Of(name string) []string {
	if strings.ContainsAny(name, "29") {
		name = numberedCovid.ReplaceAllString(name, " covid ")
	}

	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		startsWord := unicode.IsLower(previous) && unicode.IsUpper(r)
		startsNumber := unicode.IsLetter(previous) && unicode.IsDigit(r)
		if startsWord || (startsNumber && !strings.HasSuffix(strings.ToLower(spaced.String()), "admin")) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(r)
		previous = r
	}

	var words []string
	for run := range strings.FieldsSeq(safe.Fold(spaced.String())) {
		words = append(words, split(run)...)
	}

	for i, word := range words {
		if full, isShort := abbreviations[word]; isShort {
			words[i] = full
		}
	}

	return words
}

// shortestPiece is the fewest letters of a word within a run. Shorter ones occur in any word by chance.
const shortestPiece = 3

// split parts a run of letters such as "totalconfflunewadm" or "prname".
func split(run string) []string {
	const longestRun = 60 // which bounds the search

	if dictionary[run] || len(run) > longestRun {
		return []string{run}
	}
	if pieces := knownPieces(run); pieces != nil {
		return pieces
	}

	for _, tail := range tellingEnds {
		if head, found := strings.CutSuffix(run, tail); found && len(head) > 1 {
			return append(split(head), tail)
		}
	}
	for _, head := range tellingStarts {
		if tail, found := strings.CutPrefix(run, head); found && len(tail) >= shortestPiece && !cumulative.Has(run) {
			return append([]string{head}, split(tail)...)
		}
	}

	return []string{run}
}

// knownPieces returns the fewest words of the dictionary that make up a run, or nil.
func knownPieces(run string) []string {
	upTo := make([][]string, len(run)+1) // the best pieces of each start of the run
	upTo[0] = []string{}

	for end := shortestPiece; end <= len(run); end++ {
		for start := 0; start <= end-shortestPiece; start++ {
			if upTo[start] == nil || !dictionary[run[start:end]] {
				continue
			}
			if upTo[end] == nil || len(upTo[start])+1 < len(upTo[end]) {
				upTo[end] = append(slices.Clone(upTo[start]), run[start:end])
			}
		}
	}

	return upTo[len(run)]
}
