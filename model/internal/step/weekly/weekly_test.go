package weekly_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
	"epicovda/model/internal/step/weekly"
)

var (
	saturday = data.NewDate(2024, 1, 6)
	gap      = math.NaN()
)

func series(unit data.Unit, days data.Date, values ...float64) data.Series {
	o := data.Observations{Unit: unit}
	for i, value := range values {
		next := data.Observation{Date: saturday + days*data.Date(i), Value: value}
		if math.IsNaN(value) {
			next = data.Observation{Date: next.Date, Reason: data.Unreported}
		}
		o.Add(next)
	}

	return o.Series()
}

func spelt(values weekly.Values) string { return fmt.Sprintf("%.5g", []float64(values)) }

func TestWeeklyReportsAreTheirOwnWeeks(t *testing.T) {
	counts := series(data.Count, 7, 10, 20, gap, 40)

	assert.Equal(t, "[10 20 NaN 40]", spelt(weekly.Of(counts, saturday+21, 0)))
	assert.Equal(t, "[10 20]", spelt(weekly.Of(counts, saturday+7, 0)), "nothing later is read")
	assert.Equal(t, "[10 20 NaN 40 NaN]", spelt(weekly.Of(counts, saturday+28, 0)))
	assert.Nil(t, weekly.Of(counts, saturday-7, 0))
	assert.Equal(t, "[90 1.5 2]", spelt(weekly.Of(series(data.Percent, 7, 90, 1.5, 2), saturday+14, 0)))
}

func TestAHiddenCountHasItsStandIn(t *testing.T) {
	counts := series(data.Count, 7, 10, gap, 8)
	counts.Gaps[0] = data.Gap{Date: saturday + 7, Reason: data.Hidden, StandIn: 2.5}

	assert.Equal(t, "[10 2.5 8]", spelt(weekly.Of(counts, saturday+14, 0)))
}

func TestRunningTotalsBecomeWeeks(t *testing.T) {
	totals := data.Series{
		Dates:  []data.Date{saturday, saturday + 7, saturday + 21, saturday + 28},
		Totals: []float64{5000, 5100, 5340, 5440},
	}

	assert.Equal(t, "[100 120 120 100]", spelt(weekly.Of(totals, saturday+28, 0)), "the first holds all before, and one two weeks")
	assert.Equal(t, "[5000]", spelt(weekly.Of(totals, saturday, 0)))
	assert.Equal(t, "[400 10 20 100]", spelt(weekly.Of(series(data.Count, 7, 400, 10, 20, 100), saturday+21, 0)))
	assert.Equal(t, "[10 20 30 100]", spelt(weekly.Of(series(data.Count, 7, 400, 10, 20, 30, 100), saturday+28, 0)))
}

func TestDaysAreAddedUpToTheDate(t *testing.T) {
	var days []float64
	for day := range 17 {
		days = append(days, float64(day))
	}

	assert.Equal(t, "[42 91]", spelt(weekly.Of(series(data.Count, 1, days...), saturday+16, 0)), "3 + … + 9, and 10 + … + 16")
	assert.Equal(t, "[6 13]", spelt(weekly.Of(series(data.Percent, 1, days...), saturday+16, 0)), "a rate is the mean")
}

func TestADaysBacklogIsInNoWeek(t *testing.T) {
	days := slices.Repeat([]float64{10}, 22)
	days[18] = 150
	counts := series(data.Count, 1, days...)

	assert.Equal(t, "[70 70 210]", spelt(weekly.Of(counts, saturday+21, 0)))
	assert.InDelta(t, 70, weekly.Of(counts, saturday+21, 4)[2], 21)
}

func TestOnlyRecentCleaningCounts(t *testing.T) {
	counts := weekly.Values{1, 2, gap, 4, 5, 6, 7}

	assert.False(t, weekly.DifferOfLate(counts, weekly.Values{gap, 2, gap, 4, 5, 6, 7}))
	assert.True(t, weekly.DifferOfLate(counts, weekly.Values{1, gap, gap, 4, 5, 6, 7}))
}

