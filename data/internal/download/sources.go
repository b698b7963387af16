// Package download fetches the files of public sources and keeps them in a
// cache. It does not read them.
package download

import (
	"cmp"
	"net/url"
	"path"
	"slices"
	"strings"
)

// Source is a set of files that a publisher offers.
type Source struct {
	Name   string
	About  string
	Credit string // with the licence, where it is known
	Target string // the value in the column "target" to read, where the files hold several

	base  string // the URL of the files' folder
	files []string

	// digest, where the content is fixed, is the SHA-256 of what sha256sum prints for the files in order of name.
	digest string
}

const (
	github = "https://raw.githubusercontent.com/"

	ctpCredit      = "The COVID Tracking Project at The Atlantic, CC BY 4.0"
	fluSightCredit = "CDC FluSight forecast hub, MIT licence"
	fluSightFolder = github + "cdcepi/FluSight-forecast-hub/main/target-data/"
)

// Sources returns all that can be downloaded.
func Sources() []Source {
	return []Source{
		{
			Name:   "paper",
			About:  "the paper's own snapshot: US states to 2020-11-15",
			Credit: ctpCredit,
			base: github + "hbiegel/EpiCovDA-code/d077cf925b3bc89a397af620c6ef6678a5b0fe42/" +
				"Matlab_manuscript_code/state_hosp_data_2020-11-16/",
			files:  paperFiles(),
			digest: "ea18787401048c7cfdc6cb42fcc786dbcb6d3ab994359173eae7b5ba57c96ad1",
		},
		{
			Name:   "ctp",
			About:  "COVID-19 in US states, to 2021-03-07",
			Credit: ctpCredit,
			base:   "https://covidtracking.com/data/download/",
			files:  []string{"all-states-history.csv"},
		},
		{
			Name:   "nyt",
			About:  "COVID-19 in US states, to 2023-03-23",
			Credit: "The New York Times; non-commercial use, with credit",
			base:   github + "nytimes/covid-19-data/master/",
			files:  []string{"us-states.csv"},
		},
		{
			Name:   "jhu",
			About:  "COVID-19 in US states, summed from counties",
			Credit: "JHU CSSE COVID-19 Data, CC BY 4.0",
			base:   github + "CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series/",
			files:  []string{"time_series_covid19_confirmed_US.csv", "time_series_covid19_deaths_US.csv"},
		},
		{
			Name:   "flusight",
			About:  "weekly influenza hospital admissions in US states",
			Credit: fluSightCredit,
			base:   fluSightFolder,
			files:  []string{"target-hospital-admissions.csv"},
		},
		{
			Name:   "flusight-versions",
			About:  "weekly influenza admissions in US states, every version",
			Credit: fluSightCredit,
			Target: "wk inc flu hosp",
			base:   fluSightFolder,
			files:  []string{"time-series.csv"},
		},
		{
			Name:   "covid-hub",
			About:  "weekly COVID-19 admissions in US states, every version",
			Credit: "CDC COVID-19 Forecast Hub, Apache 2.0 licence",
			Target: "wk inc covid hosp",
			base:   github + "CDCgov/covid19-forecast-hub/main/target-data/",
			files:  []string{"time-series.parquet"},
		},
		{
			Name:   "rsv-hub",
			About:  "weekly RSV admissions in US states, every version",
			Credit: "CDC RSV Forecast Hub",
			Target: "wk inc rsv hosp",
			base:   github + "CDCgov/rsv-forecast-hub/main/target-data/",
			files:  []string{"time-series.parquet"},
		},
	}
}

func paperFiles() []string {
	const codes = `AK AL AR AZ CA CO CT DC DE FL GA HI IA ID IL IN KS KY LA MA MD ME MI MN MO MS MT
		NC ND NE NH NJ NM NV NY OH OK OR PA PR RI SC SD TN TX US UT VA VT WA WI WV WY`

	var files []string
	for code := range strings.FieldsSeq(codes) {
		files = append(files, "state_"+code+".csv", "state_pop"+code+".csv")
	}

	slices.Sort(files)
	return files
}

// address returns the URL of one of the files, at the mirror if there is one.
func (s Source) address(file, mirror string) string {
	if len(s.files) == 1 && namesATable(mirror) {
		return mirror
	}
	return strings.TrimSuffix(cmp.Or(mirror, s.base), "/") + "/" + file
}

// namesATable tells the URL of a file, such as a.csv.gz, from that of a folder.
func namesATable(address string) bool {
	parsed, err := url.Parse(address)
	if err != nil {
		return false
	}

	name := path.Base(parsed.Path)
	return strings.Contains(name, ".csv") || strings.Contains(name, ".parquet")
}
