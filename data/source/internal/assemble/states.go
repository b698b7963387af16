package assemble

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
	"epicovda/data/source/internal/words"
)

// alsoCountries are the codes and names of US states that stand for a country too.
var alsoCountries = strings.Fields("AL AR AZ CA CO DE GA ID IL IN KY LA MA MD ME MN MO MS MT NC NE PA SC SD TN VA " +
	"AS GU MP PR UM VI GEORGIA")

// associated are the codes of the countries that report to the US beside its states.
var associated = []string{"FM", "MH", "PW"}

// namePlaces makes a place of each strand, and gives US states their codes if the whole set says that they are such.
func (s *Sheet) namePlaces(flag string) error {
	for _, strand := range s.Strands {
		s.Places = append(s.Places, Place{
			Code:       strand.Place,
			Name:       cmp.Or(strand.Title, strand.Place),
			Population: strand.Population,
			Values:     strand.Values,
		})
	}
	s.Strands = nil

	areStates, err := s.areStates(flag)
	if err != nil {
		return err
	}

	for i := range s.Places {
		p := &s.Places[i]
		state, found := data.FindState(p.Code)

		switch {
		case !found:
		case !areStates:
			p.NotUSState = p.Code == state.Code && p.Code != "US"
		case table.IsNumber(p.Name):
			p.Code = state.Code
			p.Name = state.Name
		default:
			p.Code = state.Code
		}
	}

	return s.joinNamesakes()
}

// joinNamesakes makes one place of a state that is spelt in two ways, such as "Ohio" and "OH".
func (s *Sheet) joinNamesakes() error {
	var kept []Place
	positions := map[string]int{}

	for _, p := range s.Places {
		i, seen := positions[p.Code]
		if !seen {
			positions[p.Code] = len(kept)
			kept = append(kept, p)
		} else if err := kept[i].add(p, fmt.Sprintf("%s, as %q", s.Path, kept[i].Name), strconv.Quote(p.Name)); err != nil {
			return err
		}
	}
	s.Places = kept

	return nil
}

// roll counts what a set of places is made of.
type roll struct {
	states, others int
	hasNation      bool

	coded   int // states that are given by their two letters
	telling int // states whose code or name stands for no country
	foreign int // codes that are built like those of states and are none, or whose name is not the state's

	numbers       []int // of the states that are given as such
	hasZeroPadded bool
}

func (s *Sheet) takeRoll() (r roll) {
	for _, p := range s.Places {
		r.add(p)
	}

	return r
}

func (r *roll) add(p Place) {
	state, isState := data.FindState(p.Code)
	byName, isNamed := data.FindState(p.Name)
	hasName := p.Name != p.Code
	number, err := strconv.ParseFloat(p.Code, 64)
	isNumber := err == nil

	switch {
	case state.Code == "US":
		r.hasNation = true
	case data.IsTotalName(p.Code) || data.IsUSRegion(p.Code) || slices.Contains(associated, p.Code):
	case !isState || (hasName && (!isNamed || byName != state) && !strings.Contains(p.Name, state.Name)):
		r.others++
		if len(p.Code) <= len("XX") {
			r.foreign++
		}
	case isNumber && !hasName:
		r.states++
		r.numbers = append(r.numbers, int(number))
		r.hasZeroPadded = r.hasZeroPadded || p.Code[0] == '0'
	default:
		r.states++
		if p.Code == state.Code {
			r.coded++
		}
		if !slices.Contains(alsoCountries, strings.ToUpper(p.Name)) {
			r.telling++
		}
	}
}

func (s *Sheet) areStates(flag string) (bool, error) {
	const foreignShare = 10 // one in so many codes rules the states out

	if flag != "" {
		return flag == option.States, nil
	}

	header := words.Of(s.PlaceColumn)
	r := s.takeRoll()
	isAlone := r.hasNation && r.states+r.others == 0

	switch {
	case isAlone && words.PlaceLevel(header) != words.CountryLevel:
		return true, nil
	case r.states <= 2*r.others || words.PlaceLevel(header) == words.CountryLevel:
		return false, nil
	case s.Publisher.IsExport && r.coded == 0 && r.telling == 0:
		return false, nil // an export gives each state its two letters
	case s.Publisher.IsUS || s.Publisher.IsExport || slices.Contains(header, "fips"):
		return true, nil
	case foreignShare*r.foreign >= r.states+r.others:
		return false, nil
	case r.numbers != nil:
		return s.areFIPS(r)
	case r.telling > 0 || slices.Contains(header, "state"):
		return true, nil
	}

	if s.holdsValues() {
		s.Remarks.Doubt("%s not taken as US states, since they could be countries (--places states if they are)", s.codes())
	}

	return false, nil
}

// areFIPS tells whether places that are numbered as US states are those.
func (s *Sheet) areFIPS(r roll) (bool, error) {
	slices.Sort(r.numbers)
	countFromOne := r.numbers[len(r.numbers)-1] == len(r.numbers)

	switch {
	case r.hasNation:
		return true, nil
	case r.foreign > 0 || (countFromOne && !r.hasZeroPadded):
		return false, nil
	case r.hasZeroPadded:
		s.Remarks.Doubt("%s taken as the FIPS codes of US states (--places other if not)", s.codes())

		return true, nil
	case len(r.numbers) == 1:
		return false, nil // nothing is added up, so no number depends on it
	}

	return false, s.Ask(fmt.Sprintf("the places %s could be the FIPS codes of US states", s.codes()),
		"places", option.States, option.Other)
}

// codes quotes the first few places.
func (s *Sheet) codes() string {
	const most = 3

	var codes []string
	for _, p := range s.Places[:min(len(s.Places), most)] {
		codes = append(codes, p.Code)
	}

	return remark.Names(codes...)
}
