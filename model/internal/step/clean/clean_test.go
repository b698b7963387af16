package clean

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"epicovda/internal/testkit/near"
	"epicovda/internal/testkit/property"
)

func TestBacklogsAndCorrectionsBecomeTheLevel(t *testing.T) {
	// With a level of 99 the limit is 4·99 + 5·√100 = 446.
	for count, want := range map[float64]float64{447: 99, 446: 446, -1: 99, 0: 0} {
		counts := slices.Repeat([]float64{99}, 40)
		wanted := slices.Clone(counts)
		counts[20] = count
		wanted[20] = want

		near.Slices(t, wanted, Counts(counts, 4), 1e-9, "a day of %g", count)
	}
}

func TestAReportAfterSilentDaysCoversThem(t *testing.T) {
	// Two silent days pull seven means of the fifteen down or up, and leave the median at 8.
	// Three days' level is 24, so the limit is 4·24 + 5·√25 = 121.
	for count, want := range map[float64]float64{121: 121, 122: 24} {
		counts := slices.Repeat([]float64{8}, 40)
		copy(counts[18:], []float64{0, 0, count})

		assert.InDelta(t, want, Counts(counts, 4)[20], 1e-9)
	}
}

func TestWeeklyBatchesAreNoBacklogs(t *testing.T) {
	counts := slices.Repeat([]float64{0, 0, 0, 0, 0, 0, 700}, 6)

	assert.Equal(t, counts, Counts(counts, 4))
}

func TestALoneReportIsJudgedAgainstNothing(t *testing.T) {
	// It raises seven means of the fifteen, so the level is 0 and the limit is 5·√1.
	for count, want := range map[float64]float64{5: 5, 6: 0} {
		counts := make([]float64, 40)
		counts[20] = count

		assert.Equal(t, want, Counts(counts, 4)[20], "a day of %g", count)
	}
}

func TestHalfTheMeansDoNotMakeABacklogOrdinary(t *testing.T) {
	// The first day has eight means around it: 700/4, 700/5, 700/6, 700/7 and four zeros.
	// Their median is 50, so with a factor of 8 the limit is 400 + 5·√51.
	counts := make([]float64, 20)
	counts[0] = 700

	assert.Equal(t, 50.0, Counts(counts, 8)[0])
}

// byTheFormula is the method as the docs state it, without shortcuts.
func byTheFormula(counts []float64, factor float64) []float64 {
	within := func(values []float64, day, reach int) []float64 {
		return slices.Clone(values[max(0, day-reach):min(len(values), day+reach+1)])
	}

	var means, cleaned []float64
	for day := range counts {
		means = append(means, stat.Mean(within(counts, day, 3), nil))
	}

	for day, count := range counts {
		near := within(means, day, 7)
		slices.Sort(near)
		level := max(0, (near[len(near)/2]+near[(len(near)-1)/2])/2)

		covered := level
		for back := 1; back <= min(6, day) && counts[day-back] == 0; back++ {
			covered += level
		}

		switch {
		case count < 0:
			count = level
		case count > factor*covered+5*math.Sqrt(covered+1):
			count = covered
		}
		cleaned = append(cleaned, count)
	}

	return cleaned
}

func TestShortcutsChangeNothing(t *testing.T) {
	count := rapid.SampledFrom([]float64{0, 0, 0, 0, 0, 0, 1, 5, 6, 21, 53, 307, 5003, -11})

	property.Check(t, func(t *rapid.T) {
		silence := make([]float64, rapid.IntRange(0, 9).Draw(t, "silence"))
		counts := slices.Concat(silence, rapid.SliceOfN(count, 10, 60).Draw(t, "counts"))
		factor := rapid.SampledFrom([]float64{1, 2, 4}).Draw(t, "factor")

		near.Slices(t, byTheFormula(counts, factor), Counts(counts, factor), 1e-6)
	})
}

// A shortcut that is never taken changes no result, only the speed.
func TestOrdinaryDaysNeedNoMedian(t *testing.T) {
	for _, c := range []struct {
		name   string
		count  float64
		around []float64
		want   bool
	}{
		{"a zero", 0, []float64{0, 0, 0}, true},
		{"within chance of a level of 0", 5, []float64{0, 0, 0}, true},
		{"beyond chance", 6, []float64{0, 0, 0}, false},
		{"a correction", -1, []float64{10, 10, 10}, false},
		{"four times most means", 40, []float64{10, 0, 10}, true},
		{"more than that", 41, []float64{10, 0, 10}, false},
		{"four times half the means", 40, []float64{10, 0, 0, 10}, false},
	} {
		assert.Equal(t, c.want, isPlainlyOrdinary(c.count, c.around, 4), c.name)
	}
}
