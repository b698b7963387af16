package figure

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"epicovda/ui/internal/study"
)

// What the overview is sorted by.
const (
	byDirection = "direction"
	byRising    = "rising"
	byLast      = "last"
	byRate      = "rate"
	byChange    = "change"
	byRecord    = "record"
	byWarning   = "warning"
	byPlace     = "place"
)

// Which places it lists, besides those of one direction.
const (
	allPlaces    = "all"
	warnedPlaces = "warned"
)

// The overview's options, which are also the values of plot's flags.
var (
	OverviewSorts   = Choice{byDirection, byRising, byLast, byRate, byChange, byRecord, byWarning, byPlace}
	OverviewFilters = Choice{allPlaces, string(study.Rising), string(study.Steady), string(study.Falling), warnedPlaces}
)

// Selection says which places the overview lists, and in which order.
type Selection struct {
	Sort    string // one of OverviewSorts
	Reverse bool
	Only    string // one of OverviewFilters
	Match   string // a part of the name or the code, in any letter case
	Week    int    // ahead, of the direction; from 1
}

// orderWords say what comes first in each order, and in its reverse.
var orderWords = map[string][2]string{
	byDirection: {"rising to falling, then highest first", "falling to rising, then lowest first"},
	byRising:    {"the surest rise first", "the surest fall first"},
	byLast:      {"the highest last week first", "the lowest last week first"},
	byRate:      {"the most per 100k first", "the fewest per 100k first"},
	byChange:    {"the highest change first", "the lowest change first"},
	byRecord:    {"the worst record first", "the best record first"},
	byWarning:   {"the most warnings first", "the fewest warnings first"},
	byPlace:     {"by name", "by name, backwards"},
}

func (o Selection) describeOrder() string {
	if o.Reverse {
		return "Order: " + orderWords[o.Sort][1]
	}
	return "Order: " + orderWords[o.Sort][0]
}

// SortsOf returns the orders that mean something for some data. A rate per head needs counts and populations.
func SortsOf(s *study.Study) Choice {
	if hasPerCapita(s) {
		return OverviewSorts
	}
	return slices.DeleteFunc(slices.Clone(OverviewSorts), func(sort string) bool { return sort == byRate })
}

func hasPerCapita(s *study.Study) bool {
	for i := range s.Snapshot().Locations {
		if s.Snapshot().Locations[i].Population > 0 {
			return !s.IsRate()
		}
	}
	return false
}

// placesOf returns the selected places. The highest value comes first, and places without one last in either order.
func (o Selection) placesOf(survey *study.Survey) []*study.Place {
	type keyed struct {
		place *study.Place
		value float64
		size  float64 // decides between equal values
		name  string
	}

	var kept []keyed
	for i := range survey.Places {
		place := &survey.Places[i]
		if o.keeps(place) {
			kept = append(kept, keyed{place, o.valueOf(place), o.sizeOf(place), strings.ToLower(place.Location.Title())})
		}
	}

	slices.SortStableFunc(kept, func(a, b keyed) int {
		byValue := cmp.Or(cmp.Compare(b.value, a.value), cmp.Compare(b.size, a.size)) // NaN is the lowest
		byName := strings.Compare(a.name, b.name)
		switch {
		case o.Reverse && o.Sort == byPlace:
			return -byName
		case o.Reverse && !math.IsNaN(a.value) && !math.IsNaN(b.value):
			return cmp.Or(-byValue, byName)
		}
		return cmp.Or(byValue, byName)
	})

	places := make([]*study.Place, len(kept))
	for i := range kept {
		places[i] = kept[i].place
	}
	return places
}

func (o Selection) keeps(p *study.Place) bool {
	names := strings.ToLower(p.Location.Title() + "\n" + p.Location.Code)
	if !strings.Contains(names, strings.ToLower(o.Match)) {
		return false
	}

	switch o.Only {
	case allPlaces:
		return true
	case warnedPlaces:
		return warningsOf(p) > 0
	}
	course, _ := p.Course(o.Week) // without one it has no direction
	return string(course.Direction) == o.Only
}

// warningsOf counts what is odd in a place's reports, and the lack of a forecast.
func warningsOf(p *study.Place) int {
	if p.Missing != "" {
		return len(p.Warnings) + 1
	}
	return len(p.Warnings)
}

// valueOf returns what a place is sorted by, or NaN.
func (o Selection) valueOf(p *study.Place) float64 {
	switch o.Sort {
	case byDirection:
		return rankOf(p, o.Week)
	case byRising:
		return leaningOf(p, o.Week)
	case byLast:
		return p.Last()
	case byRate:
		return p.PerCapita()
	case byChange:
		return p.Factor()
	case byRecord:
		return p.Past.Ratio()
	case byWarning:
		return float64(warningsOf(p))
	}
	return 0
}

// sizeOf orders the places that the sort itself leaves level.
func (o Selection) sizeOf(p *study.Place) float64 {
	course, _ := p.Course(o.Week)
	switch {
	case o.Sort == byDirection:
		return p.Last()
	case o.Sort == byRising && course.Direction == study.Steady:
		return course.Probability
	}
	return 0
}

// rankOf is 1 for rising, 0 for steady and −1 for falling, or NaN.
func rankOf(p *study.Place, week int) float64 {
	course, isKnown := p.Course(week)
	switch {
	case !isKnown:
		return math.NaN()
	case course.Direction == study.Rising:
		return 1
	case course.Direction == study.Falling:
		return -1
	}
	return 0
}

// leaningOf is the percent chance of a rising place's rise, less than 0 for a falling one's fall, and 0 for a steady one.
func leaningOf(p *study.Place, week int) float64 {
	course, _ := p.Course(week)
	return rankOf(p, week) * 100 * course.Probability
}
