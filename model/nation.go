package model

import "epicovda/data"

// leastShare is how much of a reported total its parts must make up for it to be forecast as their sum.
const leastShare = 0.9

// isSumOfParts tells whether a location's forecast is the sum of its parts'. A
// total is forecast directly where the file holds only some of its parts.
func isSumOfParts(known *data.Snapshot, o origin) bool {
	if o.location.Role != data.Total {
		return o.location.Role == data.Added
	}

	if o.location.Cases.Unit.IsRate() {
		return false
	}

	date := o.schedule.Date
	m := o.location.Lead(date)

	return known.SumOfParts(m, date) >= leastShare*o.location.Series(m).Latest(date)
}

// partsOf returns the nation's parts, on its schedule.
func partsOf(known *data.Snapshot, nation origin) []origin {
	var parts []origin
	for _, part := range known.Parts() {
		parts = append(parts, origin{location: part, schedule: nation.schedule})
	}

	return parts
}

// sumOfParts adds up the parts' increases, level by level.
func sumOfParts(nation *place, parts []origin, increasesOf map[origin]*[2]increase) *[2]increase {
	var sums [2]increase

	for m := range sums {
		sum := &sums[m]
		*sum = noIncrease(nation, data.Measure(m))
		if sum.missing != "" {
			continue
		}

		sum.missing = "none of its parts has a forecast"
		for _, part := range parts {
			if own := &increasesOf[part][m]; own.missing == "" {
				sum.missing = ""
				sum.add(own)
			}
		}
		sum.finish(nation.ceiling(data.Measure(m)))
	}

	return &sums
}
