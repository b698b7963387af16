// Package data holds dated counts by location, and forecasts of them as plain
// values. It knows nothing about models or files.
package data

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"epicovda/internal/safe"
)

// Measure is what a series counts.
type Measure int

// The measures. Cases also stands for whatever is forecast like them, such as
// hospital admissions; see [Snapshot.Label].
const (
	Cases Measure = iota
	Deaths
)

// String returns "cases" or "deaths".
func (m Measure) String() string { return [...]string{"cases", "deaths"}[m] }

// Role is how a location relates to the others of its snapshot.
type Role int

// The roles.
const (
	Part  Role = iota // one of the places that add up to the nation
	Total             // the nation, as the source reports it
	Added             // the nation, as the sum of the parts
	Group             // an aggregate that overlaps the parts, such as a continent
)

// Location is one place and its counts.
type Location struct {
	Code       string  // unique; two letters for a US state, otherwise the name
	Name       string  // as the source spells it
	Population float64 // 0 when unknown
	Role       Role
	Cases      Series
	Deaths     Series

	// NotUSState is set where the code only looks like that of a US state, as Germany's DE does.
	NotUSState bool
}

// USState returns the US state, territory or nation that the location is, if it is one.
func (l *Location) USState() (State, bool) {
	state, found := FindState(l.Code)
	if !found || state.Code != l.Code || l.NotUSState {
		return State{}, false
	}
	return state, true
}

// Series returns the location's cases or deaths.
func (l *Location) Series(m Measure) Series {
	if m == Deaths {
		return l.Deaths
	}
	return l.Cases
}

// Lead returns the measure that a forecast starts from: cases, or deaths where
// no cases are reported up to the date.
func (l *Location) Lead(date Date) Measure {
	if l.Cases.Until(date).Len() == 0 && l.Deaths.Until(date).Len() > 0 {
		return Deaths
	}
	return Cases
}

// IsNation tells whether the location stands for all the parts together.
func (l *Location) IsNation() bool { return l.Role == Total || l.Role == Added }

// Title returns the name to show to a reader.
func (l *Location) Title() string {
	if state, ok := l.USState(); ok && l.Name == state.Code {
		return state.Name
	}
	return strings.ReplaceAll(l.Name, "_", " ")
}

// Snapshot is everything that one source reported, as of one download.
type Snapshot struct {
	Name      string     // the file or source, for titles
	Credit    string     // who made the data, where known
	Simulated bool       // the counts are invented
	CaseLabel string     // what the cases are, when they are something else
	Locations []Location // by code, the nation last
	Notes     []string   // how the input was understood, and what was left out
	Doubts    []string   // guesses that could be wrong, each in a line with its flag; to be shown beside any result

	// Topic is the words in which the source says what its cases are, such as "flu hospital admissions"; "" if none.
	Topic string

	// DaysToDeadline is how long after a week's end its forecasts are due, where a hub says so; 0 for the usual four.
	DaysToDeadline int

	// PaperLayout is set if the files are laid out as those of the paper's authors.
	PaperLayout bool
}

// NewSnapshot sorts the locations, finds which of them are aggregates, and adds
// a nation where there are several parts and no total. Rates are not added up.
func NewSnapshot(name string, locations []Location) *Snapshot {
	s := &Snapshot{Name: name, Locations: slices.Clone(locations)}
	slices.SortFunc(s.Locations, func(a, b Location) int { return cmp.Compare(a.Code, b.Code) })
	s.Doubts = assignRoles(s.Locations)

	total := slices.IndexFunc(s.Locations, func(l Location) bool { return l.Role == Total })
	if total >= 0 {
		nation := s.Locations[total]
		s.Locations = slices.Delete(s.Locations, total, total+1)
		s.Locations = append(s.Locations, nation)
	} else if parts := s.Parts(); len(parts) > 1 && !s.Unit().IsRate() {
		s.Locations = append(s.Locations, addUp(parts))
	}

	return s
}

// Label names a measure as the source does.
func (s *Snapshot) Label(m Measure) string {
	if m == Cases && s.CaseLabel != "" {
		return s.CaseLabel
	}
	if m == Cases && s.Unit().IsRate() {
		return s.Unit().String()
	}
	return m.String()
}

// Unit returns the unit of the cases. A snapshot of rates has no deaths.
func (s *Snapshot) Unit() Unit {
	for i := range s.Locations {
		if cases := &s.Locations[i].Cases; cases.Len() > 0 {
			return cases.Unit
		}
	}
	return Count
}

