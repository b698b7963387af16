package roles

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/words"
)

// couldHoldValues tells whether a column could hold counts or rates. One that is
// named for them does even if its cells are not numbers, so that they get reported.
func couldHoldValues(c *column) bool {
	switch {
	case c.meaning.NotACount:
		return false
	case c.numeric && c.meaning.Unit.IsRate():
		return true
	case c.isLabel() || words.Population.In(c.words):
		return false
	}

	isPlainlyNamed := c.meaning.NamesCounts() && c.meaning.Strangers == 0

	return c.numeric || isPlainlyNamed
}

// findChannels finds the values, and what they count.
func (f *finder) findChannels() error {
	if f.IsLineList {
		f.countRows()

		return nil
	}
	if f.dated == nil && f.when == nil {
		return f.acceptPopulations()
	}

	varying := f.findMeasureColumns()
	f.guessPlaceColumn()

	if f.dated != nil {
		return f.unnamedChannels(f.dated, "", varying)
	}

	candidates := withoutSpareWindows(f.free(couldHoldValues))
	if f.channelsByPlace(candidates) {
		return f.refuseKinds(varying)
	}

	found, err := f.valueColumns(candidates)
	if err != nil {
		return err
	}

	return f.namedChannels(found, varying)
}

// withoutSpareWindows leaves out the rolling sums that stand beside the plain counts of their measure.
func withoutSpareWindows(columns []*column) []*column {
	return filter(columns, func(c *column) bool {
		return c.meaning.Window == 0 || !slices.ContainsFunc(columns, func(other *column) bool {
			own, m := c.meaning, other.meaning
			isAsTelling := m.NamesCounts() || (m.Quantity == words.Generic && !own.NamesCounts())

			return m.Window == 0 && m.CouldBeCount() && isAsTelling && m.Measure() == own.Measure() && m.Disease == own.Disease
		})
	})
}

// acceptPopulations lets a table without dates pass if it lists places and their populations.
func (f *finder) acceptPopulations() error {
	f.guessPlaceColumn()

	hasCounts := f.free(func(c *column) bool { return couldHoldValues(c) && c.meaning.NamesCounts() }) != nil
	if f.Population == NoColumn || f.places.chosen == nil || hasCounts {
		return f.Ask("no column holds dates", "date-column", f.dateChoices()...)
	}
	f.Remarks.Note("populations only")

	return nil
}

// valueColumns returns the column of cases and that of deaths. One may be nil.
func (f *finder) valueColumns(candidates []*column) (found [2]*column, err error) {
	found[data.Cases] = f.named(cmp.Or(f.options.CasesColumn, f.Publisher.cases))
	found[data.Deaths] = f.named(f.options.DeathsColumn)

	if found[data.Cases] == nil && found[data.Deaths] == nil && len(diseasesIn(namesOf(candidates))) > 1 {
		return found, f.askWhichDisease(candidates)
	}

	for measure, flag := range []string{f.options.CasesColumn, f.options.DeathsColumn} {
		if found[measure] != nil || flag == option.None {
			continue
		}

		found[measure], err = f.bestColumn(data.Measure(measure), onDiseaseOf(found[1-measure], candidates))
		if err != nil {
			return found, err
		}
	}

	// Deaths are not all there is, if a column such as "value" or "flu" stands beside them.
	rest := filter(candidates, func(c *column) bool { return c.meaning.Measure() == data.Cases && c != found[data.Deaths] })
	besideDeaths := filter(rest, func(c *column) bool { return c.meaning.CouldBeCount() && c.meaning.Disease != "" })
	if found[data.Cases] == nil && found[data.Deaths] == nil {
		found[data.Cases], err = f.onlyColumn(candidates)
	} else if found[data.Cases] == nil && len(besideDeaths) == 1 && f.options.DeathsColumn == "" {
		found[data.Cases] = besideDeaths[0]
	}

	return found, err
}

// onDiseaseOf leaves out the columns that name another disease than a given column does.
func onDiseaseOf(given *column, columns []*column) []*column {
	if given == nil {
		return columns
	}

	disease := given.meaning.Disease
	isTheOnlyDisease := disease == "" && len(diseasesIn(namesOf(columns))) == 1

	return filter(columns, func(c *column) bool {
		fits := c.meaning.Disease == "" || c.meaning.Disease == disease || isTheOnlyDisease

		return fits && c != given
	})
}

