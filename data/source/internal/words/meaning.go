package words

import (
	"slices"
	"strings"
	"unicode"

	lru "github.com/hashicorp/golang-lru/v2"

	"epicovda/data"
)

// Quantity is what a name says is counted, the more telling last.
type Quantity int

// The quantities.
const (
	Nothing Quantity = iota
	Generic          // such as "value"
	Admissions
	Positives
	Confirmed
	Cases
	Deaths
)

// Form is how values relate to time.
type Form string

// The forms, as --counts spells them. The empty one is unknown.
const (
	Cumulative Form = "cumulative"
	Incident   Form = "incident"
)

// Meaning is what a name says about the numbers that it stands for.
type Meaning struct {
	Quantity   Quantity
	Form       Form
	Unit       data.Unit
	Disease    string // its usual name
	Admissions bool   // whatever else the Quantity is
	NotACount  bool   // an average, a denominator, or another thing that is not forecast unasked
	Window     int    // the days that each value is a rolling sum over, or 0
	Strangers  int    // words that are none of the above

	qualified bool // as deathConfirmed is, beside death
}

// MeaningOf reads a name.
func MeaningOf(name string) Meaning {
	m, isKnown := meanings.Get(name)
	if !isKnown {
		m = readMeaning(name)
		meanings.Add(strings.Clone(name), m) // the name itself would keep all of its file in memory
	}

	return m
}

// meanings are the latest that were read, since the files of a folder have the same headers.
var meanings, _ = lru.New[string, Meaning](256) // it fails only on a size under 1

func readMeaning(name string) Meaning {
	var m Meaning
	if strings.Contains(name, "%") {
		m.Unit = data.Percent
	}

	window, all := cutWindow(Of(name))
	for _, word := range all {
		// In "date reported" and "admissions reported", that word does not stand for cases.
		if word == "reported" && (admissions.In(all) || Date.In(all)) {
			continue
		}

		isQuantity := m.addQuantity(word)
		if !m.addQualifier(word) && !isQuantity && !filler.Has(word) {
			m.Strangers++
		}
	}

	isDenominator := denominators.In(all) && m.Disease == "" && !m.NamesCounts() && !m.Unit.IsRate()
	couldBeMean := hintsAtWindow(all) && (m.Quantity != Nothing || rolling.In(all))
	m.NotACount = m.NotACount || isDenominator || couldBeMean

	if window > 0 && m.CouldBeCount() {
		m.Window = window
		m.Form = Incident
	}

	return m
}

func (m *Meaning) addQuantity(word string) (known bool) {
	for i, set := range [...]*Set{&generic, &admissions, &positives, &confirmed, &cases, &deaths} {
		quantity := Generic + Quantity(i)
		if !set.Has(word) {
			continue
		}

		m.qualified = m.qualified || (quantity > Generic && m.NamesCounts())
		m.Admissions = m.Admissions || quantity == Admissions
		m.Quantity = max(m.Quantity, quantity)
		known = true
	}

	return known
}

func (m *Meaning) addQualifier(word string) (known bool) {
	disease := diseaseNamed(word)
	if disease != "" {
		m.Disease = disease
	}

	switch {
	case incident.Has(word):
		m.Form = Incident // "total new cases" is per period
	case cumulative.Has(word):
		if m.Form == "" {
			m.Form = Cumulative
		}
	case percent.Has(word):
		m.Unit = data.Percent
	case share.Has(word):
		if m.Unit != data.Percent {
			m.Unit = data.Share
		}
	case rate.Has(word):
		if !m.Unit.IsRate() {
			m.Unit = data.OtherRate
		}
	case notCounts.Has(word):
		m.NotACount = true
	default:
		return disease != ""
	}

	return true
}

func diseaseNamed(word string) string {
	for _, names := range diseases {
		if names.Has(word) {
			return names.whole[0]
		}
	}
	if otherDiseases.Has(word) {
		return word
	}

	return ""
}

// NamesCounts tells whether the name says cases, deaths or the like.
func (m Meaning) NamesCounts() bool { return m.Quantity > Generic }

// SaysAnything tells whether the name says more than "value" or "daily count" does.
func (m Meaning) SaysAnything() bool {
	return m.NamesCounts() || m.Disease != "" || m.Unit.IsRate() || m.NotACount || (m.Strangers > 0 && m.Quantity == Nothing)
}

