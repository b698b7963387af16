package hub_test

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/hub"
)

const (
	edShare   = "wk inc flu prop ed visits"
	edPercent = "Flu ED visits pct"

	hubverseHeader = "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value\n"
)

var saturday = data.NewDate(2025, 1, 4)

// median is a forecast for the week that ends on 2025-01-11.
func median(location string, target data.Target, value float64) []data.Prediction {
	return []data.Prediction{{
		Location: location,
		Date:     saturday,
		Target:   target,
		Horizon:  1,
		End:      saturday + 7,
		Levels:   []float64{0.5},
		Values:   []float64{value},
	}}
}

func medianRow(target, location, value string) string {
	return "2025-01-11," + target + ",0,2025-01-11," + location + ",quantile,0.5," + value + "\n"
}

func snapshotOf(location data.Location, unit data.Unit) *data.Snapshot {
	location.Cases = data.Series{Dates: []data.Date{saturday}, Totals: []float64{1}, Unit: unit}
	return data.NewSnapshot("test", []data.Location{location})
}

func readIn(t *testing.T, unit data.Unit, text string) ([]hub.Model, error) {
	path := filepath.Join(t.TempDir(), "a.csv")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return hub.Read([]string{path}, hub.Options{Unit: unit})
}

func textOf(t *testing.T, s hub.Submission) string {
	var text strings.Builder
	require.NoError(t, s.Write(&text))
	return text.String()
}

func TestRatesReadBackFromTheTidyFile(t *testing.T) {
	want := median("AZ", data.Rate, 0.000213456789)

	var file bytes.Buffer
	require.NoError(t, hub.WriteTidy(&file, want))
	assert.Contains(t, file.String(), "AZ,2025-01-04,rate,1,2025-01-11,0.5,0.000213456789\n")

	for _, unit := range []data.Unit{data.Count, data.Share, data.Percent, data.OtherRate} {
		models, err := readIn(t, unit, file.String())
		require.NoError(t, err)
		assert.Equal(t, want, models[0].Predictions, unit)
	}
}

func TestAHubsRateIsReadInTheUnitOfTheData(t *testing.T) {
	for _, c := range []struct {
		target, value string
		unit          data.Unit
		want          float64
	}{
		{edShare, "0.07", data.Share, 0.07},
		{edShare, "0.07", data.Percent, 7},
		{edPercent, "1.234", data.Percent, 1.234},
		{edPercent, "1.1", data.Share, 0.011},
		{"% positive", "50", data.Share, 0.5},
		{"wk inc flu prop hosp", "0.25", data.Share, 0.25},
		{"wk inc hosp per 100k", "250.5", data.OtherRate, 250.5},
	} {
		models, err := readIn(t, c.unit, hubverseHeader+medianRow(c.target, "04", c.value))
		require.NoError(t, err)
		assert.Equal(t, median("04", data.Rate, c.want), models[0].Predictions, c)
	}
}

func TestARateThatIsNotOfTheDataIsSkipped(t *testing.T) {
	for target, unit := range map[string]data.Unit{
		edShare:                   data.Count,
		edPercent:                 data.OtherRate,
		"wk inc flu hosp rate":    data.Percent,
		"wk flu hosp rate change": data.OtherRate,
		"peak flu prop ed visits": data.Share,
	} {
		models, err := readIn(t, unit, hubverseHeader+medianRow(target, "04", "0.5"))
		require.NoError(t, err)
		assert.Empty(t, models[0].Predictions, target)
		assert.Equal(t, 1, models[0].Skipped, target)
	}
}

func TestTwoRatesAreNotMixed(t *testing.T) {
	text := hubverseHeader + medianRow(edShare, "04", "0.1") + medianRow("wk inc rsv prop ed visits", "06", "0.2")

	_, err := readIn(t, data.Share, text)
	assert.ErrorContains(t, err, "a.csv line 3: the forecasts are of several targets")

	_, err = readIn(t, data.Count, text)
	assert.NoError(t, err)
}

func TestRatesAreWrittenUnroundedInTheUnitOfTheTarget(t *testing.T) {
	for _, c := range []struct {
		unit         data.Unit
		value        float64
		target, want string
	}{
		{data.Share, 0.000213456789, edShare, "0.000213456789"},
		{data.Share, 0.07, edPercent, "7"},
		{data.Percent, 1.1, edShare, "0.011"},
		{data.Percent, 1.1, "rate", "1.1"},
		{data.OtherRate, 1091.5, "ILI incidence", "1091.5"},
	} {
		snapshot := snapshotOf(data.Location{Code: "AZ"}, c.unit)
		targets := map[data.Target]string{data.Rate: c.target}

		submission, err := hub.HubverseFor(snapshot, median("AZ", data.Rate, c.value), targets)
		require.NoError(t, err)
		assert.Equal(t, hubverseHeader+medianRow(c.target, "04", c.want), textOf(t, submission))
	}
}

func TestATargetOfAnotherKindIsRefused(t *testing.T) {
	rates := median("AZ", data.Rate, 12.5)
	shareTarget := map[data.Target]string{data.Rate: edShare}

	_, err := hub.HubverseFor(snapshotOf(data.Location{Code: "AZ"}, data.OtherRate), rates, shareTarget)
	assert.ErrorContains(t, err, "is share, and that of the data is rate")

	_, err = hub.Hubverse(rates, map[data.Target]string{data.IncidentCases: "wk inc flu hosp"})
	assert.ErrorContains(t, err, "the target is a count")

	_, err = hub.Hubverse(median("AZ", data.IncidentCases, 12), shareTarget)
	assert.ErrorContains(t, err, "the target is a rate")

	_, err = hub.Legacy(rates)
	assert.ErrorContains(t, err, "takes counts only")
}

// Delaware has the FIPS code 10 and 973,764 people.
func TestGermanyIsNotWrittenAsDelaware(t *testing.T) {
	predictions := median("DE", data.IncidentCases, 2_000_000.4)
	targets := map[data.Target]string{data.IncidentCases: "wk inc case"}
	germany := snapshotOf(data.Location{Code: "DE", NotUSState: true}, data.Count)
	delaware := snapshotOf(data.Location{Code: "DE"}, data.Count)

	submission, err := hub.HubverseFor(germany, predictions, targets)
	require.NoError(t, err)
	assert.Equal(t, hubverseHeader+medianRow("wk inc case", "DE", "2000000"), textOf(t, submission))

	submission, err = hub.HubverseFor(delaware, predictions, targets)
	require.NoError(t, err)
	assert.Equal(t, hubverseHeader+medianRow("wk inc case", "10", "973763"), textOf(t, submission))

	_, err = hub.LegacyFor(germany, predictions)
	assert.ErrorContains(t, err, "US states and the US only")
}

func TestWithoutASnapshotOnlyACodeIsAState(t *testing.T) {
	targets := map[data.Target]string{data.IncidentCases: "wk inc case"}

	for location, want := range map[string]string{"GA": "13", "Georgia": "Georgia"} {
		submission, err := hub.Hubverse(median(location, data.IncidentCases, 3), targets)
		require.NoError(t, err)
		assert.Equal(t, hubverseHeader+medianRow("wk inc case", want, "3"), textOf(t, submission))
	}
}
