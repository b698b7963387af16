// Package hub reads and writes forecast files: the tidy CSV of this program,
// the legacy COVID-19 Forecast Hub's, and the hubverse's.
package hub

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"epicovda/data"
)

// Model is all the predictions of one forecaster.
type Model struct {
	Name        string
	Predictions []data.Prediction
	Skipped     int // rows that are in no prediction: those of Past and LeftOut, and all that are no weekly quantiles

	Past     int       // rows about weeks before their round's first, as at horizon −1
	LeftOut  []LeftOut // weekly targets that are not the data's, or not Options.Target
	Repeated int       // rows that say again what another row does
	Misdated int       // predictions of "N wk ahead" that end in another week
}

// LeftOut is the rows of a target that was not read.
type LeftOut struct {
	Reason string // it names the target
	Rows   int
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

	// Truth, if not nil, is that data, and its unit replaces Unit. Targets in another unit or of another disease
	// are then left out, those that seem to be of something else are refused, and "01" and "AL" are one place.
	Truth *data.Snapshot

	// Target, if not empty, names the one target to read, and vouches that Truth holds it.
	Target string
}

// Report is what a reader of the scores should know.
type Report struct {
	Broken []error  // one for each file in a folder that was skipped
	Doubts []string // signs that the forecasts are not of what Options.Truth holds, each with what settles it
}

// Read reads forecast files, and folders of them at any depth, in any of the
// three formats and any column order. Files named DATE-team-model belong to
// the model "team-model"; any other file is a model named after it.
// Any broken file is an error; see [ReadEach].
func Read(paths []string, options Options) ([]Model, error) {
	var models []Model

	r := newReader(options)
	err := r.readEach(context.Background(), paths, func(m Model) { models = append(models, m) })
	if err != nil {
		return nil, err
	}
	return models, nil
}

// ReadEach is [Read] for a whole hub. It reads on all cores, and hands the models over in order, one at a time, without
// keeping them. A broken file within a folder is skipped. The report holds even if there is an error.
func ReadEach(ctx context.Context, paths []string, options Options, take func(Model)) (Report, error) {
	r := newReader(options)
	r.skipsBroken = true

	err := r.readEach(ctx, paths, take)
	return r.Report, err
}

// reader reads some paths. Only parse and find, and what does not change, may be used by several goroutines.
type reader struct {
	Options
	Report
	skipsBroken bool

	evidence evidence     // of Truth
	named    parsedTarget // Target

	parsed sync.Map // a parsedTarget by name
	found  sync.Map // a *data.Location of Truth by spelling

	targets []parsedTarget // of the models so far
	reasons []string       // for which they had targets left out
}

func newReader(options Options) *reader {
	r := &reader{Options: options}
	if r.Truth != nil {
		r.Unit = r.Truth.Unit()
		r.evidence = evidenceOf(r.Truth)
	}

	r.named = r.parse(r.Target)
	return r
}

// parse is parseTarget for the data's unit. A hub's thousands of files have the same few names.
func (r *reader) parse(name string) parsedTarget {
	p, seen := r.parsed.Load(name)
	if !seen {
		name = strings.Clone(name)
		p, _ = r.parsed.LoadOrStore(name, parseTarget(name).in(r.Unit))
	}
	return p.(parsedTarget)
}

// find returns the location of the truth that has a spelling, or nil.
func (r *reader) find(spelling string) *data.Location {
	if r.Truth == nil {
		return nil
	}

	l, seen := r.found.Load(spelling)
	if !seen {
		l, _ = r.found.LoadOrStore(spelling, r.Truth.Lookup(spelling))
	}
	return l.(*data.Location)
}

// whyNotWanted says why a weekly target is not read, or returns "".
func (r *reader) whyNotWanted(p parsedTarget) string {
	switch {
	case r.Target != "" && !sameTarget(p, r.named):
		return fmt.Sprintf("%q is not the target %q", p.name, r.named.name)
	case r.Truth == nil && !p.fits(r.Unit):
		return fmt.Sprintf("%q is not in %s", p.name, unitWords[r.Unit])
	case r.Truth == nil:
		return ""
	case r.evidence.otherUnit(p) != "":
		return r.evidence.otherUnit(p)
	}
	return r.evidence.otherDisease(p)
}

// admit checks a model's targets against those of the models before it, and against the truth.
func (r *reader) admit(g *gathered) error {
	for _, leftOut := range g.LeftOut {
		r.reasons = appendOnce(r.reasons, leftOut.Reason)
	}

	r.targets = withNew(r.targets, g.targets...)
	if firstRival(r.targets, apartInTwoModels) >= 0 {
		return errSeveral(r.targets)
	}
	if r.Truth == nil {
		return nil
	}

	for _, p := range g.targets {
		if err := r.checkLabel(p); err != nil {
			return fmt.Errorf("%s: %w", g.Name, err)
		}
	}
	r.Doubts = appendOnce(r.Doubts, doubtOfSize(g.Model, r.Truth, r.find))
	return nil
}

// checkLabel refuses a target that the truth seems not to hold, unless the user vouches for it.
func (r *reader) checkLabel(p parsedTarget) error {
	clash := r.evidence.otherLabel(p)
	unsaid := r.evidence.unsaid(p)

	switch {
	case clash != "" && (r.Target != "" || isDefaultName(p)):
		r.Doubts = appendOnce(r.Doubts, clash+" (--truth names other data)")
	case clash != "":
		return fmt.Errorf("%s; name the right data with --truth or, if this is it, pass %s", clash, targetFlag(p))
	case unsaid != "" && r.Target == "":
		r.Doubts = appendOnce(r.Doubts, unsaid+" (--target-name confirms it)")
	}
	return nil
}

// checkAnyWanted refuses forecasts of which all were left out.
func (r *reader) checkAnyWanted() error {
	switch {
	case r.targets != nil || r.reasons == nil || (r.Truth == nil && r.Target == ""):
		return nil
	case r.Target != "":
		return errors.New(strings.Join(r.reasons, "; ") + "; check --target-name, or pick its data with --truth or --where")
	}
	return errors.New(strings.Join(r.reasons, "; ") +
		"; name the forecasts' own data with --truth, or pick it with --where, --cases-column or --unit")
}

// appendOnce adds a line that is neither empty nor there already.
func appendOnce(lines []string, line string) []string {
	if line == "" || slices.Contains(lines, line) {
		return lines
	}
	return append(lines, line)
}