// askWhichDisease offers the plainest column of each disease first.
func (f *finder) askWhichDisease(candidates []*column) error {
	sorted := slices.Clone(candidates)
	slices.SortStableFunc(sorted, func(a, b *column) int { return cmp.Compare(plainness(b), plainness(a)) })

	var plainest []*column
	for _, c := range sorted {
		isOffered := func(other *column) bool { return other.meaning.Disease == c.meaning.Disease }
		isGeneral := c.meaning.Disease == "" && !c.meaning.NamesCounts()
		if !isGeneral && !slices.ContainsFunc(plainest, isOffered) {
			plainest = append(plainest, c)
		}
	}

	return f.Ask("the columns hold several diseases, which do not add up", "cases-column", namesOf(plainest)...)
}

// plainness puts cases before deaths, counts before rates, and then goes by merit.
func plainness(c *column) int {
	const step = 100_000 // more than any merit

	score := c.meaning.Merit()
	if c.meaning.Unit.IsRate() {
		score -= step
	}
	if c.meaning.Measure() == data.Deaths {
		score -= 2 * step
	}

	return score
}

// bestColumn returns the column that is named for counts of a measure, or nil.
func (f *finder) bestColumn(measure data.Measure, candidates []*column) (*column, error) {
	names := namesOf(candidates)

	var tied []*column
	for _, i := range words.Best(names, measure) {
		tied = append(tied, candidates[i])
	}
	if tied == nil {
		return nil, nil
	}

	best := tied[0]
	if hasRivals(best.name, names) {
		tied = filter(candidates, func(c *column) bool {
			return c.meaning.CouldBeCount() && c.meaning.NamesCounts() && c.meaning.Measure() == measure
		})
	}
	if !slices.ContainsFunc(tied, func(c *column) bool { return !slices.Equal(c.sample, best.sample) }) {
		return best, nil
	}

	choices := namesOf(tied)
	if measure == data.Deaths {
		choices = append(choices, option.None)
	}

	return nil, f.Ask(fmt.Sprintf("%s could each be the %s", quoted(tied...), measure), measure.String()+"-column", choices...)
}

// onlyColumn returns the one column that could hold the values, where none is named for cases or deaths.
func (f *finder) onlyColumn(candidates []*column) (*column, error) {
	counts := filter(candidates, func(c *column) bool { return c.meaning.CouldBeCount() })
	generic := filter(counts, func(c *column) bool { return c.meaning.Quantity == words.Generic })
	diseased := filter(counts, func(c *column) bool { return c.meaning.Disease != "" })

	isGeneric := len(generic) == 1 && !couldBeDenominator(generic[0], candidates)

	switch {
	case len(candidates) == 1:
		return candidates[0], nil
	case len(counts) == 1 && len(diseased) == 1:
		return diseased[0], nil
	case isGeneric && (len(diseased) == 0 || generic[0].meaning.Disease != ""):
		return generic[0], nil
	case len(diseased) == 0 && perPeriodOfPair(generic) != nil:
		return perPeriodOfPair(generic), nil
	}

	if len(candidates) == 0 {
		candidates = f.free(func(c *column) bool { return c.numeric })
	}
	if len(candidates) == 0 {
		return nil, f.Table.At(table.HeaderRow,
			errors.New("no column holds counts; fill one in, or pass --counts rows if each row is a case"))
	}

	// Those that say most come first.
	telling := filter(candidates, func(c *column) bool { return c.meaning.Disease != "" || c.meaning.Quantity != words.Nothing })
	others := filter(candidates, func(c *column) bool { return !slices.Contains(telling, c) })

	cause := "no column is named for cases or deaths"
	if f.personColumn() != nil {
		cause += " (if each row is a case, pass --counts rows instead)"
	}

	return nil, f.Ask(cause, "cases-column", namesOf(slices.Concat(telling, others))...)
}

// perPeriodOfPair returns the first of two columns such as weekly_count and cumulative_count, or nil.
func perPeriodOfPair(columns []*column) *column {
	perPeriod := filter(columns, func(c *column) bool { return c.meaning.Form == words.Incident })
	arePlain := !slices.ContainsFunc(columns, func(c *column) bool { return c.meaning.Strangers > 0 })
	if len(columns) != 2 || len(perPeriod) != 1 || !arePlain {
		return nil
	}

	return perPeriod[0]
}

// couldBeDenominator tells whether a column such as "n" or "total" stands beside a share.
func couldBeDenominator(c *column, all []*column) bool {
	isShare := func(other *column) bool {
		return other.meaning.Unit == data.Share || other.meaning.Unit == data.Percent
	}

	return (c.has("n") || c.has("total")) && c.meaning.Disease == "" && slices.ContainsFunc(all, isShare)
}

