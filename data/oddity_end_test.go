package data_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/data"
	"epicovda/internal/testkit/property"
	"epicovda/internal/testkit/realdata"
)

// warningsAtEnd returns the warnings on the day of a series' last report.
func warningsAtEnd(cases data.Series) []data.Oddity {
	snapshot := data.NewSnapshot("ending", []data.Location{{Code: "x", Cases: cases}})

	return snapshot.EndWarnings(snapshot.All()[0], cases.Last())
}

// fiveWeeks repeats a week of daily counts, and adds some days.
func fiveWeeks(week []float64, then ...float64) data.Series {
	return daily(append(slices.Repeat(week, 5), then...)...)
}

func twelveWeeks(unit data.Unit, level float64, then ...float64) data.Series {
	return seriesEvery(7, unit, append(flat(level, 12), then...)...)
}

func growing(first, factor float64, periods int) (values []float64) {
	for i := range periods {
		values = append(values, math.Round(first*math.Pow(factor, float64(i))))
	}

	return values
}

var (
	evenWeek      = flat(900, 7)
	lowWeekend    = []float64{900, 900, 900, 900, 900, 200, 100}
	closedWeekend = []float64{900, 900, 900, 900, 900, 0, 0}
	oneBatch      = []float64{700, 0, 0, 0, 0, 0, 0}
)

func TestAnOddEndIsNamedWithTheDaysToSkip(t *testing.T) {
	for _, c := range []struct {
		cases data.Series
		kind  string
		skip  int
		text  string
	}{
		{fiveWeeks(evenWeek, 40), "low", 1, "cases: 40 on the last day, where about 900 was due"},
		{fiveWeeks(evenWeek, 450), "low", 1, "cases: 450 on the last day, where about 900 was due"},
		{fiveWeeks(evenWeek, 400, 200, 50), "low", 3, "cases: 650 in the last 3 days, where about 2700 was due"},
		{fiveWeeks(evenWeek, -30), "low", 1, "cases: -30 on the last day, where about 900 was due"},
		{fiveWeeks(evenWeek, 2700), "high", 1, "cases: 2700 on the last day, where about 900 was due"},
		{fiveWeeks(evenWeek, 0), "zeros", 1, "cases: nothing new on the last day"},
		{fiveWeeks(evenWeek, flat(0, 14)...), "zeros", 14, "cases: nothing new in the last 14 days"},
		{fiveWeeks(evenWeek, flat(0, 15)...), "stopped", 15, "cases: the total no longer changes after this report"},
		{daily(append(flat(900, 10), 40)...), "low", 1, "cases: 40 on the last day, where about 900 was due"},

		{fiveWeeks(lowWeekend, 100), "low", 1, "cases: 100 on the last day, where about 900 was due"},
		{fiveWeeks(closedWeekend, 0), "zeros", 3, "cases: nothing new in the last 3 days"},
		{fiveWeeks(oneBatch, 0, 0), "zeros", 8, "cases: nothing new in the last 8 days"},

		{twelveWeeks(data.Count, 700, 150), "low", 7, "cases: 150 in the last 7 days, where about 700 was due"},
		{twelveWeeks(data.Count, 15, 0, 0, 0), "zeros", 21, "cases: nothing new in the last 21 days"},
		{twelveWeeks(data.Percent, 1.51, 0), "zeros", 7, "percent: 0 in the last 7 days"},
		{twelveWeeks(data.Share, 2e-5, 7e-5), "high", 7, "share: 0.00007 in the last 7 days, where about 0.00002 was due"},
	} {
		warnings := warningsAtEnd(c.cases)

		if assert.Len(t, warnings, 1, c.text) {
			assert.Equal(t, fmt.Sprintf("%s; if that is wrong, set skip_last=%d", c.text, c.skip), warnings[0].Text)
			assert.Equal(t, c.kind, warnings[0].Kind, c.text)
			assert.Equal(t, c.skip, warnings[0].SkipLast, c.text)
		}
	}
}

