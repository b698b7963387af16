package weekly_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/model/internal/step/weekly"
)

// A week of 700 with a closed weekend, on which it ends.
var workingWeek = []float64{200, 100, 100, 100, 200, 0, 0}

func TestRepairingDays(t *testing.T) {
	for name, c := range map[string]struct {
		days []float64
		want string
	}{
		"the usual weekend":  {[]float64{200, 100, 100, 100, 200, 0, 0, 200}, "[200 100 100 100 200 0 0 200]"},
		"a backlog":          {[]float64{220, 0, 0, 360}, "[220 120 120 120]"},
		"one by weekday":     {[]float64{200, 100, 100, 0, 600}, "[200 100 100 200 400]"},
		"days that are lost": {[]float64{200, 0, 0, 110}, "[200 0 0 110]"},
		"a spike":            {[]float64{5000, 100}, "[100 100]"},
		"a step up":          {[]float64{5000, 5000}, "[5000 5000]"},
		"a correction":       {[]float64{-640}, "[100]"},
	} {
		assert.Equal(t, c.want, spelt(weekly.RepairDays(slices.Concat(workingWeek, c.days), 4)[7:]), name)
	}
}

func TestOnlyUnusualSilenceInTheLastWeekIsLacking(t *testing.T) {
	lacking := func(days ...float64) float64 { return weekly.Lacking(slices.Concat(workingWeek, days), 4) }

	assert.Zero(t, lacking(workingWeek...))
	assert.Equal(t, 200.0, lacking(200, 0, 0, 100))
	assert.Equal(t, 700.0, lacking(200, 0, 0, 0, 0, 0, 0, 0, 0, 0))
}
