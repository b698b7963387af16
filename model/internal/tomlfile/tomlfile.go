// Package tomlfile reads a flat TOML file as keys and text. It uses the
// library's parser rather than its decoder, which does not tell a key's line.
package tomlfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// Entry is one line of the form key = value.
type Entry struct {
	Key   string // in lower case, with _ for -
	Value string
	Line  int
}

// Parse returns a file's entries in their order. Its errors begin with "line N:".
func Parse(text []byte) ([]Entry, error) {
	var parser unstable.Parser
	parser.Reset(text)

	var entries []Entry
	lineOf := map[string]int{}
	for parser.NextExpression() {
		entry, err := entryOf(&parser)
		if err != nil {
			return nil, err
		}
		if earlier := lineOf[entry.Key]; earlier > 0 {
			return nil, fmt.Errorf("line %d: %.40q is already set on line %d; remove one", entry.Line, entry.Key, earlier)
		}

		lineOf[entry.Key] = entry.Line
		entries = append(entries, entry)
	}

	if problem, ok := errors.AsType[*unstable.ParserError](parser.Error()); ok {
		return nil, fmt.Errorf("line %d: %s; write key = value, with a decimal point, "+
			"words in straight quotes and lists in [ ]", lineOfPart(text, problem.Highlight), problem.Message)
	}

	return entries, parser.Error()
}

func entryOf(parser *unstable.Parser) (Entry, error) {
	node := parser.Expression()
	keys := node.Key()
	keys.Next()

	line := parser.Shape(keys.Node().Raw).Start.Line
	if node.Kind != unstable.KeyValue || !keys.IsLast() {
		return Entry{}, fmt.Errorf("line %d: settings have no sections; "+
			"write each as key = value, as `epicovda config` does", line)
	}

	key := strings.ReplaceAll(strings.ToLower(string(keys.Node().Data)), "-", "_")

	return Entry{Key: key, Value: textOf(node.Value()), Line: line}, nil
}

// lineOfPart returns the line on which a subslice of the text begins. Their capacities tell its offset.
func lineOfPart(text, part []byte) int {
	offset := min(max(cap(text)-cap(part), 0), len(text))

	return 1 + bytes.Count(text[:offset], []byte("\n"))
}

func textOf(node *unstable.Node) string {
	switch node.Kind {
	case unstable.Array:
		var items []string
		for children := node.Children(); children.Next(); {
			items = append(items, textOf(children.Node()))
		}

		return "[" + strings.Join(items, ",") + "]"
	case unstable.InlineTable:
		return "{...}"
	case unstable.Integer, unstable.Float:
		return strings.ReplaceAll(string(node.Data), "_", "")
	default:
		return string(node.Data)
	}
}
