package data

import (
	"strconv"
	"strings"
	"sync"

	"golang.org/x/text/width"

	"epicovda/internal/safe"
)

// State is a US state, a territory, or the nation.
type State struct {
	Code       string // two letters
	FIPS       string // two digits, or "US"
	Name       string
	Population float64 // about 2019; 0 when unknown
}

// FindState looks a state up by its code, name or FIPS number, in any letter case.
func FindState(query string) (State, bool) {
	// A spreadsheet may have saved the FIPS number 04 as 4 or as 4.0.
	if number, err := strconv.Atoi(strings.TrimSuffix(query, ".0")); err == nil {
		query = strconv.Itoa(number)
	}

	state, ok := statesByKey()[safe.Fold(width.Fold.String(query))]
	return state, ok
}

// statesByKey holds each state under its folded code, FIPS number, name and aliases.
var statesByKey = sync.OnceValue(func() map[string]State {
	index := map[string]State{}
	for _, state := range states {
		for _, key := range []string{state.Code, strings.TrimPrefix(state.FIPS, "0"), state.Name} {
			index[safe.Fold(key)] = state
		}
	}

	for alias, code := range stateAliases {
		index[alias] = index[code]
	}
	return index
})

// stateAliases gives the code for other names in use. Both are folded.
var stateAliases = map[string]string{
	"usa":                          "us",
	"united states of america":     "us",
	"washington dc":                "dc",
	"washington d c":               "dc",
	"us virgin islands":            "vi",
	"u s virgin islands":           "vi",
	"united states virgin islands": "vi",
}

// Populations are the US Census Bureau's estimates for July 2019; those of the
// small territories are the ones that the COVID-19 Forecast Hub used.
var states = []State{
	{"US", "US", "United States", 328_239_523},
	{"AL", "01", "Alabama", 4_903_185},
	{"AK", "02", "Alaska", 731_545},
	{"AZ", "04", "Arizona", 7_278_717},
	{"AR", "05", "Arkansas", 3_017_804},
	{"CA", "06", "California", 39_512_223},
	{"CO", "08", "Colorado", 5_758_736},
	{"CT", "09", "Connecticut", 3_565_287},
	{"DE", "10", "Delaware", 973_764},
	{"DC", "11", "District of Columbia", 705_749},
	{"FL", "12", "Florida", 21_477_737},
	{"GA", "13", "Georgia", 10_617_423},
	{"HI", "15", "Hawaii", 1_415_872},
	{"ID", "16", "Idaho", 1_787_065},
	{"IL", "17", "Illinois", 12_671_821},
	{"IN", "18", "Indiana", 6_732_219},
	{"IA", "19", "Iowa", 3_155_070},
	{"KS", "20", "Kansas", 2_913_314},
	{"KY", "21", "Kentucky", 4_467_673},
	{"LA", "22", "Louisiana", 4_648_794},
	{"ME", "23", "Maine", 1_344_212},
	{"MD", "24", "Maryland", 6_045_680},
	{"MA", "25", "Massachusetts", 6_892_503},
	{"MI", "26", "Michigan", 9_986_857},
	{"MN", "27", "Minnesota", 5_639_632},
	{"MS", "28", "Mississippi", 2_976_149},
	{"MO", "29", "Missouri", 6_137_428},
	{"MT", "30", "Montana", 1_068_778},
	{"NE", "31", "Nebraska", 1_934_408},
	{"NV", "32", "Nevada", 3_080_156},
	{"NH", "33", "New Hampshire", 1_359_711},
	{"NJ", "34", "New Jersey", 8_882_190},
	{"NM", "35", "New Mexico", 2_096_829},
	{"NY", "36", "New York", 19_453_561},
	{"NC", "37", "North Carolina", 10_488_084},
	{"ND", "38", "North Dakota", 762_062},
	{"OH", "39", "Ohio", 11_689_100},
	{"OK", "40", "Oklahoma", 3_956_971},
	{"OR", "41", "Oregon", 4_217_737},
	{"PA", "42", "Pennsylvania", 12_801_989},
	{"RI", "44", "Rhode Island", 1_059_361},
	{"SC", "45", "South Carolina", 5_148_714},
	{"SD", "46", "South Dakota", 884_659},
	{"TN", "47", "Tennessee", 6_829_174},
	{"TX", "48", "Texas", 28_995_881},
	{"UT", "49", "Utah", 3_205_958},
	{"VT", "50", "Vermont", 623_989},
	{"VA", "51", "Virginia", 8_535_519},
	{"WA", "53", "Washington", 7_614_893},
	{"WV", "54", "West Virginia", 1_792_147},
	{"WI", "55", "Wisconsin", 5_822_434},
	{"WY", "56", "Wyoming", 578_759},
	{"AS", "60", "American Samoa", 55_641},
	{"GU", "66", "Guam", 164_229},
	{"MP", "69", "Northern Mariana Islands", 55_144},
	{"PR", "72", "Puerto Rico", 3_193_694},
	{"UM", "74", "U.S. Minor Outlying Islands", 0},
	{"VI", "78", "Virgin Islands", 107_268},
}
