package league_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/league"
	"epicovda/internal/testkit/fakehub"
	"epicovda/model"
)

func TestOnlyTheWeeksThatAHubAsksForCount(t *testing.T) {
	h := fakehub.Usual()
	h.Horizons = []int{0, 1}
	h.Write(t)
	twoWeeks := func(round, place, week int, level float64) float64 {
		if week > round+1 {
			return math.NaN()
		}

		return h.Flat(round, place, week, level)
	}
	h.AddModel(t, baseline, twoWeeks)
	h.AddModel(t, "A-whole", twoWeeks)

	l := load(t, h.Dir, league.Choice{})
	table := l.Table(league.ByWIS, l.Enter("ours", []model.Forecast{sure(l, h, 6, 0)}))

	assert.Equal(t, 8*3*2, table.Forecasts)
	require.Equal(t, []string{"A-whole", baseline, "ours"}, names(table.Rows))
	assert.Equal(t, 1.0, table.Rows[0].Share)
	assert.Equal(t, 2, table.Rows[2].N, "two of its four weeks, in the last round")
}

func TestAHubThatAsksForNoMedianHasNoLeague(t *testing.T) {
	h := fakehub.Usual()
	h.Levels = []float64{0.25, 0.75}
	h.Write(t).AddModel(t, baseline, h.Flat)

	_, err := seasonOf(t, h.Dir, league.Choice{})
	assert.ErrorContains(t, err, "asks for no median")
}

func TestARoundWhoseFirstWeekIsYetToComeIsNotInTheSeason(t *testing.T) {
	h := fakehub.Usual().Write(t)
	h.AddModel(t, baseline, h.Flat)

	// The rules keep their eight rounds, and the observations end with the week before the sixth.
	earlier := fakehub.Usual()
	earlier.Rounds = 2
	h.WriteFile(t, seriesFile, contentOf(t, earlier.Write(t), seriesFile))

	season, err := seasonOf(t, h.Dir, league.Choice{})
	require.NoError(t, err)
	assert.Len(t, season.Rounds, 5)
}

func TestANationCountsWhereItIsTheOnlyPlace(t *testing.T) {
	h := fakehub.Usual().Write(t)
	nation := fakehub.Usual()
	nation.Places = []string{"US"}
	nation.Write(t).AddModel(t, baseline, nation.Flat)
	nation.WriteFile(t, seriesFile, contentOf(t, h, seriesFile))

	assert.Equal(t, 8*4, load(t, nation.Dir, league.Choice{}).Table(league.ByWIS).Forecasts)
}

const seriesFile = "target-data/time-series.csv"

func contentOf(t *testing.T, h *fakehub.Hub, name string) string {
	content, err := os.ReadFile(filepath.Join(h.Dir, name))
	require.NoError(t, err)

	return string(content)
}
