// Package terms describes each place and week by the numbers that the seasonal model regresses on.
package terms

import (
	"math"
	"slices"
	"time"

	"epicovda/data"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/weekly"
)

// The terms, as indexes into a Row. With y a week's count, x = ln(y + 1) and g = x(t) − x(t−1):
const (
	Constant    = iota
	Common1     // G, the median of g over places
	Common2     // G a week earlier
	Own1        // r = g − G
	Own2        // r a week earlier
	Small1      // r times the smallness of the counts
	Small2      // the earlier r times that
	Level       // z = x − ln(1 + the place's mean y)
	CommonLevel // the median of z over places
	ICC         // ln(C + 1) − x, where C is the wave's count so far
	Cos         // of the time of year, halfway to the forecast week
	Sin
	Holiday // how much nearer to the holiday the forecast week is
	Cases1  // for deaths: g of the cases
	Cases2  // for deaths: the mean g of the cases in the two weeks before
	Count
)

// Row holds a value, or a weight, for each term.
type Row [Count]float64

// Settings are the constants of the terms.
type Settings struct {
	SmallCount  float64 // the weekly count whose smallness is ½
	MeanWeeks   int     // that the smallness and the start of a wave are judged by
	WaveWeeks   int     // how far back a wave may start
	HolidayDay  int     // days from 30 December to the holiday's peak
	HolidayDays int     // from its peak to its end
}

// Week is what a place's own reports say of a week. Its values are NaN before the first report.
type Week struct {
	IsReported bool    // if not, it repeats the week before
	Log        float64 // x
	Growth     float64 // g
	Smallness  float64 // near 1 for small counts, and near 0 for large
	Level      float64 // z
	ICC        float64

	CasesGrowth float64 // of the cases that lead deaths; 0 if there are none
}

// Place is a place's weeks, the latest first. So an index counts weeks back, in every place alike.
type Place []Week

// Describe returns a place's weeks. The counts that lead them, if any, end on the same date.
func Describe(counts, leading weekly.Values, s Settings) Place {
	weeks, sum := counts.Reported()
	if weeks == 0 {
		return nil
	}

	counts = counts[slices.IndexFunc(counts, isNumber):]
	filled := counts.Filled()
	means := recentMeans(filled, s.MeanWeeks)
	usual := math.Log1p(sum / float64(weeks))

	place := make(Place, len(counts))
	previous := math.NaN()
	for t, count := range filled {
		x := math.Log(count + 1)

		place[len(place)-1-t] = Week{
			IsReported: isNumber(counts[t]),
			Log:        x,
			Growth:     x - previous,
			Smallness:  s.SmallCount / (s.SmallCount + means[t]),
			Level:      x - usual,
			ICC:        math.Log(countOfWave(filled, means, t, s.WaveWeeks)+1) - x,
		}
		previous = x
	}
	place.follow(leading.Filled())

	return place
}

func isNumber(x float64) bool { return !math.IsNaN(x) }

func recentMeans(counts []float64, weeks int) []float64 {
	means := make([]float64, len(counts))
	for t := range counts {
		recent := daily.Last(counts[:t+1], weeks)
		for _, count := range recent {
			means[t] += count
		}
		means[t] /= float64(len(recent))
	}

	return means
}

// countOfWave adds up the counts through a week, from the earliest week with the lowest mean within reach.
func countOfWave(counts, means []float64, t, reach int) (wave float64) {
	lowest := math.Inf(1)
	sum := 0.0

	for start := t; start >= max(0, t-reach); start-- {
		sum += counts[start]
		if means[start] <= lowest {
			lowest = means[start]
			wave = sum
		}
	}

	return wave
}

func (p Place) follow(cases []float64) {
	for back := range min(len(p), len(cases)-1) {
		t := len(cases) - 1 - back
		if growth := math.Log((cases[t] + 1) / (cases[t-1] + 1)); isNumber(growth) {
			p[back].CasesGrowth = growth
		}
	}
}

// Shared is what all places say of a week. Its values are NaN if none has begun.
type Shared struct {
	Growth float64 // G
	Level  float64 // Z
}

// Share returns the medians over places for each week, the latest first. A place that has stopped has no say.
func Share(places []Place) []Shared {
	weeks := 0
	silences := make([]int, len(places))
	for i, p := range places {
		weeks = max(weeks, len(p))
		silences[i] = slices.IndexFunc(p, func(w Week) bool { return w.IsReported })
	}

	shared := make([]Shared, weeks)
	var growths, levels []float64
	for back := range shared {
		growths, levels = growths[:0], levels[:0]
		for i, p := range places {
			if back < silences[i] || back >= len(p) {
				continue
			}

			levels = append(levels, p[back].Level)
			if isNumber(p[back].Growth) {
				growths = append(growths, p[back].Growth)
			}
		}
		shared[back] = Shared{Growth: median(growths), Level: median(levels)}
	}

	return shared
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}

	return daily.SortedMedian(values)
}

// Calendar is the terms that depend on the date alone.
type Calendar struct {
	Cos, Sin, Holiday float64
}

// CalendarOf returns them for a forecast from the week that ends on a date, some weeks ahead.
func CalendarOf(date data.Date, lead int, s Settings) Calendar {
	const daysPerYear = 365.25

	ahead := data.Date(lead * daily.Week)
	days := float64(date-data.NewDate(1970, time.January, 1)) + float64(ahead)/2
	sin, cos := math.Sincos(2 * math.Pi * days / daysPerYear)

	return Calendar{Cos: cos, Sin: sin, Holiday: nearHoliday(date+ahead, s) - nearHoliday(date, s)}
}

// nearHoliday is 1 at the holiday's peak, and falls in a straight line to 0.
func nearHoliday(date data.Date, s Settings) float64 {
	date -= data.Date(s.HolidayDay)
	year := date.Time().Year()

	sinceLast := date - data.NewDate(year-1, time.December, 30)
	untilNext := data.NewDate(year, time.December, 30) - date
	days := min(sinceLast, max(untilNext, -untilNext))

	return max(0, 1-float64(days)/float64(s.HolidayDays))
}

// Fill writes the terms of a week, some weeks back. Those that do not exist are NaN.
func (p Place) Fill(row *Row, back int, shared []Shared, calendar Calendar) {
	week, all := &p[back], sharedAt(shared, back)
	before, allBefore := p.at(back+1), sharedAt(shared, back+1)

	row[Constant] = 1
	row[Common1] = all.Growth
	row[Common2] = allBefore.Growth
	row[Own1] = week.Growth - all.Growth
	row[Own2] = before.Growth - allBefore.Growth
	row[Small1] = week.Smallness * row[Own1]
	row[Small2] = week.Smallness * row[Own2]
	row[Level] = week.Level
	row[CommonLevel] = all.Level
	row[ICC] = week.ICC
	row[Cos] = calendar.Cos
	row[Sin] = calendar.Sin
	row[Holiday] = calendar.Holiday
	row[Cases1] = week.CasesGrowth
	row[Cases2] = (before.CasesGrowth + p.at(back+2).CasesGrowth) / 2
}

var beforeFirst = Week{Growth: math.NaN()}

func (p Place) at(back int) *Week {
	if back >= len(p) {
		return &beforeFirst
	}

	return &p[back]
}

func sharedAt(shared []Shared, back int) Shared {
	if back >= len(shared) {
		return Shared{Growth: math.NaN(), Level: math.NaN()}
	}

	return shared[back]
}
