package roles

import (
	"slices"

	"epicovda/data/internal/table"
	"epicovda/data/source/internal/words"
	"epicovda/internal/safe"
)

// Publisher settles for a known source what the reader would otherwise guess.
type Publisher struct {
	Name   string
	Credit string
	Form   words.Form

	IsPaper  bool // the layout of the paper's authors
	IsExport bool // what `data export` writes
	IsUS     bool // its places are in the United States

	columns []string // by which it is recognised
	cases   string   // the column to take
	label   string   // what that column counts
	weeks   string   // how it numbers them
}

// JohnsHopkins is the credit of a source whose populations need a correction.
const JohnsHopkins = "JHU CSSE COVID-19 Data, CC BY 4.0"

// publishers are tried in order.
var publishers = []Publisher{
	{
		Name:     "epicovda's clean data",
		Form:     words.Cumulative,
		IsExport: true,
		columns:  []string{"location", "name", "date", "cases", "deaths", "population"},
	},
	{
		Name:    "the COVID Tracking Project",
		Credit:  "The COVID Tracking Project at The Atlantic, CC BY 4.0",
		IsUS:    true,
		columns: []string{"state", "positive", "death", "positiveIncrease"},
		cases:   "positive",
	},
	{
		Name:    "the paper's layout",
		Form:    words.Cumulative,
		IsPaper: true,
		IsUS:    true,
		columns: []string{"date", "positive", "death", "positiveIncrease"},
		cases:   "positive",
	},
	{
		Name:    "the New York Times",
		Credit:  "The New York Times; non-commercial use, with credit",
		IsUS:    true,
		columns: []string{"date", "state", "fips", "cases", "deaths"},
	},
	{
		Name:    "Johns Hopkins (US)",
		Credit:  JohnsHopkins,
		Form:    words.Cumulative,
		IsUS:    true,
		columns: []string{"Admin2", "Province_State", "Combined_Key"},
	},
	{
		Name:    "Johns Hopkins (global)",
		Credit:  JohnsHopkins,
		Form:    words.Cumulative,
		columns: []string{"Province/State", "Country/Region", "Lat"},
	},
	{
		Name:    "Our World in Data",
		Credit:  "Our World in Data, CC BY 4.0",
		columns: []string{"location", "total_cases", "total_deaths", "new_cases"},
	},
	{
		Name:    "the WHO",
		Credit:  "World Health Organization",
		columns: []string{"Date_reported", "WHO_region", "Cumulative_cases"},
	},
	{
		Name:    "the ECDC",
		Credit:  "European Centre for Disease Prevention and Control",
		Form:    words.Incident,
		columns: []string{"dateRep", "countriesAndTerritories", "cases"},
	},
	{
		Name:    "FluSight",
		Credit:  "CDC FluSight forecast hub, MIT licence",
		Form:    words.Incident,
		IsUS:    true,
		columns: []string{"location_name", "value", "weekly_rate"},
		label:   "hospital admissions",
	},
	{
		Name:    "FluSight",
		Credit:  "CDC FluSight forecast hub, MIT licence",
		IsUS:    true,
		columns: []string{"as_of", "target", "location_name", "observation", "weekly_rate"},
	},
	{
		Name:    "CDC's ILINet",
		Credit:  "CDC FluView, public domain",
		Form:    words.Incident,
		IsUS:    true,
		columns: []string{"REGION TYPE", "YEAR", "WEEK", "ILITOTAL"},
		cases:   "ILITOTAL",
		label:   "ILI visits",
		weeks:   "mmwr",
	},
	{
		Name:    "Delphi's COVIDcast",
		columns: []string{"geo_value", "signal", "time_type", "time_value"},
		weeks:   "mmwr",
	},
	{
		Name:    "Delphi's FluView",
		Credit:  "CDC FluView, through Delphi's Epidata",
		Form:    words.Incident,
		IsUS:    true,
		columns: []string{"region", "epiweek", "num_ili", "wili"},
		cases:   "num_ili",
		label:   "ILI visits",
		weeks:   "mmwr",
	},
	{
		Name:    "the WHO's FluNet",
		Credit:  "World Health Organization",
		Form:    words.Incident,
		columns: []string{"INF_A", "INF_B", "INF_ALL"},
		cases:   "INF_ALL",
		label:   "influenza detections",
	},
	nhsn("weekendingdate", "jurisdiction"),
	nhsn("Week Ending Date", "Geographic aggregation"),
	{
		Name:    "a forecast hub's truth file",
		columns: []string{"date", "location", "location_name", "value"},
	},
}

// nhsn describes the hospital reports, whose headers differ between the download and the API.
func nhsn(columns ...string) Publisher {
	return Publisher{
		Name:    "CDC's NHSN",
		Credit:  "CDC National Healthcare Safety Network, public domain",
		Form:    words.Incident,
		IsUS:    true,
		columns: columns,
	}
}

func recognise(t *table.Table) Publisher {
	header := map[string]bool{}
	for _, name := range t.Header {
		header[safe.Fold(name)] = true
	}

	for _, p := range publishers {
		lacks := func(name string) bool { return !header[safe.Fold(name)] }
		if !slices.ContainsFunc(p.columns, lacks) {
			return p
		}
	}

	return Publisher{}
}