// CouldBeCount tells whether nothing in the name speaks against a count to forecast.
func (m Meaning) CouldBeCount() bool { return !m.NotACount && !m.Unit.IsRate() }

// Measure returns the measure that the name stands for. Whatever is not deaths is forecast like cases.
func (m Meaning) Measure() data.Measure {
	if m.Quantity == Deaths {
		return data.Deaths
	}

	return data.Cases
}

// Merit orders the candidates for one measure: cases before admissions, then plain names, then running totals.
func (m Meaning) Merit() int {
	merit := 10*int(m.Quantity) - 100*m.Strangers
	if m.Quantity <= Admissions {
		merit -= 1000 * int(Positives-m.Quantity)
	}
	if m.qualified {
		merit--
	}
	merit -= 10 * m.Window // a plain name beats it, and so does a shorter window

	switch m.Form {
	case Cumulative:
		return merit + 4
	case Incident:
		return merit
	}

	return merit + 2
}

// Best returns the indexes of the names that best stand for counts of a measure: one, or several that tie.
func Best(names []string, measure data.Measure) []int {
	var best []int
	bestMerit := 0

	for i, name := range names {
		m := MeaningOf(name)
		if !m.CouldBeCount() || !m.NamesCounts() || m.Measure() != measure {
			continue
		}

		merit := m.Merit()
		if best == nil || merit > bestMerit {
			best = []int{i}
			bestMerit = merit
		} else if merit == bestMerit {
			best = append(best, i)
		}
	}

	return best
}

// Label turns a name into words for a title.
func Label(name string) string {
	saysForm := func(word string) bool { return word != "incidence" && (cumulative.Has(word) || incident.Has(word)) }

	all := Of(name)
	if MeaningOf(name).Window > 0 {
		_, all = cutWindow(all)
	}

	all = slices.DeleteFunc(all, saysForm)
	if !slices.ContainsFunc(all, func(word string) bool { return !unicode.IsDigit(rune(word[0])) }) {
		all = Of(name) // "inc100k" is no "100k"
	}

	label := strings.Join(all, " ")
	if strings.Contains(name, "%") {
		return "% " + label
	}

	return label
}

// IsDisease tells whether a category such as "RSV" or "Marsh fever" is a disease.
func IsDisease(name string) bool {
	return slices.ContainsFunc(Of(name), func(word string) bool {
		hasEnding := strings.HasSuffix(word, "itis") || strings.HasSuffix(word, "osis") || strings.HasSuffix(word, "virus")

		return diseaseNamed(word) != "" || illness.Has(word) || hasEnding
	})
}

// IsTotal tells whether a category such as "Total", "All ages" or "Both sexes" is named as the sum of the others.
func IsTotal(name string) bool {
	all := Of(name)
	if len(all) == 0 {
		return false
	}

	isAllOf := len(all) <= 3 && totalStarts.Has(all[0]) && (len(all) == 1 || totalEnds.In(all[1:]))

	return isAllOf || data.IsTotalName(name) || !slices.ContainsFunc(all, func(word string) bool { return !data.IsTotalName(word) })
}

// DeniesCase tells whether a category such as "Not a case" or "Discarded" marks no case, in whatever column.
func DeniesCase(name string) bool {
	all := Of(name)

	return discarded.In(all) || (negation.In(all) && cases.In(all))
}

// IsNegative tells whether a category marks no case, if it stands in a column of verdicts.
func IsNegative(name string) bool {
	all := Of(name)

	return negative.In(all) || (negation.In(all) && slices.Contains(all, "detected"))
}

// IsDimension tells whether a category such as "Age group" or "Sex" names a way to divide people.
func IsDimension(name string) bool {
	all := Of(name)
	isOther := func(word string) bool {
		return !Age.Has(word) && !Stratum.Has(word) && !slices.Contains([]string{"by", "group", "groups", "band"}, word)
	}

	return (Age.In(all) || Stratum.In(all)) && !slices.ContainsFunc(all, isOther)
}

// The levels of place that have a part of their own to play.
const (
	NoLevel      = -1
	CountryLevel = 0
	StateLevel   = 1
	NameLevel    = 7 // "name" says no more than that the column is no code
)

// PlaceLevel returns the level of place that a column's words name, the highest being 0.
func PlaceLevel(words []string) int {
	if slices.Contains(words, "who") || slices.Contains(words, "continent") || Population.In(words) {
		return NoLevel
	}

	return slices.IndexFunc(placeLevels, func(level Set) bool { return level.In(words) })
}
