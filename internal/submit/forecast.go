package submit

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/internal/clone"
	"epicovda/model"
)

const daysPerWeek = 7

// Part is one contest's forecasts for a round.
type Part struct {
	Contest *clone.Contest
	Round   *clone.Round

	Places  []Place   // that have a forecast, in the hub's order
	LeftOut []LeftOut // the others
}

// Place is a place's forecast.
type Place struct {
	clone.Place

	From  data.Date         // its last report; before the round's last week if its data lags
	Weeks []data.Prediction // those that the round allows, with its horizons
}

// LeftOut is a place that the round asks for and that has no forecast.
type LeftOut struct {
	clone.Place

	Reason string
}

// Forecast forecasts a round for some locations of the contest's observations, or for all if there are none.
// The forecaster is of those observations, in real time or revised.
func Forecast(
	ctx context.Context, c *clone.Contest, round *clone.Round, f *model.Forecaster, s model.Settings, only []*data.Location,
) (*Part, error) {
	part := &Part{Contest: c, Round: round}

	places := c.Places(round)
	if only != nil {
		places = slices.DeleteFunc(places, func(p clone.Place) bool { return !slices.Contains(only, p.Location) })
	}

	forecasts, err := part.latestForecasts(ctx, f, s, places)
	if err != nil {
		return nil, err
	}

	for _, place := range places {
		forecast := forecasts[place.Location]
		weeks, reason := part.weeksOf(forecast)

		if reason == "" {
			part.Places = append(part.Places, Place{Place: place, From: forecast.Date, Weeks: weeks})
		} else {
			part.LeftOut = append(part.LeftOut, LeftOut{Place: place, Reason: reason})
		}
	}

	if part.Places == nil {
		return nil, part.errNoPlace()
	}

	return part, nil
}

// LastWeek returns the end of the last week that the round can know.
func (p *Part) LastWeek() data.Date { return p.Contest.LastWeek(p.Round.Date) }

func (p *Part) task() *clone.Task { return p.Round.TaskFor(p.Contest.Target) }

func (p *Part) missingIn(f *model.Forecast) string {
	return f.Outlooks[p.Contest.Quantity.Measure()].Missing
}

// latestForecasts forecasts from the round's last week. A place whose last report came too late for that
// goes by the week before, and so on. If no week does, it keeps the first reason.
func (p *Part) latestForecasts(
	ctx context.Context, f *model.Forecaster, s model.Settings, places []clone.Place,
) (map[*data.Location]*model.Forecast, error) {
	var waiting []*data.Location
	for _, place := range places {
		if place.Location != nil {
			waiting = append(waiting, place.Location)
		}
	}

	latest := map[*data.Location]*model.Forecast{}
	for back := 0; back < model.Horizons && len(waiting) > 0; back++ {
		request := model.Request{Dates: []data.Date{p.LastWeek() - data.Date(daysPerWeek*back)}}
		for _, l := range waiting {
			request.Locations = append(request.Locations, f.Snapshot().Lookup(l.Code)) // revised data is a copy
		}

		forecasts, err := f.Forecast(ctx, s, request)
		if err != nil {
			return nil, err
		}

		var still []*data.Location
		for i, l := range waiting {
			isMade := p.missingIn(&forecasts[i]) == ""
			if isMade || back == 0 {
				latest[l] = &forecasts[i]
			}
			if !isMade && f.Known(request.Locations[i], request.Dates[0]).Missing != "" {
				still = append(still, l)
			}
		}
		waiting = still
	}

	return latest, nil
}

// weeksOf returns the weeks of a forecast that the round allows, or why the place is left out.
func (p *Part) weeksOf(f *model.Forecast) (weeks []data.Prediction, reason string) {
	if f == nil {
		return nil, "the observations do not have it"
	}
	if missing := p.missingIn(f); missing != "" {
		return nil, missing
	}

	horizons, _ := p.task().Columns.Find(clone.HorizonColumn)
	ends, _ := p.task().Columns.Find(p.task().EndColumn())
	allows := func(a clone.Allowed, text string) bool { return len(a.All()) == 0 || a.Has(clone.Value(text)) }

	for _, week := range f.Predictions() {
		horizon, isOfRound := p.Contest.Horizon(p.Round.Date, week.End)
		if week.Target == p.Contest.Quantity && isOfRound && allows(horizons, strconv.Itoa(horizon)) && allows(ends, week.End.String()) {
			week.Horizon = horizon
			weeks = append(weeks, week)
		}
	}

	// Weeks before the round's own are of use only beside one of those.
	if len(weeks) == 0 || weeks[len(weeks)-1].End <= p.LastWeek() {
		return nil, fmt.Sprintf("the four weeks after its last report, of %s, have none that the round asks for", f.Date)
	}

	for _, required := range horizons.Required {
		if !slices.ContainsFunc(weeks, func(w data.Prediction) bool { return strconv.Itoa(w.Horizon) == string(required) }) {
			return nil, fmt.Sprintf("the hub requires horizon %s, which is not among the four weeks after its last report, of %s", required, f.Date)
		}
	}

	return weeks, ""
}

func (p *Part) errNoPlace() error {
	what := fmt.Sprintf("%q in round %s", p.Contest.Target.ID, p.Round.Date)
	_, last := p.Contest.Observed.Span()

	switch {
	case p.LeftOut == nil:
		return fmt.Errorf("the hub asks for none of these places for %s; leave --location out", what)
	case last < p.LastWeek():
		return fmt.Errorf("no forecast of %s: it starts from the week that ends on %s, and the data ends on %s; pull the hub again",
			what, p.LastWeek(), last)
	}

	// A place that has observations says more than one that has none.
	i := max(0, slices.IndexFunc(p.LeftOut, func(l LeftOut) bool { return l.Location != nil }))

	return fmt.Errorf("no place has a forecast of %s; for %s, %s", what, Name(p.LeftOut[i].Place), p.LeftOut[i].Reason)
}

// Name returns the hub's id of a place, and its name if that says more.
func Name(p clone.Place) string {
	switch {
	case p.Location == nil || p.Location.Code == p.ID:
		return p.ID
	case p.ID == "":
		return p.Location.Title()
	}

	return p.ID + " (" + p.Location.Title() + ")"
}