func TestAWeekThatIsMostlyGapsIsNotReported(t *testing.T) {
	for lacking, want := range map[int]string{3: "[70 70 70]", 4: "[70 NaN 70]"} {
		days := slices.Repeat([]float64{10}, 22)
		for i := range lacking {
			days[14-i] = gap
		}

		assert.Equal(t, want, spelt(weekly.Of(series(data.Count, 1, days...), saturday+21, 0)))
	}
}

func TestCleaning(t *testing.T) {
	// At a level of 100 a count is far above from 400 + 5·20 + 25 = 525.
	for name, c := range map[string]struct {
		counts weekly.Values
		want   string
	}{
		"a correction":            {weekly.Values{9, -1, 0, 9}, "[9 NaN 0 9]"},
		"just no spike":           {weekly.Values{100, 525, 100}, "[100 525 100]"},
		"a spike":                 {weekly.Values{100, 100, 526, 100}, "[100 100 NaN 100]"},
		"a last spike":            {weekly.Values{100, 100, 526}, "[100 100 NaN]"},
		"a second week's":         {weekly.Values{100, 526}, "[100 NaN]"},
		"a step up":               {weekly.Values{100, 100, 900, 900}, "[100 100 900 900]"},
		"growth that goes on":     {weekly.Values{49, 99, 950}, "[49 99 950]"},
		"growth outrun":           {weekly.Values{49, 99, 960}, "[49 99 NaN]"},
		"growth past belief":      {weekly.Values{1, 20, 450}, "[1 20 NaN]"},
		"small counts":            {weekly.Values{0, 25, 0, 25}, "[0 25 0 25]"},
		"a start":                 {weekly.Values{0, 0, 26, 30}, "[NaN NaN 26 30]"},
		"a last dip":              {weekly.Values{700, 700, 0}, "[700 700 NaN]"},
		"a dip":                   {weekly.Values{700, 0, 980}, "[700 NaN 980]"},
		"a backlog":               {weekly.Values{700, 0, 1000}, "[700 500 500]"},
		"two weeks' backlog":      {weekly.Values{700, 0, 30, 2070}, "[700 700 700 700]"},
		"two weeks' dip":          {weekly.Values{700, 0, 0, 1200}, "[700 NaN NaN 1200]"},
		"a lasting fall":          {weekly.Values{700, 700, 10, 10, 10}, "[700 700 10 10 10]"},
		"a long backlog":          {weekly.Values{700, 0, 0, 0, 0, 0, 0, 4200}, "[700 600 600 600 600 600 600 600]"},
		"a long dip":              {weekly.Values{700, 0, 0, 0, 700}, "[700 NaN NaN NaN 700]"},
		"a double spike":          {weekly.Values{100, 900, 900, 100}, "[100 NaN NaN 100]"},
		"a spike taken back":      {weekly.Values{100, 100, 900, -700}, "[100 100 NaN NaN]"},
		"a leap taken back":       {weekly.Values{100, 100, 300, -1, 100}, "[100 100 NaN NaN 100]"},
		"a spike before a gap":    {weekly.Values{100, 100, 900, gap, 100}, "[100 100 NaN NaN 100]"},
		"a last one before a gap": {weekly.Values{100, 100, 900, gap}, "[100 100 NaN NaN]"},
		"an old dip":              {weekly.Values{99, 0, 99, 99, 99, 99, 99}, "[99 0 99 99 99 99 99]"},
		"an old small spike":      {weekly.Values{1, 90, 1, 50, 50, 50, 50, 50}, "[1 90 1 50 50 50 50 50]"},
		"an old large spike":      {weekly.Values{50, 9000, 50, 50, 50, 50, 50, 50}, "[50 NaN 50 50 50 50 50 50]"},
	} {
		assert.Equal(t, c.want, spelt(weekly.Clean(c.counts, 4, 1)), name)
	}

	assert.Equal(t, "[0 9000 0 NaN]", spelt(weekly.Clean(weekly.Values{0, 9000, 0, -5}, 0, 1)))
}
