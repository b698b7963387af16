package cli

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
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
	Name      string         `json:"name"`
	Simulated bool           `json:"simulated"`
	Notes     []string       `json:"notes"`
	Locations []locationJSON `json:"locations"`
	Oddities  []data.Oddity  `json:"oddities"`
}

type locationJSON struct {
	Location   string    `json:"location"`
	Name       string    `json:"name"`
	First      data.Date `json:"first"`
	Last       data.Date `json:"last"`
	Cases      measured  `json:"cases"`
	Deaths     measured  `json:"deaths"`
	Population measured  `json:"population"`
}

func describeLocation(l *data.Location) locationJSON {
	last := lastReport([]*data.Location{l})
	known := func(value float64, is bool) measured {
		if !is {
			return measured(math.NaN())
		}
		return measured(value)
	}
	return locationJSON{
		l.Code, l.Title(), l.Series(l.Lead(last)).First(), last,
		known(l.Cases.Latest(last), l.Cases.Len() > 0), known(l.Deaths.Latest(last), l.Deaths.Len() > 0), known(l.Population, l.Population > 0),
	}
}

func (a *app) show(files []string, out *output) error {
	s, locations, err := a.open(files)
	if err != nil {
		return err
	}
	snapshot, all := s.Snapshot(), locations == nil
	if all {
		locations = snapshot.All()
	}
	_, last := snapshot.Span()
	result := dataJSON{Name: snapshot.Name, Simulated: snapshot.Simulated, Notes: study.Describe(snapshot), Oddities: []data.Oddity{}}
	table := &figure.Table{Header: []string{"location", "first", "last", snapshot.Label(data.Cases), "deaths", "population"}}
	for _, l := range locations {
		d, name := describeLocation(l), l.Title()
		if !strings.HasPrefix(name, l.Code) && (l.Code != l.Name || len(l.Code) == 2) {
			name = l.Code + " " + name
		}
		result.Locations, result.Oddities = append(result.Locations, d), append(result.Oddities, snapshot.Oddities(l, last)...)
		table.Add(name, d.First.String(), d.Last.String(), figure.Count(float64(d.Cases)), figure.Count(float64(d.Deaths)), figure.Count(float64(d.Population)))
	}
	if out.format == "json" {
		return writeJSON(a, out.path, result)
	}
	text := a.newSheet(out.path)
	for _, line := range result.Notes {
		text.say(figure.Plain, line)
	}
	text.gap()
	text.table(table)
	listOddities(text, result.Oddities, all)
	return a.writeText(out.path, text.String())
}

// listOddities lists them all, or if they may be cut and are many, the latest few of each kind.
func listOddities(text *sheet, oddities []data.Oddity, mayCut bool) {
	const many, few = 40, 5
	if len(oddities) == 0 {
		text.title("Nothing odd was found in the reports.")
		return
	}
	byKind := map[string][]data.Oddity{}
	for _, oddity := range oddities {
		byKind[oddity.Kind] = append(byKind[oddity.Kind], oddity)
	}
	text.title(fmt.Sprintf("Odd in the reports: %d", len(oddities)))
	table := &figure.Table{Header: []string{"kind", "location", "date", "what"}, Left: []int{1, 2, 3}}
	for _, kind := range slices.Sorted(maps.Keys(byKind)) {
		latest := slices.SortedStableFunc(slices.Values(byKind[kind]), func(a, b data.Oddity) int { return int(b.Date - a.Date) })
		for i, oddity := range latest {
			if mayCut && len(oddities) > many && i == few {
				table.Add(kind, "", "", fmt.Sprintf("and %d earlier; --location lists a place's in full", len(latest)-few))
				break
			}
			table.Add(kind, oddity.Location, oddity.Date.String(), oddity.Text)
		}
	}
	text.table(table)
}
