package study

import (
	"fmt"
	"math"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// Trust is what a model's past forecasts of one target say for it.
type Trust struct {
	model     string
	against   backtest.Difference // in WIS: A is the baseline, and B the model
	tooNarrow bool
	places    int // that were scored
}

// TrustIn judges a model by its scores and the baseline's.
// It has earned trust if its WIS is clearly lower, and its 95% intervals have held as [Advise] asks.
func TrustIn(own, baseline *backtest.Scores, target data.Target) Trust {
	var e Evidence
	e.Add(own, baseline, target)
	return e.Trust()
}

// Evidence gathers what [TrustIn] needs, from scores that come in parts. Its zero is ready for use.
type Evidence struct {
	model   string
	against backtest.Comparison
	held    intervalRecord
	places  map[*data.Location]bool
}

// Add takes a further part of the model's scores and the baseline's, always of the same target.
func (e *Evidence) Add(own, baseline *backtest.Scores, target data.Target) {
	filter := backtest.Filter{Target: target}

	e.model = own.Model
	e.against.Add(baseline, own, filter, score.WIS)
	e.held.add(own, filter)

	if e.places == nil {
		e.places = map[*data.Location]bool{}
	}
	for row := range own.Select(filter) {
		e.places[row.Location] = true
	}
}

// IsEmpty tells whether no forecast of the target was scored.
func (e *Evidence) IsEmpty() bool { return len(e.places) == 0 }

// Trust returns what all the parts say.
func (e *Evidence) Trust() Trust {
	return Trust{model: e.model, against: e.against.Difference(), tooNarrow: e.held.isTooNarrow(), places: len(e.places)}
}

// Of returns the trust with the name of the settings that earned it.
func (t Trust) Of(s model.Settings) Trust {
	t.model = NameOf(s)
	return t
}

// Line says it in a sentence, in which the score goes by a name such as "WIS", or is left out for "".
func (t Trust) Line(scoreName string) string {
	d := t.against
	change := ScoreChange(scoreName, d)

	scope := ""
	if t.places > 1 {
		scope = fmt.Sprintf(" over %d places", t.places)
	}

	switch {
	case d.Dates == 0:
		return fmt.Sprintf("Trust unknown: %s has no past forecast to be judged by.", t.model)
	case !d.HasInterval():
		return fmt.Sprintf("Trust unknown: %s has only %d of the %d past dates that it takes.",
			t.model, d.Dates, backtest.LeastDates)
	case !d.Clear():
		return fmt.Sprintf("Trust unproven%s: %s did not clearly beat the baseline%s.", scope, t.model, change)
	case d.B > d.A:
		return fmt.Sprintf("No trust earned%s: %s lost to the baseline%s.", scope, t.model, change)
	case t.tooNarrow:
		return fmt.Sprintf("Some trust%s: %s beat the baseline%s, but was too sure.", scope, t.model, change)
	}
	return fmt.Sprintf("Trust earned%s: %s beat the baseline%s; its bands held.", scope, t.model, change)
}

// ScoreChange spells B's score against A's, as in " (WIS -30%)". It is "" without a name, or where A's is 0.
func ScoreChange(scoreName string, d backtest.Difference) string {
	if scoreName == "" || d.A == 0 {
		return ""
	}
	return " (" + scoreName + " " + PercentChange(d) + ")"
}

// PercentChange spells B's score against A's, which must not be 0. A clear difference, which
// words will call better or worse, gets the decimals that it takes not to be 0%.
func PercentChange(d backtest.Difference) string {
	percent := 100 * (d.B/d.A - 1)

	switch {
	case math.RoundToEven(percent) != 0:
		return fmt.Sprintf("%+.0f%%", percent)
	case percent != 0 && d.HasInterval() && d.Clear():
		decimals := -int(math.Floor(math.Log10(math.Abs(percent))))
		return fmt.Sprintf("%+.*f%%", decimals, percent)
	}
	return "+0%"
}
