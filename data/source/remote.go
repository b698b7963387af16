package source

import (
	"fmt"
	"slices"
	"strings"
)

// Remote is a public source that [Cache.Fetch] can download.
type Remote struct {
	Name   string
	About  string
	Credit string // with the licence

	base  string
	files []string
	// digest, where the content is fixed, is the SHA-256 of what sha256sum prints for the files in order of name.
	digest string
}

const github = "https://raw.githubusercontent.com/"

// Remotes returns the sources that can be downloaded.
func Remotes() []Remote {
	return []Remote{
		{
			Name: "paper", About: "the paper's own snapshot: US states to 2020-11-15", Credit: ctpCredit,
			base:  github + "hbiegel/EpiCovDA-code/d077cf925b3bc89a397af620c6ef6678a5b0fe42/Matlab_manuscript_code/state_hosp_data_2020-11-16/",
			files: paperFiles(), digest: "ea18787401048c7cfdc6cb42fcc786dbcb6d3ab994359173eae7b5ba57c96ad1",
		},
		{
			Name: "ctp", About: "COVID-19 in US states, to 2021-03-07", Credit: ctpCredit,
			base: "https://covidtracking.com/data/download/", files: []string{"all-states-history.csv"},
		},
		{
			Name: "nyt", About: "COVID-19 in US states, to 2023-03-23", Credit: nytCredit,
			base: github + "nytimes/covid-19-data/master/", files: []string{"us-states.csv"},
		},
		{
			Name: "jhu", About: "COVID-19 in US states, summed from counties", Credit: jhuCredit,
			base:  github + "CSSEGISandData/COVID-19/master/csse_covid_19_data/csse_covid_19_time_series/",
			files: []string{"time_series_covid19_confirmed_US.csv", "time_series_covid19_deaths_US.csv"},
		},
		{
			Name: "flusight", About: "weekly influenza hospital admissions in US states", Credit: fluSightCredit,
			base: github + "cdcepi/FluSight-forecast-hub/main/target-data/", files: []string{"target-hospital-admissions.csv"},
		},
	}
}

func paperFiles() (files []string) {
	for code := range strings.FieldsSeq(`AK AL AR AZ CA CO CT DC DE FL GA HI IA ID IL IN KS KY LA MA MD ME MI MN MO MS MT
		NC ND NE NH NJ NM NV NY OH OK OR PA PR RI SC SD TN TX US UT VA VT WA WI WV WY`) {
		files = append(files, "state_"+code+".csv", "state_pop"+code+".csv")
	}
	slices.Sort(files)
	return files
}

// FindRemote returns the source with that name.
func FindRemote(name string) (Remote, error) {
	var names []string
	for _, remote := range Remotes() {
		if strings.EqualFold(remote.Name, name) {
			return remote, nil
		}
		names = append(names, remote.Name)
	}
	return Remote{}, fmt.Errorf("there is no source %q; use %s", name, strings.Join(names, ", "))
}
