// Package source reads surveillance data as people have it, downloads the
// sources that it knows, and writes clean data.
//
// One general reader takes any table through plain stages, each in a package under internal: the role of
// each column (roles), the observations as written (observe), what their numbers mean (interpret), and
// the places that they make up (assemble). A known source only configures them. A guess that could be
// wrong is among the snapshot's doubts, and what cannot be guessed is an [AmbiguityError].
package source

import (
	"fmt"
	"path/filepath"
	"strings"

	"epicovda/data"
	"epicovda/data/source/internal/assemble"
	"epicovda/data/source/internal/option"
	"epicovda/internal/safe"
)

// Load reads files and folders into one snapshot. The path "-" is options.Stdin.
func Load(paths []string, options Options) (*data.Snapshot, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}

	read, err := readPaths(paths, option.Options(options))
	if err != nil {
		return nil, err
	}

	sheets, err := assemble.Sheets(read.files, option.Options(options))
	if err != nil {
		return nil, err
	}

	result, err := assemble.Locations(append(sheets, read.sheets...))
	if err != nil {
		return nil, err
	}
	result.Remarks.Add(read.remarks)

	title := titleOf(paths)
	if err := setPopulations(result, title, options); err != nil {
		return nil, err
	}

	snapshot := data.NewSnapshot(title, result.Locations)
	snapshot.CaseLabel = result.Label
	snapshot.Topic = result.Topic
	snapshot.Credit = result.Credit
	snapshot.Notes = result.Remarks.Notes
	snapshot.Doubts = append(result.Remarks.Doubts, snapshot.Doubts...)
	snapshot.PaperLayout = result.IsPaper
	detach(snapshot)

	return snapshot, nil
}

// detach copies the words that were cut from a file's text, any of which would keep all of it in memory.
func detach(s *data.Snapshot) {
	s.CaseLabel = strings.Clone(s.CaseLabel)
	s.Topic = strings.Clone(s.Topic)

	for _, l := range s.All() {
		l.Code = strings.Clone(l.Code)
		l.Name = strings.Clone(l.Name)
	}
}

func titleOf(paths []string) string {
	if paths[0] == stdinPath {
		return option.StdinName
	}

	title := filepath.Base(paths[0])
	if len(paths) > 1 {
		title += fmt.Sprintf(" and %d more", len(paths)-1)
	}

	return safe.Text(title)
}
