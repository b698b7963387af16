package league

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sahilm/fuzzy"

	"epicovda/data"
	"epicovda/internal/clone"
	"epicovda/internal/safe"
)

const (
	daysPerWeek = 7
	medianLevel = 0.5
)

// FlatBaseline is the name of this program's own flat baseline, which stands in where a hub has none.
const FlatBaseline = "epicovda-baseline"

// Season is the rounds and places that a league is about.
type Season struct {
	Contest  *clone.Contest
	Baseline string
	Rounds   []*clone.Round
	Places   []*data.Location // all that the hub asks for and has observed, but the nation

	Unobserved []string // the hub's places that the observations lack

	readers []*clone.RoundReader // for each round
	placeOf map[string]int       // by code
}

// Choice says which season to rank. Its zero value is the latest, against the hub's own baseline.
type Choice struct {
	From, To data.Date // rounds
	Baseline string
}

// NewSeason finds the rounds in which the baseline took part and that can be scored. It reads no forecast.
func NewSeason(c *clone.Contest, choice Choice) (*Season, error) {
	if choice.To != 0 && choice.From > choice.To {
		return nil, fmt.Errorf("--from %s is after --to %s; swap them", choice.From, choice.To)
	}

	s := &Season{Contest: c, Baseline: cmp.Or(choice.Baseline, c.Hub.Baseline(c.Models), FlatBaseline)}
	played, err := s.roundsPlayed()
	if err != nil {
		return nil, err
	}
	if played == nil {
		return nil, fmt.Errorf("no round of %s has both forecasts and observations of %q yet; pull the hub, or pass --target-name",
			c.Hub.Name, safe.Text(c.Target.ID))
	}

	isOutside := func(r *clone.Round) bool { return r.Date < choice.From || r.Date > cmp.Or(choice.To, math.MaxInt32) }
	s.Rounds = slices.DeleteFunc(slices.Clone(played), isOutside)
	if len(s.Rounds) == 0 {
		return nil, fmt.Errorf("no round lies in that range; those of %s that can be scored run from %s to %s",
			s.Baseline, played[0].Date, played[len(played)-1].Date)
	}
	if choice.From == 0 {
		s.Rounds = lastSeason(s.Rounds)
	}

	if !slices.Contains(s.Rounds[len(s.Rounds)-1].TaskFor(c.Target).Levels(), medianLevel) {
		return nil, fmt.Errorf("%s asks for no median of %q, which every score needs; pass another --target-name",
			c.Hub.Name, safe.Text(c.Target.ID))
	}
	s.findPlaces()

	return s, nil
}

// roundsPlayed returns those with a first week observed and a file of the baseline. The flat
// baseline takes part in the rounds of every model, or in all if the hub has none.
func (s *Season) roundsPlayed() (rounds []*clone.Round, err error) {
	c := s.Contest
	_, lastObserved := c.Observed.Span()

	hosts := c.Models
	if s.Baseline != FlatBaseline {
		i := slices.IndexFunc(c.Models, func(m clone.Model) bool { return strings.EqualFold(m.Name, s.Baseline) })
		if i < 0 {
			return nil, s.errNoSuchModel()
		}
		hosts = c.Models[i : i+1]
		s.Baseline = hosts[0].Name
	}

	hasFile := map[data.Date]bool{}
	for _, m := range hosts {
		for _, file := range m.Files {
			hasFile[file.Round] = true
		}
	}

	for _, round := range c.Rounds {
		if (hasFile[round.Date] || hosts == nil) && c.LastWeek(round.Date) < lastObserved {
			rounds = append(rounds, round)
		}
	}

	return rounds, nil
}

func (s *Season) errNoSuchModel() error {
	var names []string
	for _, m := range s.Contest.Models {
		names = append(names, m.Name)
	}

	suggestion := cmp.Or(s.Contest.Hub.Baseline(s.Contest.Models), FlatBaseline)
	if matches := fuzzy.Find(s.Baseline, names); len(matches) > 0 {
		suggestion = matches[0].Str
	}

	return fmt.Errorf("%s has no model %q; --baseline takes a folder's name, such as %s",
		s.Contest.Hub.OutputFolder(), s.Baseline, suggestion)
}

// lastSeason returns the rounds since the last long pause. In a hub that never pauses they are those of the last year.
func lastSeason(rounds []*clone.Round) []*clone.Round {
	const (
		longestPause = 8 * daysPerWeek // within a season; a summer's is longer
		year         = 52 * daysPerWeek
	)

	last := len(rounds) - 1
	first := last
	for first > 0 && rounds[first].Date-rounds[first-1].Date <= longestPause && rounds[last].Date-rounds[first-1].Date < year {
		first--
	}

	return rounds[first:]
}

func (s *Season) findPlaces() {
	s.placeOf = map[string]int{}

	for _, round := range s.Rounds {
		reader := s.Contest.Reader(round)
		s.readers = append(s.readers, reader)

		for _, place := range reader.Places {
			l := place.Location
			if l == nil {
				s.noteUnobserved(place.ID)
				continue
			}
			if (l.IsNation() || place.ID == clone.NationID) && len(reader.Places) > 1 {
				continue
			}

			if _, isKnown := s.placeOf[l.Code]; !isKnown {
				s.placeOf[l.Code] = len(s.Places)
				s.Places = append(s.Places, l)
			}
		}
	}
}

func (s *Season) noteUnobserved(id string) {
	if id = safe.Text(id); !slices.Contains(s.Unobserved, id) {
		s.Unobserved = append(s.Unobserved, id)
	}
}

// asksFor tells whether a round takes forecasts of the week that ends on a date.
func (s *Season) asksFor(round *clone.Round, end data.Date) bool {
	task := round.TaskFor(s.Contest.Target)
	allows := func(column, cell string) bool {
		allowed, _ := task.Columns.Find(column)
		return len(allowed.All()) == 0 || allowed.Has(clone.Value(cell))
	}

	horizon, _ := s.Contest.Horizon(round.Date, end)

	return allows(clone.HorizonColumn, strconv.Itoa(horizon)) && allows(task.EndColumn(), end.String())
}

// roundOn returns the index of a date's round, or −1.
func (s *Season) roundOn(date data.Date) int {
	return slices.IndexFunc(s.Rounds, func(r *clone.Round) bool { return r.Date == date })
}

// Dates returns the dates from which a backtest forecasts the rounds.
func (s *Season) Dates() (dates []data.Date) {
	for _, round := range s.Rounds {
		dates = append(dates, s.Contest.LastWeek(round.Date))
	}

	return dates
}
