package hub_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/internal/testkit/realdata"
)

func TestAFolderOfParquetAndCSVIsOneModel(t *testing.T) {
	type row struct {
		Reference int32    `parquet:"reference_date,date"`
		Target    string   `parquet:"target,dict"`
		Horizon   int32    `parquet:"horizon"`
		End       int32    `parquet:"target_end_date,date"`
		Location  string   `parquet:"location"`
		Kind      string   `parquet:"output_type"`
		Level     *float32 `parquet:"output_type_id,optional"`
		Value     float64  `parquet:"value"`
	}
	type truth struct {
		Level *string `parquet:"output_type_id,optional"`
		Value float64 `parquet:"oracle_value"`
	}
	const january11 = 20_099 // of 2025, in days since 1970

	folder := t.TempDir()
	require.NoError(t, parquet.WriteFile(filepath.Join(folder, "2025-01-11-team-model.snappy.parquet"), []row{
		{january11, "wk inc flu hosp", 0, january11, "04", "quantile", new(float32(0.025)), 1.234},
		{january11, "wk inc flu hosp", 0, january11, "04", "mean", nil, 9},
	}))
	require.NoError(t, parquet.WriteFile(filepath.Join(folder, "oracle-output.parquet"), []truth{{nil, 3}}))
	text := hubverseHeader + medianRow("wk inc flu hosp", "04", "8")
	require.NoError(t, os.WriteFile(filepath.Join(folder, "2025-01-11-team-model.csv"), []byte(text), 0o600))

	want := median("04", data.IncidentCases, 0)
	want[0].Levels = []float64{0.025, 0.5}
	want[0].Values = []float64{1.234, 8}

	models, err := hub.Read([]string{folder}, hub.Options{})
	require.NoError(t, err)
	assert.Equal(t, []hub.Model{{Name: "team-model", Predictions: want, Skipped: 1}}, models)
}

func TestARealModelInParquet(t *testing.T) {
	const rounds, weeks, places, levels = 27, 4, 53, 23

	folder := realdata.Path(t, "clones/flusight/model-output/UMass-trends_ensemble")
	models, err := hub.Read([]string{folder}, hub.Options{})
	require.NoError(t, err)

	require.Len(t, models, 1)
	assert.Len(t, models[0].Predictions, rounds*weeks*places)
	for _, p := range models[0].Predictions {
		require.Len(t, p.Levels, levels)
	}
}
