// Package late estimates, from earlier versions of the data, how much of the last week is still to be reported.
package late

import (
	"math"
	"sort"

	"epicovda/data"
	"epicovda/model/internal/daily"
)

// Settings are those of the allowance for late reports.
type Settings struct {
	Weeks  int     // before the last, whose revisions are looked at
	Weight float64 // the count at which a place's own revisions weigh as much as those of all
	Most   float64 // the largest factor
}

// Revision is a week's value when it was as new as the last is, and as it stands now. It is zero if either is unknown.
type Revision struct {
	First, Now float64
}

// Revisions returns those of the weeks before the one that ends on a date, the latest first.
// A week counts only if it was the newest of the version that first reported it.
//
// Where reports go on for some days past the date, as with skip_last, the last week has had some of its revisions.
// Each earlier week is then taken from the version whose reports ended as many days after it.
func Revisions(history *data.Observations, date data.Date, weeks int) []Revision {
	if history == nil {
		return nil
	}

	age := max(lastReport(history)-date, 0)

	revisions := make([]Revision, weeks)
	for back := range revisions {
		end := date - data.Date((back+1)*daily.Week)

		published, wasNewest := firstPublication(history, end+age)
		if !wasNewest {
			continue
		}

		first := weekAsOf(history, end, published)
		now := weekAsOf(history, end, math.MaxInt32)
		if first >= 0 && now >= 0 {
			revisions[back] = Revision{First: first, Now: now}
		}
	}

	return revisions
}

// lastReport returns the last date that any version reports, or 0.
func lastReport(history *data.Observations) data.Date {
	for i := history.Len() - 1; i >= 0; i-- {
		if o := history.At(i); o.Reason != data.Unreported {
			return o.Date
		}
	}

	return 0
}

// indexOf returns the index of the first observation on or after a date.
func indexOf(history *data.Observations, date data.Date) int {
	return sort.Search(history.Len(), func(i int) bool { return history.At(i).Date >= date })
}

// firstPublication returns when a date was first published, and whether that was before the next date was.
func firstPublication(history *data.Observations, date data.Date) (published data.Date, wasNewest bool) {
	first, next := indexOf(history, date), indexOf(history, date+1)
	if first == next {
		return 0, false
	}

	published = history.At(first).Published

	return published, next == history.Len() || history.At(next).Published > published
}

// weekAsOf returns a week's count, or its mean rate, as it stood on a day. It is NaN unless the week was whole.
func weekAsOf(history *data.Observations, end, day data.Date) float64 {
	if history.Cumulative {
		return valueAsOf(history, end, day) - valueAsOf(history, end-daily.Week, day)
	}

	sum, periods := 0.0, 0.0
	for i := indexOf(history, end-daily.Week+1); i < indexOf(history, end+1); {
		date := history.At(i).Date
		sum += valueAsOf(history, date, day)
		periods++
		i = indexOf(history, date+1)
	}

	if history.Unit.IsRate() {
		return sum / periods
	}

	return sum
}

func valueAsOf(history *data.Observations, date, day data.Date) float64 {
	value := math.NaN()

	for i := indexOf(history, date); i < history.Len(); i++ {
		o := history.At(i)
		if o.Date > date || o.Published > day {
			break
		}

		value = o.Value
		if o.Reason != 0 {
			value = math.NaN()
		}
	}

	return value
}

// Common returns the median, over the weeks, of how much all places together were revised. It is 0 without any.
func Common(places [][]Revision, s Settings) float64 {
	sums := make([]Revision, s.Weeks)
	for _, revisions := range places {
		for week, r := range revisions {
			sums[week].First += r.First
			sums[week].Now += r.Now
		}
	}

	var ratios []float64
	for _, sum := range sums {
		if sum.First > 0 {
			ratios = append(ratios, sum.Now/sum.First)
		}
	}
	if ratios == nil {
		return 0
	}

	return daily.SortedMedian(ratios)
}

// Factor returns what a place's last week is to be multiplied by: (Σ now + w·common) / (Σ first + w), from 1 to the
// most. The scale turns a rate into counts.
func Factor(own []Revision, scale, common float64, s Settings) float64 {
	if common == 0 {
		return 1
	}

	first, now := s.Weight, s.Weight*common
	for _, r := range own {
		first += scale * r.First
		now += scale * r.Now
	}

	return min(max(now/first, 1), s.Most)
}