func TestAnEndThatTheSeriesExplainsIsNoAlarm(t *testing.T) {
	for name, cases := range map[string]data.Series{
		"steady":                     fiveWeeks(evenWeek),
		"a third down":               fiveWeeks(evenWeek, 600),
		"the usual low weekend":      fiveWeeks(lowWeekend),
		"the Monday after it":        fiveWeeks(lowWeekend, 900),
		"the usual closed weekend":   fiveWeeks(closedWeekend),
		"between weekly batches":     fiveWeeks(oneBatch),
		"a weekly batch":             fiveWeeks(oneBatch, 700),
		"making up for a holiday":    fiveWeeks(evenWeek, 0, 1800),
		"a new level, after 10 days": fiveWeeks(evenWeek, flat(300, 10)...),
		"small counts":               fiveWeeks(flat(3, 7), 0, 0),
		"growing by a fifth a day":   daily(growing(100, 1.2, 30)...),
		"the same, early on":         daily(growing(100, 1.2, 10)...),
		"doubling each week":         weekly(growing(100, 2, 10)...),
		"halving each week":          weekly(growing(100_000, 0.5, 10)...),
		"always erratic":             weekly(100, 400, 90, 380, 120, 500, 100, 420, 110),
		"after a gap":                twelveWeeks(data.Count, 700, unreported, 700),
		"a rate that is always 0":    twelveWeeks(data.Percent, 0),
	} {
		assert.Empty(t, warningsAtEnd(cases), name)
	}
}

func TestNoSkipIsAdvisedThatTheSettingWouldRefuse(t *testing.T) {
	assert.Equal(t, 28, warningsAtEnd(fiveWeeks(evenWeek, flat(0, 28)...))[0].SkipLast)

	longer := warningsAtEnd(fiveWeeks(evenWeek, flat(0, 29)...))[0]
	assert.Zero(t, longer.SkipLast)
	assert.NotContains(t, longer.Text, "skip_last")
}

func TestTheDaysToSkipCountFromTheLastReportOfEitherMeasure(t *testing.T) {
	snapshot := data.NewSnapshot("late deaths", []data.Location{
		{Code: "x", Cases: fiveWeeks(evenWeek, 900, 900, 900), Deaths: fiveWeeks(flat(50, 7), 0)},
	})

	warnings := snapshot.EndWarnings(snapshot.All()[0], newYear+40)

	require.Len(t, warnings, 1)
	assert.Equal(t, "deaths: nothing new on the last day; if that is wrong, set skip_last=3", warnings[0].Text)
	assert.Equal(t, newYear+35, warnings[0].Date)
}

func TestOdditiesOfGapsAndRates(t *testing.T) {
	for want, cases := range map[string]data.Series{
		"cases: no value for 14 days up to this date":           weekly(700, 700, unreported, unreported, 700, 700),
		"cases: the count is hidden for 7 days up to this date": weekly(6, 6, hidden, 6, 6),
		"percent: 9.5 in one report, far above those around it": seriesEvery(7, data.Percent, 2, 1, 9.5, 2, 1, 2, 1, 2),

		"cases: 9000 on the last day, where about 900 was due; if that is wrong, set skip_last=1": fiveWeeks(evenWeek, 9000),
	} {
		snapshot := data.NewSnapshot("odd", []data.Location{{Code: "x", Cases: cases}})

		oddities := snapshot.Oddities(snapshot.All()[0], cases.Last())

		require.Len(t, oddities, 1, want)
		assert.Equal(t, want, oddities[0].Text)
	}
}

