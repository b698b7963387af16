package figure

import (
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"epicovda/data"
	"epicovda/ui/internal/study"
)

// stateGrid has the states about where they lie, the territories in the corners and the nation above.
// It is no larger so that each tile can show its value at 80×24.
var stateGrid = []string{
	"AK .  US .  .  WI .  VT NH ME",
	"WA ID MT ND MN IL MI NY MA RI",
	"OR NV WY SD IA IN OH PA NJ CT",
	"CA UT CO NE MO KY WV VA MD DE",
	".  AZ NM KS AR TN NC SC DC . ",
	"GU MP .  OK LA MS AL GA .  . ",
	"HI AS .  TX .  .  .  FL PR VI",
}

// narrowTileText is the characters that a tile has room for at that size.
const narrowTileText = 4

// tileOf returns a location's tile without a value, if it has one.
func tileOf(l *data.Location) (Tile, bool) {
	state, isState := l.USState()
	if !isState {
		return Tile{}, false
	}

	for row, line := range stateGrid {
		if column := slices.Index(strings.Fields(line), state.Code); column >= 0 {
			return Tile{Column: column, Row: row, Label: state.Code}, true
		}
	}
	return Tile{}, false
}

// HasTiles tells whether some data has two or more places on the map of US states.
func HasTiles(s *data.Snapshot) bool {
	found := 0
	for i := 0; i < len(s.Locations) && found < 2; i++ {
		if _, isOnMap := tileOf(&s.Locations[i]); isOnMap {
			found++
		}
	}
	return found == 2
}

// tiles colours the listed states by what the list is sorted by, or else by their direction.
func (l *Listing) tiles(s Scene, cursor int) *Tiles {
	tiles := &Tiles{Columns: len(strings.Fields(stateGrid[0])), Rows: len(stateGrid), Cursor: NoCursor}

	colouring := l.Selection
	if l.Sort == byDirection || l.Sort == byPlace || l.Sort == byWarning {
		colouring.Sort = byRising
	}

	var values []float64
	for i, place := range l.Places {
		tile, isOnMap := tileOf(place.Location)
		if !isOnMap {
			continue
		}

		course, _ := place.Course(l.Week) // without one it has no mark
		tile.Mark = directionLooks[course.Direction].mark
		tile.Value = colouring.valueOf(place)
		tile.Text = colouring.spell(place, l.isWordy)
		tile.Index = i

		if i == cursor {
			tiles.Cursor = len(tiles.Tiles)
		}
		tiles.Tiles = append(tiles.Tiles, tile)
		if !place.Location.IsNation() { // its count would stretch the scale
			values = append(values, tile.Value)
		}
	}

	tiles.Scale = colouring.scaleFor(study.Label(s.Snapshot(), l.Survey.Measure), values, l.isWordy)
	return tiles
}

// scaleFor returns the colours for the values that places are sorted by, of a measure with a name.
func (o Selection) scaleFor(name string, values []float64, isWordy bool) Scale {
	const sure = 90 // percent

	switch o.Sort {
	case byLast:
		return scaleOf(name, values)
	case byRate:
		if !isWordy { // a long name would push the unit out of sight
			return scaleOf("per 100k people", values)
		}
		return scaleOf(name+" per 100k", values)
	case byChange:
		return scaleOfRatios("× week before", values)
	case byRecord:
		return scaleOfRatios("WIS ÷ baseline's", values)
	}
	return Scale{Label: "% chance: − fall, + rise", Min: -sure, Max: sure, Diverging: true}
}

// spell says what a place is sorted by, in a few characters.
func (o Selection) spell(p *study.Place, isWordy bool) string {
	const smallChange = 0.1

	fits := func(text string) bool { return isWordy || utf8.RuneCountInString(text) <= narrowTileText }

	value := o.valueOf(p)
	switch {
	case math.IsNaN(value):
		return absent
	case o.Sort == byChange && !fits(weeklyChange(p)) && math.Abs(value-1) < smallChange:
		return changeText(math.Round(100*value) / 100) // without the decimal of a small change
	case o.Sort == byChange:
		return weeklyChange(p)
	case o.Sort == byRecord:
		return ratioText(value)
	case o.Sort == byRising:
		course, _ := p.Course(o.Week)
		return Percent(course.Probability)
	}

	digits := usualDigits
	for digits > 1 && !fits(Compact(Rounded(value, digits))) {
		digits--
	}
	return Compact(Rounded(value, digits))
}

// Neighbour returns the index of the place whose tile lies next from another's, or that index if none does.
// From a place without a tile it leads to the first that has one.
func (l *Listing) Neighbour(index, right, down int) int {
	const sidewaysCost = 3 // a tile straight ahead goes before a nearer one to the side

	from, isOnMap := tileOf(l.Places[index].Location)

	nearest, least := index, math.MaxInt
	for i, place := range l.Places {
		tile, hasTile := tileOf(place.Location)
		if !hasTile {
			continue
		}
		if !isOnMap {
			return i
		}

		across, below := tile.Column-from.Column, tile.Row-from.Row
		ahead := across*right + below*down
		aside := across*down + below*right
		distance := ahead + sidewaysCost*max(aside, -aside)
		if ahead > 0 && distance < least {
			nearest, least = i, distance
		}
	}
	return nearest
}
