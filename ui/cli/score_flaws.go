package cli

import (
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/data/hub"
)

// noteReading says what files were skipped.
func (a *app) noteReading(report hub.Report) {
	for _, err := range report.Broken {
		a.notef("Skipped a file: %v.", err)
	}
}

// noteFlaws says what in a model's files was left out, is given twice or is out of order.
func (a *app) noteFlaws(m hub.Model) {
	others := m.Skipped - m.Past
	for _, leftOut := range m.LeftOut {
		a.notef("%s: left out %d rows, as %s.", m.Name, leftOut.Rows, leftOut.Reason)
		others -= leftOut.Rows
	}

	for _, flaw := range []struct {
		count int
		text  string
	}{
		{others, "skipped %d rows that are no weekly quantiles"},
		{m.Past, "skipped %d rows about weeks before their round's first, as at horizon -1"},
		{m.Repeated, "%d rows say again what another does, and count once"},
		{m.Misdated, "%d forecasts do not end in the week that their target names; they are scored by target_end_date"},
		{m.Crossed(), "in %d forecasts the values fall as the level rises; they are scored as they stand"},
	} {
		if flaw.count > 0 {
			a.note(m.Name + ": " + fmt.Sprintf(flaw.text, flaw.count) + ".")
		}
	}
}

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

// levelFlaws counts a model's predictions by what their levels lack.
type levelFlaws struct {
	all, noMedian, medianOnly, lopsided int

	// intervals is the fewest that a prediction with a WIS has, by target; 0 if none has one.
	intervals [data.Rate + 1]int
}

func levelFlawsOf(predictions []data.Prediction) levelFlaws {
	flaws := levelFlaws{all: len(predictions)}

	var (
		l        levels
		previous []float64
	)
	for _, p := range predictions {
		if !slices.Equal(p.Levels, previous) {
			l, previous = levelsOf(p), p.Levels
		}

		switch fewest := &flaws.intervals[p.Target]; {
		case !l.hasMedian:
			flaws.noMedian++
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

// sentences words the flaws of a model. The fate is what becomes of the forecasts that have only a median.
func (f levelFlaws) sentences(model, fate string) (sentences []string) {
	for _, flaw := range []struct {
		count int
		text  string
	}{
		{f.noMedian, "have no median, the level 0.5, and are not scored"},
		{f.medianOnly, "have a median and no interval, " + fate},
		{f.lopsided, "have levels without a partner, such as 0.1 without 0.9, which are left out of the WIS"},
	} {
		if flaw.count > 0 {
			sentences = append(sentences, fmt.Sprintf("%s: %d of %d forecasts %s", model, flaw.count, f.all, flaw.text))
		}
	}
	return sentences
}
