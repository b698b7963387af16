package study

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/sample"
	"epicovda/internal/testkit/realdata"
	"epicovda/model/backtest"
)

// standing is how one forecast of weekly cases did, summed over its weeks.
type standing struct {
	place                    string
	date                     data.Date
	logWIS, wis, baselineWIS float64
	offMiddle                float64 // the larger distance of its two ranks from the middle, from 0 to 0.5
}

// standings ranks the forecasts of the study's backtest.
func standings(t *testing.T, s *Study) []*standing {
	b, err := s.Backtest(t.Context(), nil)
	require.NoError(t, err)

	var all []*standing
	of := func(row *backtest.Scored) *standing {
		i := slices.IndexFunc(all, func(f *standing) bool { return f.date == row.Date && f.place == row.Location.Code })
		if i < 0 {
			i = len(all)
			all = append(all, &standing{place: row.Location.Code, date: row.Date})
		}
		return all[i]
	}

	weekly := backtest.Filter{Target: data.IncidentCases}
	for row := range b.Model.Select(weekly) {
		of(row).logWIS += row.LogWIS
		of(row).wis += row.WIS.Sum()
	}
	for row := range b.Baseline.Select(weekly) {
		of(row).baselineWIS += row.WIS.Sum()
	}

	rankBy := func(value func(*standing) float64) {
		slices.SortStableFunc(all, func(a, b *standing) int { return cmp.Compare(value(a), value(b)) })
		for i, f := range all {
			f.offMiddle = max(f.offMiddle, math.Abs(float64(i)/float64(len(all)-1)-0.5))
		}
	}
	rankBy(func(f *standing) float64 { return f.logWIS })
	rankBy(func(f *standing) float64 { return f.wis / f.baselineWIS })
	return all
}

func requireTypical(t *testing.T, snapshot *data.Snapshot) {
	const middleFifth = 0.1

	s := studyOf(t, snapshot)
	s.TurnToTypical()

	lastWeek := func(f *standing) float64 {
		cases, _ := snapshot.Lookup(f.place).Observed(data.IncidentCases, f.date)
		return cases
	}
	typical := slices.DeleteFunc(standings(t, s), func(f *standing) bool {
		return f.offMiddle > middleFifth || snapshot.Lookup(f.place).IsNation()
	})
	busiest := slices.MaxFunc(typical, func(a, b *standing) int { return cmp.Compare(lastWeek(a), lastWeek(b)) })

	require.Equal(t, busiest.place+" "+busiest.date.String(), s.Location.Code+" "+s.Date.String())
}

func TestTheSampleTurnsToATypicalForecast(t *testing.T) {
	snapshot, err := sample.Load()
	require.NoError(t, err)
	requireTypical(t, snapshot)
}

func TestThePapersDataTurnsToATypicalForecast(t *testing.T) {
	requireTypical(t, realdata.Load(t, "paper/ctp"))
}

func TestOtherDataStaysOnItsLatestForecast(t *testing.T) {
	s := studyOf(t, twoStates(1, 224))
	s.TurnToTypical()
	require.Equal(t, "TX", s.Location.Code)
	require.Equal(t, dayZero+224, s.Date)
}
