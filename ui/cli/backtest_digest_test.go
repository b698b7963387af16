package cli_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestTheTrustOfAComparisonIsOnTheSharedForecasts(t *testing.T) {
	rival := filepath.Join(t.TempDir(), "rival.csv")
	run(t, "backtest --location Fennick --from 2031-05-11 --to 2031-05-18 --save", rival)

	assert.Contains(t, opening(run(t, "backtest"+fewDates)), "only 4 of the 8 past dates")
	assert.Contains(t, opening(run(t, "backtest"+fewDates+" --compare", rival)), "only 2 of the 8 past dates")
}

func TestABacktestCountsTheGapsOfItsTargetAndNamesTheFirst(t *testing.T) {
	file := weeklyPlaces(t, "new_cases,new_deaths", map[string]func(week int) string{
		"a": until(0, "", "50,5"),
		"b": until(0, "", "60,"),
		"c": until(0, "", "70,"),
	})
	notesOf := func(flags string) string {
		_, stderr, code := call("backtest --location a --location b --location c --from 2020-04-04 --to 2020-04-18"+flags, file)
		require.Zero(t, code, stderr)
		return stderr
	}

	const gaps = "6 forecasts could not be made, such as of deaths for b:"
	assert.Contains(t, notesOf(""), gaps)
	assert.Contains(t, notesOf(" --target deaths"), gaps)
	assert.NotContains(t, notesOf(" --target cases"), "could not be made")
}
