// Package metadata checks and drafts the file in which a team describes its model to a forecast hub.
package metadata

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"epicovda/internal/clone"
)

// Folder is where a hub keeps the files.
const Folder = "model-metadata"

const schemaFile = "model-metadata-schema.json"

// The keys that name a model, alike in every hub. Its id is TEAM-MODEL.
const (
	teamKey  = "team_abbr"
	modelKey = "model_abbr"
	idKey    = "model_id"
)

// extensions are those of metadata files, the usual one first.
var extensions = []string{".yml", ".yaml"}

// usualName is the hubverse's rule for the name of a team or model, where a hub states none.
var usualName = regexp.MustCompile(`^[a-zA-Z0-9_+]+$`)

// Schema is a hub's rules for metadata.
type Schema struct {
	hub *clone.Hub

	text  []byte
	rules *jsonschema.Schema // nil if the hub has none
}

// Load reads a hub's schema, if it has one. It follows no reference out of that file.
func Load(hub *clone.Hub) (*Schema, error) {
	s := &Schema{hub: hub}

	text, err := os.ReadFile(s.path())
	if errors.Is(err, fs.ErrNotExist) {
		return s, nil
	}
	if err != nil {
		return nil, err
	}

	s.text = bytes.TrimPrefix(text, []byte("\ufeff"))
	s.rules, err = compile(s.text)
	if err != nil {
		return nil, fmt.Errorf("%s cannot be used: %w; restore the file with git", s.path(), err)
	}

	return s, nil
}

func compile(text []byte) (*jsonschema.Schema, error) {
	const address = "hub:///" + schemaFile

	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}

	compiler := jsonschema.NewCompiler()
	compiler.UseLoader(jsonschema.SchemeURLLoader{}) // it knows no scheme, so it loads nothing
	compiler.AssertFormat()
	if err := compiler.AddResource(address, document); err != nil {
		return nil, err
	}

	return compiler.Compile(address)
}

func (s *Schema) path() string { return filepath.Join(s.hub.Path, clone.ConfigFolder, schemaFile) }

// Exists tells whether the hub has a schema.
func (s *Schema) Exists() bool { return s.rules != nil }

// IsFile tells whether a path has the extension of a metadata file.
func IsFile(path string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

// FileOf returns the path of a model's metadata, or where it belongs.
func (s *Schema) FileOf(id string) (path string, exists bool) {
	stem := filepath.Join(s.hub.Path, Folder, id)

	for _, extension := range extensions {
		if _, err := os.Lstat(stem + extension); err == nil {
			return stem + extension, true
		}
	}

	return stem + extensions[0], false
}

// CheckID says what is wrong with a model's id, TEAM-MODEL.
func (s *Schema) CheckID(id string) error {
	team, model, _ := strings.Cut(id, "-")
	if team == "" || model == "" || strings.Count(id, "-") != 1 || strings.ContainsAny(id, `/\`) {
		return fmt.Errorf("%q is not TEAM-MODEL: two names with one hyphen between them", id)
	}

	if err := checkName("team's name", team, s.property(teamKey)); err != nil {
		return err
	}
	if err := checkName("model's name", model, s.property(modelKey)); err != nil {
		return err
	}
	if rules := s.property(idKey); rules != nil && rules.Validate(id) != nil {
		return fmt.Errorf("%q is no %s by %s", id, idKey, schemaFile)
	}

	return nil
}

func checkName(what, name string, rules *jsonschema.Schema) error {
	var pattern jsonschema.Regexp = usualName
	if rules != nil && rules.Pattern != nil {
		pattern = rules.Pattern
	}

	length := utf8.RuneCountInString(name)
	switch {
	case !pattern.MatchString(name):
		return fmt.Errorf("the %s %q has characters that the hub does not allow; it must match %s", what, name, pattern)
	case rules == nil:
	case rules.MaxLength != nil && length > *rules.MaxLength:
		return fmt.Errorf("the %s %q has %d characters, and the hub allows %d", what, name, length, *rules.MaxLength)
	case rules.Validate(name) != nil:
		return fmt.Errorf("%s does not allow the %s %q", schemaFile, what, name)
	}

	return nil
}

// property returns the rules of a key, or nil.
func (s *Schema) property(key string) *jsonschema.Schema {
	if s.rules == nil {
		return nil
	}

	return resolved(resolved(s.rules).Properties[key])
}

// resolved returns the rules that a reference stands for, and any others as they are.
func resolved(rules *jsonschema.Schema) *jsonschema.Schema {
	if rules != nil && rules.Ref != nil && rules.Types == nil && rules.Properties == nil {
		return rules.Ref
	}

	return rules
}
