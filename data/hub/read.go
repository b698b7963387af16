// Package hub reads and writes forecast files: the tidy CSV of this program,
// the legacy COVID-19 Forecast Hub's, and the hubverse's.
package hub

import (
	"cmp"
	"errors"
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

// Model is all the predictions of one forecaster.
type Model struct {
	Name        string
	Predictions []data.Prediction
	Skipped     int // rows that are no weekly quantiles of cases, admissions or deaths
}

// Crossed counts the predictions whose values fall as the level rises. A hub would
// refuse them, but the paper's own files hold some, so they are read as they stand.
func (m Model) Crossed() (count int) {
	for _, p := range m.Predictions {
		for i := 1; i < len(p.Values); i++ {
			if p.Values[i-1]-p.Values[i] > 1e-5*math.Abs(p.Values[i]) {
				count++
				break
			}
		}
	}
	return count
}

// Options settle what a re-saved file may leave open.
type Options struct {
	DateOrder string // "dmy" or "mdy"
	Decimal   string // "point" or "comma"
	Encoding  string // the code page of text that is not Unicode
}

// Read reads forecast files, and folders of them at any depth, in any of the
// three formats and any column order. Files named DATE-team-model belong to
// the model "team-model"; any other file is a model named after it.
func Read(paths []string, options Options) ([]Model, error) {
	var readers []*modelReader
	for _, path := range paths {
		files, err := table.Files(path, true)
		if err != nil {
			return nil, err
		}
		found := 0
		for _, file := range files {
			t, err := table.Open(file, options.Encoding)
			if err != nil {
				return nil, err
			}
			c, err := findColumns(t)
			if err != nil && file != path && c.level < 0 {
				continue // a hub's folder also holds its truth and its locations
			} else if err != nil {
				return nil, err
			}
			name := modelName(file)
			i := slices.IndexFunc(readers, func(r *modelReader) bool { return r.Name == name })
			if i < 0 {
				i, readers = len(readers), append(readers, &modelReader{Model: Model{Name: name}, index: map[predictionKey]int{}, spellings: map[string]string{}})
			}
			if err := readers[i].add(t, c, options); err != nil {
				return nil, err
			}
			found++
		}
		if found == 0 {
			return nil, fmt.Errorf("the folder %s holds no forecast file; those have a column quantile_level, quantile or output_type_id", path)
		}
	}
	models := make([]Model, len(readers))
	for i, r := range readers {
		models[i] = r.Model
	}
	return models, nil
}

var datePrefix = regexp.MustCompile(`^\d{4}-\d\d-\d\d[-_]`)

func modelName(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), ".gz")
	return safe.Text(datePrefix.ReplaceAllString(strings.TrimSuffix(name, filepath.Ext(name)), ""))
}

// columns are indexes into a table, or −1.
type columns struct {
	location, date, reference, target, horizon, end, kind, level, value int
}

func findColumns(t *table.Table) (columns, error) {
	c := columns{
		location: t.Column("location"), date: t.Column("forecast_date"), reference: t.Column("reference_date"),
		target: t.Column("target"), horizon: t.Column("horizon"), end: t.Column("target_end_date"),
		kind: t.Column("output_type", "type"), level: t.Column("quantile_level", "quantile", "output_type_id"), value: t.Column("value"),
	}
	for _, needed := range []struct {
		name  string
		index int
	}{
		{"quantile_level, quantile or output_type_id", c.level}, {"location", c.location}, {"forecast_date or reference_date", max(c.date, c.reference)},
		{"target", c.target}, {"target_end_date", c.end}, {"value", c.value},
	} {
		if needed.index < 0 {
			return c, t.At(table.HeaderRow, fmt.Errorf("a forecast file needs a column %s; add it, or pass counts with --data", needed.name))
		}
	}
	return c, nil
}

type predictionKey struct {
	location  string
	date, end data.Date
	target    data.Target
}

type modelReader struct {
	Model
	index     map[predictionKey]int
	spellings map[string]string // the first of each location, by its lower case
}

var targetName = regexp.MustCompile(`^(?:(\d+) (wk|day) ahead |wk )?(cum|inc) (?:[a-z0-9]+ )*?(case|death|hosp)s?$`)

// parseTarget reads "cum_case", "2 wk ahead inc death" or "wk inc flu hosp". Admissions count as cases.
func parseTarget(name string) (target data.Target, horizon int, ok bool) {
	match := targetName.FindStringSubmatch(safe.Fold(name))
	if match == nil || match[2] == "day" {
		return 0, 0, false
	}
	_, _ = fmt.Sscan(match[1], &horizon) // it stays 0 where the name has none
	if match[4] == "death" {
		return data.TargetOf(data.Deaths, match[3] == "cum"), horizon, true
	}
	return data.TargetOf(data.Cases, match[3] == "cum"), horizon, true
}

