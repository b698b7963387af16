package cli_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAnEndingThatCannotBeWrittenIsRefused(t *testing.T) {
	for _, c := range []struct{ line, name, says string }{
		{"forecast", "f.png", "ends in .csv or .json or .txt, not"},
		{"forecast --location Fennick", "f.PDF", "`epicovda plot` draws pictures"},
		{"forecast --format hubverse", "f.parquet", "--format hubverse needs a name for -o that ends in .csv"},
		{"backtest", "f.xlsx", "ends in .csv or .json or .txt"},
		{"backtest --format json", "f.csv", "--format json needs a name for -o that ends in .json"},
		{"score forecasts.csv", "f.html", "-o takes"},
		{"hub league .", "f.svg", "-o takes"},
		{"fit --location Fennick", "f.csv", "ends in .json or .txt"},
		{"priors", "f.csv", "ends in .json or .toml or .txt"},
		{"tune", "f.json", "ends in .toml"},
		{"config", "f.yaml", "ends in .toml"},
		{"data show", "f.csv", "ends in .json or .txt"},
		{"data list", "f.csv", "ends in .json or .txt"},
		{"data export", "f.csv.gz", "ends in .csv"},
		{"plot forecast", "f.json", "-o takes"},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		_, stderr, code := call(c.line+" -o", path)
		assert.Equal(t, 2, code, c.line)
		assert.Contains(t, stderr, c.says, c.line)
		assert.NoFileExists(t, path)
	}
}

func TestANameThatClaimsNoOtherFormatIsWritten(t *testing.T) {
	const forecast = "forecast --location Fennick --format "

	for _, c := range []struct{ line, name, holds string }{
		{"data show", "plain", "population"},
		{"data show", ".hidden", "population"},
		{"data show", "shown.2031-06-01", "population"},
		{"data show", "shown.JSON", `"locations"`},
		{"data show --format json", "shown.txt", `"locations"`},
		{forecast + "csv", "plain", "location,forecast_date"},
		{forecast + "hubverse", "f.csv", "reference_date"},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		run(t, c.line+" -o", path)
		assert.Contains(t, contentOf(t, path), c.holds, c.name)
	}

	folder := filepath.Join(t.TempDir(), "team.model")
	run(t, forecast+"hubverse -o", folder+"/")
	run(t, forecast+"hubverse -o", folder)
	files, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Len(t, files, 1)
}

func TestAPlaceThatIsNotInTheSampleGetsAPointerToRealData(t *testing.T) {
	const pointer = "For real ones, pass --data FILE, or run `epicovda data fetch paper`"

	for _, command := range []string{"forecast", "backtest --location Fennick", "fit", "plot forecast", "data show"} {
		_, stderr, code := call(command + " --location Arizona")
		assert.Equal(t, 2, code, command)
		assert.Contains(t, stderr, pointer, command)
	}

	own := fileWith(t, "own.csv", "date,place,total_cases\n2020-05-01,Town,1\n2020-05-02,Town,2\n")
	_, stderr, _ := call("forecast --location Arizona", own)
	assert.Contains(t, stderr, `no location "Arizona"`)
	assert.NotContains(t, stderr, pointer)
}
