package submit

import (
	"fmt"
	"slices"
	"strings"

	"epicovda/internal/metadata"
	"epicovda/model"
)

// Facts describes the model that made some parts, for its metadata.
func Facts(id, version string, s model.Settings, parts []*Part) metadata.Facts {
	facts := metadata.Facts{ID: id, Name: "epicovda " + s.Preset, Version: version}

	var inputs []string
	for _, p := range parts {
		input := fmt.Sprintf("%s (%s)", p.Contest.Target.ID, p.Contest.Observed.Name)
		if !slices.Contains(inputs, input) {
			inputs = append(inputs, input)
		}
	}
	facts.Inputs = "Observations of " + strings.Join(inputs, ", ")

	if s.Model == "seasonal" {
		facts.Methods = "A ridge regression of weekly changes in log values, fitted over all places and past weeks. " +
			"Quantiles come from its past errors."
		facts.IsEnsemble = s.Seasonal.ICCShare > 0
	} else {
		facts.Methods = "EpiCovDA (Biegel and Lega): curves of incidence against cumulative cases are fitted " +
			"to each place's recent values. Quantiles come from an ensemble of such fits."
	}

	facts.LongMethods = facts.Methods
	if facts.IsEnsemble {
		facts.LongMethods += " Where the regression has little to go by, its quantiles are averaged with those of EpiCovDA (Biegel and Lega)."
	}
	facts.LongMethods += " Made by epicovda with the preset " + s.Preset + changesIn(s) + "."

	return facts
}

func changesIn(s model.Settings) string {
	var changes []string
	for _, setting := range s.Differences(s.Original()) {
		changes = append(changes, setting.Key+"="+setting.Get(s))
	}
	if changes == nil {
		return ""
	}

	return " and the settings " + strings.Join(changes, ", ")
}

// DraftMetadata writes a draft for a model that has no metadata. The draft is nil if it has, or if the hub has no schema.
func DraftMetadata(schema *metadata.Schema, facts metadata.Facts) (path string, draft *metadata.Draft, err error) {
	path, isThere := schema.FileOf(facts.ID)
	if isThere || !schema.Exists() {
		return path, nil, nil
	}

	draft = new(schema.Draft(facts))

	return path, draft, writeFile(path, []byte(draft.Text))
}
