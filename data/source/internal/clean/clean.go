// Package clean writes the CSV of `data export`, and reads what its longer header adds: rates, gaps and versions.
// A file with the short header is an ordinary table of running totals.
package clean

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
)

// The header is the first six columns, or all of them where the data needs any of the rest.
var header = []string{
	"location", "name", "date", "cases", "deaths", "population",
	"rate", "unit", "cases_gap", "deaths_gap", "cases_versions", "deaths_versions", "us_state",
}

// The columns. That of a measure's deaths follows that of its cases.
const (
	locationColumn = iota
	nameColumn
	dateColumn
	totalColumn
	_
	populationColumn
	rateColumn
	unitColumn
	gapColumn
	_
	versionsColumn
	_
	stateColumn

	shortHeader = rateColumn
)

const (
	notAState  = "no"     // in us_state, where the code only looks like a state's
	totalsMark = "totals" // before versions that are running totals
)

// Recognises tells whether a table has the longer header.
func Recognises(t *table.Table) bool {
	return !slices.ContainsFunc(header, func(name string) bool { return !slices.Contains(t.Header, name) })
}

func formatNumber(value float64) string {
	text := strconv.FormatFloat(value, 'f', -1, 64)

	if _, decimals, _ := strings.Cut(text, "."); len(decimals) == len("234") {
		text += "0" // 1.234 could be read as thousands
	}

	return text
}

func parseNumber(text string) (float64, error) {
	const largest = 1e20

	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(math.Abs(value) < largest) {
		return 0, fmt.Errorf("%.40q is not a number", text)
	}

	return value, nil
}

// formatGap returns "unreported", "hidden:2.5" or "partial:700". The number is the stand-in.
func formatGap(reason data.Reason, standIn float64) string {
	if reason == data.Unreported {
		return reason.String()
	}

	return reason.String() + ":" + formatNumber(standIn)
}

func parseGap(text string) (reason data.Reason, standIn float64, err error) {
	name, number, _ := strings.Cut(text, ":")

	for _, reason := range []data.Reason{data.Hidden, data.Partial} {
		if name == reason.String() {
			standIn, err = parseNumber(number)

			return reason, standIn, err
		}
	}
	if text != data.Unreported.String() {
		return 0, 0, fmt.Errorf("%.40q is not unreported, hidden:NUMBER or partial:NUMBER", text)
	}

	return data.Unreported, 0, nil
}

// formatVersion returns the day of publication and what it said, as in
// "2025-01-04=12", "2025-01-04=hidden:2.5" or, for a partial sum, "2025-01-04=12+partial:700".
func formatVersion(o data.Observation) string {
	var parts []string
	if o.HasValue() {
		parts = append(parts, formatNumber(o.Value))
	}
	if o.Reason != 0 {
		parts = append(parts, formatGap(o.Reason, o.StandIn))
	}

	day := ""
	if o.Published != 0 {
		day = o.Published.String()
	}

	return day + "=" + strings.Join(parts, "+")
}

func parseVersion(text string) (o data.Observation, err error) {
	day, said, found := strings.Cut(text, "=")
	if !found || said == "" {
		return o, fmt.Errorf("%.40q is not DATE=VALUE", text)
	}
	if day != "" {
		o.Published, err = data.ParseDate(day)
		if err != nil {
			return o, err
		}
	}

	value, gap, _ := strings.Cut(said, "+")
	if said[0] > '9' {
		value, gap = "", said
	}
	if gap != "" {
		o.Reason, o.StandIn, err = parseGap(gap)
	}
	if err == nil && o.HasValue() {
		o.Value, err = parseNumber(value)
	}

	return o, err
}
