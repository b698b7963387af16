package source_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data/source"
)

func TestThePartsOfADateMayBeNamedInAnyOrder(t *testing.T) {
	const (
		weeks = "YEAR,WEEK,new_cases\n2024,1,5\n2024,2,6\n"
		days  = "year,month,day,new_cases\n2024,3,1,5\n2024,3,2,6\n"
	)

	for _, c := range []struct{ text, flag, last string }{
		{weeks, "YEAR,WEEK", "2024-01-14"},
		{weeks, "WEEK, YEAR", "2024-01-14"},
		{days, "year,day,month", "2024-03-02"},
		{days, "month,day,year", "2024-03-02"},
	} {
		got, err := read(c.text, source.Options{DateColumn: c.flag})
		require.NoError(t, err, c.flag)
		assert.Equal(t, c.last, got.Locations[0].Cases.Last().String(), c.flag)
	}

	assert.Equal(t, []string{"YEAR,WEEK"}, choicesOf(t, weeks, source.Options{DateColumn: "YEAR,WK"}))
}

func TestMonthsAndDaysAreNoWeeks(t *testing.T) {
	const months = "year,month,new_cases\n2024,1,5\n2024,2,6\n"

	_, err := read(months, source.Options{})
	assert.ErrorContains(t, err, "too coarse")

	_, err = read(months, source.Options{DateColumn: "year,month"})
	assert.ErrorContains(t, err, "too coarse")

	_, err = read("year,day,new_cases\n2024,1,5\n2024,2,6\n", source.Options{DateColumn: "year,day"})
	assert.ErrorContains(t, err, `"day" holds no weeks`)

	assert.Equal(t, []string{"年,月,日"}, choicesOf(t, "年,月,日,new_cases\n2024,1,31,5\n2024,2,1,6\n", source.Options{}))
}
