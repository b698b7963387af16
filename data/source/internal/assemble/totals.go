package assemble

import (
	"math"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/roles"
	"epicovda/data/source/internal/words"
)

// family is the strands of a place that differ in one column.
type family []member

type member struct {
	observe.Strand
	label string // its cell in that column
}

func (f family) without(index int) family { return slices.Delete(slices.Clone(f), index, index+1) }

func (f family) labels() []string {
	labels := make([]string, len(f))
	for i, m := range f {
		labels[i] = m.label
	}

	return labels
}

// total is the member of a family that may hold all the others.
type total struct {
	index    int
	evidence evidence
}

type evidence int

const (
	none     evidence = iota
	near              // its values are close to the sum of the others
	certain           // by its name or its values
	misnamed          // it is named as a total, and is smaller than a part
)

// totalsAmong finds the total of each family. A label that is the total in
// most places is so in all, since small or hidden counts may blur it in some.
func totalsAmong(families []family, kind roles.StratumKind) []total {
	totals := make([]total, len(families))
	votes := map[string]int{}
	for i, f := range families {
		if len(f) == 1 {
			continue
		}

		totals[i] = f.total(kind)
		for k, m := range f {
			if totals[i] == (total{k, certain}) {
				votes[m.label]++
			} else if k != totals[i].index {
				votes[m.label]--
			}
		}
	}

	for i, f := range families {
		elected := slices.IndexFunc(f, func(m member) bool { return votes[m.label] > 0 })
		if elected >= 0 && (totals[i].evidence == none || totals[i].evidence == near) {
			totals[i] = total{elected, certain}
		}
	}

	return totals
}

// total looks for a family's total. Its index is that of the largest member if there is no evidence.
func (f family) total(kind roles.StratumKind) total {
	measure := data.Cases
	if !slices.ContainsFunc(f, func(m member) bool { return m.Values[data.Cases] != nil }) {
		measure = data.Deaths
	}

	sizes := make([]float64, len(f))
	isRate := false
	for i, m := range f {
		sizes[i] = sizeOf(m.Values[measure])
		isRate = isRate || (m.Values[measure] != nil && m.Values[measure].Unit.IsRate())
	}
	largest := slices.Index(sizes, slices.Max(sizes))

	if named := f.namedTotal(sizes); named >= 0 {
		if isRate || sizes[named] >= sizes[largest] || !f.isExceeded(named, largest, measure) {
			return total{named, certain}
		}

		return total{named, misnamed}
	}

	if isRate {
		blank := slices.IndexFunc(f, member.isUnlabelled)
		if blank >= 0 {
			return total{blank, certain}
		}

		return total{index: largest}
	}

	// Among equals, one without a label of its own is the likelier.
	for i, m := range f {
		if sizes[i] == sizes[largest] && m.isUnlabelled() {
			largest = i
		}
	}

	return total{largest, f.evidenceOfValues(largest, sizes, measure, kind)}
}

// sizeOf returns the last running total, or the sum of all periods.
func sizeOf(values *data.Observations) (size float64) {
	for o := range observe.Latest(values) {
		if values.Cumulative && o.HasValue() {
			size = 0
		}
		size += o.Value
	}

	return size
}

// isUnlabelled tells whether a member's cell is empty or repeats its place.
func (m member) isUnlabelled() bool {
	return table.Missing(m.label) || strings.EqualFold(m.label, m.Place)
}

// namedTotal returns the largest member with a label such as "All ages" or "0+", or -1.
func (f family) namedTotal(sizes []float64) int {
	named := -1
	for i, m := range f {
		ages, isAge := words.AgesOf(m.label)
		isNamed := words.IsTotal(m.label) || (isAge && ages.IsEveryone())
		if isNamed && (named < 0 || sizes[i] > sizes[named]) {
			named = i
		}
	}

	return named
}

