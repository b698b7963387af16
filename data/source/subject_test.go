package source_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data/source"
)

func TestANameSaysItsDiseaseAndEvent(t *testing.T) {
	for name, want := range map[string]source.Subject{
		"wk inc flu hosp":               {Disease: "flu", Event: "admissions"},
		"covid-hospital-admissions.csv": {Disease: "covid", Event: "admissions"},
		"Confirmed influenza admitted":  {Disease: "flu", Event: "admissions"},
		"ILI ED visits":                 {Disease: "ili", Event: "visits"},
		"ARI incidence":                 {Disease: "ari"},
		"1 wk ahead inc case":           {Event: "cases"},
		"deaths of cases":               {Event: "deaths"},
		"flu_and_rsv.csv":               {},
		"reported value":                {},
	} {
		assert.Equal(t, want, source.SubjectOf(name), name)
	}
}

func TestASnapshotKeepsWhatItsSourceSaysOfTheCases(t *testing.T) {
	for text, want := range map[string]source.Subject{
		"date,target,value\n2024-01-06,wk inc rsv hosp,5\n2024-01-13,wk inc rsv hosp,3\n": {Disease: "rsv", Event: "admissions"},
		"date,disease,new_cases\n2024-01-06,Measles,5\n2024-01-13,Measles,3\n":            {Disease: "measles", Event: "cases"},
		"location,name,date,cases,deaths,population\nAZ,Arizona,2024-01-06,5,,\n":         {},
	} {
		snapshot, err := read(text, source.Options{})
		require.NoError(t, err)
		assert.Equal(t, want, source.SubjectOf(snapshot.Topic), text)
	}
}
