package hub

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/internal/safe"
)

// predictionKey is what the rows of one prediction have in common.
type predictionKey struct {
	place     string // the same for all spellings of a location
	date, end data.Date
	target    data.Target
}

// gathered is the predictions of a file, or of all the files of a model. It holds no text of a table,
// which would keep the whole table in memory.
type gathered struct {
	Model
	targets []parsedTarget // of Predictions, each once

	keys  []predictionKey // one for each of Predictions
	index map[predictionKey]int
}

func newGathered(name string) *gathered {
	return &gathered{Model: Model{Name: name}, index: map[predictionKey]int{}}
}

// readRows reads a file's quantiles of the targets that are wanted.
func (r *reader) readRows(t *table.Table, c columns) (*gathered, error) {
	g := newGathered(t.Name)
	r.keepWanted(t, c, g)

	names := t.Factor(c.target)
	targets := make([]parsedTarget, len(names.Values))
	for i, name := range names.Values {
		targets[i] = r.parse(name)
	}
	if i := firstRival(targets, apartInOneModel); i >= 0 {
		return nil, t.At(names.FirstRow[i], errSeveral(targets))
	}
	g.targets = withNew(nil, targets...)

	numbers, err := t.NumbersLike(r.Decimal, c.value, c.level)
	if err != nil {
		return nil, err
	}
	levels, err := t.Numbers("", c.level) // a number under 1 shows its own mark
	if err != nil {
		return nil, err
	}
	weeks, err := readWeeks(t, c, numbers, r.DateOrder)
	if err != nil {
		return nil, err
	}
	places, placeKeys := r.readPlaces(t, c)

	for row, w := range weeks {
		if w.ahead < 1 {
			g.Skipped++
			g.Past++
			continue
		}

		level, err := levels.At(row, c.level)
		if err != nil {
			return nil, err
		}
		value, err := numbers.At(row, c.value)
		if err != nil {
			return nil, err
		}

		target := &targets[names.Codes[row]]
		key := predictionKey{place: placeKeys[places.Codes[row]], date: w.date, end: w.end, target: target.target}
		p, isNew := g.prediction(key)
		if isNew {
			p.Location = places.Values[places.Codes[row]]
			p.Horizon = cmp.Or(target.horizon, w.ahead)
		}
		if isNew && target.horizon > 0 && isMisdated(w, target.horizon) {
			g.Misdated++
		}

		if err := g.addQuantile(p, level, convert(value, target.unit, r.Unit)); err != nil {
			return nil, t.At(row, err)
		}
	}
	return g, nil
}

// keepWanted drops all rows but the quantiles of wanted targets in weeks to come, and counts what it drops.
// It parses no number, since most of a hub's rows are samples, categories or other targets.
func (r *reader) keepWanted(t *table.Table, c columns, g *gathered) {
	type verdict struct {
		isWeekly bool
		whyNot   string
	}
	verdicts := map[string]verdict{}
	allRows := t.Len()

	t.Keep(func(row int) bool {
		if c.kind >= 0 && !strings.EqualFold(t.Cell(row, c.kind), "quantile") {
			return false
		}

		name := t.Cell(row, c.target)
		v, seen := verdicts[name]
		if !seen {
			p := r.parse(name)
			v = verdict{isWeekly: p.isWeekly, whyNot: r.whyNotWanted(p)}
			verdicts[name] = v
		}

		switch {
		case !v.isWeekly || strings.EqualFold(t.Cell(row, c.value), "NULL"):
			return false
		case v.whyNot != "":
			g.leaveOut(LeftOut{Reason: v.whyNot, Rows: 1})
			return false
		case strings.HasPrefix(t.Cell(row, c.horizon), "-"):
			g.Past++
			return false
		}
		return true
	})

	g.Skipped = allRows - t.Len()
}

func (g *gathered) leaveOut(more LeftOut) {
	for i := range g.LeftOut {
		if g.LeftOut[i].Reason == more.Reason {
			g.LeftOut[i].Rows += more.Rows
			return
		}
	}
	g.LeftOut = append(g.LeftOut, more)
}

