package interpret

import (
	"cmp"
	"maps"
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
)

// The numbers that sources write in place of a value.
var (
	plainMarkers = []float64{-88, -99, -888, -999, -8888, -9999, -99999, -999999}
	smallMarkers = []float64{-1, -9} // these are also common corrections
	largeMarkers = []float64{999, 9999, 99999, 999999, 9999999}
)

func sortedKeys[K cmp.Ordered, V bool | int](m map[K]V) []K { return slices.Sorted(maps.Keys(m)) }

// findMarkers turns numbers such as -99 into hidden values.
func (j judge) findMarkers(measure data.Measure) {
	if j.options.Missing == option.None || j.Publisher.IsExport || j.IsLineList || !j.Has(measure) {
		return
	}

	given, err := strconv.ParseFloat(j.options.Missing, 64)
	if err == nil {
		j.hide(measure, given)
	}

	c := j.census(measure)
	if c.least < 0 {
		j.findNegativeMarkers(measure)
	}
	if slices.Contains(largeMarkers, c.most) && j.towersOverTheRest(measure, c.most) {
		j.hideInDoubt(measure, c.most)
	}
}

func (j judge) findNegativeMarkers(measure data.Measure) {
	const leastRepeats = 3 // of a small marker

	counts := map[float64]int{}
	others := 0 // negative values that could only be corrections
	for _, values := range j.Each(measure) {
		for o := range observe.All(values) {
			if o.Value >= 0 {
				continue
			}

			counts[o.Value]++
			if !slices.Contains(plainMarkers, o.Value) {
				others++
			}
		}
	}

	for _, value := range sortedKeys(counts) {
		isAlone := counts[value] == others && slices.Contains(smallMarkers, value)

		switch {
		case slices.Contains(plainMarkers, value) && counts[value] > others:
			j.hideInDoubt(measure, value)
		case !isAlone:
		case j.looksLikeNoCorrection(measure, value):
			j.hideInDoubt(measure, value)
		case counts[value] >= leastRepeats:
			j.Remarks.Doubt("each %g taken as a correction (--missing %g if it stands for no value)", value, value)
		}
	}
}

// looksLikeNoCorrection tells whether a small negative value comes in runs, or stands among large values.
func (j judge) looksLikeNoCorrection(measure data.Measure, value float64) bool {
	const large = 20 // a source with such counts would make larger corrections too

	all, telling := 0, 0
	for _, values := range j.Each(measure) {
		list := slices.Collect(observe.Latest(values))
		for i, o := range list {
			if o.Value != value {
				continue
			}

			all++
			before, after := list[max(i-1, 0)], list[min(i+1, len(list)-1)]
			isInRun := (i > 0 && before.Value == value) || (i+1 < len(list) && after.Value == value)
			if isInRun || max(before.Value, after.Value) >= large {
				telling++
			}
		}
	}

	return 2*telling > all
}

func (j judge) towersOverTheRest(measure data.Measure, value float64) bool {
	const factor = 10

	next := 0.0
	for _, values := range j.Each(measure) {
		for o := range observe.All(values) {
			if o.Value != value {
				next = max(next, o.Value)
			}
		}
	}

	return next > 0 && value >= factor*next
}

func (j judge) hideInDoubt(measure data.Measure, marker float64) {
	count := j.hide(measure, marker)
	j.Remarks.Doubt("%g taken as a hidden or missing value in %s (--missing none if it is a true one)", marker, remark.Count(count, "cell"))
}

// hide makes each marker a hidden value of unknown size, and counts them.
func (j judge) hide(measure data.Measure, marker float64) (count int) {
	j.Rewrite(measure, func(list []data.Observation) []data.Observation {
		for i, o := range list {
			if o.Reason == 0 && o.Value == marker {
				list[i] = data.Observation{Date: o.Date, Published: o.Published, Reason: data.Hidden}
				count++
			}
		}

		return list
	})

	return count
}

// shareStandIn gives a cell such as * the stand-in of most ranges such as <5, unless it stands among large values.
func (j judge) shareStandIn(measure data.Measure) {
	const near = 20 // times the stand-in, which is half the limit

	if j.census(measure).hidden == 0 {
		return
	}

	counts := map[float64]int{}
	for _, values := range j.Each(measure) {
		for o := range observe.All(values) {
			if o.Reason == data.Hidden && o.StandIn > 0 {
				counts[o.StandIn]++
			}
		}
	}
	if len(counts) == 0 {
		return
	}

	usual := slices.MaxFunc(sortedKeys(counts), func(a, b float64) int { return counts[a] - counts[b] })
	j.Rewrite(measure, func(list []data.Observation) []data.Observation {
		shown := firstValue(list)
		for i, o := range list {
			switch {
			case o.HasValue() || o.StandIn > 0:
				shown = o.Value + o.StandIn
			case o.Reason == data.Hidden && shown <= near*usual:
				list[i].StandIn = usual
			}
		}

		return list
	})
}

// standInForHidden estimates the hidden values whose cells give no range. A source hides the counts
// below its smallest shown one, so half of that stands in. Among large values, one is simply not known.
func (j judge) standInForHidden(measure data.Measure) {
	const (
		lowestLimit, highestLimit = 3, 11 // of the rules for small counts that are in use
		nearLimit                 = 5     // times the limit
	)

	c := j.census(measure)
	if c.hidden == 0 {
		return
	}

	limit := c.leastPositive
	hasLimit := !j.Unit.IsRate() && limit >= lowestLimit && limit <= highestLimit

	j.Rewrite(measure, func(list []data.Observation) []data.Observation {
		shown := firstValue(list)
		for i := range list {
			o := &list[i]
			switch {
			case o.HasValue():
				shown = o.Value
			case o.Reason != data.Hidden || o.StandIn > 0:
			case hasLimit && shown <= nearLimit*limit:
				o.StandIn = limit / 2
			default:
				o.Reason = data.Unreported
			}
		}

		return list
	})

	j.noteStandIns(measure)
}

func (j judge) noteStandIns(measure data.Measure) {
	standIns := map[float64]int{}
	for _, values := range j.Each(measure) {
		for o := range observe.Latest(values) {
			if o.Reason == data.Hidden {
				standIns[o.StandIn]++
			}
		}
	}

	for _, standIn := range sortedKeys(standIns) {
		j.Remarks.Note("%s of %s hidden: not in the totals, and %g stands in for each in a forecast",
			remark.Count(standIns[standIn], "small value"), measure, standIn)
	}
}

func firstValue(list []data.Observation) float64 {
	i := slices.IndexFunc(list, data.Observation.HasValue)
	if i < 0 {
		return 0
	}

	return list[i].Value
}
