package model

import (
	"context"

	"epicovda/data"
)

// Model is anything that forecasts. [Forecaster.Model] returns the one that some
// settings describe, and [Forecaster.Run] runs any model on past dates.
type Model interface {
	// Name is what tables of scores call the model.
	Name() string

	// Forecast returns a forecast for each of the round's locations, in their order, on the
	// schedule that [ScheduleOf] gives. One that cannot be made says why in its outlooks.
	// It may be called from several goroutines.
	Forecast(ctx context.Context, r Round) ([]Forecast, error)
}

// Round is what a model is given to forecast from one date.
type Round struct {
	Date      data.Date
	Known     *data.Snapshot        // every location's data as it was public then, with its earlier versions; it must not change
	Locations []*data.Location      // those of Known to forecast
	Progress  func(done, total int) // nil, or for the model to call as it goes, from any goroutine
}
