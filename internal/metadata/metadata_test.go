package metadata_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/clone"
	"epicovda/internal/metadata"
	"epicovda/internal/testkit/fakehub"
	"epicovda/internal/testkit/realdata"
)

const schema = `{
  "$schema": "https://json-schema.org/draft/2020-12/schema",
  "type": "object",
  "properties": {
    "team_name": {"type": "string", "description": "Who\nyou are"},
    "team_abbr": {"$ref": "#/$defs/short"},
    "model_abbr": {"$ref": "#/$defs/short"},
    "model_version": {"type": "string"},
    "model_contributors": {"type": "array", "items": {
      "type": "object",
      "properties": {"name": {"type": "string"}, "orcid": {"type": "string"}, "email": {"type": "string", "format": "email"}},
      "required": ["name", "email"]
    }},
    "license": {"enum": ["CC0-1.0", "ODbL"]},
    "methods": {"type": "string", "maxLength": 10},
    "ensemble_of_hub_models": {"type": "boolean"}
  },
  "additionalProperties": false,
  "required": ["team_name", "team_abbr", "model_abbr", "model_contributors", "license", "methods"],
  "$defs": {"short": {"type": "string", "pattern": "^[a-z0-9.]+$", "maxLength": 4}}
}`

const good = `team_name: A team
team_abbr: a
model_abbr: b
model_version: 2025-01-04
model_contributors:
  - name: One
    email: one@example.org
  - name: Two
    email: two@example.org
license: ODbL
methods: Guesses
ensemble_of_hub_models: no
`

func load(t *testing.T, folder string) (*metadata.Schema, error) {
	hub, err := clone.Open(folder)
	require.NoError(t, err)

	return metadata.Load(hub)
}

func hubWith(t *testing.T, schema string) string {
	hub := fakehub.Usual().Write(t)
	hub.WriteFile(t, "hub-config/model-metadata-schema.json", schema)

	return hub.Dir
}

func usualSchema(t *testing.T) *metadata.Schema {
	s, err := load(t, hubWith(t, schema))
	require.NoError(t, err)

	return s
}

func TestEachFaultIsFoundOnItsLine(t *testing.T) {
	s := usualSchema(t)
	require.Empty(t, s.Check("a-b.yml", []byte(good)))

	for _, c := range []struct{ old, with, fault string }{
		{good, "", "1 the file holds no lines"},
		{good, "- a\n", "1 the file holds no lines"},
		{"methods: Guesses", "methods: a: b", "11 this cannot be read as YAML"},
		{"methods: Guesses", "methods: a\nmethods: b", "12 this cannot be read as YAML: mapping key \"methods\" already defined"},
		{"license: ODbL\n", "", "1 license is missing"},
		{"license: ODbL", "license:", "10 license is empty; fill it in"},
		{"license: ODbL", "license: MIT", "10 license: value must be one of"},
		{"license: ODbL", "license: ODbL\n7: x", "11 7 is no key of this hub"},
		{"Guesses", "Wild guesses", "11 methods has 12 characters, and the hub allows 10"},
		{"2025-01-04", "1.0", "4 model_version: got number, want string; put it in quotes"},
		{": no", `: "no"`, "12 ensemble_of_hub_models: got string, want boolean"},
		{"two@example.org", "two", "9 model_contributors.email: 'two' is not valid email"},
		{"    email: two@example.org\n", "", "8 model_contributors.email is missing"},
		{"team_abbr: a", "team_abbr: c", `2 team_abbr is "c", and the file's name says "a"`},
	} {
		faults := s.Check("a-b.yml", []byte(strings.Replace(good, c.old, c.with, 1)))

		require.Len(t, faults, 1, c.fault)
		assert.Regexp(t, "^"+regexp.QuoteMeta(c.fault), fmt.Sprint(faults[0].Line, " ", faults[0].Text))
	}
}

func TestNamesFollowTheSchemaOrElseTheHubversesRule(t *testing.T) {
	own := usualSchema(t)
	assert.NoError(t, own.CheckID("a.b-1234"))
	assert.ErrorContains(t, own.CheckID("a-12345"), "has 5 characters, and the hub allows 4")
	assert.ErrorContains(t, own.CheckID("A-b"), `the team's name "A" has characters`)

	none, err := load(t, fakehub.Usual().Write(t).Dir)
	require.NoError(t, err)
	assert.NoError(t, none.CheckID("Any_team+-a_name_of_any_length_at_all"))

	for _, id := range []string{"a.b-c", "a", "a-", "-b", "a-b-c", "../a-b"} {
		assert.Error(t, none.CheckID(id), id)
	}
}

func TestASchemaLoadsNothingElse(t *testing.T) {
	var wasAsked atomic.Bool
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		wasAsked.Store(true)
		fmt.Fprint(w, "{}")
	}))
	defer server.Close()
	other := fakehub.Usual().Write(t).WriteFile(t, "other.json", "{}")

	for _, text := range []string{`{"$ref": "` + server.URL + `"}`, `{"$ref": "file://` + other + `"}`, "{"} {
		_, err := load(t, hubWith(t, text))
		assert.ErrorContains(t, err, "model-metadata-schema.json cannot be used", text)
	}
	assert.False(t, wasAsked.Load())
}

func TestADraftHasTheFactsAndInventsNothing(t *testing.T) {
	draft := usualSchema(t).Draft(metadata.Facts{ID: "a-007", Methods: `"Fits"`, LongMethods: "Too long for this hub"})

	assert.Equal(t, []string{"team_name", "model_contributors", "license"}, draft.Left)
	assert.Equal(t, `# Fill in each empty key. Those behind a # are optional.
# Who you are
team_name:
team_abbr: "a"
model_abbr: "007"
# model_version:
model_contributors:
  - name:
    email:
# (one of: CC0-1.0, ODbL)
license:
methods: "\"Fits\""
ensemble_of_hub_models: false
`, draft.Text)
}

func TestADraftPassesOnceItsEmptyKeysAreFilledIn(t *testing.T) {
	filling := strings.NewReplacer(
		"\nteam_name:\n", "\nteam_name: A team\n", " name:\n", " name: One\n", " affiliation:\n", " affiliation: Here\n",
		" email:\n", " email: one@example.org\n", "\nlicense:\n", "\nlicense: ODbL\n",
		"\nwebsite_url:\n", "\nwebsite_url: https://example.org\n", "\ndesignated_model:\n", "\ndesignated_model: true\n",
		"\nteam_model_designation:\n", "\nteam_model_designation: primary\n",
	)
	facts := metadata.Facts{ID: "a-b", Name: "B", Inputs: "Counts", Methods: "Fits", LongMethods: "Fits, at length"}

	for _, hub := range []string{"", "flusight", "covid", "metrocast", "respicast"} {
		t.Run(hub, func(t *testing.T) {
			folder := hubWith(t, schema)
			if hub != "" {
				folder = realdata.Path(t, "clones/"+hub)
			}
			s, err := load(t, folder)
			require.NoError(t, err)
			text := s.Draft(facts).Text

			assert.NotEmpty(t, s.Check("a-b.yml", []byte(text)))
			assert.Empty(t, s.Check("a-b.yml", []byte(filling.Replace(text))))
		})
	}
}
