package study

import (
	"fmt"
	"math"
	"strings"

	"epicovda/data"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

const (
	// leastGain is the share of the WIS that another preset must save to be worth a change.
	leastGain = 0.1

	// leastCoverage is the percentage that 95% intervals must hold. Below it they miss four times as often as they should.
	leastCoverage = 80

	// leastAdviceDates is the fewest forecast dates to judge intervals by.
	leastAdviceDates = 5
)

// Advice is what some scores say against the settings in force. Its zero says nothing.
type Advice struct {
	Better  string  // the preset that has done clearly better, or ""
	Gain    float64 // the share of the WIS that it saves
	Sampled bool    // that was at only some of the places

	TooNarrow bool    // the 95% intervals have not held
	Coverage  float64 // the share that they held, if so
}

// Advise judges our scores of a target beside those of some presets.
//
// A preset has done clearly better if, on the forecasts that both made, its WIS is at least a tenth lower and the
// 95% interval of the difference is below 0. Of several, the one that saves most is named.
// The intervals have not held if under 80% of the reports, from five or more forecast dates, lay in the 95% interval.
func Advise(own *backtest.Scores, presets []backtest.Scores, target data.Target) (a Advice) {
	filter := backtest.Filter{Target: target}

	for i := range presets {
		d := backtest.Compare(own, &presets[i], filter, score.WIS)
		gain := 1 - d.B/d.A
		if d.High < 0 && gain >= leastGain && gain > a.Gain {
			a.Better = presets[i].Model
			a.Gain = gain
		}
	}

	var held intervalRecord
	held.add(own, filter)
	if held.isTooNarrow() {
		a.TooNarrow = true
		a.Coverage = held.coverage()
	}
	return a
}

// intervalRecord is how a model's 95% intervals have held.
type intervalRecord struct {
	sums  score.Sums
	dates map[data.Date]bool
}

func (r *intervalRecord) add(scores *backtest.Scores, filter backtest.Filter) {
	if r.dates == nil {
		r.dates = map[data.Date]bool{}
	}

	for row := range scores.Select(filter) {
		r.sums.Add(&row.Score)
		r.dates[row.Date] = true
	}
}

func (r *intervalRecord) coverage() float64 { return r.sums.Summary(nil).Coverage[score.Central95] }

func (r *intervalRecord) isTooNarrow() bool {
	percent := math.RoundToEven(100 * r.coverage()) // as it is printed, so that 80% is never called too few
	return percent < leastCoverage && len(r.dates) >= leastAdviceDates
}

// Line says the advice in a sentence or two. It is "" if there is none.
func (a Advice) Line() string {
	var sentences []string
	if a.Better != "" {
		where := "here"
		if a.Sampled {
			where = "on a sample of places"
		}
		sentences = append(sentences, fmt.Sprintf("%s did better %s (WIS -%.0f%%).", a.Better, where, 100*a.Gain))
	}
	if a.TooNarrow {
		sentences = append(sentences, fmt.Sprintf("95%% intervals held only %.0f%%.", 100*a.Coverage))
	}
	return strings.Join(sentences, " ")
}

// Advise judges the backtest for each target. Without a contest it can judge only the intervals.
func (b *Backtest) Advise(contest *Contest) (byTarget [Targets]Advice) {
	var presets []backtest.Scores
	if contest != nil {
		presets = contest.Presets
	}

	for target := range Targets {
		byTarget[target] = Advise(&b.Model, presets, target)
		byTarget[target].Sampled = byTarget[target].Better != "" && contest.Sampled > 0
	}
	return byTarget
}
