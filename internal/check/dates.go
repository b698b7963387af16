package check

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"epicovda/data"
	"epicovda/internal/clone"
	"epicovda/internal/scan"
)

const (
	daysPerWeek   = 7
	monthsPerYear = 12
)

// step is the time between horizons, as tasks.json names it.
type step string

// offset is the time from a round to where its horizon 0 would end, going by one row: in months for a step
// of a month, and otherwise in days. All of a target's rows have the same.
func (s step) offset(round, end data.Date, horizon int) (offset int, isKnown bool) {
	months := func(d data.Date) int { return monthsPerYear*d.Time().Year() + int(d.Time().Month()) }

	switch s {
	case "day":
		return int(end-round) - horizon, true
	case "week":
		return int(end-round) - daysPerWeek*horizon, true
	case "month":
		return months(end) - months(round) - horizon, true
	}

	return 0, false
}

// move words the end of a row whose offset is changed.
func (s step) move(end data.Date, by int) string {
	if s == "month" {
		return "in " + data.NewDate(end.Time().Year(), end.Time().Month()+time.Month(by), 1).Format("January 2006")
	}

	return "on " + (end + data.Date(by)).String()
}

// datedRows are a target's rows that have a horizon and an end.
type datedRows struct {
	task   *task
	target clone.Target
	rows   []datedRow
}

type datedRow struct {
	line    int
	horizon int
	end     data.Date
	offset  int
}

func datedRowOf(target clone.Target, round data.Date, horizon, end string) (r datedRow, isDated bool) {
	var notWhole, noDate error
	r.horizon, notWhole = strconv.Atoi(horizon)
	r.end, noDate = data.ParseDate(end)
	r.offset, isDated = step(target.TimeUnit).offset(round, r.end, r.horizon)

	return r, isDated && notWhole == nil && noDate == nil
}

func (f *file) addDated(t *task, r *row) {
	target := t.targetOf(r.cells)

	dated, isDated := datedRowOf(target, f.round.Date, r.cells[t.horizon], r.cells[t.end])
	if !isDated {
		return
	}
	dated.line = r.line

	i := slices.IndexFunc(f.dated, func(d datedRows) bool { return d.target.ID == target.ID })
	if i < 0 {
		i = len(f.dated)
		f.dated = append(f.dated, datedRows{task: t, target: target})
	}
	f.dated[i].rows = append(f.dated[i].rows, dated)
}

func (f *file) checkDates() {
	for _, d := range f.dated {
		offset, source := f.offsetOf(d)

		for _, r := range d.rows {
			if r.offset != offset {
				f.breachf(r.line, "%s is %s, but %s horizon %d ends %s",
					d.task.EndColumn(), r.end, source, r.horizon, step(d.target.TimeUnit).move(r.end, offset-r.offset))
			}
		}
	}
}

// offsetOf returns the offset that a target's rows should have, and what says so.
// tasks.json lists the horizons and the dates, but does not pair them.
func (f *file) offsetOf(d datedRows) (offset int, source string) {
	if f.checker.validations.tiesEndToHorizon(f.round, d.task.EndColumn()) {
		return 0, "by the hub's " + validationsFile
	}
	if e, found := f.checker.examples.find(d.target, f.round.Date, f.path); found {
		return e.offset, "by the hub's " + filepath.Base(e.path)
	}

	// The hubverse's custom is an offset of 0, which is possible if the hub has such dates.
	isCustomary := func(end clone.Value) bool {
		r, _ := datedRowOf(d.target, f.round.Date, strconv.Itoa(d.rows[0].horizon), string(end))
		return r.offset == 0
	}
	if f.round.Column != "" && slices.ContainsFunc(d.task.columns[d.task.end].all, isCustomary) {
		return 0, "counted from the round,"
	}

	f.remarkf("No other file in the hub shows when a horizon of %q ends, so the rows were only held against each other.", d.target.ID)

	return commonestOffset(d.rows), "by the other rows"
}

func commonestOffset(rows []datedRow) int {
	counts := map[int]int{}
	for _, r := range rows {
		counts[r.offset]++
	}

	return slices.MaxFunc(slices.Sorted(maps.Keys(counts)), func(a, b int) int { return cmp.Compare(counts[a], counts[b]) })
}

// examples finds out from the hub's own forecasts when a horizon ends.
type examples struct {
	hub    *clone.Hub
	models []clone.Model // the most trusted first

	read map[exampleKey]*example // nil for a file that shows nothing
}

type exampleKey struct{ path, target string }

type example struct {
	path   string
	offset int
}

func newExamples(hub *clone.Hub, models []clone.Model) examples {
	return examples{hub: hub, models: hub.OwnFirst(models), read: map[exampleKey]*example{}}
}

// find looks in the files nearest to a round. The file that is being checked is no example to itself.
func (e examples) find(target clone.Target, round data.Date, checked string) (found example, isFound bool) {
	const filesPerModel = 3 // the nearest may be broken, or of other targets

	distance := func(file clone.File) data.Date { return max(file.Round-round, round-file.Round) }
	checked = realPath(checked)

	for _, model := range e.models {
		files := slices.SortedStableFunc(slices.Values(model.Files), func(a, b clone.File) int {
			return cmp.Compare(distance(a), distance(b))
		})

		for _, file := range files[:min(len(files), filesPerModel)] {
			if realPath(file.Path) == checked {
				continue
			}

			key := exampleKey{path: file.Path, target: target.ID}
			if _, isRead := e.read[key]; !isRead {
				e.read[key] = e.exampleIn(file, target)
			}
			if e.read[key] != nil {
				return *e.read[key], true
			}
		}
	}

	return example{}, false
}

// exampleIn returns what a file's first rows of a target show, or nil.
func (e examples) exampleIn(file clone.File, target clone.Target) *example {
	const enoughRows = 500 // for a few wrong ones to be outvoted

	round := e.hub.Round(file.Round)
	if round == nil {
		return nil
	}
	rows, err := scan.Open(file.Path)
	if err != nil {
		return nil
	}
	defer rows.Close()

	cell := func(name string) string {
		i := slices.Index(rows.Header, name)
		if i < 0 || i >= len(rows.Cells()) {
			return ""
		}

		return string(rows.Cells()[i])
	}
	differs := func(key clone.Named[clone.Value]) bool { return cell(key.Name) != string(key.Rules) }

	endColumn := ""
	for i := range round.Tasks {
		endColumn = cmp.Or(endColumn, round.Tasks[i].EndColumn())
	}

	var dated []datedRow
	for len(dated) < enoughRows && rows.Next() {
		if slices.ContainsFunc(target.Keys, differs) {
			continue
		}
		if r, isDated := datedRowOf(target, file.Round, cell(clone.HorizonColumn), cell(endColumn)); isDated {
			dated = append(dated, r)
		}
	}
	if dated == nil {
		return nil
	}

	return &example{path: file.Path, offset: commonestOffset(dated)}
}
