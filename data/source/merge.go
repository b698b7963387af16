package source

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/internal/safe"
)

// merge joins what several files say about the same locations.
func merge(sheets []sheet) (sheet, error) {
	joinUnnamed(sheets)
	all := sheet{path: sheets[0].path, notes: mergeNotes(sheets)}
	positions, origin := map[string]int{}, map[string]string{}
	for _, s := range sheets {
		all.label, all.credit = cmp.Or(all.label, s.label), cmp.Or(all.credit, s.credit)
		all.papers = all.papers || s.papers
		all.populationColumns = append(all.populationColumns, s.populationColumns...)
		for _, l := range s.locations {
			key := strings.ToLower(l.Code)
			i, seen := positions[key]
			if !seen {
				positions[key], origin[key], all.locations = len(all.locations), s.path, append(all.locations, l)
				continue
			}
			into := &all.locations[i]
			if into.Cases.Len()+into.Deaths.Len() == 0 {
				into.Code, into.Name = l.Code, l.Name
			}
			into.Population = cmp.Or(l.Population, into.Population)
			for m, series := range []*data.Series{&into.Cases, &into.Deaths} {
				joined, clash := joinSeries(*series, l.Series(data.Measure(m)), s.incident[m])
				if clash != 0 {
					return sheet{}, fmt.Errorf("%s and %s both give %s for %s on %s; pass only one of them, or put \"deaths\" in the name of the file that holds deaths",
						origin[key], s.path, data.Measure(m), l.Name, clash)
				}
				*series = joined
			}
		}
	}
	all.locations = slices.DeleteFunc(all.locations, func(l data.Location) bool { return l.Cases.Len()+l.Deaths.Len() == 0 })
	first, last := (&data.Snapshot{Locations: all.locations}).Span()
	switch {
	case len(all.locations) == 0:
		return sheet{}, fmt.Errorf("%s holds no dated counts; it needs a column of dates and one of cases or deaths", all.path)
	case len(all.locations) > maxLocations || last-first > maxDays:
		return sheet{}, fmt.Errorf("together these files pass the limit of %d locations or %d years; pass fewer", maxLocations, maxDays/365)
	}
	return all, nil
}

// joinUnnamed treats a file of cases and a file of deaths, neither of which names a place, as one place.
func joinUnnamed(sheets []sheet) {
	var unnamed []*data.Location
	for _, s := range sheets {
		if s.unnamed {
			unnamed = append(unnamed, &s.locations[0])
		}
	}
	if len(unnamed) == 2 && unnamed[0].Cases.Len()*unnamed[1].Cases.Len() == 0 && unnamed[0].Deaths.Len()*unnamed[1].Deaths.Len() == 0 {
		unnamed[1].Code = unnamed[0].Code
	}
}

// joinSeries puts two stretches of one series together, or returns a date on which they clash.
func joinSeries(a, b data.Series, incident bool) (joined data.Series, clash data.Date) {
	if a.Len() == 0 || (b.Len() > 0 && b.First() < a.First()) {
		a, b = b, a
	}
	if b.Len() == 0 {
		return a, 0
	}
	joined = data.Series{Dates: slices.Clone(a.Dates), Totals: slices.Clone(a.Totals)}
	carried := 0.0
	if incident && b.First() > a.Last() {
		carried = a.Latest(a.Last())
	}
	for i, date := range b.Dates {
		if date > a.Last() {
			joined.Dates, joined.Totals = append(joined.Dates, date), append(joined.Totals, carried+b.Totals[i])
		} else if total, ok := a.On(date); !ok || total != b.Totals[i] {
			return joined, date
		}
	}
	return joined, 0
}

// mergeNotes gives each file one line, and files that were read alike one line together.
func mergeNotes(sheets []sheet) []string {
	var ways []string
	files := map[string][]string{}
	for _, s := range sheets {
		way := strings.Join(s.notes, "\n")
		if files[way] == nil {
			ways = append(ways, way)
		}
		files[way] = append(files[way], safe.Text(filepath.Base(s.path)))
	}
	var notes []string
	for _, way := range ways {
		title := files[way][0]
		if more := len(files[way]) - 1; more > 0 {
			title += fmt.Sprintf(" and %d more", more)
		}
		notes = append(notes, title+": "+strings.ReplaceAll(way, "\n", "; "))
	}
	return notes
}
