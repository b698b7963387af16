package source

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/assemble"
	"epicovda/data/source/internal/clean"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
	"epicovda/data/source/internal/roles"
	"epicovda/data/source/internal/words"
)

const (
	stdinPath  = "-"
	paperIndex = "list_of_states.csv" // lies among the paper's files, and holds no counts
)

// contents is what some paths hold.
type contents struct {
	files   []*observe.File
	sheets  []*assemble.Sheet // of files that leave nothing to interpret
	remarks remark.List
}

// outcome is what became of one file: one of these.
type outcome struct {
	file  *observe.File
	sheet *assemble.Sheet
	err   error
}

func readPaths(paths []string, options option.Options) (*contents, error) {
	read := &contents{}

	files, err := read.list(paths)
	if err != nil {
		return nil, err
	}

	outcomes := make([]outcome, len(files))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, file := range files {
		group.Go(func() error {
			outcomes[i] = readFile(file, options, len(files) > 1)

			return nil
		})
	}
	_ = group.Wait() // the first problem in the files' order is reported, not the first in time

	return read, read.gather(files, outcomes)
}

// list returns the files of the paths, and notes those in a folder that are not read.
func (c *contents) list(paths []string) (files []string, err error) {
	for _, path := range paths {
		if path == stdinPath {
			files = append(files, path)
			continue
		}

		found, err := table.Files(path, false)
		if err != nil {
			return nil, err
		}

		isIndex := func(file string) bool { return file != path && filepath.Base(file) == paperIndex }
		files = append(files, slices.DeleteFunc(found, isIndex)...)

		if skipped := table.Skipped(path); len(skipped) > 0 {
			c.remarks.Note("not read in %s: %s", filepath.Base(path), remark.Names(skipped...))
		}
	}
	if len(files) == 0 {
		return nil, errors.New("no file to read; name one with --data")
	}

	return files, nil
}

// gather sorts the outcomes. A file of which --where leaves nothing is passed over, unless all are such.
func (c *contents) gather(paths []string, outcomes []outcome) error {
	var unmatched []string

	for i, o := range outcomes {
		_, hasNoMatch := errors.AsType[roles.NoMatchError](o.err)

		switch {
		case hasNoMatch && len(unmatched) < len(outcomes)-1:
			unmatched = append(unmatched, filepath.Base(paths[i]))
		case o.err != nil:
			return o.err
		case o.sheet != nil:
			c.sheets = append(c.sheets, o.sheet)
		default:
			c.files = append(c.files, o.file)
		}
	}

	if unmatched != nil {
		c.remarks.Note("files in which --where leaves no row: %s", remark.Names(unmatched...))
	}

	return nil
}

func readFile(path string, options option.Options, isOneOfSeveral bool) (o outcome) {
	t, err := openTable(path, options)
	if err != nil {
		return outcome{err: err}
	}

	if code, found := stateOfPopulationFile(path); found {
		o.file, o.err = readLonePopulation(t, code)

		return o
	}
	if clean.Recognises(t) {
		o.sheet, o.err = clean.Read(t, options)

		return o
	}
	if isOneOfSeveral {
		options = within(t, options)
	}

	layout, err := roles.Find(t, options)
	if err != nil {
		return outcome{err: err}
	}
	o.file, o.err = observe.Read(layout, options)

	return o
}

func openTable(path string, options option.Options) (*table.Table, error) {
	switch {
	case path != stdinPath:
		return table.Open(path, options.Encoding)
	case options.Stdin != nil:
		return table.Read(option.StdinName, options.Stdin, options.Encoding)
	}

	return table.Read(option.StdinName, os.Stdin, options.Encoding)
}

// within drops the options that name columns of another file than this one.
func within(t *table.Table, o option.Options) option.Options {
	const mostPopulationColumns = 5

	has := func(name string) bool { return name != "" && t.Column(name) >= 0 }
	names := func(measure data.Measure) bool { return words.Best(t.Header, measure) != nil }
	hasCases, hasDeaths := has(o.CasesColumn), has(o.DeathsColumn)

	if !hasCases && o.CasesColumn != option.None && (hasDeaths || !names(data.Cases)) {
		o.CasesColumn = ""
	}
	if !hasDeaths && o.DeathsColumn != option.None && (hasCases || !names(data.Deaths)) {
		o.DeathsColumn = ""
	}

	isPopulation := func(name string) bool { return words.Population.In(words.Of(name)) }
	if len(t.Header) > mostPopulationColumns || !slices.ContainsFunc(t.Header, isPopulation) ||
		hasCases || hasDeaths || names(data.Cases) || has(o.DateColumn) {
		return o
	}

	o.DateColumn = ""
	o.VersionColumn = ""
	o.Where = nil
	if !has(o.LocationColumn) {
		o.LocationColumn = ""
	}

	return o
}
