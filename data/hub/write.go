package hub

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"time"

	"epicovda/data"
	"epicovda/internal/safe"
)

func number(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

var tidyHeader = []string{"location", "forecast_date", "target", "horizon", "target_end_date", "quantile_level", "value"}

// WriteTidy writes predictions as the tidy forecast CSV.
func WriteTidy(w io.Writer, predictions []data.Prediction) error {
	if err := csv.NewWriter(w).WriteAll([][]string{tidyHeader}); err != nil {
		return err
	}

	return AppendTidy(w, predictions)
}

// AppendTidy writes further predictions after those of [WriteTidy].
func AppendTidy(w io.Writer, predictions []data.Prediction) error {
	out := csv.NewWriter(w)

	row := make([]string, 0, len(tidyHeader))
	for _, p := range predictions {
		row = append(row[:0],
			safe.Cell(p.Location), p.Date.String(), p.Target.String(), strconv.Itoa(p.Horizon), p.End.String())
		for i, level := range p.Levels {
			_ = out.Write(append(row, number(level), number(p.Values[i]))) // the writer keeps its first error for Error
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

// teamModel takes what any hub does. Each has its own limit on the length, which this one is far above.
var teamModel = regexp.MustCompile(`^[A-Za-z0-9_+]{1,64}-[A-Za-z0-9_+]{1,64}$`)

// FileName returns the hub's name for the file, given a name such as "team-model".
func (s Submission) FileName(name string) (string, error) {
	if !teamModel.MatchString(name) {
		return "", fmt.Errorf("%q is no hub name; write team-model, each of letters, digits, _ or +", name)
	}
	return s.Date.String() + "-" + name + ".csv", nil
}

// Write writes the submission as CSV.
func (s Submission) Write(w io.Writer) error { return csv.NewWriter(w).WriteAll(s.Rows) }

// joinRound tells whether a prediction belongs to the submission's round, which
// the first one sets. A place whose last report is older than the others' does not.
func (s *Submission) joinRound(p data.Prediction, round data.Date) (joined bool, err error) {
	if p.End.Weekday() != time.Saturday {
		return false, fmt.Errorf("this format's weeks end on Saturdays, and those of %s end on %ss; "+
			"use --format csv, or `epicovda hub submit`",
			p.Location, p.End.Weekday())
	}

	if s.Date == 0 {
		s.Date = round
	}
	return s.Date == round, nil
}

func (s *Submission) leaveOut(location string) {
	if !slices.Contains(s.LeftOut, location) {
		s.LeftOut = append(s.LeftOut, location)
	}
}

// latestFirst puts the newest forecasts first, so that they set the round.
func latestFirst(predictions []data.Prediction) []data.Prediction {
	byDateFalling := func(a, b data.Prediction) int { return int(b.Date - a.Date) }
	return slices.SortedStableFunc(slices.Values(predictions), byDateFalling)
}

// stateOf returns the US state that a prediction's location is. Only the snapshot can tell Germany from Delaware.
func stateOf(snapshot *data.Snapshot, code string) (data.State, bool) {
	location := snapshot.Lookup(code)
	if location == nil || location.Code != code {
		location = &data.Location{Code: code}
	}
	return location.USState()
}

// hubValue is a whole count below the population.
func hubValue(value float64, state data.State) string {
	if state.Population > 0 {
		value = min(value, state.Population-1)
	}
	return number(math.Round(max(value, 0)))
}

// What the legacy hub takes.
var (
	legacyHeader  = []string{"forecast_date", "target", "target_end_date", "location", "type", "quantile", "value"}
	legacyTargets = map[data.Target]string{
		data.IncidentCases:    "inc case",
		data.CumulativeDeaths: "cum death",
		data.IncidentDeaths:   "inc death",
	}
	legacyCaseLevels = []float64{0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975}
	legacyCasesOnly  = []string{"AS", "GU", "MP", "UM"} // places for which it takes no deaths
)

// Legacy prepares one date's predictions for the legacy COVID-19 Forecast Hub.
// That hub takes US states only, has no target for cumulative cases, and takes
// seven levels for weekly cases. Any code of a state is taken for that state; see [LegacyFor].
func Legacy(predictions []data.Prediction) (Submission, error) {
	return LegacyFor(new(data.Snapshot), predictions)
}

// LegacyFor is [Legacy] for predictions made from a snapshot, which tells what places are US states.
func LegacyFor(snapshot *data.Snapshot, predictions []data.Prediction) (Submission, error) {
	if slices.ContainsFunc(predictions, isOfRate) {
		return Submission{}, errors.New("the legacy hub takes counts only, and these are forecasts of a rate; " +
			"use --format hubverse or csv")
	}

	s := Submission{Rows: [][]string{slices.Clone(legacyHeader)}}
	for _, p := range latestFirst(predictions) {
		state, isState := stateOf(snapshot, p.Location)
		if !isState {
			s.leaveOut(p.Location)
			continue
		}

		casesOnly := slices.Contains(legacyCasesOnly, state.Code)
		if legacyTargets[p.Target] == "" || (casesOnly && p.Target != data.IncidentCases) {
			continue
		}

		joined, err := s.joinRound(p, p.Date)
		if err != nil {
			return s, err
		}
		if !joined {
			s.leaveOut(p.Location)
			continue
		}

		s.addLegacyRows(p, state)
	}

	if len(s.Rows) == 1 {
		return s, errors.New("the legacy hub takes US states and the US only, and there is no forecast for any; " +
			"use --format hubverse or csv")
	}
	return s, nil
}

func isOfRate(p data.Prediction) bool { return p.Target == data.Rate }

// addLegacyRows adds a prediction's median as a point, and then its quantiles.
func (s *Submission) addLegacyRows(p data.Prediction, state data.State) {
	target := fmt.Sprintf("%d wk ahead %s", p.Horizon, legacyTargets[p.Target])
	add := func(kind, level string, value float64) {
		row := []string{p.Date.String(), target, p.End.String(), state.FIPS, kind, level, hubValue(value, state)}
		s.Rows = append(s.Rows, row)
	}

	if median, ok := p.At(0.5); ok {
		add("point", "NA", median)
	}
	for i, level := range p.Levels {
		if p.Target != data.IncidentCases || slices.Contains(legacyCaseLevels, level) {
			add("quantile", number(level), p.Values[i])
		}
	}
}

var (
	hubverseHeader = []string{
		"reference_date", "target", "horizon", "target_end_date", "location", "output_type", "output_type_id", "value",
	}
	smallTerritories = []string{"AS", "GU", "MP", "UM", "VI"}
)

// Hubverse prepares one date's predictions in the hubverse format. targets names
// the targets to write, such as "wk inc flu hosp". US states go by their FIPS
// codes, and small territories, which FluSight does not take, are left out.
// Counts are rounded, and rates are written as they stand.
// Any code of a state is taken for that state; see [HubverseFor].
func Hubverse(predictions []data.Prediction, targets map[data.Target]string) (Submission, error) {
	return HubverseFor(new(data.Snapshot), predictions, targets)
}

// HubverseFor is [Hubverse] for predictions made from a snapshot, which tells what
// places are US states, and the unit of a rate. Shares and percentages are
// written in the unit that the target's name states, as "prop" and "pct" do.
// A name of another kind of target, such as a peak, is refused; [Targets] also holds it against the data.
func HubverseFor(
	snapshot *data.Snapshot, predictions []data.Prediction, targets map[data.Target]string,
) (Submission, error) {
	unit := snapshot.Unit()
	rate := parseTarget(targets[data.Rate])
	if unit.IsRate() && !rate.fits(unit) {
		return Submission{}, fmt.Errorf("the unit of the target %q is %s, and that of the data is %s; "+
			"name another with --target-name", targets[data.Rate], rate.unit, unit)
	}

	for _, target := range slices.Sorted(maps.Keys(targets)) {
		if err := checkName(parseTarget(targets[target]), target); err != nil && targets[target] != "" {
			return Submission{}, err
		}
	}

	s := Submission{Rows: [][]string{slices.Clone(hubverseHeader)}}
	for _, p := range latestFirst(predictions) {
		if targets[p.Target] == "" {
			continue
		}

		state, isState := stateOf(snapshot, p.Location)
		if !isState {
			state = data.State{FIPS: safe.Cell(p.Location)}
		}

		// A round is named after the end of its first week, which is its horizon 0.
		horizon := p.Horizon - 1
		joined, err := s.joinRound(p, p.End-data.Date(daysPerWeek*horizon))
		lags := err == nil && !joined
		if lags || slices.Contains(smallTerritories, state.Code) {
			s.leaveOut(p.Location)
			continue
		}
		if err != nil {
			return s, err
		}

		for i, level := range p.Levels {
			value := hubValue(p.Values[i], state)
			if isOfRate(p) {
				value = number(convert(p.Values[i], unit, rate.unit))
			}

			s.Rows = append(s.Rows, []string{
				s.Date.String(),
				safe.Cell(targets[p.Target]),
				strconv.Itoa(horizon),
				p.End.String(),
				state.FIPS,
				"quantile",
				number(level),
				value,
			})
		}
	}

	if len(s.Rows) == 1 {
		return s, nothingToWrite(predictions, targets)
	}
	return s, nil
}

// nothingToWrite says why a hubverse file would have no rows.
func nothingToWrite(predictions []data.Prediction, targets map[data.Target]string) error {
	hasRates := slices.ContainsFunc(predictions, isOfRate)
	wantsRate := targets[data.Rate] != ""

	switch {
	case hasRates && !wantsRate:
		return errors.New("the target is a count, and these are forecasts of a rate; " +
			`name a rate with --target-name, such as "wk inc flu prop ed visits"`)
	case len(predictions) > 0 && !hasRates && wantsRate && len(targets) == 1:
		return errors.New("the target is a rate, and these are forecasts of counts; " +
			`name a count with --target-name, such as "wk inc flu hosp"`)
	}
	return errors.New("there is no forecast of that target to write; see `epicovda forecast` for the reason")
}
