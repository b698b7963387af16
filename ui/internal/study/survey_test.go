package study

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
)

var surveyStart = data.NewDate(2024, 1, 6) // a Saturday

// weeklyReports publishes each week's value four days after its end. A revision doubles all of them a year later.
func weeklyReports(unit data.Unit, isRevised bool, values ...float64) data.Series {
	const delay, revisionDelay = 4, 365

	observations := data.Observations{Unit: unit}
	for week, value := range values {
		end := surveyStart + data.Date(daysPerWeek*week)
		observations.Add(data.Observation{Date: end, Published: end + delay, Value: value})
		if isRevised {
			observations.Add(data.Observation{Date: end, Published: surveyStart + revisionDelay, Value: 2 * value})
		}
	}
	return observations.Series()
}

// surveyOn surveys a place of 50,000 people in the week of an index.
func surveyOn(t *testing.T, week int, cases data.Series) (*Study, Place) {
	snapshot := data.NewSnapshot("made up", []data.Location{{Code: "a", Name: "a", Population: 50_000, Cases: cases}})
	s := New(Source{}, snapshot, presetNamed("fast"))
	s.Date = surveyStart + data.Date(daysPerWeek*week)

	survey, err := s.Survey(t.Context())
	require.NoError(t, err)
	survey, err = s.WithForecasts(t.Context(), survey, nil)
	require.NoError(t, err)
	survey, err = s.WithRecords(t.Context(), survey, nil)
	require.NoError(t, err)
	return s, survey.Places[0]
}

var growing = []float64{10, 12, 15, 19, 22, 27, 33, 40, 44, 50, 55, 66, 70, 80, 85, 90}

func TestASurveyIsOfWhatWasKnownThen(t *testing.T) {
	const week = 11
	s, place := surveyOn(t, week, weeklyReports(data.Count, true, growing...))

	assert.Equal(t, [SurveyWeeks]float64(growing[:week+1]), place.Weeks)
	assert.InDelta(t, 1.2, place.Factor(), 1e-9)
	assert.InDelta(t, 132, place.PerCapita(), 1e-9)

	// Neither later weeks nor the revision may change anything.
	_, then := surveyOn(t, week, weeklyReports(data.Count, false, growing[:week+1]...))
	assert.Equal(t, then.Ahead, place.Ahead)
	assert.Equal(t, then.Past, place.Past)
	assert.Positive(t, place.Past.Weeks)

	forecast, err := s.Explain(t.Context(), false)
	require.NoError(t, err)
	assert.Equal(t, forecast.Detail.Outlooks[data.Cases].Weekly, *place.Ahead)
}

func TestASurveyOfRatesHasNoRatePerHead(t *testing.T) {
	_, place := surveyOn(t, 9, weeklyReports(data.Percent, false, growing...))

	assert.InDelta(t, 50, place.Last(), 1e-9)
	assert.True(t, math.IsNaN(place.PerCapita()))
	assert.True(t, math.IsNaN(place.Weeks[0]), "a week before the first report")
	assert.Positive(t, place.Past.Weeks)
}

func TestAnOddLastWeekGetsAWarningAndNoDirection(t *testing.T) {
	_, place := surveyOn(t, 9, weeklyReports(data.Count, false, 900, 910, 890, 905, 900, 895, 910, 900, 905, 12))

	require.NotEmpty(t, place.Warnings)
	assert.Equal(t, "low", place.Warnings[0].Kind)

	_, hasCourse := place.Course(1)
	assert.False(t, hasCourse)
}

// The flat baseline is exactly right on level reports, and the model's bands have some width.
func TestARecordKeepsTheBaselinesScoreApart(t *testing.T) {
	_, place := surveyOn(t, 11, weeklyReports(data.Count, false, slices.Repeat([]float64{700}, 12)...))

	assert.Positive(t, place.Past.WIS)
	assert.Zero(t, place.Past.BaselineWIS)
	assert.True(t, math.IsNaN(place.Past.Ratio()))
}

// The deaths are a week ahead of the cases, so skip_last=7 leaves out no report of cases.
func TestASurveySkipsFromTheLastReportOfEitherMeasure(t *testing.T) {
	snapshot := data.NewSnapshot("made up", []data.Location{{
		Code:   "a",
		Name:   "a",
		Cases:  weeklyReports(data.Count, false, growing[:9]...),
		Deaths: weeklyReports(data.Count, false, growing[:10]...),
	}}).Revised()

	s := New(Source{}, snapshot, presetNamed("fast"))
	s.Date = surveyStart + 9*daysPerWeek
	s.Settings.Fit.SkipLast = daysPerWeek

	survey, err := s.Survey(t.Context())
	require.NoError(t, err)
	assert.Equal(t, surveyStart+8*daysPerWeek, survey.Places[0].End)
	assert.InDelta(t, 44, survey.Places[0].Last(), 1e-9)
}

// The places' total counts as one more.
func TestTheRecordsOfManyPlacesHaveTwoDates(t *testing.T) {
	for places, areMany := range map[int]bool{499: false, 500: true} {
		var locations []data.Location
		for i := range places {
			code := "p" + strconv.Itoa(i)
			locations = append(locations, data.Location{Code: code, Name: code, Cases: weeklyReports(data.Count, false, growing[:9]...)})
		}

		s := New(Source{}, data.NewSnapshot("made up", locations).Revised(), presetNamed("fast"))
		s.Date = surveyStart + 8*daysPerWeek

		survey, err := s.Survey(t.Context())
		require.NoError(t, err)
		survey, err = s.WithRecords(t.Context(), survey, nil)
		require.NoError(t, err)

		if areMany {
			assert.Equal(t, 2, survey.RecordDates())
			assert.Equal(t, 3, survey.Places[0].Past.Weeks, "two weeks of the earlier forecast, and one of the later")
		} else {
			assert.Greater(t, survey.RecordDates(), 2)
		}
	}
}
