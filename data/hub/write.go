package hub

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"

	"epicovda/data"
	"epicovda/internal/safe"
)

func number(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// WriteTidy writes predictions as the tidy forecast CSV.
func WriteTidy(w io.Writer, predictions []data.Prediction) error {
	out := csv.NewWriter(w)
	// The writer keeps its first error for Error.
	_ = out.Write([]string{"location", "forecast_date", "target", "horizon", "target_end_date", "quantile_level", "value"})
	for _, p := range predictions {
		row := []string{safe.Cell(p.Location), p.Date.String(), p.Target.String(), strconv.Itoa(p.Horizon), p.End.String(), "", ""}
		for i, level := range p.Levels {
			row[5], row[6] = number(level), number(p.Values[i])
			_ = out.Write(row)
		}
	}
	out.Flush()
	return out.Error()
}

// Submission is a file for a hub.
type Submission struct {
	Date    data.Date // the date in the file's name
	Rows    [][]string
	LeftOut []string // locations that the hub does not take
}

var teamModel = regexp.MustCompile(`^[A-Za-z0-9_]{1,14}-[A-Za-z0-9_]{1,14}$`)

// FileName returns the hub's name for the file, given a name such as "team-model".
func (s Submission) FileName(name string) (string, error) {
	if !teamModel.MatchString(name) {
		return "", fmt.Errorf("%q is no hub name; write team-model, each up to 14 letters, digits or _", name)
	}
	return s.Date.String() + "-" + name + ".csv", nil
}

// Write writes the submission as CSV.
func (s Submission) Write(w io.Writer) error { return csv.NewWriter(w).WriteAll(s.Rows) }

// admit checks that a prediction fits the submission's round, whose date it sets.
func (s *Submission) admit(p data.Prediction, round data.Date) error {
	if p.End.Weekday() != time.Saturday {
		return fmt.Errorf("a hub's weeks end on Saturdays, and those of %s end on %ss; use --format csv", p.Location, p.End.Weekday())
	}
	if s.Date != 0 && s.Date != round {
		return errLagging
	}
	s.Date = round
	return nil
}

var errLagging = errors.New("its last report is older than the others'")

func (s *Submission) leaveOut(location string) {
	if !slices.Contains(s.LeftOut, location) {
		s.LeftOut = append(s.LeftOut, location)
	}
}

// latestFirst puts the newest forecasts first, so that they set the round.
func latestFirst(predictions []data.Prediction) []data.Prediction {
	return slices.SortedStableFunc(slices.Values(predictions), func(a, b data.Prediction) int { return int(b.Date - a.Date) })
}

// hubValue is a whole count below the population.
func hubValue(value float64, state data.State) string {
	if state.Population > 0 {
		value = min(value, state.Population-1)
	}
	return number(math.Round(max(value, 0)))
}

var caseLevels = []float64{0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975}

// Legacy prepares one date's predictions for the legacy COVID-19 Forecast Hub.
// That hub takes US states only, has no target for cumulative cases, and takes
// seven levels for weekly cases.
func Legacy(predictions []data.Prediction) (Submission, error) {
	s := Submission{Rows: [][]string{{"forecast_date", "target", "target_end_date", "location", "type", "quantile", "value"}}}
	names := map[data.Target]string{data.IncidentCases: "inc case", data.CumulativeDeaths: "cum death", data.IncidentDeaths: "inc death"}
	for _, p := range latestFirst(predictions) {
		state, ok := data.FindState(p.Location)
		casesOnly := slices.Contains([]string{"AS", "GU", "MP", "UM"}, state.Code)
		if !ok || state.Code != p.Location {
			s.leaveOut(p.Location)
			continue
		} else if names[p.Target] == "" || (casesOnly && p.Target != data.IncidentCases) {
			continue
		}
		if err := s.admit(p, p.Date); errors.Is(err, errLagging) {
			s.leaveOut(p.Location)
			continue
		} else if err != nil {
			return s, err
		}
		add := func(kind, level string, value float64) {
			target := fmt.Sprintf("%d wk ahead %s", p.Horizon, names[p.Target])
			s.Rows = append(s.Rows, []string{p.Date.String(), target, p.End.String(), state.FIPS, kind, level, hubValue(value, state)})
		}
		if median, ok := p.At(0.5); ok {
			add("point", "NA", median)
		}
		for i, level := range p.Levels {
			if p.Target != data.IncidentCases || slices.Contains(caseLevels, level) {
				add("quantile", number(level), p.Values[i])
			}
		}
	}
	if len(s.Rows) == 1 {
		return s, errors.New("the legacy hub takes US states and the US only, and there is no forecast for any; use --format hubverse or csv")
	}
	return s, nil
}

// Hubverse prepares one date's predictions in the hubverse format. targets names
// the targets to write, such as "wk inc flu hosp". US states go by their FIPS
// codes, and small territories, which FluSight does not take, are left out.
func Hubverse(predictions []data.Prediction, targets map[data.Target]string) (Submission, error) {
	s := Submission{Rows: [][]string{{"reference_date", "target", "horizon", "target_end_date", "location", "output_type", "output_type_id", "value"}}}
	for _, p := range latestFirst(predictions) {
		if targets[p.Target] == "" {
			continue
		}
		state, ok := data.FindState(p.Location)
		if !ok || state.Code != p.Location {
			state = data.State{FIPS: safe.Cell(p.Location)}
		}
		err := s.admit(p, p.End-data.Date(7*(p.Horizon-1)))
		if errors.Is(err, errLagging) || slices.Contains([]string{"AS", "GU", "MP", "UM", "VI"}, state.Code) {
			s.leaveOut(p.Location)
			continue
		} else if err != nil {
			return s, err
		}
		for i, level := range p.Levels {
			s.Rows = append(s.Rows, []string{
				s.Date.String(), safe.Cell(targets[p.Target]), strconv.Itoa(p.Horizon - 1), p.End.String(), state.FIPS, "quantile", number(level), hubValue(p.Values[i], state),
			})
		}
	}
	if len(s.Rows) == 1 {
		return s, errors.New("there is no forecast of that target to write; see `epicovda forecast` for the reason")
	}
	return s, nil
}

// TargetNamed returns the target that a hub's name such as "wk inc flu hosp" stands for.
func TargetNamed(name string) (target data.Target, known bool) {
	target, _, known = parseTarget(name)
	return target, known
}
