package cli_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
)

// wavesInVersions writes five years of SIR outbreaks, each week published three days after its end.
// In the last week of all, every earlier one is published again, times a factor.
func wavesInVersions(t *testing.T, factor float64) string {
	t.Helper()
	const weeks, gamma, people = 5 * 52, 0.1, 20_000.0
	firstEnd := data.NewDate(2001, 1, 6)
	lastVersion := firstEnd + 7*(weeks-1) + 3

	var text strings.Builder
	text.WriteString("as_of,date,location,new_cases\n")

	var susceptible, infected float64
	for week := range weeks {
		if week%52 == 0 {
			susceptible, infected = people, 1
		}

		before := susceptible
		for range 7 {
			infections := (0.18 + 0.01*float64(week/52)) * susceptible * infected / people
			susceptible -= infections
			infected += infections - gamma*infected
		}

		end := firstEnd + data.Date(7*week)
		count := math.Round(before - susceptible)
		fmt.Fprintf(&text, "%s,%s,Town,%.0f\n", end+3, end, count)
		if end+3 < lastVersion {
			fmt.Fprintf(&text, "%s,%s,Town,%.0f\n", lastVersion, end, factor*count)
		}
	}

	path := filepath.Join(t.TempDir(), "waves.csv")
	require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))
	return path
}

func TestFitsAndWavesReadNoLaterVersion(t *testing.T) {
	same, doubled := wavesInVersions(t, 1), wavesInVersions(t, 2)

	for _, command := range []string{
		"fit --until 2004-10-02",
		"priors --until 2004-12-18 --format json",
		"plot priors --until 2004-12-18 --date 2004-10-02",
		"plot icc --date 2004-10-02 --show epigro",
		"plot icc --date 2004-10-02 --show outbreak",
		"plot icc --date 2004-10-02 --show seasons",
		"plot icc --date 2004-10-02 --show weeks",
		"plot icc --date 2004-10-02 --preset seasonal --week 3",
	} {
		require.Equal(t, run(t, command+" --data", same), run(t, command+" --data", doubled), command)
	}

	require.NotEqual(t, run(t, "fit --data", same), run(t, "fit --data", doubled), "the last report sees the last version")
	require.Contains(t, run(t, "fit --until 2004-10-02 --data", same), "as it stood on 2004-10-06")
}

// Doubling a wave leaves its β and γ as they were, but takes it over a threshold that 20,000 people cannot reach.
func TestNoLaterVersionTakesAWaveOverTheThreshold(t *testing.T) {
	const options = " --until 2004-12-18 --threshold 20000 --data"
	doubled := wavesInVersions(t, 2)

	for _, command := range []string{"priors", "plot priors"} {
		stdout, stderr, _ := call(command+options, doubled)
		require.Contains(t, stdout+stderr, "has 0 from the 0", command)
		require.Contains(t, run(t, command+" --revised"+options, doubled), "from 4 of 4 waves", command)
	}
}

func TestFitsSayWhichVersionTheySawInEveryFormat(t *testing.T) {
	path := wavesInVersions(t, 1)

	for _, command := range []string{"fit", "fit --format json", "priors", "priors --format json", "priors --format toml"} {
		for flag, says := range map[string]string{"": "as it stood on 2004-12-22", "--revised": "as last revised"} {
			stdout, stderr, _ := call(command+" --until 2004-12-18 "+flag+" --data", path)
			require.Contains(t, stdout+stderr, says, command)
		}
	}
}

func TestPriorsCanLeaveOneWaveOut(t *testing.T) {
	path := wavesInVersions(t, 1)
	require.Contains(t, run(t, "priors --data", path), "Prior from 5 of 5 waves")
	require.Contains(t, run(t, "priors --without town@2002-04-01 --data", path), "Prior from 4 of 5 waves")
	require.Contains(t, run(t, "plot priors --without town@2002-04-01 --data", path), "prior from 4 of 5 waves")
}
