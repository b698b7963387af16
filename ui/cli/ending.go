package cli

import (
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

// textEnding suits every format of --format, since all of them are text.
const textEnding = "txt"

// endingOf returns a file's ending in lower case, without the dot.
// Names such as ".scores" and "scores.2020-06-14" have none.
func endingOf(path string) string {
	name := strings.TrimPrefix(filepath.Base(path), ".")
	ending := strings.TrimPrefix(filepath.Ext(name), ".")
	if !strings.ContainsFunc(ending, unicode.IsLetter) {
		return ""
	}
	return strings.ToLower(ending)
}

func usualEnding(format string) string {
	switch format {
	case "table":
		return textEnding
	case "hub", "hubverse":
		return "csv"
	}
	return format
}

// suits tells whether a file with that ending may hold a format.
func suits(ending, format string) bool {
	return slices.Contains([]string{"", textEnding, format, usualEnding(format)}, ending)
}

// wrongEnding is the error for a path of -o that suits none of a command's formats.
func wrongEnding(path string, formats ...string) error {
	var endings []string
	for _, format := range formats {
		endings = append(endings, "."+usualEnding(format))
	}
	slices.Sort(endings)

	hint := ""
	if slices.Contains([]string{"png", "svg", "pdf"}, endingOf(path)) {
		hint = "; `epicovda plot` draws pictures"
	}
	return wrongf("-o takes a name that ends in %s, not %q%s", strings.Join(slices.Compact(endings), " or "), path, hint)
}