// TargetName says a target in words, such as "weekly deaths".
func (s *Snapshot) TargetName(t Target) string {
	if t == Rate {
		return s.Label(Cases)
	}
	if t.Cumulative() {
		return "total " + s.Label(t.Measure())
	}
	return "weekly " + s.Label(t.Measure())
}

// Has tells whether any location reports the measure.
func (s *Snapshot) Has(m Measure) bool {
	return slices.ContainsFunc(s.Locations, func(l Location) bool { return l.Series(m).Len() > 0 })
}

// All returns every location, the nation last.
func (s *Snapshot) All() []*Location {
	all := make([]*Location, len(s.Locations))
	for i := range all {
		all[i] = &s.Locations[i]
	}
	return all
}

// Parts returns the locations that add up to the nation.
func (s *Snapshot) Parts() []*Location {
	return slices.DeleteFunc(s.All(), func(l *Location) bool { return l.Role != Part })
}

// Span returns the dates of the first and the last report.
func (s *Snapshot) Span() (first, last Date) {
	all := make([]Series, 0, 2*len(s.Locations))
	for _, l := range s.Locations {
		all = append(all, l.Cases, l.Deaths)
	}
	return span(all)
}

// Lookup returns the location with that code, name or FIPS number, in any
// letter case and with or without accents, or nil.
func (s *Snapshot) Lookup(query string) *Location {
	byCode := func(l Location, code string) int { return cmp.Compare(l.Code, code) }
	if i, found := slices.BinarySearchFunc(s.Locations, query, byCode); found {
		return &s.Locations[i]
	}

	folded := safe.Fold(query)
	state, isState := FindState(query)
	exactly := func(l Location) bool { return l.Code == query || l.Name == query }
	asState := func(l Location) bool { return isState && l.Code == state.Code && !l.NotUSState }
	loosely := func(l Location) bool {
		return folded != "" && (safe.Fold(l.Name) == folded || safe.Fold(l.Code) == folded)
	}

	for _, matches := range []func(Location) bool{exactly, asState, loosely} {
		if i := slices.IndexFunc(s.Locations, matches); i >= 0 {
			return &s.Locations[i]
		}
	}
	return nil
}

// Find is Lookup with an error that names the nearest location.
func (s *Snapshot) Find(query string) (*Location, error) {
	if l := s.Lookup(query); l != nil {
		return l, nil
	}

	err := fmt.Errorf("%s has no location %q; the nearest is %q, and `epicovda data show` lists all",
		s.Name, query, s.nearestName(query))
	if s.Simulated {
		return nil, fmt.Errorf("%w.\nIts places are made up. For real ones, pass --data FILE, or run `epicovda data fetch paper`\n"+
			"for COVID-19 in the US states; `epicovda data list` names other sources", err)
	}
	return nil, err
}

// nearestName returns the first title or code that starts with the query, or else the one fewest edits away.
func (s *Snapshot) nearestName(query string) string {
	query = safe.Fold(query)

	nearest := ""
	least := math.MaxInt
	for _, l := range s.All() {
		for _, name := range []string{l.Title(), l.Code} {
			folded := safe.Fold(name)
			if strings.HasPrefix(folded, query) {
				return name
			}

			if distance := levenshtein.ComputeDistance(query, folded); distance < least {
				nearest = name
				least = distance
			}
		}
	}
	return nearest
}

// FindAll is Find for several queries. It returns each location once, and nil for no queries.
func (s *Snapshot) FindAll(queries []string) (locations []*Location, err error) {
	for _, query := range queries {
		l, err := s.Find(query)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(locations, l) {
			locations = append(locations, l)
		}
	}
	return locations, nil
}

// Reference returns the location whose reports set the calendar: the nation, which
// reports whenever any place does, or else the one with the latest report and then the most.
func (s *Snapshot) Reference() *Location {
	if nation := &s.Locations[len(s.Locations)-1]; nation.IsNation() {
		return nation
	}

	return slices.MaxFunc(s.All(), func(a, b *Location) int {
		ofA, ofB := a.Series(a.Lead(endOfTime)), b.Series(b.Lead(endOfTime))
		return cmp.Or(cmp.Compare(ofA.Last(), ofB.Last()), cmp.Compare(ofA.Len(), ofB.Len()))
	})
}

// Spacing returns the usual number of days between the snapshot's latest reports.
func (s *Snapshot) Spacing() int {
	l := s.Reference()
	return l.Series(l.Lead(endOfTime)).Spacing()
}
