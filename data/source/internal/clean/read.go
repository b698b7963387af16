package clean

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/assemble"
	"epicovda/data/source/internal/interpret"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/roles"
)

type reader struct {
	*table.Table
	columns []int // where each of the header's stands
	dates   []data.Date
	numbers table.Numbers
	unit    data.Unit
}

// Read reads a table that has the longer header. It guesses nothing but how a spreadsheet may have respelt it.
func Read(t *table.Table, options option.Options) (*assemble.Sheet, error) {
	sheet := &assemble.Sheet{}
	sheet.Description = roles.Describe(t)

	if _, err := roles.Filter(t, options.Where, &sheet.Description); err != nil {
		return nil, err
	}
	r, err := newReader(t, options)
	if err != nil {
		return nil, err
	}

	sheet.Unit = r.unit
	sheet.Measures[data.Cases].Name = header[totalColumn]
	for _, rows := range r.rowsByPlace() {
		place, err := r.readPlace(rows)
		if err != nil {
			return nil, err
		}
		sheet.Places = append(sheet.Places, place)
	}

	return sheet, nil
}

func newReader(t *table.Table, options option.Options) (*reader, error) {
	if t.Len() == 0 {
		return nil, t.At(table.HeaderRow, errors.New("no rows of counts follow this header; export the data again"))
	}

	r := &reader{Table: t}
	for _, name := range header {
		r.columns = append(r.columns, slices.Index(t.Header, name))
	}

	unit := slices.IndexFunc(interpret.Units, func(u data.Unit) bool { return u.String() == r.cell(0, unitColumn) })
	if unit < 0 {
		return nil, t.At(0, fmt.Errorf("%.40q is no unit; write count, share, percent or rate", r.cell(0, unitColumn)))
	}
	r.unit = interpret.Units[unit]

	var err error
	r.dates, _, err = t.DateColumn(table.DateOptions{Order: options.DateOrder}, r.columns[dateColumn])
	if err != nil {
		return nil, err
	}
	if undated := slices.Index(r.dates, 0); undated >= 0 {
		return nil, t.At(undated, errors.New("this row has no date; give it one, or remove it"))
	}

	if r.unit.IsRate() {
		r.numbers, err = t.Rates(options.Decimal, r.columns[rateColumn])
	} else {
		r.numbers, err = t.Numbers(options.Decimal, r.columns[totalColumn:rateColumn]...)
	}

	return r, err
}

func (r *reader) cell(row, column int) string { return r.Cell(row, r.columns[column]) }

// rowsByPlace returns the rows of each place, by date.
func (r *reader) rowsByPlace() [][]int {
	places := r.Factor(r.columns[locationColumn])

	rows := make([][]int, len(places.Values))
	for row, place := range places.Codes {
		rows[place] = append(rows[place], row)
	}
	for _, ofPlace := range rows {
		slices.SortStableFunc(ofPlace, func(a, b int) int { return cmp.Compare(r.dates[a], r.dates[b]) })
	}

	return rows
}

func (r *reader) readPlace(rows []int) (assemble.Place, error) {
	first := rows[0]
	place := assemble.Place{
		Code:       cmp.Or(roles.CleanText(r.cell(first, locationColumn)), roles.Unnamed),
		NotUSState: r.cell(first, stateColumn) == notAState,
	}
	place.Name = cmp.Or(roles.CleanText(r.cell(first, nameColumn)), place.Code)

	people, err := r.numbers.At(first, r.columns[populationColumn])
	if err != nil {
		return place, err
	}
	if people >= 1 {
		place.Population = people
	}

	for i, row := range rows {
		if i > 0 && r.dates[row] == r.dates[rows[i-1]] {
			return place, r.At(row, fmt.Errorf("this repeats the place and date of line %d; remove one", r.Line(rows[i-1])))
		}
		if r.cell(row, unitColumn) != r.unit.String() {
			return place, r.At(row, fmt.Errorf("the unit is not %s, as on line %d; keep one unit to a file", r.unit, r.Line(0)))
		}
	}

	for _, measure := range observe.Measures {
		if measure == data.Deaths && r.unit.IsRate() {
			break
		}

		place.Values[measure], err = r.readMeasure(rows, measure)
		if err != nil {
			return place, err
		}
	}

	return place, nil
}

