package study

import (
	"context"

	"epicovda/data"
	"epicovda/model"
)

// Forecast is everything about the selected place and date.
type Forecast struct {
	Settings   model.Settings
	Detail     *model.Detail
	Pinned     *model.Detail    // with A's settings, or nil
	Fitted     *model.Detail    // Detail, or for a sum of parts its busiest part's, which has curves to show
	Fatalities []model.Fatality // of the data as known then; only if asked for

	EndWarnings []data.Oddity // about the last reports that it reads, as known then
}

// Explain makes the selected forecast.
func (s Study) Explain(ctx context.Context, withFatalities bool) (*Forecast, error) {
	detail, err := s.Forecaster.Explain(ctx, s.Settings, s.Location, s.Date)
	if err != nil {
		return nil, err
	}
	f := &Forecast{Settings: s.Settings, Detail: detail, Fitted: detail}
	f.EndWarnings = s.EndWarnings(detail.Known, s.Date)

	if s.Pinned != nil {
		f.Pinned, err = s.Forecaster.Explain(ctx, *s.Pinned, s.Location, s.Date)
		if err != nil {
			return nil, err
		}
	}

	if detail.Members == nil && s.Location.IsNation() {
		part := busiest(s.Snapshot(), detail.Fitted)
		f.Fitted, err = s.Forecaster.Explain(ctx, s.Settings, part, s.Date)
		if err != nil {
			return nil, err
		}
	}

	if withFatalities {
		f.Fatalities = model.Fatalities(detail.Known.Snapshot, s.Date)
	}
	return f, nil
}

// Outlook is [Study.Explain] with only the forecast's weeks and the data that it saw. For a total that is far less.
// It takes the forecast if that is made already, or nil.
func (s Study) Outlook(ctx context.Context, made *model.Forecast) (*Forecast, error) {
	if made == nil {
		request := model.Request{Locations: []*data.Location{s.Location}, Dates: []data.Date{s.Date}}
		forecasts, err := s.Forecaster.Forecast(ctx, s.Settings, request)
		if err != nil {
			return nil, err
		}
		made = &forecasts[0]
	}

	detail := &model.Detail{Forecast: *made, Known: s.Forecaster.Known(s.Location, s.Date)}
	return &Forecast{Settings: s.Settings, Detail: detail}, nil
}
