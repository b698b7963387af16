package clone

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"epicovda/data"
	"epicovda/internal/baseline"
	"epicovda/internal/safe"
)

// Model is a team's model, and its forecast files.
type Model struct {
	Name  string
	Files []File // by round
}

// File is a model's forecasts of one round.
type File struct {
	Path  string
	Round data.Date
}

// RoundOfFile returns the date that a forecast file's name starts with.
func RoundOfFile(path string) (round data.Date, found bool) {
	name := filepath.Base(path)
	round, err := data.ParseDate(name[:min(len(name), len(time.DateOnly))])

	return round, err == nil
}

// Models lists the hub's models that have files, by name. It reads none of those.
func (h *Hub) Models() (models []Model, err error) {
	folders, err := os.ReadDir(h.OutputFolder())
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, fmt.Errorf("cannot list the hub's models: %w", err)
	}

	for _, folder := range folders {
		path := filepath.Join(h.OutputFolder(), folder.Name())
		entries, _ := os.ReadDir(path) // what is no folder, such as a README, has none

		model := Model{Name: safe.Text(folder.Name())}
		for _, entry := range entries {
			if round, isDated := RoundOfFile(entry.Name()); isDated && !entry.IsDir() {
				model.Files = append(model.Files, File{Path: filepath.Join(path, entry.Name()), Round: round})
			}
		}

		if model.Files != nil && !strings.HasPrefix(model.Name, ".") {
			models = append(models, model)
		}
	}

	return models, nil
}

// Baseline returns the name of the hub's own baseline among some models, or "".
func (h *Hub) Baseline(models []Model) string {
	var names []string
	for _, m := range models {
		names = append(names, m.Name)
	}

	return baseline.Choose(names, h.owners)
}

// OwnFirst orders models so that the hub's baseline leads, and then those with the most files.
func (h *Hub) OwnFirst(models []Model) []Model {
	own := h.Baseline(models)
	weight := func(m Model) int {
		if m.Name == own {
			return len(h.Rounds) + len(m.Files)
		}

		return min(len(m.Files), len(h.Rounds))
	}

	return slices.SortedStableFunc(slices.Values(models), func(a, b Model) int { return cmp.Compare(weight(b), weight(a)) })
}