// readPlaces returns the column of locations, and for each of its values the place that it spells.
func (r *reader) readPlaces(t *table.Table, c columns) (places table.Factor, keys []string) {
	places = t.Factor(c.location)
	for i, cell := range places.Values {
		spelling := strings.Clone(safe.Text(safe.FromCell(cell)))
		places.Values[i] = spelling

		if l := r.find(spelling); l != nil {
			spelling = l.Code
		}
		keys = append(keys, strings.ToLower(spelling))
	}
	return places, keys
}

// prediction returns the prediction with that key, which it adds if need be.
func (g *gathered) prediction(key predictionKey) (p *data.Prediction, isNew bool) {
	last := len(g.keys) - 1
	if last >= 0 && g.keys[last] == key {
		return &g.Predictions[last], false // as most rows are, which spares the map
	}

	i, seen := g.index[key]
	if !seen {
		i = len(g.keys)
		g.index[key] = i
		g.keys = append(g.keys, key)
		g.Predictions = append(g.Predictions, data.Prediction{Date: key.date, Target: key.target, End: key.end})
	}
	return &g.Predictions[i], !seen
}

// addQuantile puts a value into a prediction, whose levels stay in order. A repeat must have the same value.
func (g *gathered) addQuantile(p *data.Prediction, level, value float64) error {
	switch {
	case !(level > 0 && level < 1):
		return errors.New("a quantile level must lie between 0 and 1, as 0.025 does; correct it")
	case math.IsNaN(value):
		return errors.New("this quantile has no value; fill it in, or remove the row")
	}

	at, repeated := slices.BinarySearch(p.Levels, level)
	if !repeated {
		p.Levels = slices.Insert(p.Levels, at, level)
		p.Values = slices.Insert(p.Values, at, value)
		return nil
	}

	if p.Values[at] != value {
		return fmt.Errorf("level %g of this forecast is given twice, as %g and %g; remove one",
			level, p.Values[at], value)
	}
	g.Repeated++
	return nil
}

// add takes over the predictions of one more file. If the file contradicts the earlier ones, it takes nothing.
func (g *gathered) add(file *gathered) error {
	targets := withNew(slices.Clone(g.targets), file.targets...)
	if firstRival(targets, apartInOneModel) >= 0 {
		return fmt.Errorf("%s: %w", file.Name, errSeveral(targets))
	}
	if err := g.checkAgrees(file); err != nil {
		return err
	}

	g.targets = targets
	g.Skipped += file.Skipped
	g.Past += file.Past
	g.Repeated += file.Repeated
	g.Misdated += file.Misdated
	for _, leftOut := range file.LeftOut {
		g.leaveOut(leftOut)
	}

	for i, more := range file.Predictions {
		p, isNew := g.prediction(file.keys[i])
		if isNew {
			*p = more
			continue
		}

		for k, level := range more.Levels {
			_ = g.addQuantile(p, level, more.Values[k]) // checkAgrees found no fault
		}
	}
	return nil
}

func (g *gathered) checkAgrees(file *gathered) error {
	for i, more := range file.Predictions {
		earlier, seen := g.index[file.keys[i]]
		if !seen {
			continue
		}

		p := g.Predictions[earlier]
		for k, level := range more.Levels {
			at, repeated := slices.BinarySearch(p.Levels, level)
			if repeated && p.Values[at] != more.Values[k] {
				return fmt.Errorf("%s: level %g of the forecast for %s on %s is %g, but %g in another file of %s; remove one",
					file.Name, level, more.Location, more.End, more.Values[k], p.Values[at], g.Name)
			}
		}
	}
	return nil
}

// spellAlike gives each place the spelling in which the model first gave it.
func (g *gathered) spellAlike() {
	spellings := map[string]string{}
	for i, key := range g.keys {
		p := &g.Predictions[i]
		p.Location = cmp.Or(spellings[key.place], p.Location)
		spellings[key.place] = p.Location
	}
}
