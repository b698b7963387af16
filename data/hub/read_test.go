package hub_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/internal/testkit/realdata"
)

const (
	tidy = `location,forecast_date,target,horizon,target_end_date,quantile_level,value
04,2024-01-06,inc_death,2,2024-01-20,0.25,10.5
04,2024-01-06,inc_death,2,2024-01-20,0.5,1200
`
	legacy = `"value","type","quantile","location","target","target_end_date","forecast_date"
1200,point,NA,04,2 wk ahead inc death,2024-01-20,2024-01-06
1200,quantile,0.500,04,2 wk ahead inc death,2024-01-20,2024-01-06
10.5,quantile,0.250,04,2 wk ahead inc death,2024-01-20,2024-01-06
3,quantile,0.5,04,2 day ahead inc hosp,2024-01-08,2024-01-06
`
	hubverse = `reference_date,horizon,target,target_end_date,location,output_type,output_type_id,value
2024-01-13,1,wk inc covid death,2024-01-20,04,quantile,0.25,10.5
2024-01-13,1,wk inc covid death,2024-01-20,04,quantile,0.5,1200
2024-01-13,-1,wk inc covid death,2024-01-06,04,quantile,0.5,7
2024-01-13,1,wk flu hosp rate change,2024-01-20,04,pmf,stable,0.2
2024-01-13,NA,peak inc flu hosp,NA,04,quantile,0.5,9
`
)

func read(t testing.TB, text string) ([]hub.Model, error) {
	path := filepath.Join(t.TempDir(), "2024-01-13-team-model.csv")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return hub.Read([]string{path}, hub.Options{})
}

func TestEveryFormatReadsAlike(t *testing.T) {
	want := []data.Prediction{{
		Location: "04",
		Date:     data.NewDate(2024, 1, 6),
		Target:   data.IncidentDeaths,
		Horizon:  2,
		End:      data.NewDate(2024, 1, 20),
		Levels:   []float64{0.25, 0.5},
		Values:   []float64{10.5, 1200},
	}}

	germanExcel := strings.NewReplacer(
		",", ";",
		".", ",",
		"\n", "\r\n",
		"2024-01-06", "06.01.2024",
		"2024-01-20", "20.01.2024",
	)
	resaved := "\ufeff" + germanExcel.Replace(strings.ToUpper(tidy))

	for _, text := range []string{tidy, legacy, hubverse, resaved} {
		models, err := read(t, text)
		require.NoError(t, err)
		assert.Equal(t, "team-model", models[0].Name)
		assert.Equal(t, want, models[0].Predictions)
		assert.Equal(t, strings.Count(text, "\n")-3, models[0].Skipped)
	}
}

func TestLetterCaseDoesNotSplitAForecast(t *testing.T) {
	models, err := read(t, strings.Replace(strings.Replace(tidy, "\n04", "\nAZ", 1), "\n04", "\naz", 1))
	require.NoError(t, err)
	assert.Len(t, models[0].Predictions, 1)
}

func TestPointsInAFileWithSemicolonsAreAskedAbout(t *testing.T) {
	_, err := read(t, strings.NewReplacer(",", ";", "10.5", "980", "1200", "1.200").Replace(tidy))
	assert.ErrorContains(t, err, "pass --decimal point or comma")
}

func TestCrossedQuantilesAreCountedNotRefused(t *testing.T) {
	models, err := read(t, strings.Replace(tidy, "1200", "3", 1))
	require.NoError(t, err)
	assert.Equal(t, 1, models[0].Crossed())
}

func TestABadRowIsNamed(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"0.5,", "50,", "line 3: a quantile level must lie between"},
		{"0.5,", "0.25,", "line 3: level 0.25 of this forecast is given twice"},
		{"1200", "many", "line 3"},
		{"01-20,0.5", "01-02,0.5", "line 3: the target ends"},
		{",value", ",v", "line 1: a forecast file needs a column value"},
	} {
		_, err := read(t, strings.Replace(tidy, c.from, c.to, 1))
		assert.ErrorContains(t, err, "team-model.csv "+c.want)
	}
}

func TestARealLegacyFile(t *testing.T) {
	models, err := hub.Read([]string{realdata.Path(t, "hubs/legacy")}, hub.Options{})
	require.NoError(t, err)

	rows := models[0].Skipped
	for _, p := range models[0].Predictions {
		rows += len(p.Levels)
		assert.Equal(t, data.NewDate(2020, 10, 10+7*p.Horizon), p.End)
	}
	assert.Equal(t, 672, rows)
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{tidy, legacy, hubverse} {
		f.Add(seed)
	}

	f.Fuzz(func(t *testing.T, text string) {
		models, err := read(t, text)
		if err != nil {
			require.ErrorContains(t, err, "team-model.csv")
			return
		}
		for _, p := range models[0].Predictions {
			require.GreaterOrEqual(t, p.Horizon, 1)
			require.Greater(t, p.End, p.Date)
			require.True(t, slices.IsSorted(p.Levels), "%+v", p)
			require.Len(t, p.Values, len(p.Levels))
		}
	})
}

func ExampleWriteTidy() {
	sunday := data.NewDate(2020, 6, 14)
	_ = hub.WriteTidy(os.Stdout, []data.Prediction{{
		Location: "AZ",
		Date:     sunday,
		Target:   data.CumulativeDeaths,
		Horizon:  1,
		End:      sunday + 6,
		Levels:   []float64{0.5},
		Values:   []float64{1300},
	}})
	// Output:
	// location,forecast_date,target,horizon,target_end_date,quantile_level,value
	// AZ,2020-06-14,cum_death,1,2020-06-20,0.5,1300
}
