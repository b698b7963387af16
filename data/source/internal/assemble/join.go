package assemble

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/source/internal/interpret"
	"epicovda/data/source/internal/observe"
)

// piece is what one file says of a strand.
type piece struct {
	observe.Strand
	path      string
	published data.Date // of the file, or 0
}

// join puts the pieces of a strand together. Where they overlap in one version, they must agree.
func join(pieces []piece) (observe.Strand, error) {
	joined := pieces[0].Strand
	if len(pieces) == 1 && pieces[0].published == 0 {
		return joined, nil
	}

	for _, p := range pieces {
		joined.Population = cmp.Or(p.Population, joined.Population)
	}

	for _, measure := range observe.Measures {
		values, err := joinMeasure(pieces, measure)
		if err != nil {
			return joined, err
		}
		joined.Values[measure] = values
	}

	return joined, nil
}

// sourced is an observation and the index of its piece.
type sourced struct {
	data.Observation
	piece int
}

func joinMeasure(pieces []piece, measure data.Measure) (*data.Observations, error) {
	var like *data.Observations
	var all []sourced
	for i, p := range pieces {
		like = cmp.Or(like, p.Values[measure])
		for o := range observe.All(p.Values[measure]) {
			o.Published = cmp.Or(o.Published, p.published)
			all = append(all, sourced{Observation: o, piece: i})
		}
	}
	if like == nil {
		return nil, nil
	}

	slices.SortFunc(all, func(a, b sourced) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(a.Published, b.Published), cmp.Compare(a.piece, b.piece))
	})

	var kept []data.Observation
	var last sourced
	for _, next := range all {
		switch {
		case next.Date != last.Date || next.Published != last.Published:
			kept = append(kept, next.Observation)
		case next.Reason == data.Unreported || next.Observation == last.Observation:
			continue
		case last.Reason == data.Unreported:
			kept[len(kept)-1] = next.Observation
		default:
			return nil, clash(pieces[last.piece], pieces[next.piece], measure, next.Date)
		}
		last = next
	}

	return observe.Collect(like, slices.Values(kept)), nil
}

func clash(a, b piece, measure data.Measure, date data.Date) error {
	return fmt.Errorf("%s and %s both give %s for %s on %s; pass only one of them, or put \"deaths\" in the name of "+
		"the file that holds deaths, or name each after the date of its version, as YYYY-MM-DD",
		a.path, b.path, measure, b.Place, date)
}

// merge joins the places that stand in several sheets.
func merge(sheets []*Sheet) ([]Place, error) {
	if len(sheets) == 1 {
		return sheets[0].Places, nil
	}
	if err := refuseSeveralUnits(sheets); err != nil {
		return nil, err
	}
	joinUnnamed(sheets)

	var places []Place
	var origins []string
	positions := map[string]int{}
	for _, s := range withValuesFirst(sheets) {
		for _, p := range s.Places {
			i, seen := positions[strings.ToLower(p.Code)]
			if !seen && !p.hasValues() {
				i, seen = positions[strings.ToLower(p.Name)]
			}

			if seen {
				if err := places[i].add(p, origins[i], s.Path); err != nil {
					return nil, err
				}
			} else if s.holdsValues() {
				positions[strings.ToLower(p.Code)] = len(places)
				places = append(places, p)
				origins = append(origins, s.Path)
			}
		}
	}

	return places, nil
}

// holdsValues is false for a sheet of populations.
func (s *Sheet) holdsValues() bool { return s.Has(data.Cases) || s.Has(data.Deaths) }

func withValuesFirst(sheets []*Sheet) []*Sheet {
	values := slices.DeleteFunc(slices.Clone(sheets), func(s *Sheet) bool { return !s.holdsValues() })

	return append(values, slices.DeleteFunc(slices.Clone(sheets), (*Sheet).holdsValues)...)
}

func refuseSeveralUnits(sheets []*Sheet) error {
	sheets = withValuesFirst(sheets)

	for _, s := range sheets[1:] {
		if s.holdsValues() && s.Unit != sheets[0].Unit {
			return fmt.Errorf("the unit of %s is %s and that of %s is %s; pass only one of them, or give both one --unit",
				sheets[0].Path, sheets[0].Unit, s.Path, s.Unit)
		}
	}

	return nil
}

// joinUnnamed treats a file of cases and a file of deaths, neither of which names a place, as one place.
func joinUnnamed(sheets []*Sheet) {
	var unnamed []*Place
	for _, s := range sheets {
		for i := 0; s.isUnnamed && i < len(s.Places); i++ {
			unnamed = append(unnamed, &s.Places[i])
		}
	}
	if len(unnamed) != 2 {
		return
	}

	inBoth := func(m data.Measure) bool { return unnamed[0].Values[m] != nil && unnamed[1].Values[m] != nil }
	if !slices.ContainsFunc(observe.Measures, inBoth) {
		unnamed[1].Code = unnamed[0].Code
	}
}

// add takes in what another file says of the place.
func (p *Place) add(other Place, ownPath, otherPath string) error {
	p.Population = cmp.Or(other.Population, p.Population)

	for _, measure := range observe.Measures {
		own, more := p.Values[measure], other.Values[measure]
		if own == nil || more == nil {
			p.Values[measure] = cmp.Or(own, more)
			continue
		}

		pieces := []piece{{path: ownPath}, {path: otherPath}}
		pieces[1].Place = p.Name
		pieces[0].Values[measure] = inFormOf(more, own)
		pieces[1].Values[measure] = inFormOf(own, more)

		joined, err := joinMeasure(pieces, measure)
		if err != nil {
			return err
		}
		if !joined.Cumulative {
			joined = interpret.MarkGaps(joined)
		}
		p.Values[measure] = joined
	}

	return nil
}

// inFormOf turns counts per period into running totals if the other piece has those. They go on from its total.
func inFormOf(other, values *data.Observations) *data.Observations {
	if values.Cumulative || !other.Cumulative {
		return values
	}

	return observe.Derive(other, []*data.Observations{other, values}, func(series []data.Series) []data.Observation {
		totals := observe.Of(series[1], true)
		carried := series[0].Latest(series[1].First() - 1)
		for i := range totals {
			totals[i].Value += carried
		}

		return totals
	})
}
