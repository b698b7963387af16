package model

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/sample"
	"epicovda/model/icc"
	"epicovda/model/internal/cache"
)

func TestOnlyTheCurvesThatTheCacheHasNoRoomForAreFittedAgain(t *testing.T) {
	const (
		members = 10
		windows = 3
		room    = 20 * windows * members // curves
	)

	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // which keeps the dates in order

	snapshot, err := sample.Load()
	require.NoError(t, err)
	settings, err := Preset("fast")
	require.NoError(t, err)
	settings.Fit.Members = members

	refitsOn := func(dates int) int {
		f := NewForecaster(snapshot)
		f.caches.curves = cache.NewPasses[curvesKey](room, func(curves []icc.Curve) int { return len(curves) })

		request := Request{Locations: snapshot.Parts()[:1]}
		for day := range data.Date(dates) {
			request.Dates = append(request.Dates, data.NewDate(2031, 6, 1)+day)
		}

		_, err := f.Forecast(t.Context(), settings, request)
		require.NoError(t, err)
		before := f.Fits()

		changed := settings
		changed.Spread.QuantileDays += 2
		_, err = f.Forecast(t.Context(), changed, request)
		require.NoError(t, err)

		return f.Fits() - before
	}

	assert.Zero(t, refitsOn(20))
	assert.Equal(t, 1*windows*members, refitsOn(21))
	assert.Equal(t, 10*windows*members, refitsOn(30))
}

func TestAFullCacheMakesRoomForTheCurvesOfNewSettings(t *testing.T) {
	const members, windows = 10, 3

	snapshot, err := sample.Load()
	require.NoError(t, err)
	settings, err := Preset("fast")
	require.NoError(t, err)
	settings.Fit.Members = members

	f := NewForecaster(snapshot)
	f.caches.curves = cache.NewPasses[curvesKey](windows*members, func(curves []icc.Curve) int { return len(curves) })
	request := Request{Locations: snapshot.Parts()[:1], Dates: []data.Date{data.NewDate(2031, 6, 1)}}

	fits := func() int {
		before := f.Fits()
		_, err := f.Forecast(t.Context(), settings, request)
		require.NoError(t, err)

		return f.Fits() - before
	}

	assert.Equal(t, windows*members, fits())
	settings.Fit.Seed++
	assert.Equal(t, windows*members, fits())
	assert.Zero(t, fits())
}
