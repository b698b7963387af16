// Package check holds anyone's files against the rules of a forecast hub.
//
// Words of this package:
//   - A breach is something that the hub's rules forbid. A remark is anything else worth knowing.
//   - A question is one value for each column of a task, such as a target, a place and a horizon.
//   - An answer is a question's rows of one kind of output, such as its quantiles.
package check

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/internal/clone"
	"epicovda/internal/metadata"
	"epicovda/internal/safe"
)

// Checker checks files for one hub. It is for one goroutine.
type Checker struct {
	Hub      *clone.Hub
	Metadata *metadata.Schema
	Today    data.Date // for the remark that a deadline has passed; 0 for none

	validations validations
	examples    examples
}

// New reads what a hub asks beyond its tasks. It needs no observations.
func New(hub *clone.Hub) (*Checker, error) {
	schema, err := metadata.Load(hub)
	if err != nil {
		return nil, err
	}
	asked, err := readValidations(hub)
	if err != nil {
		return nil, err
	}
	models, err := hub.Models()
	if err != nil {
		return nil, err
	}

	return &Checker{Hub: hub, Metadata: schema, validations: asked, examples: newExamples(hub, models)}, nil
}

// Report is what is found in one file.
type Report struct {
	Breaches []Breach // by line
	Remarks  []string

	lineWord string // "line", or "row" in a Parquet file
}

// Breach is a broken rule.
type Breach struct {
	Line int // 0 if it is in the file's name or place, or in the file as a whole
	Text string
}

// Lines words each breach, after a name for the file and its line.
func (r *Report) Lines(name string) (lines []string) {
	for _, b := range r.Breaches {
		where := name
		if b.Line > 0 {
			where += " " + r.position(b.Line)
		}
		lines = append(lines, safe.Text(where+": "+b.Text))
	}

	return lines
}

func (r *Report) position(line int) string {
	return fmt.Sprintf("%s %d", cmp.Or(r.lineWord, "line"), line)
}

func (r *Report) breachf(line int, format string, values ...any) {
	r.Breaches = append(r.Breaches, Breach{Line: line, Text: fmt.Sprintf(format, values...)})
}

func (r *Report) remarkf(format string, values ...any) {
	remark := safe.Text(fmt.Sprintf(format, values...))
	if !slices.Contains(r.Remarks, remark) {
		r.Remarks = append(r.Remarks, remark)
	}
}

// File checks a file of forecasts or of metadata, in the hub's folder or elsewhere. That it cannot be read is a breach.
func (c *Checker) File(path string) *Report {
	report := &Report{}
	if metadata.IsFile(path) {
		c.checkMetadata(path, report)
	} else {
		c.checkForecasts(path, report)
	}

	return report.sorted()
}

// Content checks the rows that a file of forecasts is about to hold. Its path must be in order.
func (c *Checker) Content(path string, content []byte) (*Report, error) {
	temporary, err := os.CreateTemp("", "epicovda-*.csv")
	if err != nil {
		return nil, err
	}
	defer os.Remove(temporary.Name())

	_, err = temporary.Write(content)
	if err := errors.Join(err, temporary.Close()); err != nil {
		return nil, err
	}

	report := &Report{}
	date, _ := clone.RoundOfFile(path)
	c.checkRows(temporary.Name(), path, c.Hub.Round(date), report)

	return report.sorted(), nil
}

func (r *Report) sorted() *Report {
	slices.SortStableFunc(r.Breaches, func(a, b Breach) int { return cmp.Compare(a.Line, b.Line) })

	return r
}

func (c *Checker) checkMetadata(path string, report *Report) {
	content, err := os.ReadFile(path)
	if err != nil {
		report.breachf(0, "%v; check the path", err)
		return
	}

	c.checkMetadataName(path, report)
	for _, fault := range c.Metadata.Check(path, content) {
		report.breachf(fault.Line, "%s", fault.Text)
	}
	if !c.Metadata.Exists() {
		report.remarkf("The hub has no schema for metadata, so only the names in it were checked.")
	}
}

// remarkOnMetadata tells of a model whose metadata is missing or unfinished.
func (c *Checker) remarkOnMetadata(id string, report *Report) {
	if !c.Metadata.Exists() {
		return
	}

	path, _ := c.Metadata.FileOf(id)
	content, err := os.ReadFile(path)

	switch {
	case err != nil:
		report.remarkf("The hub also needs %s.", path)
	case len(c.Metadata.Check(path, content)) > 0:
		report.remarkf("%s does not pass yet; check that file too.", path)
	}
}

// listed joins some words. Of many it gives the first and the last.
func listed[T ~string](values []T) string {
	const most, first = 9, 3

	var words []string
	for _, v := range values {
		words = append(words, string(v))
	}
	if len(words) <= most {
		return strings.Join(words, ", ")
	}

	return fmt.Sprintf("%s, ..., %s (%d in all)", strings.Join(words[:first], ", "), words[len(words)-1], len(words))
}