// isExceeded tells whether one member is smaller than another on most of the dates on which they differ.
func (f family) isExceeded(index, by int, measure data.Measure) bool {
	other := valuesByDate(f[by].Values[measure])

	balance := 0
	for date, value := range valuesByDate(f[index].Values[measure]) {
		if compared, found := other[date]; found && value < compared {
			balance++
		} else if found && value > compared {
			balance--
		}
	}

	return balance > 0
}

func valuesByDate(values *data.Observations) map[data.Date]float64 {
	byDate := map[data.Date]float64{}
	for o := range observe.Latest(values) {
		if o.Reason != data.Unreported {
			byDate[o.Date] = o.Value + o.StandIn
		}
	}

	return byDate
}

// evidenceOfValues compares the largest member with the sum of the others.
func (f family) evidenceOfValues(largest int, sizes []float64, measure data.Measure, kind roles.StratumKind) evidence {
	const (
		exact      = 0.005 // of the total; it allows for a stray case
		closely    = 0.1
		roughly    = 0.15
		leastCases = 20 // fewer could match by chance
		mostLevels = 2  // times that the others may hold each case, as counties and their regions do
	)

	others := -sizes[largest]
	for _, size := range sizes {
		others += size
	}
	ratio := others / max(sizes[largest], 1)
	levels := math.Round(ratio)

	// A row without a label may instead be a mainland beside its islands, so its values decide.
	isAboutRight := math.Abs(ratio-levels) < roughly && levels >= 1 && levels <= mostLevels
	if f[largest].isUnlabelled() && kind != roles.People && isAboutRight && (len(f) > 2 || ratio == 1) {
		return certain
	}

	_, isAge := words.AgesOf(f[largest].label)
	isPart := isAge || words.Sex.In(words.Of(f[largest].label))
	isPair := len(f) == 2 && kind != roles.Unknown && !f[largest].isUnlabelled()
	if isPart || isPair || ratio < 1-roughly || ratio > 1+roughly || sizes[largest] < leastCases {
		return none
	}

	distance := f.distanceFromSum(largest, measure)

	switch {
	case distance <= exact:
		return certain
	case distance <= closely && (kind == roles.People || kind == roles.Unknown) && len(f) > 2:
		return near
	}

	return none
}

// distanceFromSum returns Σ|own − others| / Σ own, over the dates of one member.
func (f family) distanceFromSum(index int, measure data.Measure) float64 {
	others := map[data.Date]float64{}
	for _, m := range f.without(index) {
		for o := range observe.Latest(m.Values[measure]) {
			others[o.Date] += o.Value + o.StandIn
		}
	}

	var distance, size float64
	for o := range observe.Latest(f[index].Values[measure]) {
		if o.Reason == 0 {
			distance += math.Abs(o.Value - others[o.Date])
			size += math.Abs(o.Value)
		}
	}

	return distance / size
}

// withoutHeldAges drops the age groups that lie within another of the same dates, and tells whether the rest overlap.
func (f family) withoutHeldAges() (kept family, leftOut []string, overlaps bool) {
	var aged family
	var ages []words.Ages
	for _, m := range f {
		if own, isAge := words.AgesOf(m.label); isAge {
			aged = append(aged, m)
			ages = append(ages, own)
		} else {
			kept = append(kept, m)
		}
	}

	var outer []int
	for i, m := range aged {
		isHeld := false
		for k, other := range aged {
			isHeld = isHeld || (ages[k].Holds(ages[i]) && m.sharesDatesWith(other))
		}
		if isHeld {
			leftOut = append(leftOut, m.label)
			continue
		}

		for _, k := range outer {
			overlaps = overlaps || (ages[k].Overlaps(ages[i]) && m.sharesDatesWith(aged[k]))
		}
		outer = append(outer, i)
		kept = append(kept, m)
	}

	return kept, leftOut, overlaps
}

// sharesDatesWith tells whether two members both count cases on some date.
func (m member) sharesDatesWith(other member) bool {
	for _, measure := range observe.Measures {
		own := valuesByDate(m.Values[measure])
		for date, value := range valuesByDate(other.Values[measure]) {
			if value != 0 && own[date] != 0 {
				return true
			}
		}
	}

	return false
}
