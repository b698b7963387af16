package model

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// fileVersion is the version of the settings file's format.
const fileVersion = 1

// TOML returns a commented settings file. It spells out every setting, so it
// keeps its meaning if a preset's values change.
func (s Settings) TOML() string {
	var file strings.Builder
	fmt.Fprintf(&file, "# Settings for epicovda. Use them with --config.\nversion = %d\npreset = %q\n", fileVersion, s.Original().Preset)
	group := ""
	for _, setting := range catalog {
		if setting.Group != group {
			group = setting.Group
			fmt.Fprintf(&file, "\n# ---- %s ----\n", group)
		}
		fmt.Fprintf(&file, "\n# %s\n# Takes %s.\n%s = %s\n", setting.Help, setting.Allowed(), setting.Key, setting.value.literal(&s))
	}
	return file.String()
}

// PriorTOML returns a settings file that holds only the prior, to lay over any preset.
func (s Settings) PriorTOML() string {
	file := fmt.Sprintf("# A prior for epicovda. Use it with --config.\nversion = %d\n", fileVersion)
	for _, key := range []string{"prior_beta", "prior_gamma", "prior_beta_sd", "prior_gamma_sd", "prior_correlation", "prior_until"} {
		setting, _ := Lookup(key)
		file += key + " = " + setting.value.literal(&s) + "\n"
	}
	return file
}

// WithTOML returns s with a settings file laid over it. A preset in the file
// applies first, wherever it stands. The name is for error messages.
func (s Settings) WithTOML(name string, text []byte) (Settings, error) {
	entries, err := parseEntries(text)
	if err != nil {
		return s, fmt.Errorf("%s %w", name, err)
	}
	for _, e := range entries {
		if e.key == "version" {
			if e.value != fmt.Sprint(fileVersion) {
				err = fmt.Errorf("this program reads settings of version %d, not %.20q; update epicovda", fileVersion, e.value)
			}
		} else {
			err = s.Set(e.key, e.value)
		}
		if err != nil {
			return s, fmt.Errorf("%s line %d: %w", name, e.line, err)
		}
	}
	return s, nil
}

type entry struct {
	key, value string
	line       int
}

// parseEntries returns a file's keys, version and preset first. It uses the
// library's parser rather than its decoder, which does not tell a key's line.
func parseEntries(text []byte) ([]entry, error) {
	var parser unstable.Parser
	var version, preset, rest []entry
	lines := map[string]int{}
	for parser.Reset(text); parser.NextExpression(); {
		node := parser.Expression()
		keys := node.Key()
		keys.Next()
		e := entry{key: strings.ReplaceAll(strings.ToLower(string(keys.Node().Data)), "-", "_"), line: parser.Shape(keys.Node().Raw).Start.Line}
		if node.Kind != unstable.KeyValue || !keys.IsLast() {
			return nil, fmt.Errorf("line %d: settings have no sections; write each as key = value, as `epicovda config` does", e.line)
		}
		if earlier := lines[e.key]; earlier > 0 {
			return nil, fmt.Errorf("line %d: %.40q is already set on line %d; remove one", e.line, e.key, earlier)
		}
		lines[e.key], e.value = e.line, valueText(node.Value())
		switch e.key {
		case "version":
			version = append(version, e)
		case "preset":
			preset = append(preset, e)
		default:
			rest = append(rest, e)
		}
	}
	if problem, ok := errors.AsType[*unstable.ParserError](parser.Error()); ok {
		line := 1 + strings.Count(string(text[:max(0, min(len(text), cap(text)-cap(problem.Highlight)))]), "\n")
		return nil, fmt.Errorf("line %d: %s; write key = value, with a decimal point, words in straight quotes and lists in [ ]", line, problem.Message)
	}
	return append(append(version, preset...), rest...), parser.Error()
}

func valueText(node *unstable.Node) string {
	switch node.Kind {
	case unstable.Array:
		var items []string
		for children := node.Children(); children.Next(); {
			items = append(items, valueText(children.Node()))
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
