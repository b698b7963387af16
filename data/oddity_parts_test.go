package data_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
)

// runningTotals has 100 more each week, and reports only in some weeks, from 0.
func runningTotals(weeks ...int) (s data.Series) {
	for _, week := range weeks {
		s.Dates = append(s.Dates, saturday+data.Date(7*week))
		s.Totals = append(s.Totals, float64(100*(week+1)))
	}

	return s
}

func firstWeeks(n int) (weeks []int) {
	for week := range n {
		weeks = append(weeks, week)
	}

	return weeks
}

// warningOfNation returns the kind and the text of the last location's warning, or "".
func warningOfNation(locations ...data.Location) (text string) {
	snapshot := data.NewSnapshot("parts", locations)
	nation := snapshot.Reference()

	for _, warning := range snapshot.EndWarnings(nation, nation.Cases.Last()) {
		text += warning.Kind + " " + warning.Text
	}

	return text
}

func place(name string, cases data.Series) data.Location {
	return data.Location{Code: name, Name: name, Cases: cases}
}

func TestASumWarnsOfAPartThatIsOutOfStep(t *testing.T) {
	north := place("North", weekly(flat(300, 40)...))

	for _, c := range []struct {
		south data.Series
		want  string
	}{
		{runningTotals(firstWeeks(40)...), ""},
		{runningTotals(firstWeeks(39)...), "gap cases: no later report from South, so the total lacks about 25%; " +
			"if that is wrong, set skip_last=7"},
		{runningTotals(firstWeeks(30)...), "stopped cases: no later report from South, so the total lacks about 25%"},
		{weekly(slices.Concat(flat(100, 30), flat(unreported, 10))...),
			"stopped cases: no later report from South, so the total lacks about 25%"},
		{runningTotals(firstWeeks(10)...), ""}, // gone for over half a year
		{weekly(flat(10, 30)...), ""},          // 3% of the total

		// Of 300 + 200, 100 belong to the week before.
		{runningTotals(append(firstWeeks(38), 39)...),
			"backlog cases: about 20% of the last week's total is from earlier days in South"},
		{data.Series{Dates: []data.Date{saturday + 7*39}, Totals: []float64{100}},
			"high cases: about 25% of the last week's total is the first reports from South"},
	} {
		assert.Equal(t, c.want, warningOfNation(north, place("South", c.south)))
	}
}

func TestSmallSilentPartsAddUp(t *testing.T) {
	locations := []data.Location{place("rest", weekly(flat(900, 20)...))}
	for i, count := range []float64{10, 20, 30, 40} {
		locations = append(locations, place(fmt.Sprint("town ", i), weekly(flat(count, 10)...)))
	}

	assert.Equal(t, "stopped cases: no later report from town 3, town 2 and 2 more, so the total lacks about 10%",
		warningOfNation(locations...))
}

func TestAReportedTotalLacksASilentPartOnlyIfItFellWithIt(t *testing.T) {
	north, south := place("North", weekly(flat(300, 20)...)), place("South", weekly(flat(100, 10)...))

	assert.Empty(t, warningOfNation(north, south, place("Total", weekly(flat(400, 20)...))))
	assert.Contains(t, warningOfNation(north, south, place("Total", weekly(slices.Concat(flat(400, 10), flat(300, 10))...))),
		"no later report from South")
}

func TestWhatIsLeftAfterSkippingIsCheckedToo(t *testing.T) {
	snapshot := data.NewSnapshot("ending", []data.Location{place("x", twelveWeeks(data.Count, 700, 7000, 0))})
	l := snapshot.All()[0]

	warnings := snapshot.EndWarningsSkipping(l, l.Cases.Last(), 7)
	if assert.Len(t, warnings, 1) {
		assert.Equal(t, "cases: 7000 in the last 7 days, where about 700 was due; if that is wrong, set skip_last=14", warnings[0].Text)
	}
	assert.Empty(t, snapshot.EndWarningsSkipping(l, l.Cases.Last(), 14))
	assert.Equal(t, "stopped", snapshot.EndWarningsSkipping(l, l.Cases.Last()+70, 14)[0].Kind)
}
