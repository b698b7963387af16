// Package hub reads and writes forecast files: the tidy CSV of this program,
// the legacy COVID-19 Forecast Hub's, and the hubverse's.
package hub

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/internal/safe"
)

const daysPerWeek = 7

// Model is all the predictions of one forecaster.
type Model struct {
	Name        string
	Predictions []data.Prediction
	Skipped     int // rows that are no weekly quantiles of cases, admissions or deaths, or of a rate in Options.Unit
}

// Crossed counts the predictions whose values fall as the level rises. A hub would
// refuse them, but the paper's own files hold some, so they are read as they stand.
func (m Model) Crossed() (count int) {
	const rounding = 1e-5 // a smaller relative fall may come from how the values were written

	for _, p := range m.Predictions {
		for i := 1; i < len(p.Values); i++ {
			if p.Values[i-1]-p.Values[i] > rounding*math.Abs(p.Values[i]) {
				count++
				break
			}
		}
	}
	return count
}

// Options settle what a file may leave open.
type Options struct {
	DateOrder string // "dmy" or "mdy"
	Decimal   string // "point" or "comma"
	Encoding  string // the code page of text that is not Unicode

	// Unit is that of the data which the forecasts are for. The target "rate" is
	// read as it stands. A hub's rate, such as "wk inc flu prop ed visits", is read
	// only if it can be stated in this unit; shares and percentages are converted.
	Unit data.Unit
}

// Read reads forecast files, and folders of them at any depth, in any of the
// three formats and any column order. Files named DATE-team-model belong to
// the model "team-model"; any other file is a model named after it.
func Read(paths []string, options Options) ([]Model, error) {
	var readers modelReaders
	for _, path := range paths {
		if err := readers.readPath(path, options); err != nil {
			return nil, err
		}
	}

	models := make([]Model, len(readers))
	for i, r := range readers {
		models[i] = r.Model
	}
	return models, nil
}

// modelReaders has a reader for each model, in order of appearance.
type modelReaders []*modelReader

// named returns a model's reader, which it adds if need be.
func (readers *modelReaders) named(name string) *modelReader {
	if i := slices.IndexFunc(*readers, func(r *modelReader) bool { return r.Name == name }); i >= 0 {
		return (*readers)[i]
	}

	r := newModelReader(name)
	*readers = append(*readers, r)
	return r
}

// readPath reads one forecast file, or all in a folder.
func (readers *modelReaders) readPath(path string, options Options) error {
	files, err := table.Files(path, true)
	if err != nil {
		return err
	}

	found := false
	for _, file := range files {
		t, err := table.Open(file, options.Encoding)
		if err != nil {
			return err
		}

		c := findColumns(t)
		isTruth := t.Column("oracle_value") >= 0
		if (c.level < 0 || isTruth) && file != path {
			continue // a hub's folder also holds its truth and its locations
		}
		if err := c.check(); err != nil {
			return t.At(table.HeaderRow, err)
		}

		if err := readers.named(modelName(file)).add(t, c, options); err != nil {
			return err
		}
		found = true
	}

	if !found {
		return fmt.Errorf("the folder %s holds no forecast file; those have a column %s", path, levelColumnNames)
	}
	return nil
}

var (
	datePrefix = regexp.MustCompile(`^\d{4}-\d\d-\d\d[-_]`)

	// The hubverse lets the name of a Parquet file tell its compression, as in a.snappy.parquet.
	compressionSuffix = regexp.MustCompile(`\.(snappy|gzip|gz|brotli|zstd|lz4)$`)
)

// modelName returns a file's name without its date and its extensions.
func modelName(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	name = strings.TrimSuffix(name, filepath.Ext(name))
	name = compressionSuffix.ReplaceAllString(name, "")
	return safe.Text(datePrefix.ReplaceAllString(name, ""))
}

// columns are indexes into a table, or −1.
type columns struct {
	location  int
	date      int // of the forecast
	reference int // the hubverse has this in place of date
	target    int
	horizon   int
	end       int
	kind      int // quantile, point and so on
	level     int
	value     int
}

const levelColumnNames = "quantile_level, quantile or output_type_id"

func findColumns(t *table.Table) columns {
	return columns{
		location:  t.Column("location"),
		date:      t.Column("forecast_date"),
		reference: t.Column("reference_date"),
		target:    t.Column("target"),
		horizon:   t.Column("horizon"),
		end:       t.Column("target_end_date"),
		kind:      t.Column("output_type", "type"),
		level:     t.Column("quantile_level", "quantile", "output_type_id"),
		value:     t.Column("value"),
	}
}

// check names the first column that is needed and missing.
func (c columns) check() error {
	for _, needed := range []struct {
		name  string
		index int
	}{
		{levelColumnNames, c.level},
		{"location", c.location},
		{"forecast_date or reference_date", max(c.date, c.reference)},
		{"target", c.target},
		{"target_end_date", c.end},
		{"value", c.value},
	} {
		if needed.index < 0 {
			return fmt.Errorf("a forecast file needs a column %s; add it, or pass counts with --data", needed.name)
		}
	}
	return nil
}
