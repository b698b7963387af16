package roles

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"epicovda/data"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/words"
	"epicovda/internal/safe"
)

// Unnamed is the place of a row that leaves its place empty.
const Unnamed = "(no name)"

// CleanText returns a cell as a name: printable, with single spaces, and without a spreadsheet's apostrophe.
func CleanText(cell string) string {
	return strings.Join(strings.Fields(norm.NFC.String(safe.Text(safe.FromCell(cell)))), " ")
}

// placed is the rows grouped by location.
type placed struct {
	grouping
	names []string // of each group
}

// groupByPlace groups the rows by location, however its name is typed.
func (f *finder) groupByPlace() (placed, error) {
	t, p := f.Table, f.places
	if p.chosen == nil {
		return placed{oneGroup(t.Len()), []string{""}}, nil
	}

	own := t.Factor(p.chosen.index)
	pairs := groupingOf(own)
	parent := cmp.Or(p.parent, f.codeOfNamesakes(pairs))
	if parent != nil {
		pairs = pairs.split(t.Factor(parent.index))
	}

	parents := make([]int, len(own.Values))
	for _, row := range pairs.firstRow {
		parents[own.Codes[row]]++
	}

	var places placed
	numbers := map[string]int32{}
	placeOfPair := make([]int32, pairs.count())
	for pair, row := range pairs.firstRow {
		name := f.placeName(row, parent, parents[own.Codes[row]] > 1)
		key := strings.TrimRight(strings.ToLower(norm.NFKC.String(name)), ".")

		number, seen := numbers[key]
		if !seen {
			number = int32(len(places.names))
			numbers[key] = number
			places.names = append(places.names, name)
			places.firstRow = append(places.firstRow, row)
		}
		placeOfPair[pair] = number

		if len(places.names) > option.MaxLocations {
			return places, t.At(row, fmt.Errorf("column %q has more than the limit of %d locations; "+
				"pick a higher level with --location-column", p.chosen.name, option.MaxLocations))
		}
	}

	places.of = pairs.of
	for row, pair := range pairs.of {
		places.of[row] = placeOfPair[pair]
	}

	return places, nil
}

func (f *finder) placeName(row int, parent *column, hasNamesake bool) string {
	t := f.Table

	name := CleanText(t.Cell(row, f.places.chosen.index))
	if first := t.Cell(row, 0); name == "" && data.IsTotalName(first) {
		return CleanText(first)
	}
	if (name == "X" || name == "nat") && f.Publisher.IsUS {
		return "US" // as ILINet and Delphi write the nation
	}
	if parent != nil && (name == "" || hasNamesake) {
		name = strings.Trim(name+", "+CleanText(t.Cell(row, parent.index)), ", ")
	}

	return cmp.Or(name, Unnamed)
}

// codeOfNamesakes returns a column of codes on the places' own level that gives one name two codes, or nil.
func (f *finder) codeOfNamesakes(names grouping) *column {
	chosen := f.places.chosen

	for _, c := range f.places.codes {
		isOfSmallest := c.level() == words.NoLevel && len(f.places.below) == 0 && chosen.level() > words.StateLevel
		isOnItsLevel := c.level() == chosen.level() || (isOfSmallest && isPlaceCode(c))
		if c == chosen || !isOnItsLevel {
			continue
		}

		for row, group := range names.of {
			code, first := f.Table.Cell(row, c.index), f.Table.Cell(names.firstRow[group], c.index)
			if code != first && code != "" && first != "" && strings.TrimLeft(code, "0") != strings.TrimLeft(first, "0") {
				return c
			}
		}
	}

	return nil
}

// remarkOnPlaces says where the locations come from, and doubts a column that is not named for places.
func (f *finder) remarkOnPlaces(places placed) {
	chosen := f.places.chosen
	if chosen == nil {
		return
	}

	f.PlaceColumn = chosen.name
	f.Remarks.Note("locations from %s", quoted(chosen))

	isState := func(name string) bool {
		_, found := data.FindState(name)
		return found
	}
	isGuess := f.options.LocationColumn == "" && !isPlaceCode(chosen) && !mostly(places.names, isState)
	if places.count() > 1 && isGuess && f.Channels != nil {
		f.Remarks.Doubt("column %q taken as places, such as %q (--where picks one if they are not)",
			chosen.name, places.names[0])
	}
	if places.count() > 1 && mostly(places.names, words.IsDisease) {
		f.Remarks.Doubt("the places in %q look like diseases, whose sum means nothing (--where picks one)", chosen.name)
	}
}

// refuseMixedLevels asks which level is meant, where states and their counties stand in one column.
func (f *finder) refuseMixedLevels(places placed) error {
	level := f.places.level
	if level == nil || len(f.places.below) > 0 {
		return nil
	}

	levels := f.Table.Factor(level.index)

	var overlapping []int32
	for _, row := range places.split(levels).firstRow {
		name := places.names[places.of[row]]
		state, _ := data.FindState(name)

		isAggregate := data.IsTotalName(name) || state.Code == "US" || (f.Publisher.IsUS && data.IsUSRegion(name))
		if !isAggregate && !slices.Contains(overlapping, levels.Codes[row]) {
			overlapping = append(overlapping, levels.Codes[row])
		}
	}
	if len(overlapping) < 2 {
		return nil
	}

	cause := fmt.Sprintf("column %q shows places of several levels, which overlap", level.name)

	return f.Ask(cause, "where", WhereChoices(level.name, levels.Values)...)
}
