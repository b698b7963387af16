package cli

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"epicovda/internal/baseline"
	"epicovda/internal/clone"
)

// reference returns the index of the model that is named or else of the hub's own baseline, or −1 if there is none.
func (s *scorer) reference(name string, files []string) (int, error) {
	var scored []string
	for _, scores := range s.scored {
		scored = append(scored, scores.Model)
	}

	// It is chosen among all that were read, so that a team's model does not stand in for one without scores.
	wanted := cmp.Or(name, baselineAmong(s.names, files))
	i := slices.Index(scored, wanted)
	if i < 0 {
		i = slices.IndexFunc(scored, func(model string) bool { return strings.EqualFold(model, wanted) })
	}

	if i < 0 && name != "" {
		return 0, wrongf("--baseline %q is none of the models with scores; use one of %s", name, strings.Join(scored, ", "))
	}
	return i, nil
}

// baselineAmong returns the baseline of the hub whose clone holds some of the files, even if it is not among the names.
// Outside a clone it returns the likeliest of the names, or "".
func baselineAmong(names, files []string) string {
	for _, file := range files {
		if folder := hubAround(file); folder != "" {
			return cmp.Or(baselineOfHub(folder), baseline.Choose(names, ""))
		}
	}
	return baseline.Choose(names, "")
}

// hubAround returns the clone that holds a forecast file or folder, or "".
func hubAround(path string) string {
	const levels = 4 // the file, its model, model-output and the hub

	folder, _ := filepath.Abs(path) // if that fails, it is in no hub
	for range levels {
		if clone.IsHub(folder) {
			return folder
		}
		folder = filepath.Dir(folder)
	}
	return ""
}

// baselineOfHub returns "" for a hub that cannot be read, since scoring files does not need its rules.
func baselineOfHub(folder string) string {
	hub, err := clone.Open(folder)
	if err != nil {
		return ""
	}

	models, _ := hub.Models()
	return hub.Baseline(models)
}
