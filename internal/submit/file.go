package submit

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"epicovda/internal/check"
	"epicovda/internal/clone"
	"epicovda/internal/safe"
	"epicovda/internal/scan"
)

// folderMode is that of the folders that git makes.
const folderMode = 0o755

// File is a model's file of a round.
type File struct {
	Path string

	Replaced  int   // rows of an earlier file
	Discarded error // why an earlier file is replaced whole, or nil

	checker *check.Checker
	round   *clone.Round
	kept    []row
}

// NewFile finds where a model's file of some contests belongs, and whether it may be written.
func NewFile(checker *check.Checker, round *clone.Round, id string, contests []*clone.Contest, force bool) (*File, error) {
	hub := checker.Hub
	if err := checker.Metadata.CheckID(id); err != nil {
		return nil, err
	}
	if formats := hub.FormatsOf(round); formats != nil && !slices.Contains(formats, "csv") {
		return nil, fmt.Errorf("%s takes only %s files, and epicovda writes CSV", hub.Name, strings.Join(formats, " or "))
	}

	folder := filepath.Join(hub.OutputFolder(), id)
	name := fmt.Sprintf("%s-%s.csv", round.Date, id)
	for _, other := range check.FilesOfRound(folder, round.Date.String(), id) {
		if other != name {
			return nil, fmt.Errorf("%s is the model's file of this round, and the hub takes only one; move it away first",
				filepath.Join(folder, other))
		}
	}

	f := &File{Path: filepath.Join(folder, name), checker: checker, round: round}
	if err := f.makeRoom(contests, force); err != nil {
		return nil, err
	}

	return f, nil
}

// makeRoom reads the file that is there, if any. Its rows of other forecasts are kept,
// and those of these contests give way only by force.
func (f *File) makeRoom(contests []*clone.Contest, force bool) error {
	if !exists(f.Path) {
		return nil
	}

	earlier, err := readRows(f.Path, f.round.Header())
	if err != nil && !force {
		return fmt.Errorf("%w; the file exists already, and --force replaces all of it", err)
	}
	f.Discarded = err

	for _, r := range earlier {
		i := slices.IndexFunc(contests, func(c *clone.Contest) bool { return r.isOf(c, f.round) })

		switch {
		case i < 0:
			f.kept = append(f.kept, r)
		case !force:
			return fmt.Errorf("%s exists already, with forecasts of %q; --force replaces those", f.Path, contests[i].Target.ID)
		default:
			f.Replaced++
		}
	}

	return nil
}

// Kept counts the rows of an earlier file that stay.
func (f *File) Kept() int { return len(f.kept) }

// Write writes the kept rows and those of the parts, if they pass the check. It returns the check's remarks.
func (f *File) Write(parts []*Part) (remarks []string, err error) {
	rows := slices.Clone(f.kept)
	population := f.checker.Population(f.round)
	for _, part := range parts {
		rows = append(rows, part.rows(population)...)
	}

	content, err := encode(f.round.Header(), rows)
	if err != nil {
		return nil, err
	}
	report, err := f.checker.Content(f.Path, content)
	if err != nil {
		return nil, err
	}
	if report.Breaches != nil {
		return nil, f.errBreaches(report)
	}

	return report.Remarks, writeFile(f.Path, content)
}

func exists(path string) bool {
	_, err := os.Lstat(path)

	return err == nil
}

// readRows reads a file that has just these columns, in any order, and some rows.
func readRows(path string, header []string) (rows []row, err error) {
	file, err := scan.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()

	if !slices.Equal(slices.Sorted(slices.Values(file.Header)), slices.Sorted(slices.Values(header))) {
		return nil, fmt.Errorf("%s line 1: these are not the hub's columns", path)
	}

	for file.Next() {
		if len(file.Cells()) != len(header) {
			return nil, file.At(fmt.Errorf("the row has %d cells, and the header %d", len(file.Cells()), len(header)))
		}

		r := row{}
		for i, cell := range file.Cells() {
			r[file.Header[i]] = string(cell)
		}
		rows = append(rows, r)
	}

	switch {
	case file.Err() != nil:
		return nil, file.Err()
	case rows == nil:
		return nil, fmt.Errorf("%s has no rows", path)
	}

	return rows, nil
}

// encode writes cells as the hub spells them, with no guard for spreadsheets: the hub would refuse that.
func encode(header []string, rows []row) ([]byte, error) {
	records := [][]string{header}
	for _, r := range rows {
		record := make([]string, len(header))
		for i, column := range header {
			record[i] = cmp.Or(r[column], noCell)
		}
		records = append(records, record)
	}

	var content bytes.Buffer
	err := csv.NewWriter(&content).WriteAll(records)

	return content.Bytes(), err
}

func (f *File) errBreaches(report *check.Report) error {
	const mostShown = 5

	var lines []string
	for _, b := range report.Breaches[:min(len(report.Breaches), mostShown)] {
		lines = append(lines, "  "+b.Text)
	}
	if more := len(report.Breaches) - mostShown; more > 0 {
		lines = append(lines, fmt.Sprintf("  and %d more", more))
	}
	if f.kept != nil {
		lines = append(lines, "It would keep rows of the file that is there; `epicovda hub check` shows whether they are the cause.")
	}

	return fmt.Errorf("%s was not written, since it would break the hub's rules:\n%s", f.Path, strings.Join(lines, "\n"))
}

func writeFile(path string, content []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), folderMode); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}

	return safe.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}
