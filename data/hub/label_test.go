package hub_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/hub"
)

func snapshotAbout(topic string, unit data.Unit) *data.Snapshot {
	snapshot := snapshotOf(data.Location{Code: "AZ"}, unit)
	snapshot.Topic = topic
	return snapshot
}

func TestForecastsAreNotRelabelled(t *testing.T) {
	for name, want := range map[string]string{
		"peak inc flu hosp":       "no week's value",
		"wk inc flu peak hosp":    "no week's value",
		"wk flu hosp rate change": "no week's value",
		"1 day ahead inc hosp":    "no week's value",
		"daily flu admissions":    "no week's value",
		"monthly flu admissions":  "no week's value",
		"1 wk ahead inc flu hosp": "pass --target-name 'inc flu hosp'",
		"wk inc covid hosp":       "is about covid, but test holds flu",
		"wk inc flu case":         "is about cases, but test holds admissions",
		"flu ED visits":           "is about visits, but test holds admissions",
		"wk inc flu death":        "is about deaths, and test has none",
		edShare:                   "is in shares, but test holds counts",
	} {
		_, _, err := hub.Targets(snapshotAbout("flu admissions", data.Count), name)
		assert.ErrorContains(t, err, want, name)
	}

	for _, name := range []string{"wk inc flu hosp", "flu ED visits"} {
		_, _, err := hub.Targets(snapshotAbout("", data.Share), name)
		assert.ErrorContains(t, err, "is in counts, but test holds shares", name)
	}

	for _, name := range []string{"peak inc flu hosp", "wk cum flu hosp", "wk inc flu death", edShare} {
		_, err := hub.Hubverse(median("AZ", data.IncidentCases, 3), map[data.Target]string{data.IncidentCases: name})
		assert.ErrorContains(t, err, "name a weekly target", name)
	}
}

func TestANameThatTheDataDoesNotBearOutIsInDoubt(t *testing.T) {
	for _, c := range []struct {
		topic, name string
		unit        data.Unit
		target      data.Target
		doubt       string
	}{
		{"flu admissions", "wk inc flu hosp", data.Count, data.IncidentCases, ""},
		{"flu admissions", "wk cum flu hosp", data.Count, data.CumulativeCases, ""},
		{"ili", "ILI ED visits", data.Count, data.IncidentCases, ""},
		{"ili", "ILI incidence", data.OtherRate, data.Rate, ""},
		{"admissions", "wk inc flu hosp", data.Count, data.IncidentCases, "names no disease"},
		{"admissions", "wk inc case", data.Count, data.IncidentCases, "is about cases"},
		{"admissions", "target 7", data.Count, data.IncidentCases, "does not say what it counts"},
	} {
		targets, doubt, err := hub.Targets(snapshotAbout(c.topic, c.unit), c.name)
		require.NoError(t, err, c)
		assert.Equal(t, map[data.Target]string{c.target: c.name}, targets)
		assert.Contains(t, doubt, c.doubt)
		assert.Equal(t, c.doubt == "", doubt == "", doubt)
	}
}

func TestNamesThatHubsAllowAreTaken(t *testing.T) {
	for name, isAllowed := range map[string]bool{
		"respicast-quantileBaseline":                  true,
		"Twenty_one_characters-Twenty_one_characters": true,
		"A+B-c_1": true,
		"team":    false,
		"a-b-c":   false,
		"../a-b":  false,
	} {
		_, err := hub.Submission{Date: saturday}.FileName(name)
		assert.Equal(t, isAllowed, err == nil, name)
	}
}
