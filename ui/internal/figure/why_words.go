package figure

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model"
)

// part is one thing that moves a week's forecast, in words.
type part struct {
	words  string
	factor float64
}

// onlyTrend is the common trend of one place alone.
const onlyTrend model.Cause = "only_trend"

// withoutCrowd returns the drivers of one place alone with nothing in common: the common trend is its own,
// and the common level is its level again. Those of several places stay as they are.
func withoutCrowd(d *model.Drivers) *model.Drivers {
	if d.Places != 1 {
		return d
	}

	alone := *d
	alone.Effects, alone.Weights = nil, nil
	own := map[model.Cause]model.Cause{model.CommonTrend: onlyTrend, model.CommonLevel: model.OwnLevel}

	for _, effect := range d.Effects {
		effect.Cause = cmp.Or(own[effect.Cause], effect.Cause)

		last := len(alone.Effects) - 1
		if last < 0 || alone.Effects[last].Cause != effect.Cause {
			alone.Effects = append(alone.Effects, effect)
			continue
		}
		floats.Mul(alone.Effects[last].Factors[:], effect.Factors[:])
	}

	for _, weight := range d.Weights {
		last := len(alone.Weights) - 1
		if weight.Cause == model.CommonLevel && last >= 0 && alone.Weights[last].Cause == model.OwnLevel {
			floats.Add(alone.Weights[last].ByLead[:], weight.ByLead[:])
			continue
		}

		weight.Cause = cmp.Or(own[weight.Cause], weight.Cause)
		if weight.Cause != model.OwnTrend { // its term is always 0
			alone.Weights = append(alone.Weights, weight)
		}
	}
	return &alone
}

// partsOf returns what moves a week, from 1. Effects that read the same, as two of one place alone do, make one part.
func partsOf(d *model.Drivers, l *data.Location, week int) (parts []part) {
	for _, effect := range d.Effects {
		factor := effect.Factors[week-1]
		if math.Abs(factor-1) < tiny {
			continue
		}

		words := wordsFor(effect.Cause, effect.Values[week-1], factor, crowdOf(d.Places, l))
		same := slices.IndexFunc(parts, func(p part) bool { return p.words == words })
		if same >= 0 {
			parts[same].factor *= factor
		} else {
			parts = append(parts, part{words: words, factor: factor})
		}
	}
	return parts
}

// crowdOf says whom the median over some places stands for, as the start of a sentence.
func crowdOf(places int, l *data.Location) string {
	const manyPlaces = 5 // among fewer, the place itself has much of a say in the median

	switch {
	case places == 1 && l.Role == data.Part:
		return "it is"
	case places < manyPlaces || l.Role != data.Part:
		return "the median place is"
	}
	return "other places are"
}

// wordsFor says what a cause's value is. Where that is near 0, or does not account for the factor, it names the cause.
func wordsFor(cause model.Cause, value, factor float64, crowd string) string {
	const leastValue = 0.01 // in logarithms, so about 1%

	either := func(ifAbove, ifBelow string) string {
		switch {
		case value >= leastValue:
			return ifAbove
		case value <= -leastValue:
			return ifBelow
		}
		return causeName(cause)
	}

	// A trend's value is its last week's. The weeks before may outweigh that.
	goesOn := (value > 0) == (factor > 1)

	switch {
	case cause == model.CommonTrend && goesOn:
		return either(crowd+" rising", crowd+" falling")
	case cause == onlyTrend && goesOn:
		return either("it is rising", "it is falling")
	case cause == model.OwnTrend && goesOn:
		return either("it gains on the others", "it lags the others")
	case cause == model.CasesLead && goesOn:
		return either("cases are rising", "cases are falling")
	case cause == model.SmallCounts && !goesOn:
		return either("a chance jump fades", "a chance dip fills")
	case cause == model.OwnLevel:
		return either("it is above usual", "it is below usual")
	case cause == model.CommonLevel:
		return either(crowd+" above usual", crowd+" below usual")
	case cause == model.Wave:
		return either("many weeks' worth since its low", "few weeks' worth since its low")
	case cause == model.Holiday:
		return either("the holiday comes", "the holiday ends")
	case cause == model.LateReports:
		return "late reports are to come"
	case cause == model.Outlier && factor < 1:
		return "last week looks too high"
	case cause == model.Outlier:
		return "last week looks too low"
	}
	return causeName(cause)
}

var causeNames = map[model.Cause]string{
	model.LateReports: "late reports",
	model.Outlier:     "an odd last week",
	model.CommonTrend: "the common trend",
	model.OwnTrend:    "its own trend",
	onlyTrend:         "its trend",
	model.SmallCounts: "small counts",
	model.OwnLevel:    "its level",
	model.CommonLevel: "the common level",
	model.Wave:        "the count since its low",
	model.TimeOfYear:  "the time of year",
	model.Holiday:     "the holiday",
	model.CasesLead:   "the cases' trend",
	model.UsualChange: "the usual drift",
	model.TakeOff:     "it is taking off",
	model.Limits:      "rounding and limits",
	model.Blend:       "blend's share",
}

// causeName names a cause whichever way it points.
func causeName(cause model.Cause) string {
	if name, found := causeNames[cause]; found {
		return name
	}
	return string(cause)
}
