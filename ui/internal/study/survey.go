package study

import (
	"context"
	"math"
	"slices"

	"epicovda/data"
	"epicovda/internal/parallel"
	"epicovda/model"
	"epicovda/model/backtest"
)

const (
	// SurveyWeeks is how many weeks of reports a survey keeps of each place.
	SurveyWeeks = 12

	warningDays = 2 * daysPerWeek // an oddity in them bends the last week or its change

	// Each date of a record costs as much as the forecasts themselves, so that of many places has few.
	manyPlaces        = 500
	recordDatesOfMany = 2
)

// Survey is every place on the forecast date, as it was known then. It is made in three
// steps, from the quickest: [Study.Survey], [Study.WithForecasts] and [Study.WithRecords].
type Survey struct {
	Date    data.Date
	Measure data.Measure
	Places  []Place // in the snapshot's order

	HasForecasts, HasRecords bool
}

// RecordDates returns the most forecast dates that any place's record rests on.
func (v *Survey) RecordDates() (dates int) {
	for i := range v.Places {
		dates = max(dates, v.Places[i].Past.Dates)
	}
	return dates
}

// Place is one location of a survey.
type Place struct {
	Location  *data.Location
	End       data.Date            // of its last week; 0 if it has not reported
	Weeks     [SurveyWeeks]float64 // up to End, oldest first; NaN for one that is not whole
	Warnings  []data.Oddity        // those about the end of its reports first
	HasOddEnd bool                 // there is such a warning

	SilentPeople float64 // of a sum, those in the parts that its last week has no report from

	Missing string // why there is no forecast
	Ends    [model.Horizons]data.Date
	Ahead   *[model.Horizons]model.Quantiles // nil without a forecast

	Past PastScores

	known model.Known
}

// PastScores sums up a place's last forecasts and the baseline's, over the weeks that had ended.
type PastScores struct {
	Dates, Weeks     int
	WIS, BaselineWIS float64
}

// Ratio returns the WIS over the baseline's, or NaN if the baseline has no error to divide by.
func (p PastScores) Ratio() float64 {
	if p.BaselineWIS == 0 {
		return math.NaN()
	}
	return p.WIS / p.BaselineWIS
}

// Last returns the value of the last week, or NaN.
func (p *Place) Last() float64 { return p.Weeks[SurveyWeeks-1] }

// PerCapita returns the last week's count per 100,000 of the people that it is of.
// It is NaN for a rate, or without a population.
func (p *Place) PerCapita() float64 {
	const people = 100_000

	population := p.Location.Population - p.SilentPeople
	if population <= 0 || p.Location.Cases.Unit.IsRate() {
		return math.NaN()
	}
	return p.Last() * people / population
}

// Factor returns the last week over the one before. It is NaN after a week of 0, or beside a negative one.
// A nation with an odd end has none, since its two weeks may be of different parts.
func (p *Place) Factor() float64 {
	before := p.Weeks[SurveyWeeks-2]
	switch {
	case p.HasOddEnd && p.Location.IsNation():
		return math.NaN()
	case before == 0 && p.Last() == 0:
		return 1
	case before <= 0 || p.Last() < 0:
		return math.NaN()
	}
	return p.Last() / before
}

func (p *Place) setForecast(f *model.Forecast, m data.Measure) {
	outlook := &f.Outlooks[m]

	p.Missing = outlook.Missing
	if outlook.Missing == "" {
		p.Ends = f.Ends
		p.Ahead = &outlook.Weekly
	}
}

// PlaceOf returns the selected place as a survey has it, with its forecast and without its record.
func (s Study) PlaceOf(f *Forecast) Place {
	place := s.readPlace(s.Location, f.Detail.Known)
	place.setForecast(&f.Detail.Forecast, s.Measure)
	return place
}

// Survey reads every place's last weeks and warnings.
func (s Study) Survey(ctx context.Context) (*Survey, error) {
	survey := &Survey{Date: s.Date, Measure: s.Measure}

	knownOf := s.KnownOn(s.Date) // not safe on several cores
	for _, l := range s.Snapshot().All() {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		survey.Places = append(survey.Places, Place{Location: l, known: knownOf(l)})
	}

	places := survey.Places
	err := parallel.For(ctx, len(places), nil, func(i int) { places[i] = s.readPlace(places[i].Location, places[i].known) })
	if err != nil {
		return nil, err
	}
	return survey, nil
}

