package metadata

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/santhosh-tekuri/jsonschema/v6/kind"
	"go.yaml.in/yaml/v3"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// Fault is a breach of the schema.
type Fault struct {
	Line int
	Text string
}

// Check returns the faults of a file's content, by line. The path says which model it should describe.
func (s *Schema) Check(path string, content []byte) []Fault {
	var document yaml.Node
	if err := yaml.Unmarshal(content, &document); err != nil {
		return []Fault{syntaxFault(err)}
	}
	if len(document.Content) == 0 || document.Content[0].Kind != yaml.MappingNode {
		return []Fault{{Line: 1, Text: "the file holds no lines of the form `key: value`"}}
	}

	root := document.Content[0]
	encoded, err := asJSON(root)
	if err != nil {
		return []Fault{syntaxFault(err)}
	}

	faults := nameFaults(root, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	if s.rules != nil {
		instance, _ := jsonschema.UnmarshalJSON(bytes.NewReader(encoded)) // it was just encoded
		if failure, failed := errors.AsType[*jsonschema.ValidationError](s.rules.Validate(instance)); failed {
			faults = append(faults, faultsOf(failure, root)...)
		}
	}

	slices.SortFunc(faults, func(a, b Fault) int { return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Text, b.Text)) })

	return slices.Compact(faults)
}

// yamlError matches the line and the first cause in an error of the YAML package.
var yamlError = regexp.MustCompile(`line (\d+): (.*)`)

func syntaxFault(err error) Fault {
	line, cause := 1, strings.TrimPrefix(err.Error(), "yaml: ")
	if match := yamlError.FindStringSubmatch(cause); match != nil {
		line, _ = strconv.Atoi(match[1])
		cause = match[2]
	}

	return Fault{Line: line, Text: "this cannot be read as YAML: " + cause}
}

func asJSON(root *yaml.Node) ([]byte, error) {
	retag(root)

	var value any // the file decides its shape
	if err := root.Decode(&value); err != nil {
		return nil, err
	}

	return json.Marshal(value)
}

// truthWords are true or false in YAML 1.1, which the hubs' own tools read.
var truthWords = map[string]string{"yes": "true", "on": "true", "no": "false", "off": "false"}

// retag reads values as the hubs do: a date or a key is text, and yes and no are truth values.
func retag(node *yaml.Node) {
	truth, isTruth := truthWords[strings.ToLower(node.Value)]

	switch {
	case node.Kind != yaml.ScalarNode:
	case node.Tag == "!!timestamp":
		node.Tag = "!!str"
	case isTruth && node.Style == 0:
		node.Tag = "!!bool"
		node.Value = truth
	}

	for i, child := range node.Content {
		isKey := node.Kind == yaml.MappingNode && i%2 == 0
		if !isKey {
			retag(child)
		} else if child.Kind == yaml.ScalarNode && child.Tag != "!!merge" {
			child.Tag = "!!str"
		}
	}
}

// nameFaults compares the names in a file with the file's own.
func nameFaults(root *yaml.Node, id string) (faults []Fault) {
	team, model, _ := strings.Cut(id, "-")

	for key, wanted := range map[string]string{teamKey: team, modelKey: model, idKey: id} {
		value, line := locate(root, []string{key})
		if value != nil && value.Tag != "!!null" && value.Value != wanted {
			faults = append(faults, Fault{line, fmt.Sprintf("%s is %q, and the file's name says %q", key, value.Value, wanted)})
		}
	}

	return faults
}

// locate follows keys and indexes. If they lead nowhere, the node is nil and the line that of the last one found.
func locate(node *yaml.Node, path []string) (found *yaml.Node, line int) {
	line = node.Line

	for _, step := range path {
		var next *yaml.Node
		for i, child := range node.Content {
			switch {
			case node.Kind == yaml.SequenceNode && strconv.Itoa(i) == step:
				next, line = child, child.Line
			case node.Kind == yaml.MappingNode && i%2 == 0 && child.Value == step:
				next, line = node.Content[i+1], child.Line
			}
		}

		if next == nil {
			return nil, line
		}
		node = cmp.Or(next.Alias, next)
	}

	return node, line
}

// faultsOf words the innermost causes of a failure.
func faultsOf(failure *jsonschema.ValidationError, root *yaml.Node) (faults []Fault) {
	add := func(text string, key ...string) {
		_, line := locate(root, slices.Concat(failure.InstanceLocation, key))
		faults = append(faults, Fault{Line: line, Text: nameOf(failure.InstanceLocation, key) + text})
	}

	switch cause := failure.ErrorKind.(type) {
	case *kind.Required:
		for _, key := range cause.Missing {
			add(" is missing; the hub requires it", key)
		}
	case *kind.AdditionalProperties:
		for _, key := range cause.Properties {
			add(" is no key of this hub; remove it", key)
		}
	case *kind.AnyOf, *kind.OneOf:
		add(" fits none of the forms that " + schemaFile + " allows, or more than one")
	default:
		for _, inner := range failure.Causes {
			faults = append(faults, faultsOf(inner, root)...)
		}
		if len(failure.Causes) == 0 {
			value, _ := locate(root, failure.InstanceLocation)
			add(complaint(cause, value))
		}
	}

	return faults
}

// complaint is what follows the name of a value that breaks a rule.
func complaint(cause jsonschema.ErrorKind, value *yaml.Node) string {
	if value != nil && value.Tag == "!!null" {
		return " is empty; fill it in"
	}

	text := ": " + cause.LocalizedString(message.NewPrinter(language.English))
	switch cause := cause.(type) {
	case *kind.MaxLength:
		return fmt.Sprintf(" has %d characters, and the hub allows %d", cause.Got, cause.Want)
	case *kind.Type:
		if slices.Contains(cause.Want, "string") && value != nil && value.Kind == yaml.ScalarNode {
			return text + "; put it in quotes"
		}
	}

	return text
}

// nameOf names a value by its keys, as in "model_contributors.email". The line tells which item of a list it is in.
func nameOf(path, lastKey []string) string {
	isIndex := func(step string) bool { return strings.Trim(step, "0123456789") == "" }
	keys := slices.Concat(slices.DeleteFunc(slices.Clone(path), isIndex), lastKey)

	return cmp.Or(strings.Join(keys, "."), "the file")
}
