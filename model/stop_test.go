package model_test

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model"
)

// fuse is a context that ends once it has been asked so many times.
type fuse struct {
	context.Context //nolint:containedctx // it is one

	left atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestOnePlacesFitStopsMidwayAndLeavesNothingHalfDone(t *testing.T) {
	snapshot := simulated(t)
	place := snapshot.Parts()[0]
	date := data.NewDate(2031, 6, 29)

	for _, s := range []model.Settings{preset(t, "paper"), preset(t, "blend", "solver", "simplex")} {
		want := forecast(t, snapshot, s, date, place)

		for _, asked := range []int64{5, 40, 100} {
			forecaster := model.NewForecaster(snapshot)
			ctx := &fuse{Context: t.Context()}
			ctx.left.Store(asked)

			_, err := forecaster.Explain(ctx, s, place, date)
			require.ErrorIs(t, err, context.Canceled)

			got, err := forecaster.Forecast(t.Context(), s, model.Request{Locations: []*data.Location{place}, Dates: []data.Date{date}})
			require.NoError(t, err)
			require.Equal(t, want, got)
		}
	}
}
