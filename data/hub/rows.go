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
	location  string
	date, end data.Date
	target    data.Target
}

// modelReader gathers the rows of one model's files into predictions.
type modelReader struct {
	Model
	index     map[predictionKey]int // into Predictions
	spellings map[string]string     // the first of each location, by its lower case
	rateName  string                // the first name of a rate
}

func newModelReader(name string) *modelReader {
	return &modelReader{
		Model:     Model{Name: name},
		index:     map[predictionKey]int{},
		spellings: map[string]string{},
	}
}

// add reads the rows of one file.
func (r *modelReader) add(t *table.Table, c columns, options Options) error {
	allRows := t.Len()
	targets := keepWeeklyQuantiles(t, c, options.Unit)
	r.Skipped += allRows - t.Len()

	numbers, err := t.NumbersLike(options.Decimal, c.value, c.level)
	if err != nil {
		return err
	}
	levels, err := t.Numbers("", c.level) // a number under 1 shows its own mark
	if err != nil {
		return err
	}
	dates, ends, err := readDates(t, c, options)
	if err != nil {
		return err
	}
	places := r.readPlaces(t, c)

	for row := range t.Len() {
		level, err := levels.At(row, c.level)
		if err != nil {
			return err
		}
		value, err := numbers.At(row, c.value)
		if err != nil {
			return err
		}

		name := t.Cell(row, c.target)
		parsed := targets[name]
		if parsed.target == data.Rate {
			if err := r.checkOneRate(name); err != nil {
				return t.At(row, err)
			}
			value = convert(value, parsed.unit, options.Unit)
		}

		key := predictionKey{
			location: places.Values[places.Codes[row]],
			date:     dates[row],
			end:      ends[row],
			target:   parsed.target,
		}
		horizon := cmp.Or(parsed.horizon, statedHorizon(numbers, c, row), weeksAhead(key))
		if err := r.addQuantile(key, horizon, level, value); err != nil {
			return t.At(row, err)
		}
	}
	return nil
}

// checkOneRate refuses a second rate, whose forecasts could not be told from those of the first.
func (r *modelReader) checkOneRate(name string) error {
	r.rateName = cmp.Or(r.rateName, name)
	if name != r.rateName && safe.Fold(name) != safe.Fold(r.rateName) {
		return fmt.Errorf("the model forecasts two rates, %q and %q; keep the rows of the one that your data holds",
			safe.Text(r.rateName), safe.Text(name))
	}
	return nil
}

// keepWeeklyQuantiles drops all rows but the quantiles of known targets that fit
// a unit, in weeks to come. It returns what each name in the column of targets says.
func keepWeeklyQuantiles(t *table.Table, c columns, unit data.Unit) map[string]parsedTarget {
	targets := map[string]parsedTarget{}
	t.Keep(func(row int) bool {
		name := t.Cell(row, c.target)
		parsed, seen := targets[name]
		if !seen {
			parsed = parseTarget(name)
			targets[name] = parsed
		}

		isQuantile := c.kind < 0 || strings.EqualFold(t.Cell(row, c.kind), "quantile")
		isWithdrawn := strings.EqualFold(t.Cell(row, c.value), "NULL")
		isPast := strings.HasPrefix(t.Cell(row, c.horizon), "-")
		return parsed.known && parsed.fits(unit) && isQuantile && !isWithdrawn && !isPast
	})
	return targets
}

// statedHorizon returns the number in a row's column of horizons, or 0. That of
// a hubverse file is passed over, since it counts from the reference date.
func statedHorizon(numbers table.Numbers, c columns, row int) int {
	if c.horizon < 0 || c.date < 0 {
		return 0
	}

	if stated, err := numbers.At(row, c.horizon); err == nil && stated >= 0 {
		return int(stated)
	}
	return 0
}

// weeksAhead returns the weeks from the forecast to the end of its target, rounded up.
func weeksAhead(key predictionKey) int { return int(key.end-key.date+daysPerWeek-1) / daysPerWeek }

// readPlaces returns the column of locations, each in the letter case in which the model first gave it.
func (r *modelReader) readPlaces(t *table.Table, c columns) table.Factor {
	places := t.Factor(c.location)
	for i, cell := range places.Values {
		place := safe.Text(safe.FromCell(cell))
		lower := strings.ToLower(place)
		if r.spellings[lower] == "" {
			r.spellings[lower] = place
		}
		places.Values[i] = r.spellings[lower]
	}
	return places
}

// readDates returns each row's forecast date and the end of its target. It reads
// both columns as one, since a file's single forecast date may not show its order.
func readDates(t *table.Table, c columns, options Options) (dates, ends []data.Date, err error) {
	originColumn := c.date
	var daysEarlier data.Date
	if c.date < 0 {
		originColumn = c.reference
		daysEarlier = daysPerWeek // a hubverse round is named after the end of its first week
	}

	from := t.Factor(originColumn)
	to := t.Factor(c.end)
	cells := slices.Concat(from.Values, to.Values)
	rows := slices.Concat(from.FirstRow, to.FirstRow)

	distinct, _, err := t.Dates(cells, func(i int) int { return rows[i] }, table.DateOptions{Order: options.DateOrder})
	if err != nil {
		return nil, nil, err
	}
	if i := slices.Index(distinct, 0); i >= 0 {
		return nil, nil, t.At(rows[i], errors.New("a date is missing; write it as YYYY-MM-DD"))
	}

	fromDates, toDates := distinct[:len(from.Values)], distinct[len(from.Values):]
	for row := range t.Len() {
		dates = append(dates, fromDates[from.Codes[row]]-daysEarlier)
		ends = append(ends, toDates[to.Codes[row]])
	}
	return dates, ends, nil
}

// addQuantile puts a value into its prediction, whose levels stay in order. A repeat must have the same value.
func (r *modelReader) addQuantile(key predictionKey, horizon int, level, value float64) error {
	switch {
	case !(level > 0 && level < 1):
		return errors.New("a quantile level must lie between 0 and 1, as 0.025 does; correct it")
	case math.IsNaN(value):
		return errors.New("this quantile has no value; fill it in, or remove the row")
	case key.end <= key.date:
		return fmt.Errorf("the target ends on %s, which is not after the forecast of %s; "+
			"correct the dates, or pass --date-order", key.end, key.date)
	}

	p := r.prediction(key, horizon)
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
	return nil
}

// prediction returns the prediction with that key, which it adds if need be.
func (r *modelReader) prediction(key predictionKey, horizon int) *data.Prediction {
	i, seen := r.index[key]
	if !seen {
		i = len(r.Predictions)
		r.index[key] = i
		r.Predictions = append(r.Predictions, data.Prediction{
			Location: key.location,
			Date:     key.date,
			Target:   key.target,
			Horizon:  horizon,
			End:      key.end,
		})
	}
	return &r.Predictions[i]
}
