package metadata

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"epicovda/internal/safe"
)

// Facts are what the program knows of a model.
type Facts struct {
	ID            string // TEAM-MODEL
	Name, Version string
	Inputs        string

	Methods     string // in at most 200 characters
	LongMethods string
	IsEnsemble  bool
}

// Draft is a metadata file that its team has yet to finish.
type Draft struct {
	Text string
	Left []string // the required keys that are empty, so that the file fails its check until they are filled in
}

// Draft fills in the facts that the hub has keys for. Its other keys are empty if required, and comments if not.
// The hub must have a schema.
func (s *Schema) Draft(facts Facts) (draft Draft) {
	root := resolved(s.rules)

	lines := []string{"# Fill in each empty key. Those behind a # are optional."}
	for _, key := range s.keysOf(root) {
		rules := resolved(root.Properties[key])

		if value, isKnown := facts.valueOf(key, rules); isKnown {
			lines = append(lines, key+": "+value)
			continue
		}
		if !slices.Contains(root.Required, key) {
			lines = append(lines, "# "+key+":")
			continue
		}

		if hint := hintOf(rules); hint != "" {
			lines = append(lines, "# "+hint)
		}
		lines = append(lines, key+":")
		lines = append(lines, s.emptyItem(rules)...)
		draft.Left = append(draft.Left, key)
	}
	draft.Text = safe.Lines(strings.Join(lines, "\n")) + "\n"

	return draft
}

// keysOf returns the keys that some rules allow, in the order in which the schema first names them.
func (s *Schema) keysOf(rules *jsonschema.Schema) []string {
	keys := slices.Concat(slices.Collect(maps.Keys(rules.Properties)), rules.Required)
	keys = slices.DeleteFunc(keys, func(key string) bool {
		own := rules.Properties[key]
		return own != nil && own.Bool != nil && !*own.Bool
	})

	position := func(key string) int { return bytes.Index(s.text, []byte(strconv.Quote(key))) }
	slices.SortFunc(keys, func(a, b string) int { return cmp.Or(cmp.Compare(position(a), position(b)), cmp.Compare(a, b)) })

	return slices.Compact(keys)
}

// valueOf spells the fact for a key, if there is one that the rules allow.
func (f Facts) valueOf(key string, rules *jsonschema.Schema) (value string, isKnown bool) {
	team, model, _ := strings.Cut(f.ID, "-")

	truths := map[string]bool{"ensemble_of_models": f.IsEnsemble, "ensemble_of_hub_models": false}
	if truth, found := truths[key]; found {
		return strconv.FormatBool(truth), rules == nil || rules.Validate(truth) == nil
	}

	texts := map[string][]string{ // the best first
		teamKey:         {team},
		modelKey:        {model},
		idKey:           {f.ID},
		"model_name":    {f.Name},
		"model_version": {f.Version},
		"data_inputs":   {f.Inputs},
		"data_sources":  {f.Inputs},
		"methods":       {f.LongMethods, f.Methods},
		"methods_long":  {f.LongMethods},
	}
	for _, text := range texts[key] {
		if text != "" && (rules == nil || rules.Validate(text) == nil) {
			return strconv.Quote(text), true // YAML has all of Go's escapes
		}
	}

	return "", false
}

// hintOf says what belongs under a key.
func hintOf(rules *jsonschema.Schema) string {
	if rules == nil {
		return ""
	}

	var choices []string
	switch {
	case rules.Enum != nil:
		for _, choice := range rules.Enum.Values {
			choices = append(choices, fmt.Sprint(choice))
		}
	case rules.Types != nil && slices.Contains(rules.Types.ToStrings(), "boolean"):
		choices = []string{"true", "false"}
	}

	hint := rules.Description
	if choices != nil {
		hint += " (one of: " + strings.Join(choices, ", ") + ")"
	}

	return strings.TrimSpace(safe.Text(hint))
}

// emptyItem returns the lines of a first item, for a list of things with keys, such as people.
func (s *Schema) emptyItem(list *jsonschema.Schema) (lines []string) {
	if list == nil {
		return nil
	}

	olderItem, _ := list.Items.(*jsonschema.Schema)
	item := resolved(cmp.Or(list.Items2020, olderItem))
	if item == nil {
		return nil
	}

	// Where the hub requires none, these still say who a person is.
	wanted := item.Required
	if len(wanted) == 0 {
		wanted = []string{"name", "affiliation", "email"}
	}

	indent := "  - "
	for _, key := range s.keysOf(item) {
		if slices.Contains(wanted, key) {
			lines = append(lines, indent+key+":")
			indent = "    "
		}
	}

	return lines
}
