package roles

import (
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
	"epicovda/data/source/internal/words"
)

// A topic is a column that says what its rows are about: a disease, or a measure such as a
// hub's target. Rows on different topics are never added up, nor taken for places.

// couldBeTopic tells whether a column holds words that need not be places.
func couldBeTopic(c *column) bool {
	level := words.PlaceLevel(c.words)

	return !c.numeric && (level == words.NoLevel || level == words.NameLevel) && !c.holdsDates()
}

func isDiseaseColumn(c *column) bool {
	if !couldBeTopic(c) {
		return false
	}
	if words.DiseaseColumn.In(c.words) && !c.meaning.NamesCounts() {
		return true
	}

	kinds := c.kinds()
	diseases := slices.DeleteFunc(slices.Clone(kinds), func(cell string) bool { return !words.IsDisease(cell) })

	return 2*len(diseases) >= len(kinds) && !isMeasureColumn(c) && !words.Source.In(c.words) && !words.Remark.In(c.words)
}

func isMeasureColumn(c *column) bool {
	if !couldBeTopic(c) || words.Remark.In(c.words) {
		return false
	}

	return words.MeasureColumn.In(c.words) || slices.ContainsFunc(c.kinds(), namesMeasure)
}

// namesMeasure tells whether a cell such as "deaths" says what is counted, unlike "Case County".
func namesMeasure(cell string) bool {
	m := words.MeaningOf(cell)

	return m.NamesCounts() && (m.Strangers == 0 || m.Disease != "" || m.Form != "" || strings.Contains(cell, "_"))
}

// findDisease asks which disease is meant, if there are several.
func (f *finder) findDisease() error {
	for _, c := range f.free(isDiseaseColumn) {
		diseases := f.valuesOf(c)
		if len(diseases) > 1 {
			cause := fmt.Sprintf("column %q holds several diseases, which do not add up", c.name)

			return f.Ask(cause, "where", WhereChoices(c.name, diseases)...)
		}

		c.taken = true
		f.Disease = diseases[0]
	}

	return nil
}

// askWhichBreakdown asks which rows count, where the same people are divided first by age and then by sex, say.
func (f *finder) askWhichBreakdown() error {
	if f.options.Counts == option.Rows {
		return nil
	}

	for _, c := range f.free(func(c *column) bool { return couldBeTopic(c) && f.namesBreakdowns(c) }) {
		breakdowns := f.valuesOf(c)

		// The rows of a total hold the others, and are found later.
		if len(breakdowns) == 1 || (f.summed == nil && slices.ContainsFunc(breakdowns, words.IsTotal)) {
			continue
		}
		cause := fmt.Sprintf("column %q divides the same cases in several ways, which do not add up", c.name)

		return f.Ask(cause, "where", WhereChoices(c.name, breakdowns)...)
	}

	return nil
}

// namesBreakdowns tells whether a column holds such cells as "Age" and "Sex", or is named for them.
func (f *finder) namesBreakdowns(c *column) bool {
	if slices.ContainsFunc(c.kinds(), words.IsDimension) {
		return true
	}

	// As in "demographic_category" beside "demographic_value".
	last := len(c.words) - 1
	holdsItsValues := func(other column) bool {
		return !other.numeric && slices.Equal(other.words, append(slices.Clone(c.words[:last]), "value"))
	}
	if last >= 0 && (words.Kind.Has(c.words[last]) || words.Breakdown.Has(c.words[last])) {
		return slices.ContainsFunc(f.columns, holdsItsValues)
	}

	return false
}

// findMeasureColumns takes the columns that say what each row counts. Those with
// one value go into the topic. It returns those with several.
func (f *finder) findMeasureColumns() (varying []*column) {
	for _, c := range f.free(isMeasureColumn) {
		c.taken = true

		values := f.valuesOf(c)
		if len(values) > 1 {
			varying = append(varying, c)
		} else {
			f.topic = strings.TrimSpace(f.topic + " " + CleanText(values[0]))
		}
	}

	return varying
}

// channelsByKind reads the cases and the deaths from the rows that a column marks as such, and drops the others.
func (f *finder) channelsByKind(kindColumn *column, columns []int) error {
	kinds := f.valuesOf(kindColumn)

	chosen, isClear := chooseKinds(kinds)
	if !isClear {
		return f.askWhichKind(kindColumn)
	}

	for _, kind := range chosen {
		measure := words.MeaningOf(kind).Measure()
		f.Channels = append(f.Channels, Channel{Measure: measure, Columns: columns, KindColumn: kindColumn.index, Kind: kind})
		f.describe(measure, CleanText(kind))
	}

	others := slices.DeleteFunc(kinds, func(kind string) bool { return slices.Contains(chosen, kind) })
	if len(others) > 0 {
		f.Table.Keep(func(row int) bool { return slices.Contains(chosen, f.Table.Cell(row, kindColumn.index)) })
		f.Remarks.Note("rows left out whose %q is %s (--where picks one)", kindColumn.name, remark.Names(others...))
	}

	return nil
}

// chooseKinds returns the kind that stands for cases, and the one for deaths if there is one.
func chooseKinds(kinds []string) (chosen []string, isClear bool) {
	if len(diseasesIn(kinds)) > 1 {
		return nil, false
	}

	for _, measure := range []data.Measure{data.Cases, data.Deaths} {
		best := words.Best(kinds, measure)
		if len(best) > 1 || (best == nil && measure == data.Cases) {
			return nil, false
		}
		if best == nil {
			continue
		}

		if hasRivals(kinds[best[0]], kinds) {
			return nil, false
		}
		chosen = append(chosen, kinds[best[0]])
	}

	return chosen, true
}

// hasRivals tells whether a name is not wholly understood, and another names the same measure.
func hasRivals(name string, all []string) bool {
	own := words.MeaningOf(name)

	return own.Strangers > 0 && slices.ContainsFunc(all, func(other string) bool {
		m := words.MeaningOf(other)

		return other != name && m.CouldBeCount() && m.NamesCounts() && m.Measure() == own.Measure() && m.Form == own.Form
	})
}

// diseasesIn returns the distinct diseases that some names mention.
func diseasesIn(names []string) (diseases []string) {
	for _, name := range names {
		disease := words.MeaningOf(name).Disease
		if disease != "" && !slices.Contains(diseases, disease) {
			diseases = append(diseases, disease)
		}
	}

	return diseases
}

func (f *finder) askWhichKind(c *column) error {
	cause := fmt.Sprintf("column %q says that the rows count different things, which do not add up", c.name)

	return f.Ask(cause, "where", WhereChoices(c.name, f.valuesOf(c))...)
}
