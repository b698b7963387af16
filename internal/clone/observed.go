package clone

import (
	"cmp"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/source"
	"epicovda/internal/safe"
	"epicovda/internal/scan"
)

const observationsFolder = "target-data"

// observe reads the target's observations, in the unit that the hub states for it.
func (c *Contest) observe(choice Choice) (err error) {
	paths, options, isGuessed := choice.Paths, choice.Options, false

	if paths == nil {
		var file candidate
		file, isGuessed, err = c.findObservations()
		if err != nil {
			return err
		}
		paths = file.paths
		options = c.optionsFor(file, options)
	}

	c.Observed, err = source.Load(paths, options)
	if err != nil {
		return err
	}
	if unit := c.Target.Unit(); c.Observed.Unit() != unit {
		return fmt.Errorf("%q is a %s, but %s was read as a %s; name its observations with --data, or pass --unit",
			safe.Text(c.Target.ID), unit, c.Observed.Name, c.Observed.Unit())
	}

	if choice.Paths != nil && c.isAboutSomethingElse(c.Observed.Topic) {
		c.doubt("%s holds %s, and the target is %q", c.Observed.Name, c.Observed.Topic, c.Target.ID)
	}
	if choice.Paths == nil {
		c.Observed.Name = c.Hub.Name
		c.Observed.CaseLabel = cmp.Or(c.Observed.CaseLabel, safe.Text(strings.TrimPrefix(c.Target.ID, "wk inc ")))
	}
	if isGuessed {
		c.doubt("%s is taken to hold %q, though it does not say so (--data names another file)", filepath.Base(paths[0]), c.Target.ID)
	}

	switch {
	case c.Observed.Unit().IsRate():
		c.Quantity = data.Rate
	case c.Observed.Has(data.Cases):
		c.Quantity = data.TargetOf(data.Cases, c.Target.isCumulative())
	default:
		c.Quantity = data.TargetOf(data.Deaths, c.Target.isCumulative())
	}

	return nil
}

// candidate is a file of the hub's observations, or the files of one folder.
type candidate struct {
	name   string // within the folder of observations
	paths  []string
	header []string

	namesTargets bool // it has a column for them
	hasTarget    bool
}

// findObservations returns the file that has the target's rows or, failing that, the one whose name fits it best.
func (c *Contest) findObservations() (file candidate, isGuessed bool, err error) {
	folder := filepath.Join(c.Hub.Path, observationsFolder)

	var unnamed []candidate
	for _, file := range candidatesIn(folder) {
		c.inspect(&file)

		if file.hasTarget {
			return file, false, nil
		}
		if !file.namesTargets && slices.ContainsFunc(file.header, isDateColumn) && !c.isAboutSomethingElse(file.name) {
			unnamed = append(unnamed, file)
		}
	}

	fit := func(file candidate) int { return wordsInCommon(file.name, c.Target.ID+" "+c.Target.Name) }
	slices.SortStableFunc(unnamed, func(a, b candidate) int { return cmp.Compare(fit(b), fit(a)) })

	switch {
	case len(unnamed) > 0 && len(c.Hub.Targets()) == 1 && (len(unnamed) == 1 || preference(unnamed[0].name) == 0):
		return unnamed[0], !isStandardName(unnamed[0].name), nil
	case len(unnamed) > 0 && fit(unnamed[0]) > 0 && (len(unnamed) == 1 || fit(unnamed[0]) > fit(unnamed[1])):
		return unnamed[0], true, nil
	}

	return candidate{}, false, fmt.Errorf("no file in %s says that it holds %q; name its observations with --data",
		folder, safe.Text(c.Target.ID))
}

// isAboutSomethingElse tells whether a name gives another disease or event than the target's.
func (c *Contest) isAboutSomethingElse(name string) bool {
	named, own := source.SubjectOf(name), source.SubjectOf(c.Target.ID)

	return (named.Disease != "" && own.Disease != "" && named.Disease != own.Disease) ||
		(named.Event != "" && own.Event != "" && named.Event != own.Event)
}

// isStandardName tells whether the hubverse gives a file that name for holding a hub's targets.
func isStandardName(name string) bool {
	return strings.HasPrefix(name, "time-series") || isOracle(name) || strings.HasPrefix(name, "latest-data")
}

func isOracle(name string) bool { return strings.HasPrefix(name, "oracle-output") }

func isDateColumn(name string) bool { return strings.Contains(strings.ToLower(name), "date") }

