// Package interpret settles what the numbers of a file mean: which of them stand for no value, whether they are
// counts or rates, whether they are running totals, and what an absent period is. Without evidence it asks.
package interpret

import (
	"math"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
)

type judge struct {
	*observe.File
	options option.Options
}

// File changes the observations of a file into what they mean.
func File(file *observe.File, options option.Options) error {
	j := judge{File: file, options: options}
	j.tidyVersions()

	for _, measure := range observe.Measures {
		j.shareStandIn(measure)
		j.findMarkers(measure)
	}
	if err := j.settleUnit(); err != nil {
		return err
	}
	for _, measure := range observe.Measures {
		j.standInForHidden(measure)
	}
	if err := j.settleForms(); err != nil {
		return err
	}

	j.joinSeasons()
	for _, measure := range observe.Measures {
		j.thinRollingSums(measure)
	}

	return j.fillAbsences()
}

// census is a summary of all the values of a measure.
type census struct {
	values, zeros, fractions int
	hidden, unreported       int

	least, most   float64
	leastPositive float64
}

func (j judge) census(measure data.Measure) census {
	c := census{least: math.Inf(1), most: math.Inf(-1), leastPositive: math.Inf(1)}

	for _, values := range j.Each(measure) {
		for i := range values.Len() {
			c.add(values.At(i))
		}
	}

	return c
}

func (c *census) add(o data.Observation) {
	switch {
	case o.Reason == data.Hidden:
		c.hidden++

		return
	case o.Reason == data.Unreported:
		c.unreported++

		return
	case o.Value == 0:
		c.zeros++
	case o.Value != math.Trunc(o.Value):
		c.fractions++
	}

	c.values++
	if o.Value < c.least {
		c.least = o.Value
	}
	if o.Value > c.most {
		c.most = o.Value
	}
	if o.Value > 0 && o.Value < c.leastPositive {
		c.leastPositive = o.Value
	}
}
