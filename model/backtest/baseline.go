package backtest

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model"
	"epicovda/model/internal/rank"
)

// BaselineName is the baseline's name among the models.
const BaselineName = "baseline"

// walks is how many random walks the baseline follows. Each week's steps are an
// even grid of quantiles, so a few hundred give steady results.
const walks = 256

// shuffles gives, for each week, which grid point each walk takes. The walks
// come in mirrored pairs, which holds their median at the last count.
var shuffles = sync.OnceValue(func() (orders [model.Horizons][walks]uint8) {
	random := rand.New(rand.NewPCG(1, 1))
	for week := range orders {
		for walk, point := range random.Perm(walks / 2) {
			if random.IntN(2) == 1 {
				point = walks - 1 - point
			}
			orders[week][walk], orders[week][walks-1-walk] = uint8(point), uint8(walks-1-point)
		}
	}
	return orders
})

// baselines returns the baseline for every forecast that the model made.
func baselines(ctx context.Context, like []model.Forecast) ([]model.Forecast, error) {
	flat := make([]model.Forecast, len(like))
	return flat, parallel.For(ctx, len(like), nil, func(i int) {
		flat[i].Location, flat[i].Schedule = like[i].Location, like[i].Schedule
		for m := range flat[i].Outlooks {
			if flat[i].Outlooks[m].Missing = like[i].Outlooks[m].Missing; like[i].Outlooks[m].Missing == "" {
				flat[i].Outlooks[m] = Baseline(like[i].Location, data.Measure(m), like[i].Schedule)
			}
		}
	})
}

// Baseline is the forecast hubs' flat baseline. Its median continues the last
// seven days' count. Around that, each week adds one of the past week-to-week
// changes, or its negative.
func Baseline(l *data.Location, m data.Measure, schedule model.Schedule) model.Outlook {
	reports, missing := model.ReportsOf(l, m, schedule.Date)
	if missing != "" {
		return model.Outlook{Missing: missing}
	}
	level, changes := weeklyChanges(reports.Counts)
	var steps [walks]float64
	for i := range walks / 2 {
		steps[i] = interpolate(changes, (float64(i)+0.5)/walks)
		steps[walks-1-i] = -steps[i]
	}
	// The first target lies 5 to 11 days ahead, and stands for that many days at the first week's count.
	firstShare := float64(schedule.Ends[0]-schedule.Date) / 7
	memory := walkMemory.Get().(*[2 * model.Horizons][walks]float64)
	defer walkMemory.Put(memory)
	var position, total [walks]float64
	samples := make([][]float64, len(memory))
	for week := range model.Horizons {
		share := 1.0
		if week == 0 {
			share = firstShare
		}
		for walk, point := range shuffles()[week] {
			position[walk] += steps[point]
			count := level + position[walk]
			total[walk] += share * (count + math.Abs(count)) / 2
		}
		memory[week], memory[model.Horizons+week] = position, total
		samples[week], samples[model.Horizons+week] = memory[week][:], memory[model.Horizons+week][:]
	}
	levels := model.Levels()
	var quantiles [2 * model.Horizons * len(levels)]float64
	rank.Quantiles(samples, levels[:], quantiles[:])
	o := model.Outlook{Total: reports.Total}
	for week := range model.Horizons {
		moves, totals := quantiles[week*len(levels):], quantiles[(model.Horizons+week)*len(levels):]
		shift := level*(firstShare+float64(week)) - totals[model.Median] // clipping at 0 lifts the median
		for i := range levels {
			if week == 0 {
				moves[i] = interpolate(changes, levels[i])
			}
			o.Weekly[week][i], o.Cumulative[week][i] = max(0, level+moves[i]), o.Total+max(0, totals[i]+shift)
		}
	}
	return o
}

var walkMemory = sync.Pool{New: func() any { return new([2 * model.Horizons][walks]float64) }}

// weeklyChanges returns the last week's count, and the sorted changes between weeks with their negatives.
func weeklyChanges(daily []float64) (level float64, changes []float64) {
	week := func(back int) float64 { return floats.Sum(daily[len(daily)-7*(back+1):][:7]) }
	n := max(len(daily)/7-1, 1)
	changes = make([]float64, 2*n)
	for back := range len(daily)/7 - 1 {
		changes[n+back] = math.Abs(week(back) - week(back+1))
	}
	slices.Sort(changes[n:])
	for i, change := range changes[n:] {
		changes[n-1-i] = -change
	}
	return max(0, week(0)), changes
}

// interpolate returns a quantile of sorted values, as R does by default (type 7).
func interpolate(sorted []float64, level float64) float64 {
	at := level * float64(len(sorted)-1)
	i := int(at)
	return sorted[i] + (at-float64(i))*(sorted[min(i+1, len(sorted)-1)]-sorted[i])
}
