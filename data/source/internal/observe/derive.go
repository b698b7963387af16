package observe

import (
	"cmp"
	"slices"

	"epicovda/data"
)

// Derive makes one series out of others, once for each day on which any of them was published.
// So each version of the result holds only what was public then. It has the unit and form of like.
func Derive(like *data.Observations, parts []*data.Observations,
	derive func([]data.Series) []data.Observation,
) *data.Observations {
	var changes []data.Observation
	standing := map[data.Date]data.Observation{}

	days := publicationDays(parts)
	then := make([]data.Series, len(parts))
	for _, day := range days {
		for i, part := range parts {
			then[i] = part.AsOf(day)
		}

		for _, o := range derive(then) {
			if len(days) > 1 {
				if standing[o.Date] == o {
					continue
				}
				standing[o.Date] = o
			}

			o.Published = day
			changes = append(changes, o)
		}
	}

	slices.SortStableFunc(changes, func(a, b data.Observation) int { return cmp.Compare(a.Date, b.Date) })

	return Collect(like, slices.Values(changes))
}

// publicationDays returns the distinct days of publication, in order. That of undated values is 0.
func publicationDays(parts []*data.Observations) (days []data.Date) {
	for _, part := range parts {
		for o := range All(part) {
			if len(days) > 0 && days[len(days)-1] == o.Published {
				continue
			}

			if i, found := slices.BinarySearch(days, o.Published); !found {
				days = slices.Insert(days, i, o.Published)
			}
		}
	}

	return days
}

// Of returns a series as observations: its running totals, or the value of each period with the gaps.
func Of(series data.Series, cumulative bool) []data.Observation {
	list := make([]data.Observation, 0, series.Len()+len(series.Gaps))
	if cumulative {
		for i, date := range series.Dates {
			list = append(list, data.Observation{Date: date, Value: series.Totals[i]})
		}

		return list
	}

	for period := range series.Periods() {
		list = append(list, period.Observation)
	}

	return list
}
