package model

import (
	"context"
	"slices"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/step/late"
	"epicovda/model/internal/step/regress"
	"epicovda/model/internal/step/report"
)

// seasonalModel is the seasonal regression with one choice of settings. Its method is in seasonal.go.
type seasonalModel struct {
	settings Settings
	late     late.Settings
	regress  regress.Settings

	icc *epiCovDA // has a share in the forecast where the regression has little to go by
}

func newSeasonalModel(s Settings, c *caches) *seasonalModel {
	partner := blendPreset()
	partner.Fit.Seed = s.Fit.Seed
	partner.Fit.SkipLast = s.Fit.SkipLast

	return &seasonalModel{
		settings: s,
		late:     s.Seasonal.forLate(),
		regress:  s.Seasonal.forRegress(),
		icc:      newEpiCovDA(partner, c),
	}
}

func (m *seasonalModel) Name() string { return m.settings.Preset }

func (m *seasonalModel) Forecast(ctx context.Context, r Round) ([]Forecast, error) {
	drafts, err := m.forecastRound(ctx, r, m.repair(r), weeksOnly)
	if err != nil {
		return nil, err
	}

	forecasts := make([]Forecast, len(drafts))
	for i := range drafts {
		forecasts[i] = drafts[i].Forecast
	}

	return forecasts, nil
}

// draft is a location's forecast, with what it is made of.
type draft struct {
	Forecast

	reported    *data.Location
	origin      origin                // its location has the repaired reports
	predictions [measures]*prediction // nil where the regression has none
	iccShares   [measures]float64
	unmixed     [measures][Horizons]float64 // the regression's own medians
}

// topic is what a lesson is about. A place whose reports end early gets one of its own, which reads nothing later.
type topic struct {
	measure data.Measure
	date    data.Date
	leads   int
}

func topicOf(o origin, m data.Measure) topic {
	return topic{measure: m, date: o.schedule.Date, leads: (o.schedule.days() + daily.Week - 1) / daily.Week}
}

// forecastRound takes a round as it was reported, and the same round repaired.
func (m *seasonalModel) forecastRound(ctx context.Context, reported, r Round, wanted resolution) ([]draft, error) {
	drafts := make([]draft, len(r.Locations))
	for i, l := range r.Locations {
		drafts[i].reported = reported.Locations[i]
		drafts[i].origin = m.icc.originOf(l, r.Date)
	}

	lessons, err := m.lessonsFor(ctx, r.Known, drafts)
	if err != nil {
		return nil, err
	}

	err = parallel.For(ctx, len(drafts), r.Progress, func(i int) { m.complete(&drafts[i], lessons, wanted) })
	if err != nil {
		return nil, err
	}

	err = m.mixInICC(ctx, r, drafts, wanted)
	if err != nil {
		return nil, err
	}

	for i := range drafts {
		drafts[i].restoreReported()
	}

	return drafts, nil
}

func (m *seasonalModel) lessonsFor(ctx context.Context, known *data.Snapshot, drafts []draft) (map[topic]*lesson, error) {
	lessons := map[topic]*lesson{}

	for i := range drafts {
		o := drafts[i].origin

		for measure := range data.Measure(measures) {
			t := topicOf(o, measure)
			if lessons[t] != nil || o.location.Series(measure).Until(t.date).Len() == 0 {
				continue
			}

			var err error
			lessons[t], err = m.learn(ctx, known, t)
			if err != nil {
				return nil, err
			}
		}
	}

	return lessons, nil
}

// panelOf returns the places to learn from: the nation's parts or, if none reports the measure, all that do.
// Of very many it takes an even sample, since more would teach nothing new.
func panelOf(known *data.Snapshot, t topic) []*data.Location {
	const mostPlaces = 250

	isSilent := func(l *data.Location) bool { return l.Series(t.measure).Until(t.date).Len() == 0 }
	places := slices.DeleteFunc(known.Parts(), isSilent)
	if len(places) == 0 {
		places = slices.DeleteFunc(known.All(), isSilent)
	}

	sample := make([]*data.Location, min(len(places), mostPlaces))
	for i := range sample {
		sample[i] = places[i*len(places)/len(sample)]
	}

	return sample
}

// complete fills in the regression's forecast of a location.
func (m *seasonalModel) complete(d *draft, lessons map[topic]*lesson, wanted resolution) {
	o := d.origin
	d.Forecast = Forecast{Location: o.location, Schedule: o.asked()}

	p := &place{location: o.location, Schedule: o.schedule, population: boundingPopulation(o.location)}
	for measure := range data.Measure(measures) {
		series := o.location.Series(measure).Until(p.Date)
		reports := &p.reports[measure]
		*reports = report.Recent(series, p.Date)

		// Deaths may well begin where there are cases.
		isLed := measure == data.Deaths && p.reports[data.Cases].Missing == ""
		if reports.Missing == "" && reports.AllZero() && !slices.ContainsFunc(series.Totals, isPositive) && !isLed {
			reports.Missing = onlyZeros(p.Date)
		}

		t := topicOf(o, measure)
		if reports.Missing == "" && lessons[t] != nil {
			d.predictions[measure] = m.predict(lessons[t], o.location, t)
		}

		in := noIncrease(p, measure)
		if prediction := d.predictions[measure]; prediction != nil {
			in.fill(curveOf(prediction, reports), o, wanted)
			in.finish(p.ceiling(measure))
			d.iccShares[measure] = m.iccShare(prediction, p, measure)
		} else if in.missing == "" {
			in.missing = "no whole week with a count of 0 or more is reported up to " + p.Date.String()
			d.iccShares[measure] = 1
		}

		d.Outlooks[measure] = in.outlook()
		for week := range Horizons {
			d.unmixed[measure][week] = d.Outlooks[measure].Weekly[week][Median]
		}
	}
}

func isPositive(x float64) bool { return x > 0 }
