package hub

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"epicovda/data/internal/table"
	"epicovda/internal/parallel"
	"epicovda/internal/safe"
)

// leastBatch is the fewest files that are read side by side. Models with fewer share a batch, which keeps the cores busy.
const leastBatch = 32

// listedFile is a file to read, and then what came of it.
type listedFile struct {
	path  string
	given *givenPath

	content *gathered // nil if it is broken, or no forecast file
	err     error
}

// givenPath is a file or a folder that the user named.
type givenPath struct {
	path         string
	hasForecasts bool
	hasBroken    bool
}

// listedModel is a model's files, in order.
type listedModel struct {
	name  string
	files []*listedFile
}

// list groups the files at some paths by model, in order of appearance.
func list(paths []string) (models []listedModel, given []*givenPath, err error) {
	index := map[string]int{}

	for _, path := range paths {
		files, err := table.Files(path, true)
		if err != nil {
			return nil, nil, err
		}

		origin := &givenPath{path: path}
		given = append(given, origin)

		for _, file := range files {
			name := modelName(file)
			if _, seen := index[name]; !seen {
				index[name] = len(models)
				models = append(models, listedModel{name: name})
			}

			m := &models[index[name]]
			m.files = append(m.files, &listedFile{path: file, given: origin})
		}
	}
	return models, given, nil
}

// readEach reads files in parallel and puts them together in order, so that nothing depends on the number of cores.
func (r *reader) readEach(ctx context.Context, paths []string, take func(Model)) error {
	models, given, err := list(paths)
	if err != nil {
		return err
	}

	for len(models) > 0 {
		var files []*listedFile
		size := 0
		for ; size < len(models) && len(files) < leastBatch; size++ {
			files = append(files, models[size].files...)
		}

		if err := r.readAll(ctx, files); err != nil {
			return err
		}

		for _, m := range models[:size] {
			if err := r.handOver(m, take); err != nil {
				return err
			}
		}
		models = models[size:]
	}

	if i := slices.IndexFunc(given, func(g *givenPath) bool { return !g.hasForecasts }); i >= 0 {
		return given[i].errNoForecasts()
	}
	return r.checkAnyWanted()
}

// readAll returns as soon as the context ends. A large file takes seconds, and is then read to its end unheeded.
func (r *reader) readAll(ctx context.Context, files []*listedFile) error {
	done := make(chan error, 1)
	go func() {
		done <- parallel.For(ctx, len(files), nil, func(i int) { files[i].content, files[i].err = r.readFile(files[i]) })
	}()

	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (g *givenPath) errNoForecasts() error {
	if g.hasBroken {
		return fmt.Errorf("no forecast file in the folder %s can be read; correct those that are named above", g.path)
	}
	return fmt.Errorf("the folder %s holds no forecast file; those have a column %s", g.path, levelColumnNames)
}

// readFile returns nil for a file in a folder that is no forecast file: a hub also holds its truth and its locations.
func (r *reader) readFile(file *listedFile) (*gathered, error) {
	t, err := table.Open(file.path, r.Encoding)
	if err != nil {
		return nil, err
	}

	c := findColumns(t)
	isTruth := t.Column("oracle_value") >= 0
	isNamedAsForecast := r.skipsBroken && datePrefix.MatchString(filepath.Base(file.path))
	if file.isInFolder() && (isTruth || (c.level < 0 && !isNamedAsForecast)) {
		return nil, nil
	}

	if err := c.check(); err != nil {
		return nil, t.At(table.HeaderRow, err)
	}
	return r.readRows(t, c)
}

func (f *listedFile) isInFolder() bool { return f.path != f.given.path }

// handOver puts a model's files together, lets go of them, and gives the model to take if it has any forecast file.
func (r *reader) handOver(m listedModel, take func(Model)) error {
	whole := newGathered(m.name)
	hasFiles := false

	for _, file := range m.files {
		content, err := file.content, file.err
		file.content = nil
		if content != nil {
			err = whole.add(content)
		}

		_, needsChoice := errors.AsType[choiceError](err)
		switch {
		case err != nil && (needsChoice || !r.skipsBroken || !file.isInFolder()):
			return err
		case err != nil:
			r.Broken = append(r.Broken, err)
			file.given.hasBroken = true
		case content != nil:
			hasFiles = true
			file.given.hasForecasts = true
		}
	}
	if !hasFiles {
		return nil
	}

	whole.spellAlike()
	if err := r.admit(whole); err != nil {
		return err
	}

	take(whole.Model)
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