// namedChannels makes a channel of each column, unless another column says what its rows count.
func (f *finder) namedChannels(found [2]*column, varying []*column) error {
	for _, c := range found {
		if c != nil {
			c.taken = true
		}
	}

	cases := found[data.Cases]
	if cases != nil && found[data.Deaths] == nil {
		// As in "date, type, cases", where the type tells cases from deaths.
		hasDeathRows := len(varying) == 1 && words.Best(f.valuesOf(varying[0]), data.Deaths) != nil
		if !cases.namesValues() || hasDeathRows {
			return f.unnamedChannels([]int{cases.index}, cases.name, varying)
		}
	}

	for measure, c := range found {
		if c != nil {
			f.Channels = append(f.Channels, Channel{Measure: data.Measure(measure), Columns: []int{c.index}})
			f.describe(data.Measure(measure), c.name)
		}
	}

	return f.refuseKinds(varying)
}

// refuseKinds asks about a column that is named for measures and has several. A column
// that only holds a word such as "confirmed" is set free, since its rows may add up.
func (f *finder) refuseKinds(varying []*column) error {
	for _, c := range varying {
		if words.MeasureColumn.In(c.words) && !c.has("outcome") {
			return f.askWhichKind(c)
		}
		c.taken = false
	}

	return nil
}

// unnamedChannels finds out what columns hold whose names do not say: from a
// column of kinds, a flag, the topic, the file's name or its title.
func (f *finder) unnamedChannels(columns []int, header string, varying []*column) error {
	if len(varying) > 1 {
		return f.askWhichKind(varying[0])
	}
	if len(varying) == 1 {
		return f.channelsByKind(varying[0], columns)
	}

	measure := f.describeUnnamed(header)
	f.Channels = []Channel{{Measure: measure, Columns: columns}}

	return nil
}

// describe records what the name of a measure's values says.
func (f *finder) describe(measure data.Measure, name string) {
	own, topic := words.MeaningOf(name), words.MeaningOf(f.topic)

	f.Measures[measure] = Counted{
		Name:   name,
		Form:   cmp.Or(own.Form, topic.Form),
		Window: cmp.Or(words.Window(name), words.Window(f.topic)),
	}
	if measure == data.Deaths && f.Measures[data.Cases].Name != "" {
		return
	}

	f.Disease = cmp.Or(f.Disease, own.Disease, topic.Disease)
	f.Unit = own.Unit
	if !own.NamesCounts() || !topic.NamesCounts() {
		f.Unit = cmp.Or(own.Unit, topic.Unit)
	}
	f.LikelyUnit = cmp.Or(words.MeaningOf(Stem(f.Path)).Unit, words.MeaningOf(f.Table.Title).Unit)

	isOwnColumn := f.options.CasesColumn == "" || strings.EqualFold(name, cmp.Or(f.Publisher.cases, "value"))
	namesOtherThanCases := own.Admissions || (!own.NamesCounts() && own.SaysAnything())

	switch {
	case f.Publisher.label != "" && isOwnColumn:
		f.Label = f.Publisher.label
	case topic.Unit.IsRate() && !own.SaysAnything():
		f.Label = words.Label(f.topic)
	case own.Admissions && own.Disease == "" && f.Channels != nil && f.Channels[0].Kind != "":
		f.Label = "hospital admissions"
	case own.Unit.IsRate(), measure == data.Cases && namesOtherThanCases:
		f.Label = words.Label(name)
	}
}

// describeUnnamed is describe for values whose header, if they have one, names no measure. It returns the measure.
func (f *finder) describeUnnamed(header string) data.Measure {
	var said words.Meaning
	for _, name := range []string{f.topic, Stem(f.Path), f.Table.Title} {
		if !said.NamesCounts() {
			said = words.MeaningOf(name)
		}
	}

	measure := said.Measure()
	if f.options.Measure == data.Deaths.String() {
		measure = data.Deaths
	} else if f.options.Measure == data.Cases.String() || words.MeaningOf(header).NamesCounts() {
		measure = data.Cases
	}

	f.describe(measure, header)
	counted := &f.Measures[measure]
	counted.Name = cmp.Or(header, "the dated columns")
	counted.Form = cmp.Or(counted.Form, said.Form)

	switch {
	case f.Label != "" || f.options.Measure != "":
	case said.Admissions && measure == data.Cases:
		f.Label = "hospital admissions"
	case !said.NamesCounts():
		f.IsUnnamed = true
	}

	return measure
}

// Stem returns a file's name without its folder and extensions.
func Stem(path string) string {
	name := strings.TrimSuffix(filepath.Base(path), ".gz")

	return cmp.Or(strings.TrimSuffix(name, filepath.Ext(name)), name)
}
