package data_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"epicovda/data"
	"epicovda/internal/testkit/property"
)

var newYear = data.NewDate(2024, 1, 1)

func daily(counts ...float64) data.Series {
	s := data.Series{Totals: floats.CumSum(make([]float64, len(counts)), counts)}
	for day := range counts {
		s.Dates = append(s.Dates, newYear+data.Date(day))
	}
	return s
}

func flat(count float64, days int) []float64 { return slices.Repeat([]float64{count}, days) }

func TestDatesAgreeWithPackageTime(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		days := rapid.IntRange(-100_000, 100_000).Draw(t, "days")
		want := time.Date(2024, 1, 1+days, 0, 0, 0, 0, time.UTC)

		got := newYear + data.Date(days)
		require.Equal(t, want.Format(time.DateOnly), got.String())
		require.Equal(t, want.Weekday(), got.Weekday())
	})
}

func TestInterpolatedDaysAddUpToEachReport(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		s := data.Series{Dates: []data.Date{newYear}, Totals: []float64{5}}
		for _, count := range rapid.SliceOfN(rapid.IntRange(0, 5000), 1, 20).Draw(t, "counts") {
			gap := rapid.IntRange(1, 9).Draw(t, "gap")
			s.Totals = append(s.Totals, s.Totals[s.Len()-1]+float64(count))
			s.Dates = append(s.Dates, s.Last()+data.Date(gap))
		}

		days := s.Daily()
		require.GreaterOrEqual(t, slices.Min(days), -1e-9)
		for i, date := range s.Dates {
			require.InDelta(t, s.Totals[i], 5+floats.Sum(days[:date-newYear]), 1e-6)
		}
	})
}

func TestOdditiesAreNamedAndDated(t *testing.T) {
	gappy := daily(flat(50, 40)...)
	gappy.Dates = slices.Delete(gappy.Dates, 20, 24)
	gappy.Totals = slices.Delete(gappy.Totals, 20, 24)
	week := append(flat(0, 6), 350)

	for want, series := range map[string]data.Series{
		"[]":                      daily(flat(50, 40)...),
		"[correction 2024-01-21]": daily(slices.Concat(flat(50, 20), []float64{-10}, flat(50, 19))...),
		"[backlog 2024-01-21]":    daily(slices.Concat(flat(50, 20), []float64{900}, flat(50, 19))...),
		"[spike 2024-01-21]":      daily(slices.Concat(flat(50, 20), []float64{900, -800}, flat(50, 18))...),
		"[gap 2024-01-25]":        gappy,
		"[stopped 2024-01-20]":    daily(flat(50, 20)...),
		"[weekly 2024-01-12]":     daily(slices.Concat(flat(50, 12), week, week, week, week)...),
	} {
		snapshot := data.NewSnapshot("odd", []data.Location{{Code: "x", Cases: series}})
		found := []string{}
		for _, oddity := range snapshot.Oddities(snapshot.All()[0], newYear+39) {
			found = append(found, oddity.Kind+" "+oddity.Date.String())
		}
		assert.Equal(t, want, fmt.Sprint(found))
	}
}

func TestATotalIsTheNationAndIsCheckedAgainstItsParts(t *testing.T) {
	place := func(name string, count float64) data.Location {
		return data.Location{Code: name, Name: name, Cases: daily(flat(count, 20)...)}
	}

	with := data.NewSnapshot("", []data.Location{place("Total", 50), place("North", 10), place("South", 20)})
	nation := with.All()[2]
	assert.Equal(t, "Total", nation.Code)
	assert.Equal(t, "total", with.Oddities(nation, newYear+19)[0].Kind)
	assert.Len(t, with.Parts(), 2)

	without := data.NewSnapshot("", []data.Location{place("North", 10), place("South", 20)})
	assert.Equal(t, daily(flat(30, 20)...), without.All()[2].Cases)
}

func ExampleSnapshot_Find() {
	snapshot := data.NewSnapshot("states.csv", []data.Location{
		{Code: "AZ", Name: "Arizona"},
		{Code: "NM", Name: "New Mexico"},
	})

	for _, query := range []string{"az", "ARIZONA", "04"} {
		fmt.Println(snapshot.Lookup(query).Title())
	}
	_, err := snapshot.Find("Arisona")
	fmt.Println(err)
	// Output:
	// Arizona
	// Arizona
	// Arizona
	// states.csv has no location "Arisona"; the nearest is "Arizona", and `epicovda data show` lists all
}
