package model_test

import (
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
)

func TestSkippedDaysAreNotReadAndTheWeeksStay(t *testing.T) {
	const good = 70

	endingIn := func(last ...float64) data.Location {
		return dailyPlace("x", append(repeated(900, good), last...), append(repeated(20, good), last...))
	}

	for _, name := range model.Presets() {
		s := preset(t, name, "members", "6", "skip_last", "3")

		partial := explain(t, endingIn(400, 40, 0), s)
		tripled := explain(t, endingIn(900, 900, 2700), s)
		require.Equal(t, tripled.Outlooks, partial.Outlooks, name)

		assert.Equal(t, model.ScheduleOf(partial.Location, saturday+good+2), partial.Schedule)
		assert.Equal(t, 3, partial.Skipped)

		cases := partial.Outlooks[data.Cases]
		assert.Len(t, cases.Daily, int(partial.Ends[3]-partial.Date))
		assert.InEpsilon(t, 6300, cases.Weekly[0][model.Median], 0.15, name)
		assert.InEpsilon(t, 3*900, cases.Total-good*900, 0.15, "%s: the total holds a forecast of the skipped days", name)
		assert.InEpsilon(t, 900, cases.Running[0][model.Median]-cases.Total, 0.15, name)
	}
}

func TestSkippingAWeekGivesTheLaterWeeksOfLastWeeksForecast(t *testing.T) {
	counts := wave(5000, 16, 12)
	earlier := explain(t, data.Location{Cases: observed(data.Count, 7, counts...)}, preset(t, "blend"))

	// A report is left out whole, however few of its days are.
	for _, days := range []string{"1", "7"} {
		l := data.Location{Cases: observed(data.Count, 7, append(counts, 12)...)}
		got := explain(t, l, preset(t, "blend", "skip_last", days))

		assert.Equal(t, earlier.Date+7, got.Date)
		assert.Equal(t, earlier.Ends[1:], got.Ends[:3])
		assert.Equal(t, earlier.Outlooks[data.Cases].Weekly[1:], got.Outlooks[data.Cases].Weekly[:3])
		assert.Equal(t, earlier.Outlooks[data.Cases].Cumulative[1:], got.Outlooks[data.Cases].Cumulative[:3])
	}
}

func TestANationSkipsTheSameDaysOfAllItsParts(t *testing.T) {
	snapshot := data.NewSnapshot("late", []data.Location{
		dailyPlace("North", append(repeated(500, 68), 0, 0), nil),
		dailyPlace("South", repeated(500, 69), nil),
	})

	sum := forecast(t, snapshot, preset(t, "blend", "skip_last", "2"), saturday+69)[2].Outlooks[data.Cases]

	assert.InEpsilon(t, 7000, sum.Weekly[0][model.Median], 0.1)
	assert.InEpsilon(t, 2*1000, sum.Total-68*1000, 0.1)
}

func TestSkippingGivesAReasonWhereNoForecastIsLeft(t *testing.T) {
	snapshot := onePlace(data.Location{Cases: observed(data.Count, 1, slices.Repeat([]float64{100}, 20)...)})
	reason := func(days string, date data.Date) string {
		return forecast(t, snapshot, preset(t, "fast", "skip_last", days), date)[0].Outlooks[data.Cases].Missing
	}

	assert.Equal(t, "a forecast needs 7 days of reports after the first, and there are 4; "+
		"skip_last leaves the later reports out", reason("15", saturday+19))
	assert.Equal(t, "the last report is of 2024-01-25", reason("1", saturday+60))
}

func TestTheAdvisedSkipLeavesTheWholeFaultOut(t *testing.T) {
	for name, c := range map[string]struct {
		unit  data.Unit
		days  int
		fault []float64
	}{
		"partial days":    {data.Count, 1, []float64{200, 30}},
		"a tripled day":   {data.Count, 1, []float64{2100}},
		"ten days frozen": {data.Count, 1, repeated(0, 10)},
		"a partial week":  {data.Count, 7, []float64{150}},
		"a rate of 0":     {data.OtherRate, 7, []float64{0}},
	} {
		faulty := data.Location{Cases: observed(c.unit, c.days, append(repeated(700, 40), c.fault...)...)}
		sound := data.Location{Cases: observed(c.unit, c.days, repeated(700, 40+len(c.fault))...)}

		warnings := onePlace(faulty).EndWarnings(&faulty, faulty.Cases.Last())
		require.Len(t, warnings, 1, name)
		s := preset(t, "blend", "skip_last", strconv.Itoa(warnings[0].SkipLast))

		assert.Equal(t, explain(t, sound, s).Outlooks, explain(t, faulty, s).Outlooks, name)
	}
}
