package cli

import (
	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/ui/internal/study"
)

// digest is what the command backtest prints from. It takes a date at a time, and keeps no scores and only the last forecasts.
type digest struct {
	snapshot   *data.Snapshot
	targetName string       // of --target, or ""
	measure    data.Measure // that the name is of

	tally    backtest.Tally // of the model and the baseline
	evidence [study.Targets]study.Evidence
	lastRow  backtest.Scored

	last     *backtest.Result // of the last date
	misses   study.Misses
	gaps     int // outlooks that could not be made
	firstGap missing
}

func (d *digest) add(part *backtest.Result) {
	d.addScores(d.wanted(part.Model), d.wanted(part.Baseline))
	d.last = part
	d.misses.Add(part.Forecasts)

	for _, gap := range missingIn(d.snapshot, part.Forecasts) {
		if d.targetName != "" && gap.Measure != d.measure.String() {
			continue
		}

		if d.gaps == 0 {
			d.firstGap = gap
		}
		d.gaps++
	}
}

func (d *digest) addScores(own, baseline backtest.Scores) {
	d.tally.Add(own, baseline)
	for target := range study.Targets {
		d.evidence[target].Add(&own, &baseline, target)
	}

	if len(own.Rows) > 0 {
		d.lastRow = own.Rows[len(own.Rows)-1]
	}
}

// wanted returns those of some scores that --target asks for.
func (d *digest) wanted(scores backtest.Scores) backtest.Scores {
	if d.targetName == "" {
		return scores
	}
	return study.OfTargetNamed(d.targetName, scores)
}

// lastForecastOf returns the one of a place if the last date was this one, and otherwise nil.
func (d *digest) lastForecastOf(l *data.Location, date data.Date) *model.Forecast {
	if d.last == nil || d.last.Dates[0] != date {
		return nil
	}

	for i := range d.last.Forecasts {
		if f := &d.last.Forecasts[i]; f.Location == l {
			return f
		}
	}
	return nil
}

func (d *digest) isEmpty() bool { return d.lastRow.Location == nil }

// targetOfVerdict returns the weekly values of the study's measure if they were scored, and otherwise what was.
func (d *digest) targetOfVerdict(s *study.Study) data.Target {
	for _, target := range []data.Target{s.TargetOf(s.Measure, false), data.IncidentCases, data.IncidentDeaths} {
		if !d.evidence[target].IsEmpty() {
			return target
		}
	}

	first := data.Target(0)
	for d.evidence[first].IsEmpty() {
		first++
	}
	return first
}