func TestWarningsOfAnySeriesAreNumbersAndReadNothingLater(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		unit := rapid.SampledFrom([]data.Unit{data.Count, data.OtherRate}).Draw(t, "unit")
		days := rapid.SampledFrom([]int{1, 3, 7}).Draw(t, "days")
		value := rapid.OneOf(rapid.SampledFrom([]float64{0, 900, unreported, hidden}), rapid.Float64Range(0, 1e6))
		values := rapid.SliceOfN(value, 1, 60).Draw(t, "values")
		known := rapid.IntRange(1, len(values)).Draw(t, "known")

		odditiesOf := func(values []float64) []data.Oddity {
			l := &data.Location{Cases: seriesEvery(days, unit, values...)}
			return new(data.Snapshot).Oddities(l, saturday+data.Date(days*(known-1)))
		}

		require.Equal(t, odditiesOf(values[:known]), odditiesOf(values))
		require.NotRegexp(t, "NaN|Inf", fmt.Sprint(odditiesOf(values)))
	})
}

// With -v, this test prints the figures of docs/method.md.
func TestAlarmsOnThePapersData(t *testing.T) {
	const leastSpoiled = 100 // cases on the last day

	snapshot := realdata.Load(t, "paper/ctp")
	factors := []float64{0, 0.1, 0.5, 3}

	var forecasts, alarms, spoiled float64
	caught := make([]float64, len(factors))

	for date := realdata.PaperFrom; date <= realdata.PaperTo; date += 7 {
		for _, l := range snapshot.All() {
			forecasts++
			if len(snapshot.EndWarnings(l, date)) > 0 {
				alarms++
				continue
			}

			cases := l.Cases.Until(date)
			before := cases.Latest(date - 1)
			count := cases.Latest(date) - before
			if count < leastSpoiled {
				continue
			}

			spoiled++
			cases.Totals = slices.Clone(cases.Totals)
			for i, factor := range factors {
				cases.Totals[cases.Len()-1] = before + factor*count
				caught[i] += float64(len(warningsAtEnd(cases)))
			}
		}
	}

	t.Logf("%v of %v forecasts are flagged; of %v last days times %v, %v are", alarms, forecasts, spoiled, factors, caught)
	assert.LessOrEqual(t, alarms/forecasts, 1.0/20)
	assert.Greater(t, caught[0]/spoiled, 0.9)
	assert.Greater(t, caught[1]/spoiled, 0.8)
	assert.Greater(t, caught[3]/spoiled, 0.5)
}

func TestTheOddReportIsNamedAndNotTheGoodOneAfterIt(t *testing.T) {
	for want, cases := range map[string]data.Series{
		"high cases: 7000 in 7 days, where about 700 was due":    twelveWeeks(data.Count, 700, 7000, 750),
		"high cases: 14000 in 14 days, where about 1400 was due": twelveWeeks(data.Count, 700, 7000, 7000, 750),
		"low cases: 100 in 7 days, where about 700 was due":      twelveWeeks(data.Count, 700, 100, 750),

		"backlog cases: 2700 in one report, after 2 days with nothing new": fiveWeeks(evenWeek, 0, 0, 2700),

		"high cases: 2800 in the last 7 days, after 21 days with nothing new; if that is wrong, set skip_last=28": twelveWeeks(
			data.Count, 700, 0, 0, 0, 2800),

		"": weekly(1121, 1764),
	} {
		snapshot := data.NewSnapshot("odd", []data.Location{{Code: "x", Cases: cases}})

		got := ""
		for _, oddity := range snapshot.Oddities(snapshot.All()[0], cases.Last()) {
			got += oddity.Kind + " " + oddity.Text
		}
		assert.Equal(t, want, got)
	}
}

func TestASumHasTheOddEndsOfItsLargePartsOnly(t *testing.T) {
	snapshot := data.NewSnapshot("parts", []data.Location{
		{Code: "large", Name: "large", Cases: twelveWeeks(data.Count, 200, 0)},
		{Code: "rest", Cases: twelveWeeks(data.Count, 800, 800)},
		{Code: "small", Cases: twelveWeeks(data.Count, 50, 0)},
	})
	sum := snapshot.All()[3]

	oddities := snapshot.Oddities(sum, sum.Cases.Last())

	require.Len(t, oddities, 1)
	assert.Equal(t, "cases of large: nothing new in the last 7 days; if that is wrong, set skip_last=7", oddities[0].Text)
}
