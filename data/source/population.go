package source

import (
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/assemble"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/roles"
)

var paperPopulation = regexp.MustCompile(`^state_pop([A-Za-z]{2})$`)

// stateOfPopulationFile returns XX for the paper's state_popXX.csv.
func stateOfPopulationFile(path string) (code string, found bool) {
	match := paperPopulation.FindStringSubmatch(roles.Stem(path))
	if match == nil {
		return "", false
	}

	return strings.ToUpper(match[1]), true
}

// readLonePopulation reads one number under a header.
func readLonePopulation(t *table.Table, code string) (*observe.File, error) {
	numbers, err := t.Numbers("", 0)
	if err != nil {
		return nil, err
	}

	people := 0.0
	if t.Len() == 1 {
		people, err = numbers.At(0, 0)
		if err != nil {
			return nil, err
		}
	}
	if !(people >= 1) {
		return nil, t.At(table.HeaderRow, fmt.Errorf("this header needs one line under it, with the population of %s", code))
	}

	file := &observe.File{Strands: []observe.Strand{{Place: code, Population: people}}}
	file.Path = t.Name
	file.Publisher.IsUS = true
	file.Remarks.Note("a population")

	return file, nil
}

// setPopulations fills in those of US states, then applies --population.
func setPopulations(result *assemble.Result, title string, options Options) error {
	fillInStates(result)

	lookup := &data.Snapshot{Name: title, Locations: result.Locations}
	for _, given := range options.Population {
		info, err := os.Stat(given)

		switch {
		case slices.Contains(result.PopulationColumns, given):
			continue
		case err == nil && !info.IsDir():
			err = applyPopulationFile(lookup, given, options)
		default:
			err = applyPopulation(result, lookup, given)
		}
		if err != nil {
			return fmt.Errorf("--population %s: %w", given, err)
		}
	}

	return nil
}

func fillInStates(result *assemble.Result) {
	const tolerance = 0.25 // Johns Hopkins counts New York City twice

	isState := func(l data.Location) bool {
		_, found := l.USState()

		return found && l.Code != "US"
	}
	if len(result.Locations) > 1 && !slices.ContainsFunc(result.Locations, isState) {
		return // among countries, none has a population built in
	}

	for i := range result.Locations {
		l := &result.Locations[i]
		state, _ := l.USState()
		if state.Population == 0 {
			continue
		}

		if result.Credit == roles.JohnsHopkins && l.Population > 0 && math.Abs(l.Population/state.Population-1) > tolerance {
			result.Remarks.Note("the rows of %s add up to %.0f people; the census figure, %.0f, is used",
				l.Name, l.Population, state.Population)
			l.Population = 0
		}
		if l.Population == 0 {
			l.Population = state.Population
		}
	}
}

func applyPopulationFile(lookup *data.Snapshot, path string, options Options) error {
	read := readFile(path, option.Options{Encoding: options.Encoding, Decimal: options.Decimal}, false)
	if read.err != nil {
		return read.err
	}

	sheets := []*assemble.Sheet{read.sheet}
	if read.sheet == nil {
		var err error
		sheets, err = assemble.Sheets([]*observe.File{read.file}, option.Options{Places: option.Other})
		if err != nil {
			return err
		}
	}

	matches := 0
	for _, place := range sheets[0].Places {
		if l := lookup.Lookup(place.Code); l != nil && place.Population > 0 {
			l.Population = place.Population
			matches++
		}
	}
	if matches == 0 {
		return fmt.Errorf("it gives the population of no place in %s; name the places as the data does", lookup.Name)
	}

	return nil
}

// applyPopulation applies NUMBER to every location, or LOCATION=NUMBER to one.
func applyPopulation(result *assemble.Result, lookup *data.Snapshot, given string) error {
	const mostPeople = 1e13

	cut := strings.LastIndex(given, "=")
	people, err := strconv.ParseFloat(strings.ReplaceAll(given[cut+1:], ",", ""), 64)
	if err != nil || !(people >= 1 && people < mostPeople) {
		return errors.New("give a number of people, LOCATION=NUMBER, a column or a file")
	}

	if cut >= 0 {
		l, err := lookup.Find(given[:cut])
		if err == nil {
			l.Population = people
		}

		return err
	}

	for i := range result.Locations {
		result.Locations[i].Population = people
	}
	if len(result.Locations) > 1 {
		result.Remarks.Note("every location is given %.0f people (--population LOCATION=NUMBER sets one)", people)
	}

	return nil
}
