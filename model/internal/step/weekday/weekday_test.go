package weekday

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/internal/testkit/near"
	"epicovda/model/internal/ensemble"
	"epicovda/model/internal/step/report"
)

// flat is nine days of 100.
var flat = ensemble.Of(slices.Repeat([][]float64{{100}}, 9)...)

func TestEachDayFollowsTheSameWeekdayOfTheLastFourWeeks(t *testing.T) {
	// Four such weeks sum to 0, 20, 40, … by weekday, and 60 on average. Each sum gets a cushion of 5.
	week := []float64{0, 5, 10, 15, 20, 25, 30}
	older := slices.Repeat([]float64{9000}, 10)
	reports := report.Reports{Cleaned: slices.Concat(older, slices.Repeat(week, 4))}

	var want []float64
	for _, sum := range []float64{5, 25, 45, 65, 85, 105, 125, 5, 25} {
		want = append(want, 100*sum/65)
	}
	near.Slices(t, want, Scale(flat, &reports).Counts, 1e-9)
}

func TestOnlyWholeWeeksAndPositiveCountsAreUsed(t *testing.T) {
	reports := report.Reports{Cleaned: []float64{9000, 9000, 35, -100, 0, 0, 0, 0, 0}}

	near.Slices(t, []float64{400, 50, 50, 50, 50, 50, 50, 400, 50}, Scale(flat, &reports).Counts, 1e-9)
}

func TestWeeklyBatchesGoOnArrivingOnTheirWeekday(t *testing.T) {
	reports := report.Reports{
		Sparse:  true,
		Batched: true,
		Cleaned: slices.Repeat([]float64{5}, 7),
		Arrived: []float64{0, 0, 35, 0, 0, 0, 0},
	}

	near.Slices(t, []float64{50, 50, 400, 50, 50, 50, 50, 50, 50}, Scale(flat, &reports).Counts, 1e-9)
}

func TestInterpolatedDaysHaveNoPattern(t *testing.T) {
	reports := report.Reports{Sparse: true, Cleaned: []float64{10, 20, 30, 40, 50, 60, 70}}

	assert.Equal(t, flat.Counts, Scale(flat, &reports).Counts)
}
