package view

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// manyPlaces has more places than two pages of fans hold, and a backtest on one date.
func manyPlaces(t *testing.T, mostKept int) *Session {
	const places, days = 130, 42
	sunday := data.NewDate(2024, 1, 7)

	locations := make([]data.Location, places)
	for i := range locations {
		l := &locations[i]
		l.Code = fmt.Sprintf("p%03d", i)
		for day := range days {
			l.Cases.Dates = append(l.Cases.Dates, sunday+data.Date(day))
			l.Cases.Totals = append(l.Cases.Totals, float64((10+i)*day))
		}
	}

	settings, err := model.Preset("fast")
	require.NoError(t, err)
	settings.Fit.Members = 2

	s := &Session{Study: study.New(study.Source{}, data.NewSnapshot("many", locations), settings)}
	s.From, s.To = sunday+28, sunday+28
	s.MostKept = mostKept

	s.Backtest, err = s.Study.Backtest(t.Context(), nil)
	require.NoError(t, err)
	return s
}

// gridAt returns the page of small plots that holds a place, on a screen of some cells.
func gridAt(t *testing.T, s *Session, place, columns, lines int) figure.Page {
	s.Location = s.Snapshot().All()[place]
	s.Columns, s.Lines = columns, lines

	v := &forecastState{base: base{s}}
	v.Reset()
	v.options.Show = "locations"

	noBar := func(string) func(done, total int) { return nil }
	require.NoError(t, v.Compute(t.Context(), Progress{Bar: noBar}))

	return v.Page(s.Scene(columns, lines))
}

// A page of 7 × 7 lies across the stretches of 60 in which fans are made.
func TestFansThatAreMadeAgainFillTheWholePage(t *testing.T) {
	const columns, lines = 120, 38

	small, large := manyPlaces(t, 0), manyPlaces(t, 100)
	require.True(t, large.Backtest.LacksForecasts())

	// As text, so that the NaN of a gap equals itself.
	layersAt := func(s *Session, place int) (layers []string) {
		for _, row := range gridAt(t, s, place, columns, lines).Panels {
			for _, panel := range row {
				if panel.Plot != nil {
					layers = append(layers, fmt.Sprint(panel.Plot.Layers))
				}
			}
		}
		return layers
	}

	for _, place := range []int{59, 60} {
		want := layersAt(small, place)
		require.Len(t, want, 7*7)
		assert.Equal(t, want, layersAt(large, place), "place %d", place)
	}
}
