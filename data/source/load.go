// Package source reads surveillance data as people have it, downloads the
// sources that it knows, and writes clean data.
//
// One general reader finds the dates, places and counts of any table from its
// names and contents. A known source only configures it. What it guessed is in
// the snapshot's notes, and what it cannot guess is an [AmbiguityError].
package source

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/internal/safe"
)

const (
	maxLocations = 20_000
	maxDays      = 100*365 + 25
	stdinName    = "standard input"
)

// Load reads files and folders into one snapshot. The path "-" is options.Stdin.
func Load(paths []string, options Options) (*data.Snapshot, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	files, err := listFiles(paths)
	if err != nil {
		return nil, err
	}
	sheets, problems := make([]sheet, len(files)), make([]error, len(files))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, file := range files {
		group.Go(func() error {
			sheets[i], problems[i] = readFile(file, options, len(files) > 1)
			return nil
		})
	}
	_ = group.Wait() // the first problem in the files' order is reported, not the first in time
	if err := cmp.Or(problems...); err != nil {
		return nil, err
	}
	merged, err := merge(sheets)
	if err != nil {
		return nil, err
	}
	if err := merged.setPopulations(options); err != nil {
		return nil, err
	}
	snapshot := data.NewSnapshot(titleOf(paths), merged.locations)
	snapshot.CaseLabel, snapshot.Credit, snapshot.Notes = merged.label, merged.credit, merged.notes
	snapshot.PaperLayout = merged.papers
	return snapshot, nil
}

func titleOf(paths []string) string {
	if paths[0] == "-" {
		return stdinName
	}
	title := filepath.Base(paths[0])
	if len(paths) > 1 {
		title += fmt.Sprintf(" and %d more", len(paths)-1)
	}
	return safe.Text(title)
}

func listFiles(paths []string) ([]string, error) {
	var files []string
	for _, path := range paths {
		if path == "-" {
			files = append(files, path)
			continue
		}
		found, err := table.Files(path, false)
		if err != nil {
			return nil, err
		}
		files = append(files, slices.DeleteFunc(found, func(file string) bool { return file != path && filepath.Base(file) == "list_of_states.csv" })...)
	}
	if len(files) == 0 {
		return nil, errors.New("no file to read; name one with --data")
	}
	return files, nil
}

var paperPopulation = regexp.MustCompile(`^state_pop([A-Za-z]{2})$`)

func readFile(path string, options Options, oneOfSeveral bool) (sheet, error) {
	var t *table.Table
	var err error
	if path == "-" {
		if options.Stdin == nil {
			options.Stdin = os.Stdin
		}
		t, err = table.Read(stdinName, options.Stdin, options.Encoding)
	} else {
		t, err = table.Open(path, options.Encoding)
	}
	if err != nil {
		return sheet{}, err
	}
	if match := paperPopulation.FindStringSubmatch(stem(path)); match != nil {
		return readLonePopulation(t, strings.ToUpper(match[1]))
	}
	if oneOfSeveral {
		options = options.within(t)
	}
	return readTable(t, options)
}

// within drops the options that name columns of another file than this one.
func (o Options) within(t *table.Table) Options {
	hasCases, hasDeaths := t.Column(o.CasesColumn) >= 0, t.Column(o.DeathsColumn) >= 0
	if !hasCases && (o.DeathsColumn != "" && hasDeaths || bestNames(t.Header, data.Cases) == nil) {
		o.CasesColumn = ""
	}
	if !hasDeaths && (o.CasesColumn != "" && hasCases || bestNames(t.Header, data.Deaths) == nil) {
		o.DeathsColumn = ""
	}
	isPopulations := bestNames(t.Header, data.Cases) == nil && slices.ContainsFunc(t.Header, func(name string) bool { return populationWords.in(wordsOf(name)) })
	if isPopulations && len(t.Header) < 6 {
		if o.DateColumn, o.Where = "", nil; t.Column(o.LocationColumn) < 0 {
			o.LocationColumn = ""
		}
	}
	return o
}