func (r *reader) readMeasure(rows []int, measure data.Measure) (*data.Observations, error) {
	latest, err := r.readLatest(rows, measure)
	if err != nil {
		return nil, err
	}

	history, err := r.readHistory(rows, measure)
	if err != nil || history == nil {
		return latest, err
	}

	return history, r.checkAgreement(rows, measure, latest, history.Series())
}

// readLatest reads the totals, or the rate, and the gaps.
func (r *reader) readLatest(rows []int, measure data.Measure) (*data.Observations, error) {
	column := totalColumn + int(measure)
	if r.unit.IsRate() {
		column = rateColumn
	}

	series := data.Series{Unit: r.unit}
	for _, row := range rows {
		gap := data.Gap{Date: r.dates[row]}
		if cell := r.cell(row, gapColumn+int(measure)); cell != "" {
			var err error
			gap.Reason, gap.StandIn, err = parseGap(cell)
			if err != nil {
				return nil, r.inColumn(row, gapColumn+int(measure), err)
			}
			series.Gaps = append(series.Gaps, gap)
		}

		value, err := r.numbers.At(row, r.columns[column])
		if err != nil {
			return nil, err
		}
		if r.unit.IsRate() && (value < 0 || value > r.unit.Max()) {
			return nil, r.inColumn(row, column, fmt.Errorf("%g is no %s", value, r.unit))
		}
		if !math.IsNaN(value) && (gap.Reason == 0 || gap.Reason == data.Partial) {
			series.Dates = append(series.Dates, gap.Date)
			series.Totals = append(series.Totals, value)
		}
	}

	like := &data.Observations{Unit: r.unit, Cumulative: !r.unit.IsRate() && series.Gaps == nil}

	return observe.Collect(like, slices.Values(observe.Of(series, like.Cumulative))), nil
}

func (r *reader) inColumn(row, column int, err error) error {
	return r.At(row, fmt.Errorf("in column %q, %w; correct it, or export the data again", header[column], err))
}

// readHistory reads the versions, or returns nil if there are none.
func (r *reader) readHistory(rows []int, measure data.Measure) (*data.Observations, error) {
	column := versionsColumn + int(measure)
	like := &data.Observations{Unit: r.unit}

	var list []data.Observation
	for _, row := range rows {
		versions, areTotals := strings.CutPrefix(r.cell(row, column), totalsMark)
		like.Cumulative = like.Cumulative || areTotals

		previous := data.Date(-1)
		for text := range strings.FieldsSeq(versions) {
			o, err := parseVersion(text)
			if err == nil && o.Published <= previous {
				err = errors.New("the versions are out of order")
			}
			if err != nil {
				return nil, r.inColumn(row, column, err)
			}

			o.Date = r.dates[row]
			list = append(list, o)
			previous = o.Published
		}
	}

	return observe.Collect(like, slices.Values(list)), nil
}

// checkAgreement refuses a value that was edited while its versions were not, since either could be meant.
func (r *reader) checkAgreement(rows []int, measure data.Measure, latest *data.Observations, versioned data.Series) error {
	const rounding = 1e-9 // a spreadsheet keeps fewer digits

	var plain data.Series
	if latest != nil {
		plain = latest.Series()
	}

	for _, row := range rows {
		own, hasOwn := plain.On(r.dates[row])
		other, hasOther := versioned.On(r.dates[row])
		if hasOwn != hasOther || math.Abs(own-other) > rounding*max(1, math.Abs(own)) {
			return r.At(row, fmt.Errorf("the value is not what the versions in %q come to; "+
				"undo the edit, or empty that column to keep it", header[versionsColumn+int(measure)]))
		}
	}

	return nil
}
