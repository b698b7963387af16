package check

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"go.yaml.in/yaml/v3"

	"epicovda/internal/clone"
	"epicovda/internal/scan"
)

const validationsFile = "validations.yml"

// The optional checks of the hubverse's R package that are made here too.
const (
	populationCheck = "opt_check_tbl_counts_lt_popn"
	horizonCheck    = "opt_check_tbl_horizon_timediff"
)

// validations are the further checks that a hub asks for, by round or "default", by stage, and by name.
type validations map[string]map[string]map[string]validation

type validation struct {
	Function string `yaml:"fn"`

	Arguments struct {
		Start string `yaml:"t0_colname"`
		End   string `yaml:"t1_colname"`

		Targets          yaml.Node `yaml:"targets"`
		PopulationFile   string    `yaml:"popn_file_path"`
		PopulationColumn string    `yaml:"popn_col"`
		LocationColumn   string    `yaml:"location_col"`
	} `yaml:"args"`
}

func readValidations(hub *clone.Hub) (v validations, err error) {
	path := filepath.Join(hub.Path, clone.ConfigFolder, validationsFile)

	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	if err := yaml.Unmarshal(content, &v); err != nil {
		return nil, fmt.Errorf("%s: %w; restore the file with git", path, err)
	}

	return v, nil
}

// of returns a round's checks, in order of name. Its own replace the default ones of the same name.
func (v validations) of(round *clone.Round) (checks []validation) {
	byName := map[string]validation{}
	for _, section := range []string{"default", round.Date.String()} {
		for _, stage := range slices.Sorted(maps.Keys(v[section])) {
			maps.Copy(byName, v[section][stage])
		}
	}

	for _, name := range slices.Sorted(maps.Keys(byName)) {
		checks = append(checks, byName[name])
	}

	return checks
}

// others names the checks that are not made here.
func (v validations) others(round *clone.Round) (names []string) {
	for _, check := range v.of(round) {
		if !slices.Contains([]string{populationCheck, horizonCheck, ""}, check.Function) {
			names = append(names, check.Function)
		}
	}

	return names
}

// tiesEndToHorizon tells whether the hub asks that a row ends as many steps after its round as its horizon says.
func (v validations) tiesEndToHorizon(round *clone.Round, endColumn string) bool {
	return slices.ContainsFunc(v.of(round), func(check validation) bool {
		return check.Function == horizonCheck && check.Arguments.Start == round.Column && check.Arguments.End == endColumn
	})
}

// populationLimit is the rule that some targets' values stay below their place's population.
type populationLimit struct {
	targets        []selection // any of them; nil for all rows
	locationColumn string
	populations    map[string]float64
}

// selection picks rows by the values that each of some columns may have.
type selection map[string][]string

// Population returns what a row's value must stay below, or +Inf. The function gives the row's cell in a column.
type Population func(cell func(column string) string) float64

// Population returns the limit that the hub sets in a round, as far as its files allow it to be checked.
func (c *Checker) Population(round *clone.Round) Population {
	limit, _ := c.populationLimit(round) // a check remarks on the cause

	return limit.of
}

// populationLimit returns nil if the hub sets none.
func (c *Checker) populationLimit(round *clone.Round) (*populationLimit, error) {
	checks := c.validations.of(round)
	i := slices.IndexFunc(checks, func(check validation) bool { return check.Function == populationCheck })
	if i < 0 {
		return nil, nil
	}
	arguments := checks[i].Arguments

	targets, err := selectionsOf(&arguments.Targets)
	if err != nil {
		return nil, err
	}
	name := filepath.FromSlash(cmp.Or(arguments.PopulationFile, "auxiliary-data/locations.csv"))
	if !filepath.IsLocal(name) {
		return nil, fmt.Errorf("%s lies outside the hub", name)
	}

	limit := &populationLimit{targets: targets, locationColumn: cmp.Or(arguments.LocationColumn, clone.LocationColumn)}
	if err := limit.read(filepath.Join(c.Hub.Path, name), cmp.Or(arguments.PopulationColumn, "population")); err != nil {
		return nil, err
	}

	return limit, nil
}

// These match the parts of an R list such as list(target = c('a', 'b')).
var (
	rList  = regexp.MustCompile(`list\(((?:\s*\w+\s*=\s*(?:c\([^)]*\)|'[^']*'|"[^"]*")\s*,?)+)\s*\)`)
	rEntry = regexp.MustCompile(`(\w+)\s*=\s*(c\([^)]*\)|'[^']*'|"[^"]*")`)
	rText  = regexp.MustCompile(`'([^']*)'|"([^"]*)"`)
)

// selectionsOf reads the targets of a check, written in YAML or as lists in R. No R is run.
func selectionsOf(node *yaml.Node) (selections []selection, err error) {
	switch {
	case node.IsZero() || node.Tag == "!!null":
		return nil, nil
	case node.Kind == yaml.MappingNode:
		selections = append(selections, selectionInYAML(node))
	case node.Kind == yaml.SequenceNode:
		for _, item := range node.Content {
			selections = append(selections, selectionInYAML(item))
		}
	default:
		for _, list := range rList.FindAllStringSubmatch(node.Value, -1) {
			selections = append(selections, selectionInR(list[1]))
		}
	}

	if selections == nil || slices.ContainsFunc(selections, func(s selection) bool { return len(s) == 0 }) {
		return nil, fmt.Errorf("the targets on line %d of %s are no plain list", node.Line, validationsFile)
	}

	return selections, nil
}

func selectionInYAML(node *yaml.Node) selection {
	s := selection{}

	for pair := range slices.Chunk(node.Content, 2) {
		column, values := pair[0].Value, pair[len(pair)-1]
		if values.Kind == yaml.ScalarNode {
			s[column] = []string{values.Value}
		}
		for _, v := range values.Content {
			s[column] = append(s[column], v.Value)
		}
	}

	return s
}

func selectionInR(entries string) selection {
	s := selection{}

	for _, entry := range rEntry.FindAllStringSubmatch(entries, -1) {
		for _, text := range rText.FindAllStringSubmatch(entry[2], -1) {
			s[entry[1]] = append(s[entry[1]], text[1]+text[2])
		}
	}

	return s
}

func (s selection) has(cell func(column string) string) bool {
	for column, values := range s {
		if !slices.Contains(values, cell(column)) {
			return false
		}
	}

	return true
}

func (p *populationLimit) read(path, column string) error {
	if _, err := os.Stat(path); err != nil {
		return fmt.Errorf("the clone lacks %s", path)
	}
	rows, err := scan.Open(path)
	if err != nil {
		return err
	}
	defer rows.Close()

	place, size := slices.Index(rows.Header, p.locationColumn), slices.Index(rows.Header, column)
	if place < 0 || size < 0 {
		return fmt.Errorf("%s lacks the column %s or %s", path, p.locationColumn, column)
	}

	p.populations = map[string]float64{}
	for rows.Next() {
		cells := rows.Cells()
		if len(cells) != len(rows.Header) {
			continue
		}
		if population, isNumber := parseNumber(string(cells[size])); isNumber {
			p.populations[string(cells[place])] = population
		}
	}

	return rows.Err()
}

// of is a [Population]. A nil limit allows anything.
func (p *populationLimit) of(cell func(column string) string) float64 {
	if p == nil {
		return math.Inf(1)
	}

	population, isKnown := p.populations[cell(p.locationColumn)]
	applies := p.targets == nil || slices.ContainsFunc(p.targets, func(s selection) bool { return s.has(cell) })
	if !isKnown || !applies {
		return math.Inf(1)
	}

	return population
}
