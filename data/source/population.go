package source

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
)

// readLonePopulation reads the paper's state_popXX.csv: one number under a header.
func readLonePopulation(t *table.Table, code string) (sheet, error) {
	numbers, err := t.Numbers("", 0)
	if err != nil {
		return sheet{}, err
	}
	people := 0.0
	if t.Len() == 1 {
		if people, err = numbers.At(0, 0); err != nil {
			return sheet{}, err
		}
	}
	if !(people >= 1) {
		return sheet{}, t.At(table.HeaderRow, fmt.Errorf("this header needs one line under it, with the population of %s", code))
	}
	return sheet{path: t.Name, locations: []data.Location{{Code: code, Name: code, Population: people}}, notes: []string{"a population"}}, nil
}

// setPopulations fills in those of US states, then applies --population.
func (s *sheet) setPopulations(options Options) error {
	states := 0
	for _, l := range s.locations {
		if state, ok := data.FindState(l.Code); ok && state.Code == l.Code {
			states++
		}
	}
	for i := range s.locations {
		l := &s.locations[i]
		state, ok := data.FindState(l.Code)
		if !ok || state.Code != l.Code || state.Population == 0 || 3*states <= 2*(len(s.locations)-1) {
			continue
		}
		// Johns Hopkins counts New York City twice.
		if s.credit == jhuCredit && math.Abs(l.Population/state.Population-1) > 0.25 && l.Population > 0 {
			s.notes = append(s.notes, fmt.Sprintf("odd: the rows of %s add up to %.0f people; the census figure, %.0f, is used", l.Name, l.Population, state.Population))
			l.Population = 0
		}
		if l.Population == 0 {
			l.Population = state.Population
		}
	}
	for _, given := range options.Population {
		if err := s.applyPopulation(given, options); err != nil {
			return fmt.Errorf("--population %s: %w", given, err)
		}
	}
	return nil
}

func (s *sheet) applyPopulation(given string, options Options) error {
	lookup := &data.Snapshot{Name: stem(s.path), Locations: s.locations}
	if slices.Contains(s.populationColumns, given) {
		return nil
	}
	if info, err := os.Stat(given); err == nil && !info.IsDir() {
		file, err := readFile(given, Options{Encoding: options.Encoding, Decimal: options.Decimal}, false)
		for _, l := range file.locations {
			if known, err := lookup.Find(l.Code); err == nil && l.Population > 0 {
				known.Population = l.Population
			}
		}
		return err
	}
	cut := strings.LastIndex(given, "=")
	people, err := strconv.ParseFloat(strings.ReplaceAll(given[cut+1:], ",", ""), 64)
	if err != nil || !(people >= 1 && people < 1e13) {
		return fmt.Errorf("give a number of people, LOCATION=NUMBER, a column or a file")
	}
	if cut >= 0 {
		l, err := lookup.Find(given[:cut])
		if err == nil {
			l.Population = people
		}
		return err
	}
	for i := range s.locations {
		s.locations[i].Population = people
	}
	if len(s.locations) > 1 {
		s.notes = append(s.notes, fmt.Sprintf("every location is given %.0f people (--population LOCATION=NUMBER sets one)", people))
	}
	return nil
}
