package cli

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// A list of more than manyOddities, about two screens, is cut to the latest odditiesPerKind of each kind.
const (
	manyOddities    = 40
	odditiesPerKind = 5
)

func (a *app) showCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "show [FILE...]",
		Short: "Say what was read, how, and what is odd in it",
		Example: `epicovda data show cases.csv
epicovda data show --data paper --location NJ`,
	}

	out := outputFlags(command, "table", "json")
	command.RunE = func(_ *cobra.Command, files []string) error { return a.show(files, out) }
	return command
}

type dataJSON struct {
	Name      string          `json:"name"`
	Simulated bool            `json:"simulated"`
	Notes     []string        `json:"notes"`
	Locations []locationJSON  `json:"locations"`
	Oddities  []data.Oddity   `json:"oddities"`
	Unit      string          `json:"unit"`
	Versions  int             `json:"versions"`
	Gaps      study.GapCounts `json:"gaps"`
	Doubts    []string        `json:"doubts,omitempty"`
}

type locationJSON struct {
	Location   string          `json:"location"`
	Name       string          `json:"name"`
	First      data.Date       `json:"first"`
	Last       data.Date       `json:"last"`
	Cases      measured        `json:"cases"` // the last total, or the last rate
	Deaths     measured        `json:"deaths"`
	Population measured        `json:"population"`
	Gaps       study.GapCounts `json:"gaps"`
}

func (a *app) show(files []string, out *output) error {
	a.source.Revised = false // the versions are part of what is described
	s, locations, err := a.open(files)
	if err != nil {
		return err
	}
	snapshot := s.Snapshot()
	showsAll := locations == nil
	if showsAll {
		locations = snapshot.All()
	}

	result, err := describeData(a.ctx, snapshot, locations)
	if err != nil {
		return err
	}
	if out.format == "json" {
		return writeJSON(a, out.path, result)
	}

	text := a.newSheet(out.path)
	for _, line := range result.Notes {
		text.say(figure.Plain, line)
	}
	text.gap()

	room := a.roomFor(out.path)
	table, leftOut := narrowed(locationTable(snapshot, locations), room, "population", "first", "deaths")
	text.table(table)
	text.sayLeftOut(leftOut)

	if len(result.Oddities) > 0 {
		listOddities(text, result.Oddities, showsAll, room)
	} else if len(result.Doubts) == 0 && areWhole(snapshot, locations) {
		text.title("Nothing odd was found in the reports.")
	}
	return a.writeSheet(out.path, text)
}

// areWhole tells whether locations report without a gap up to the end of the data.
func areWhole(snapshot *data.Snapshot, locations []*data.Location) bool {
	_, last := snapshot.Span()
	endsEarly := func(l *data.Location) bool { return last-lastReport(l) >= earlyEndDays }
	return study.CountGaps(locations...) == study.GapCounts{} && !slices.ContainsFunc(locations, endsEarly)
}

func describeData(ctx context.Context, snapshot *data.Snapshot, locations []*data.Location) (dataJSON, error) {
	result := dataJSON{
		Name:      snapshot.Name,
		Simulated: snapshot.Simulated,
		Notes:     study.Describe(snapshot),
		Oddities:  []data.Oddity{}, // not nil, which JSON would show as null
		Unit:      snapshot.Unit().String(),
		Versions:  study.CountVersions(snapshot),
		Gaps:      study.CountAllGaps(snapshot),
		Doubts:    snapshot.Doubts,
	}

	_, last := snapshot.Span()
	oddities := make([][]data.Oddity, len(locations))
	err := parallel.For(ctx, len(locations), nil, func(i int) { oddities[i] = snapshot.Oddities(locations[i], last) })

	for i, l := range locations {
		result.Locations = append(result.Locations, describeLocation(l))
		result.Oddities = append(result.Oddities, oddities[i]...)
	}
	return result, err
}

func describeLocation(l *data.Location) locationJSON {
	last := lastReport(l)
	return locationJSON{
		Location:   l.Code,
		Name:       l.Title(),
		First:      l.Series(l.Lead(last)).First(),
		Last:       last,
		Cases:      measuredIf(l.Cases.Len() > 0, l.Cases.Latest(last)),
		Deaths:     measuredIf(l.Deaths.Len() > 0, l.Deaths.Latest(last)),
		Population: measuredIf(l.Population > 0, l.Population),
		Gaps:       study.CountGaps(l),
	}
}

// measuredIf returns the value if it is known, and otherwise an absent one.
func measuredIf(isKnown bool, value float64) measured {
	if !isKnown {
		return measured(math.NaN())
	}
	return measured(value)
}

func locationTable(snapshot *data.Snapshot, locations []*data.Location) *figure.Table {
	isRate := snapshot.Unit().IsRate()
	hasGaps := study.CountGaps(locations...) != study.GapCounts{}

	table := &figure.Table{Header: []string{"location", "first", "last"}}
	if isRate {
		table.Header = append(table.Header, "last "+snapshot.Unit().String())
	} else {
		table.Header = append(table.Header, snapshot.Label(data.Cases), "deaths", "population")
	}
	if hasGaps {
		table.Left = []int{len(table.Header)}
		table.Header = append(table.Header, "gaps")
	}

	for _, l := range locations {
		d := describeLocation(l)
		row := []string{codeAndTitle(l), dateOrDash(d.First), dateOrDash(d.Last)}
		if isRate {
			row = append(row, figure.Rate(float64(d.Cases)))
		} else {
			row = append(row, d.Cases.count(), d.Deaths.count(), d.Population.count())
		}
		table.Add(append(row, d.Gaps.String())...) // a table shows no cells beyond its header
	}
	return table
}

// dateOrDash spells a date, which a place with nothing but gaps lacks.
func dateOrDash(date data.Date) string {
	if date == 0 {
		return "–"
	}
	return date.String()
}

// codeAndTitle returns a location's title, after its code where that adds something, as in "AZ Arizona".
func codeAndTitle(l *data.Location) string {
	const postalCodeLength = 2

	hasOwnCode := l.Code != l.Name || len(l.Code) == postalCodeLength
	if hasOwnCode && !strings.HasPrefix(l.Title(), l.Code) {
		return l.Code + " " + l.Title()
	}
	return l.Title()
}

// listOddities lists them all, or if they may be cut and are many, the latest few of each kind.
func listOddities(text *sheet, oddities []data.Oddity, mayCut bool, room int) {
	byKind := map[string][]data.Oddity{}
	for _, oddity := range oddities {
		byKind[oddity.Kind] = append(byKind[oddity.Kind], oddity)
	}

	isCut := mayCut && len(oddities) > manyOddities
	table := &figure.Table{Header: []string{"kind", "location", "date", "what"}, Left: []int{1, 2, 3}}
	for _, kind := range slices.Sorted(maps.Keys(byKind)) {
		latestFirst := byKind[kind]
		slices.SortStableFunc(latestFirst, func(a, b data.Oddity) int { return int(b.Date - a.Date) })

		for i, oddity := range latestFirst {
			if isCut && i == odditiesPerKind {
				rest := fmt.Sprintf("and %d earlier; --location lists a place's in full", len(latestFirst)-i)
				table.Add(kind, "", "", rest)
				break
			}
			table.Add(kind, oddity.Location, oddity.Date.String(), oddity.Text)
		}
	}

	text.title(fmt.Sprintf("Odd in the reports: %d", len(oddities)))
	text.table(wrappedTo(table, room, tightWrap))
}
