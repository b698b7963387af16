package study

import (
	"fmt"
	"math"
	"slices"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// levels is what a prediction's quantile levels give to its WIS.
type levels struct {
	hasMedian bool
	intervals int
	unpaired  int // levels without a partner on the other side of the median
}

func levelsOf(p data.Prediction) levels {
	var l levels
	_, l.hasMedian = p.At(0.5)

	l.unpaired = len(p.Levels)
	if l.hasMedian {
		l.unpaired--
	}

	const belowMedian = 0.4999 // so that a median a rounding under 0.5 is not its own partner
	for _, level := range p.Levels {
		if _, hasPartner := p.At(1 - level); hasPartner && level < belowMedian {
			l.intervals++
			l.unpaired -= 2
		}
	}
	return l
}

// isMedianOnly tells whether a prediction's WIS would be just the error of its median.
func isMedianOnly(p data.Prediction) bool {
	l := levelsOf(p)
	return l.hasMedian && l.intervals == 0
}

// LevelFlaws counts a model's predictions by what their levels lack.
type LevelFlaws struct {
	All, NoMedian        int
	medianOnly, lopsided int

	// Intervals is the fewest that a prediction with a WIS has, by target; 0 if none has one.
	Intervals [Targets]int
}

// LevelFlawsOf counts them.
func LevelFlawsOf(predictions []data.Prediction) LevelFlaws {
	flaws := LevelFlaws{All: len(predictions)}

	var (
		l        levels
		previous []float64
	)
	for _, p := range predictions {
		if !slices.Equal(p.Levels, previous) {
			l, previous = levelsOf(p), p.Levels
		}

		switch fewest := &flaws.Intervals[p.Target]; {
		case !l.hasMedian:
			flaws.NoMedian++
			continue
		case l.intervals == 0:
			flaws.medianOnly++
			continue
		case *fewest == 0 || l.intervals < *fewest:
			*fewest = l.intervals
		}

		if l.unpaired > 0 {
			flaws.lopsided++
		}
	}
	return flaws
}

// isLeftOut tells whether a prediction is a median alone, beside others of its target that have intervals.
// A mean of WIS and of plain errors would be neither, so medians alone count only where there is no more.
func (f LevelFlaws) isLeftOut(p data.Prediction) bool {
	return f.medianOnly > 0 && f.Intervals[p.Target] > 0 && isMedianOnly(p)
}

// Score scores some of the predictions that were counted, and overwrites their list. Medians alone get no WIS.
func (f LevelFlaws) Score(judge *backtest.Judge, name string, predictions []data.Prediction) backtest.Scores {
	scores := judge.Score(name, slices.DeleteFunc(predictions, f.isLeftOut))

	none := math.NaN()
	for i := range scores.Rows {
		if row := &scores.Rows[i]; f.Intervals[row.Target] == 0 {
			row.WIS = score.Parts{Dispersion: none, Overprediction: none, Underprediction: none}
			row.LogWIS = none
		}
	}
	return scores
}

// Sentences words the flaws of a model.
func (f LevelFlaws) Sentences(m hub.Model) (sentences []string) {
	fate := "so they get no WIS"
	if slices.ContainsFunc(m.Predictions, f.isLeftOut) {
		fate += ", and are left out beside those that do"
	}

	for _, flaw := range []struct {
		count int
		text  string
	}{
		{f.NoMedian, "have no median, the level 0.5, and are not scored"},
		{f.medianOnly, "have a median and no interval, " + fate},
		{f.lopsided, "have levels without a partner, such as 0.1 without 0.9, which are left out of the WIS"},
	} {
		if flaw.count > 0 {
			sentences = append(sentences, fmt.Sprintf("%s: %d of %d forecasts %s", m.Name, flaw.count, f.All, flaw.text))
		}
	}
	return sentences
}