func (r *modelReader) add(t *table.Table, c columns, options Options) error {
	type parsedTarget struct {
		target  data.Target
		horizon int
		ok      bool
	}
	targets, rows := map[string]parsedTarget{}, t.Len()
	t.Keep(func(row int) bool {
		name := t.Cell(row, c.target)
		parsed, seen := targets[name]
		if !seen {
			parsed.target, parsed.horizon, parsed.ok = parseTarget(name)
			targets[name] = parsed
		}
		withdrawn := strings.EqualFold(t.Cell(row, c.value), "NULL")
		return parsed.ok && !withdrawn && (c.kind < 0 || strings.EqualFold(t.Cell(row, c.kind), "quantile")) && !strings.HasPrefix(t.Cell(row, c.horizon), "-")
	})
	r.Skipped += rows - t.Len()
	numbers, err := t.NumbersLike(options.Decimal, c.value, c.level)
	levels, levelsErr := t.Numbers("", c.level) // a number under 1 shows its own mark
	if err := cmp.Or(err, levelsErr); err != nil {
		return err
	}
	dates, ends, err := readDates(t, c, options)
	if err != nil {
		return err
	}
	places := t.Factor(c.location)
	for i, place := range places.Values {
		place = safe.Text(safe.FromCell(place))
		r.spellings[strings.ToLower(place)] = cmp.Or(r.spellings[strings.ToLower(place)], place)
		places.Values[i] = r.spellings[strings.ToLower(place)]
	}
	for row := range t.Len() {
		parsed := targets[t.Cell(row, c.target)]
		key := predictionKey{places.Values[places.Codes[row]], dates[row], ends[row], parsed.target}
		if c.date < 0 {
			key.date -= 7 // a hubverse round is named after the end of its first week
		}
		level, levelErr := levels.At(row, c.level)
		value, valueErr := numbers.At(row, c.value)
		if err := cmp.Or(levelErr, valueErr); err != nil {
			return err
		}
		horizon := parsed.horizon
		if horizon == 0 && c.horizon >= 0 {
			if given, _ := numbers.At(row, c.horizon); given >= 0 && c.date >= 0 {
				horizon = int(given)
			}
		}
		if err := r.addQuantile(key, cmp.Or(horizon, int(key.end-key.date+6)/7), level, value); err != nil {
			return t.At(row, err)
		}
	}
	return nil
}

// readDates reads both columns as one, since a file's single forecast date may not show its order.
func readDates(t *table.Table, c columns, options Options) (dates, ends []data.Date, err error) {
	origin := c.date
	if origin < 0 {
		origin = c.reference
	}
	from, to := t.Factor(origin), t.Factor(c.end)
	rows := slices.Concat(from.FirstRow, to.FirstRow)
	distinct, _, err := t.Dates(slices.Concat(from.Values, to.Values), func(i int) int { return rows[i] }, table.DateOptions{Order: options.DateOrder})
	if err != nil {
		return nil, nil, err
	}
	if i := slices.Index(distinct, 0); i >= 0 {
		return nil, nil, t.At(rows[i], errors.New("a date is missing; write it as YYYY-MM-DD"))
	}
	for row := range t.Len() {
		dates, ends = append(dates, distinct[from.Codes[row]]), append(ends, distinct[len(from.Values)+int(to.Codes[row])])
	}
	return dates, ends, nil
}

func (r *modelReader) addQuantile(key predictionKey, horizon int, level, value float64) error {
	switch {
	case !(level > 0 && level < 1):
		return errors.New("a quantile level must lie between 0 and 1, as 0.025 does; correct it")
	case math.IsNaN(value):
		return errors.New("this quantile has no value; fill it in, or remove the row")
	case key.end <= key.date:
		return fmt.Errorf("the target ends on %s, which is not after the forecast of %s; correct the dates, or pass --date-order", key.end, key.date)
	}
	i, seen := r.index[key]
	if !seen {
		i, r.index[key] = len(r.Predictions), len(r.Predictions)
		r.Predictions = append(r.Predictions, data.Prediction{Location: key.location, Date: key.date, Target: key.target, Horizon: horizon, End: key.end})
	}
	p := &r.Predictions[i]
	at, repeated := slices.BinarySearch(p.Levels, level)
	switch {
	case repeated && p.Values[at] == value:
		return nil
	case repeated:
		return fmt.Errorf("level %g of this forecast is given twice, as %g and %g; remove one", level, p.Values[at], value)
	}
	p.Levels, p.Values = slices.Insert(p.Levels, at, level), slices.Insert(p.Values, at, value)
	return nil
}
