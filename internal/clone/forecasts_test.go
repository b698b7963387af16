package clone_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/fakehub"
)

const header = "value,output_type_id,output_type,location,target_end_date,horizon,target,reference_date\n"

func readRows(t *testing.T, text string) ([]data.Prediction, error) {
	h := fakehub.Usual()
	h.Levels = []float64{0.15, 0.5, 0.85}
	c := contestOf(t, h.Write(t))

	return c.Reader(c.Rounds[0]).Read(h.WriteFile(t, "a.csv", text))
}

func TestOnlyWholeForecastsOfTheTargetsFourWeeksAreKept(t *testing.T) {
	got, err := readRows(t, header+`30,0.850,quantile,"04",2024-12-14,3,"wk inc flu hosp",2024-11-23
1e1,0.15000000000000002,quantile,04,2024-12-14,3,wk inc flu hosp,2024-11-23
20.5,0.5,quantile,04,2024-12-14,3,wk inc flu hosp,2024-11-23
20.5,0.5,quantile,04,2024-12-14,3,wk inc flu hosp,2024-11-23
25,0.6,quantile,04,2024-12-14,3,wk inc flu hosp,2024-11-23
99,0.5,sample,04,2024-12-14,3,wk inc flu hosp,2024-11-23
oops,0.5,quantile,04,NA,NA,peak inc flu hosp,2024-11-23
1,0.15,quantile,04,2024-11-16,-1,wk inc flu hosp,2024-11-23
2,0.5,quantile,04,2024-11-16,-1,wk inc flu hosp,2024-11-23
3,0.85,quantile,04,2024-11-16,-1,wk inc flu hosp,2024-11-23
3,0.85,quantile,01,2024-12-21,4,wk inc flu hosp,2024-11-23
1,0.15,quantile,06,2024-11-23,0,wk inc flu hosp,2024-11-23
NA,0.5,quantile,06,2024-11-23,0,wk inc flu hosp,2024-11-23
3,0.85,quantile,06,2024-11-23,0,wk inc flu hosp,2024-11-23
`)

	require.NoError(t, err)
	assert.Equal(t, []data.Prediction{{
		Location: "AZ", Date: data.NewDate(2024, 11, 16), Target: data.IncidentCases, Horizon: 4,
		End: data.NewDate(2024, 12, 14), Levels: []float64{0.15, 0.5, 0.85}, Values: []float64{10, 20.5, 30},
	}}, got)
}

func TestHorizonsStandInForDates(t *testing.T) {
	got, err := readRows(t, `target,horizon,location,output_type,output_type_id,value
wk inc flu hosp,1,01,quantile,0.15,1
wk inc flu hosp,1,01,quantile,0.5,2
wk inc flu hosp,1,01,quantile,0.85,3
`)

	require.NoError(t, err)
	require.Len(t, got, 1)
	assert.Equal(t, data.NewDate(2024, 11, 30), got[0].End)
}

func TestABrokenFileIsRefusedAtItsLine(t *testing.T) {
	const good = "1,0.5,quantile,04,2024-11-23,0,wk inc flu hosp,2024-11-23\n"

	for row, want := range map[string]string{
		"1,0.5,quantile,04": "the row has 4 cells, and the header 8",
		"2,0.5,quantile,04,2024-11-23,0,wk inc flu hosp,2024-11-23":   "this quantile was given before",
		"Inf,0.5,quantile,01,2024-11-23,0,wk inc flu hosp,2024-11-23": `the value "Inf" is no number`,
		"1,half,quantile,01,2024-11-23,0,wk inc flu hosp,2024-11-23":  `"half" is no quantile level`,
		"1,0.5,quantile,1,2024-11-23,0,wk inc flu hosp,2024-11-23":    `the hub has no location "1"`,
		"1,0.5,quantile,01,2024-11-24,0,wk inc flu hosp,2024-11-23":   `"2024-11-24" is no week of this round`,
		"1,0.5,quantile,01,2024-11-30,0,wk inc flu hosp,2024-11-30":   `the round is "2024-11-30", and the file's name says`,
	} {
		_, err := readRows(t, header+good+row)

		assert.ErrorContains(t, err, "a.csv line 3: "+want)
	}

	_, err := readRows(t, "target,horizon,location,output_type,value\n")
	assert.ErrorContains(t, err, "a.csv line 1: the column output_type_id is missing")
}
