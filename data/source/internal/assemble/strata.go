package assemble

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
	"epicovda/data/source/internal/roles"
	"epicovda/data/source/internal/words"
)

// addUpStrata leaves one strand for each place. It takes the columns of strata away one by one, the last first.
func (s *Sheet) addUpStrata() error {
	for column, stratum := range slices.Backward(s.Strata) {
		families := s.familiesBy(column)
		totals := totalsAmong(families, stratum.Kind)

		var reduced []observe.Strand
		for i, f := range families {
			strand, err := s.reduce(f, totals[i], stratum)
			if err != nil {
				return err
			}

			strand.Labels = strand.Labels[:column]
			reduced = append(reduced, strand)
		}
		s.Strands = reduced
		s.doubtStops(stratum.Name)
	}

	return nil
}

// familiesBy groups the strands that differ only in a column, which is their last.
func (s *Sheet) familiesBy(column int) (families []family) {
	positions := map[string]int{}

	for _, strand := range s.Strands {
		key := keyOf(strand.Place, strand.Labels[:column])
		if _, seen := positions[key]; !seen {
			positions[key] = len(families)
			families = append(families, nil)
		}
		families[positions[key]] = append(families[positions[key]], member{Strand: strand, label: strand.Labels[column]})
	}

	return families
}

// reduce returns a family's own total, or else its sum.
func (s *Sheet) reduce(f family, found total, stratum roles.Stratum) (observe.Strand, error) {
	if len(f) == 1 {
		return f[0].Strand, nil
	}

	switch found.evidence {
	case certain:
		s.Remarks.Note("of the rows that differ in %q, a place's own total is used and its parts are not added", stratum.Name)

		return s.totalOf(f, found.index), nil
	case misnamed:
		s.Remarks.Doubt("rows with %q in %q left out, since they are smaller than a part (--where picks them)",
			f[found.index].label, stratum.Name)

		return s.reduce(f.without(found.index), total{}, stratum)
	case near:
		return observe.Strand{}, s.askIfTotal(f[found.index].label, stratum)
	}

	if s.Unit.IsRate() {
		return observe.Strand{}, s.askWhichRate(f, stratum)
	}
	if stratum.Kind == roles.Unknown {
		return observe.Strand{}, s.askIfParts(f, stratum)
	}

	f = s.oneBreakdown(f, stratum)
	parts, leftOut, overlaps := f.withoutHeldAges()
	if overlaps && stratum.Kind != roles.Summed {
		cause := fmt.Sprintf("the age groups in %q overlap, so they do not add up", stratum.Name)

		return observe.Strand{}, s.Ask(cause, "where", roles.WhereChoices(stratum.Name, f.labels())...)
	}
	if leftOut != nil {
		s.Remarks.Note("age groups left out, since others hold them: %s", remark.Names(leftOut...))
	}
	s.Remarks.Note("rows summed over %q", stratum.Name)
	s.noteStop(parts)

	return parts.sum(), nil
}

// oneBreakdown keeps the ages of a family that holds both ages and sexes, or the sexes if they count more.
func (s *Sheet) oneBreakdown(f family, stratum roles.Stratum) family {
	var ages, sexes family
	var ofAges, ofSexes float64
	for _, m := range f {
		size := sizeOf(cmp.Or(m.Values[data.Cases], m.Values[data.Deaths]))
		_, isAge := words.AgesOf(m.label)
		isSex := words.Sex.In(words.Of(m.label))

		switch {
		case isAge && !isSex:
			ages = append(ages, m)
			ofAges += size
		case isSex && !isAge:
			sexes = append(sexes, m)
			ofSexes += size
		}
	}
	if len(ages) < 2 || len(sexes) < 2 {
		return f
	}

	kept, name := ages, "ages"
	if ofSexes > ofAges {
		kept, name = sexes, "sexes"
	}
	s.Remarks.Doubt("column %q holds both ages and sexes, so only its %s are added up (--where picks other rows)",
		stratum.Name, name)

	return kept
}

// totalOf returns the strand that is a family's total. A measure that it lacks is the sum of the others.
func (s *Sheet) totalOf(f family, index int) observe.Strand {
	strand := f[index].Strand
	parts, _, overlaps := f.without(index).withoutHeldAges()

	for _, measure := range observe.Measures {
		if strand.Values[measure] == nil && !s.Unit.IsRate() && !overlaps {
			strand.Values[measure] = parts.sumOf(measure)
		}
	}

	return strand
}

func (s *Sheet) askIfTotal(label string, stratum roles.Stratum) error {
	cause := fmt.Sprintf("the rows with %q in %q nearly equal the sum of the others, so they could be their total "+
		"(* adds them to the others)", label, stratum.Name)

	return s.Ask(cause, "where", roles.WhereChoices(stratum.Name, []string{label, option.Every})...)
}

func (s *Sheet) askWhichRate(f family, stratum roles.Stratum) error {
	cause := fmt.Sprintf("rows of one place and date differ in column %q, and rates do not add up", stratum.Name)
	if stratum.Kind == roles.SmallerPlaces {
		return s.Ask(cause, "location-column", stratum.Name)
	}

	return s.Ask(cause, "where", roles.WhereChoices(stratum.Name, f.labels())...)
}

func (s *Sheet) askIfParts(f family, stratum roles.Stratum) error {
	const mostLabels = 11 // which leaves room for the star

	cause := fmt.Sprintf("rows of one place and date differ in column %q", stratum.Name)
	choices := f.labels()[:min(len(f), mostLabels)]
	if roles.CouldAddUp(stratum.Name, f.labels()) {
		cause += " (* adds them up, if no case is in two of them)"
		choices = append(choices, option.Every)
	}

	return s.Ask(cause, "where", roles.WhereChoices(stratum.Name, choices)...)
}

// sum adds up the strands of a family.
func (f family) sum() observe.Strand {
	sum := f[0].Strand
	for _, measure := range observe.Measures {
		sum.Values[measure] = f.sumOf(measure)
	}

	// Rows that all give one population give that of the whole place.
	if slices.ContainsFunc(f, func(m member) bool { return m.Population != f[0].Population }) {
		for _, m := range f[1:] {
			sum.Population += m.Population
		}
	}

	return sum
}

func (f family) sumOf(measure data.Measure) *data.Observations {
	var parts []*data.Observations
	var isPassing []bool
	for _, m := range f {
		if values := m.Values[measure]; values != nil {
			parts = append(parts, values)

			isPassing = append(isPassing, m.isPassing(measure))
		}
	}
	if parts == nil {
		return nil
	}

	return observe.Derive(parts[0], parts, func(series []data.Series) []data.Observation {
		return observe.Of(sumWithPassing(series, isPassing), parts[0].Cumulative)
	})
}

// isPassing tells whether a member is the cases not yet assigned to a county, whose row is left out while their total is 0.
func (m member) isPassing(measure data.Measure) bool {
	return m.Values[measure] != nil && m.Values[measure].Cumulative && strings.EqualFold(m.label, "unknown")
}

// sumWithPassing is data.Sum, except that a passing series counts only on the dates on which it reports.
func sumWithPassing(parts []data.Series, isPassing []bool) data.Series {
	lasting := slices.Clone(parts)
	for i, part := range parts {
		if isPassing[i] {
			lasting[i].Totals = make([]float64, part.Len())
		}
	}

	sum := data.Sum(lasting...)
	for i, part := range parts {
		for day := 0; isPassing[i] && day < sum.Len(); day++ {
			total, _ := part.On(sum.Dates[day])
			sum.Totals[day] += total
		}
	}

	return sum
}