func (s Study) readPlace(l *data.Location, known model.Known) Place {
	place := Place{Location: l, known: known}
	place.End, place.Weeks = s.lastWeeks(known.Location)
	place.SilentPeople = s.silentPeople(known, place.End)

	place.Warnings = BearingOn(s.Measure, s.EndWarnings(known, s.Date))
	place.HasOddEnd = len(place.Warnings) > 0
	for _, oddity := range slices.Backward(BearingOn(s.Measure, s.OtherOddities(known))) {
		if oddity.Date > s.Date-warningDays {
			place.Warnings = append(place.Warnings, oddity)
		}
	}
	return place
}

// silentPeople adds up the populations of a sum's parts that have no report in the week to a day.
func (s Study) silentPeople(known model.Known, end data.Date) (people float64) {
	if known.Location.Role != data.Added {
		return 0
	}

	for _, part := range known.Snapshot.Parts() {
		if part.Series(s.Measure).Until(end).Bridged().Last() <= end-daysPerWeek {
			people += part.Population
		}
	}
	return people
}

// lastWeeks ends with the last report that the forecast reads.
func (s Study) lastWeeks(l *data.Location) (end data.Date, weeks [SurveyWeeks]float64) {
	series := l.Series(s.Measure).Until(s.Date)
	end = series.Until(l.LastReport(s.Date) - data.Date(s.Settings.Fit.SkipLast)).Last()

	for i := range weeks {
		weekEnd := end - data.Date(daysPerWeek*(SurveyWeeks-1-i))
		value, isWhole := l.Observed(s.TargetOf(s.Measure, false), weekEnd)
		if !isWhole {
			value = math.NaN()
		}
		weeks[i] = value
	}
	return end, weeks
}

func (v *Survey) clone() *Survey {
	cloned := *v
	cloned.Places = slices.Clone(v.Places)
	return &cloned
}

// WithForecasts returns a copy of the study's survey with every place's forecast.
func (s Study) WithForecasts(ctx context.Context, survey *Survey, progress func(done, total int)) (*Survey, error) {
	request := model.Request{Dates: []data.Date{s.Date}, Progress: progress}
	forecasts, err := s.Forecaster.Forecast(ctx, s.Settings, request)
	if err != nil {
		return nil, err
	}

	survey = survey.clone()
	survey.HasForecasts = true
	for i := range forecasts {
		survey.Places[i].setForecast(&forecasts[i], s.Measure)
	}
	return survey, nil
}

// WithRecords returns a copy of the study's survey with the scores of every place's last forecasts.
// Each was made in its own time, and is scored on what was known on the survey's date.
func (s Study) WithRecords(ctx context.Context, survey *Survey, progress func(done, total int)) (*Survey, error) {
	survey = survey.clone()
	survey.HasRecords = true

	placesOf := map[*data.Snapshot][]*Place{}
	for i := range survey.Places {
		place := &survey.Places[i]
		placesOf[place.known.Snapshot] = append(placesOf[place.known.Snapshot], place)
	}

	for _, places := range placesOf {
		if err := s.scorePast(ctx, places, progress); err != nil {
			return nil, err
		}
	}
	return survey, nil
}

// scorePast fills in the past scores of some places that see one snapshot.
func (s Study) scorePast(ctx context.Context, places []*Place, progress func(done, total int)) error {
	known := places[0].known
	known.Location = known.Snapshot.Reference()

	plan := backtest.Plan{Dates: datesOfRecord(known, s.Date), Truth: known.Snapshot, Raw: true, Progress: progress}
	if len(known.Snapshot.Locations) > manyPlaces {
		plan.Dates = plan.Dates[max(len(plan.Dates)-recordDatesOfMany, 0):]
	}
	if len(plan.Dates) == 0 {
		return nil
	}

	pastOf := map[*data.Location]*PastScores{}
	for _, place := range places {
		plan.Locations = append(plan.Locations, place.Location)
		pastOf[place.known.Location] = &place.Past
	}

	result, err := backtest.Run(ctx, s.Forecaster, s.Settings, plan)
	if err != nil {
		return err
	}

	type forecast struct {
		location *data.Location
		date     data.Date
	}
	counted := map[forecast]bool{}

	for own, baseline := range backtest.Pairs(&result.Model, &result.Baseline) {
		past := pastOf[own.Location]
		if past == nil || own.Target != s.TargetOf(s.Measure, false) {
			continue
		}

		if f := (forecast{own.Location, own.Date}); !counted[f] {
			counted[f] = true
			past.Dates++
		}
		past.Weeks++
		past.WIS += own.WIS.Sum()
		past.BaselineWIS += baseline.WIS.Sum()
	}
	return nil
}
