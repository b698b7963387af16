package source

import (
	"slices"

	"epicovda/data/internal/table"
)

// publisher configures the general reader for a source that it recognises by its columns.
type publisher struct {
	name    string
	columns []string
	credit  string
	counts  string
	cases   string
	label   string
	papers  bool // the layout of the paper's authors
}

const (
	ctpCredit      = "The COVID Tracking Project at The Atlantic, CC BY 4.0"
	jhuCredit      = "JHU CSSE COVID-19 Data, CC BY 4.0"
	nytCredit      = "The New York Times; non-commercial use, with credit"
	fluSightCredit = "CDC FluSight forecast hub, MIT licence"
	cleanName      = "epicovda's clean data"
)

var publishers = []publisher{
	{name: cleanName, columns: cleanColumns, counts: "cumulative"},
	{name: "the COVID Tracking Project", columns: []string{"state", "positive", "death", "positiveIncrease"}, credit: ctpCredit, cases: "positive"},
	{name: "the paper's layout", columns: []string{"date", "positive", "death", "positiveIncrease"}, counts: "cumulative", cases: "positive", papers: true},
	{name: "the New York Times", columns: []string{"date", "state", "fips", "cases", "deaths"}, credit: nytCredit},
	{name: "Johns Hopkins (US)", columns: []string{"Admin2", "Province_State", "Combined_Key"}, credit: jhuCredit, counts: "cumulative"},
	{name: "Johns Hopkins (global)", columns: []string{"Province/State", "Country/Region", "Lat"}, credit: jhuCredit, counts: "cumulative"},
	{name: "Our World in Data", columns: []string{"location", "total_cases", "total_deaths", "new_cases"}, credit: "Our World in Data, CC BY 4.0"},
	{name: "the WHO", columns: []string{"Date_reported", "WHO_region", "Cumulative_cases"}, credit: "World Health Organization"},
	{name: "the ECDC", columns: []string{"dateRep", "countriesAndTerritories", "cases"}, credit: "European Centre for Disease Prevention and Control", counts: "incident"},
	{name: "FluSight", columns: []string{"location_name", "value", "weekly_rate"}, credit: fluSightCredit, counts: "incident", label: "hospital admissions"},
	{name: "a forecast hub's truth file", columns: []string{"date", "location", "location_name", "value"}},
}

func recognise(t *table.Table) publisher {
	for _, p := range publishers {
		if !slices.ContainsFunc(p.columns, func(name string) bool { return t.Column(name) < 0 }) {
			return p
		}
	}
	return publisher{}
}
