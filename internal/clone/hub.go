// Package clone reads a forecast hub as `git clone` leaves it. All that it knows of a hub comes from the hub's own files.
//
// Words of this package:
//   - A round is one deadline, named by a date.
//   - A task is a group of things that a round asks for, with the values that each column may take.
//   - A contest is one target of a hub, with its observations.
package clone

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/internal/safe"
)

const daysPerWeek = 7

// Where a hub keeps its rules.
const (
	ConfigFolder = "hub-config"
	tasksFile    = "tasks.json"
	adminFile    = "admin.json"
)

// Hub is a clone's rules.
type Hub struct {
	Path    string
	Name    string
	Formats []string // that forecast files may have, such as "csv"; nil if the hub does not say
	Rounds  []Round  // by date

	outputFolder string
	owners       string // the names of the hub, its maintainer and its repository
}

// IsHub tells whether a path is a hub's folder.
func IsHub(path string) bool {
	_, err := os.Stat(filepath.Join(path, ConfigFolder, tasksFile))

	return err == nil
}

// Open reads a hub's rules.
func Open(path string) (*Hub, error) {
	if !IsHub(path) {
		return nil, fmt.Errorf("%s has no %s/%s, so it is no hub; name the folder that `git clone` made",
			path, ConfigFolder, tasksFile)
	}

	h := &Hub{Path: path}
	if err := h.readAdmin(); err != nil {
		return nil, err
	}
	if err := h.readTasks(); err != nil {
		return nil, err
	}

	return h, nil
}

func (h *Hub) readAdmin() error {
	var admin struct {
		Name         string          `json:"name"`
		Maintainer   string          `json:"maintainer"`
		Repository   json.RawMessage `json:"repository"` // its form has changed with the schema
		Formats      []string        `json:"file_format"`
		OutputFolder string          `json:"model_output_dir"`
	}

	err := readJSON(filepath.Join(h.Path, ConfigFolder, adminFile), &admin)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}

	h.outputFolder = cmp.Or(admin.OutputFolder, "model-output")
	if !filepath.IsLocal(h.outputFolder) {
		return fmt.Errorf("%s: model_output_dir leads out of the hub; correct it", filepath.Join(h.Path, ConfigFolder, adminFile))
	}

	whole, _ := filepath.Abs(h.Path) // "." has no name of its own
	h.Name = safe.Text(cmp.Or(admin.Name, filepath.Base(whole)))
	h.Formats = admin.Formats
	h.owners = strings.Join([]string{h.Name, admin.Maintainer, string(admin.Repository)}, " ")

	return nil
}

// readJSON decodes a file, and names the line of a fault.
func readJSON[T any](path string, into *T) error {
	content, err := os.ReadFile(path)
	if err != nil {
		return err
	}

	text := strings.TrimPrefix(string(content), "\ufeff")
	err = json.Unmarshal([]byte(text), into)
	if err == nil {
		return nil
	}

	where := path
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		where += fmt.Sprintf(" line %d", 1+strings.Count(text[:min(int(syntax.Offset), len(text))], "\n"))
	}

	return fmt.Errorf("%s: %w; restore the file with git", where, err)
}

// OutputFolder returns the folder that holds a folder of forecasts for each model.
func (h *Hub) OutputFolder() string { return filepath.Join(h.Path, h.outputFolder) }

// Round returns the round of a date, or nil.
func (h *Hub) Round(date data.Date) *Round {
	i, found := slices.BinarySearchFunc(h.Rounds, date, func(r Round, d data.Date) int { return cmp.Compare(r.Date, d) })
	if !found {
		return nil
	}

	return &h.Rounds[i]
}