// candidatesIn lists the tables in a folder, the likeliest first. A time series may be a folder of parts.
func candidatesIn(folder string) (candidates []candidate) {
	parts := candidate{name: "time-series"}

	_ = filepath.WalkDir(folder, func(path string, entry fs.DirEntry, _ error) error { // what cannot be listed is not there
		name, _ := filepath.Rel(folder, path)
		isTable := slices.Contains([]string{".csv", ".parquet"}, strings.ToLower(filepath.Ext(name)))

		switch {
		case entry == nil || entry.IsDir() || !isTable:
		case filepath.Dir(name) == parts.name:
			parts.paths = append(parts.paths, path)
		case filepath.Dir(name) == "." || strings.HasPrefix(entry.Name(), "latest"):
			candidates = append(candidates, candidate{name: name, paths: []string{path}})
		}

		return nil
	})
	if parts.paths != nil {
		candidates = append(candidates, parts)
	}

	depth := func(c candidate) int { return strings.Count(c.name, string(filepath.Separator)) }
	slices.SortStableFunc(candidates, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(preference(a.name), preference(b.name)), cmp.Compare(depth(a), depth(b)))
	})

	return candidates
}

// preference is lowest for the time series, which has the versions, and highest for the oracle, which has no past.
func preference(name string) int {
	switch {
	case strings.HasPrefix(name, "time-series"):
		return 0
	case isOracle(name):
		return 2
	}

	return 1
}

// inspect reads a candidate as far as its first row of the target. One that cannot be read has none.
func (c *Contest) inspect(file *candidate) {
	for _, path := range file.paths {
		rows, err := scan.Open(path)
		if err != nil {
			continue
		}

		file.header = rows.Header
		wanted, missing := cellsIn(rows.Header, c.Target.Keys)
		file.namesTargets = wanted != nil && missing == ""

		for file.namesTargets && !file.hasTarget && rows.Next() {
			file.hasTarget = len(rows.Cells()) == len(rows.Header) && wanted.match(rows.Cells())
		}
		rows.Close()
	}
}

// wordsInCommon counts the words of a file's name that start as one of a target's does, as "hospital" and "hosp" do.
func wordsInCommon(file, target string) (count int) {
	const stem = 4 // letters

	start := func(word string) string { return word[:min(len(word), stem)] }
	targetWords := strings.Fields(safe.Fold(target))

	for word := range strings.FieldsSeq(safe.Fold(strings.TrimSuffix(file, filepath.Ext(file)))) {
		if slices.ContainsFunc(targetWords, func(other string) bool { return start(other) == start(word) }) {
			count++
		}
	}

	return count
}

// optionsFor adds what the hub's rules say of a file to the user's own options, which go first.
func (c *Contest) optionsFor(file candidate, options source.Options) source.Options {
	options.Unit = cmp.Or(options.Unit, c.Target.Unit().String())
	options.WeekDates = cmp.Or(options.WeekDates, "end") // which the calendar then checks

	switch {
	case c.Target.Unit().IsRate():
	case c.Target.isCumulative():
		options.Counts = cmp.Or(options.Counts, "cumulative")
	default:
		options.Counts = cmp.Or(options.Counts, "incident")
	}

	if slices.Contains(file.header, LocationColumn) {
		options.LocationColumn = cmp.Or(options.LocationColumn, LocationColumn)
	}

	if c.listsCounties() {
		options.Places = cmp.Or(options.Places, "other") // among states the reader would leave them out
	}

	// An oracle repeats each value for every horizon and kind of output.
	if isOracle(file.name) {
		options.Duplicates = cmp.Or(options.Duplicates, "last")
		if slices.Contains(file.header, TypeColumn) {
			options.Where = append(slices.Clone(options.Where), TypeColumn+"="+Quantile)
		}
	}

	// A choice that was made for the forecasts does not apply to a file without that column.
	isOfCells := func(where string) bool {
		column, _, _ := strings.Cut(where, "=")
		_, found := c.Cells.Find(column)

		return found
	}
	options.Where = slices.DeleteFunc(slices.Clone(options.Where), isOfCells)
	for _, cell := range c.Cells {
		if slices.Contains(file.header, cell.Name) {
			options.Where = append(options.Where, cell.Name+"="+string(cell.Rules))
		}
	}

	return options
}

var countyCode = regexp.MustCompile(`^\d{5}$`)

// listsCounties tells whether the hub asks for the US and for some of its counties.
func (c *Contest) listsCounties() bool {
	places, _ := c.Rounds[len(c.Rounds)-1].TaskFor(c.Target).Columns.Find(LocationColumn)

	return places.Has(NationID) && slices.ContainsFunc(places.All(), func(id Value) bool { return countyCode.MatchString(string(id)) })
}
