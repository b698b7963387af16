package clone

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/internal/safe"
	"epicovda/internal/scan"
)

// RoundReader reads files of one round. It keeps the target's quantiles in the [Weeks] after the data,
// for the places that the round asks for. It may be used by several goroutines.
type RoundReader struct {
	Round  *Round
	Places []Place
	Levels []float64

	contest *Contest
	placeOf map[string]int
}

// Reader returns the reader of a round.
func (c *Contest) Reader(round *Round) *RoundReader {
	r := &RoundReader{
		Round:   round,
		Places:  c.Places(round),
		Levels:  round.TaskFor(c.Target).Levels(),
		contest: c,
		placeOf: map[string]int{},
	}
	for i, place := range r.Places {
		r.placeOf[place.ID] = i
	}

	return r
}

// Read returns a file's forecasts that have every level, by place and week. They are dated on the round's
// last week, and their Location is the code in the observations. A place without observations is left out.
func (r *RoundReader) Read(path string) ([]data.Prediction, error) {
	rows, err := scan.Open(path)
	if err != nil {
		return nil, err
	}
	defer rows.Close()

	columns, err := r.contest.columnsIn(rows.Header, r.Round)
	if err != nil {
		return nil, fmt.Errorf("%s line 1: %w", path, err)
	}

	file := fileReader{
		RoundReader: r,
		columns:     columns,
		width:       len(rows.Header),
		roundName:   r.Round.Date.String(),
		weekOf:      map[string]int{},
		levelOf:     map[string]int{},
		values:      slices.Repeat([]float64{math.NaN()}, len(r.Places)*Weeks*len(r.Levels)),
	}
	for rows.Next() {
		if err := file.add(rows.Cells()); err != nil {
			return nil, rows.At(err)
		}
	}
	if rows.Err() != nil {
		return nil, rows.Err()
	}

	return file.predictions(), nil
}

// fileReader gathers the rows of one file.
type fileReader struct {
	*RoundReader

	columns   columns
	width     int
	roundName string

	// Each spelling is parsed once. An index of −1 is for rows that are not kept.
	weekOf, levelOf map[string]int

	values []float64 // by place, week and level; NaN until it is read
}

func (f *fileReader) add(cells [][]byte) error {
	if len(cells) != f.width {
		return fmt.Errorf("the row has %d cells, and the header %d", len(cells), f.width)
	}
	if !f.columns.wanted.match(cells) {
		return nil
	}
	if f.columns.round >= 0 && string(cells[f.columns.round]) != f.roundName {
		return fmt.Errorf("the round is %s, and the file's name says %s", quoted(cells[f.columns.round]), f.roundName)
	}

	week, err := remembered(f.weekOf, cells[f.weekColumn()], f.parseWeek)
	if err != nil {
		return err
	}
	level, err := remembered(f.levelOf, cells[f.columns.level], f.parseLevel)
	if err != nil {
		return err
	}
	place, isAsked := f.placeOf[string(cellAt(cells, f.columns.location))]
	if !isAsked {
		return fmt.Errorf("the hub has no location %s for this target", quoted(cellAt(cells, f.columns.location)))
	}
	if week < 0 || level < 0 {
		return nil
	}

	return set(&f.values[(place*Weeks+week)*len(f.Levels)+level], cells[f.columns.value])
}

func quoted(cell []byte) string { return strconv.Quote(safe.Text(string(cell))) }

func remembered(known map[string]int, cell []byte, parse func(string) (int, error)) (int, error) {
	index, isKnown := known[string(cell)]
	if isKnown {
		return index, nil
	}

	index, err := parse(string(cell))
	known[string(cell)] = index

	return index, err
}

// weekColumn is that of the weeks' ends or, without one, of the horizons.
func (f *fileReader) weekColumn() int {
	if f.columns.end >= 0 {
		return f.columns.end
	}

	return f.columns.horizon
}

func (f *fileReader) parseWeek(cell string) (int, error) {
	end, err := data.ParseDate(cell)
	if f.columns.end < 0 {
		var horizon int
		horizon, err = strconv.Atoi(cell)
		end = f.contest.End(f.Round.Date, horizon)
	}

	days := int(end - f.contest.LastWeek(f.Round.Date))
	switch {
	case err != nil || days%daysPerWeek != 0:
		return -1, fmt.Errorf("%s is no week of this round", quoted([]byte(cell)))
	case days <= 0 || days > Weeks*daysPerWeek:
		return -1, nil
	}

	return days/daysPerWeek - 1, nil
}

func (f *fileReader) parseLevel(cell string) (int, error) {
	const tolerance = 1e-9 // 0.15000000000000002 is a way to write 0.15

	level, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return -1, fmt.Errorf("%s is no quantile level", quoted([]byte(cell)))
	}

	return slices.IndexFunc(f.Levels, func(asked float64) bool { return math.Abs(asked-level) < tolerance }), nil
}

// set puts a cell's number into its slot. An empty cell leaves the forecast without that level.
func set(slot *float64, cell []byte) error {
	if len(cell) == 0 || string(cell) == "NA" {
		return nil
	}

	value, err := strconv.ParseFloat(string(cell), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return fmt.Errorf("the value %s is no number", quoted(cell))
	}
	if !math.IsNaN(*slot) && *slot != value {
		return errors.New("this quantile was given before, with another value")
	}
	*slot = value

	return nil
}

func (f *fileReader) predictions() (predictions []data.Prediction) {
	lastWeek := f.contest.LastWeek(f.Round.Date)

	for i, place := range f.Places {
		for week := range Weeks {
			values := f.values[(i*Weeks+week)*len(f.Levels):][:len(f.Levels)]
			if place.Location == nil || slices.ContainsFunc(values, math.IsNaN) {
				continue
			}

			predictions = append(predictions, data.Prediction{
				Location: place.Location.Code,
				Date:     lastWeek,
				Target:   f.contest.Quantity,
				Horizon:  week + 1,
				End:      lastWeek + data.Date(daysPerWeek*(week+1)),
				Levels:   f.Levels,
				Values:   values,
			})
		}
	}

	return predictions
}
