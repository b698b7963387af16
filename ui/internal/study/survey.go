package study

import (
	"context"
	"math"
	"slices"
	"strings"

	"epicovda/data"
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

// Place is one location of a survey.
type Place struct {
	Location  *data.Location
	End       data.Date            // of its last week; 0 if it has not reported
	Weeks     [SurveyWeeks]float64 // up to End, oldest first; NaN for one that is not whole
	Warnings  []data.Oddity        // those about the end of its reports first
	HasOddEnd bool                 // there is such a warning

	Missing string // why there is no forecast
	Ends    [model.Horizons]data.Date
	Ahead   *[model.Horizons]model.Quantiles // nil without a forecast

	Past PastScores

	known model.Known
}

// PastScores sums up a place's last forecasts and the baseline's, over the weeks that had ended.
type PastScores struct {
	Weeks            int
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

// PerCapita returns the last week's count per 100,000 people. It is NaN for a rate, or without a population.
func (p *Place) PerCapita() float64 {
	const people = 100_000

	if p.Location.Population == 0 || p.Location.Cases.Unit.IsRate() {
		return math.NaN()
	}
	return p.Last() * people / p.Location.Population
}

// Factor returns the last week over the one before. It is NaN after a week of 0, or beside a negative one.
func (p *Place) Factor() float64 {
	before := p.Weeks[SurveyWeeks-2]
	switch {
	case before == 0 && p.Last() == 0:
		return 1
	case before <= 0 || p.Last() < 0:
		return math.NaN()
	}
	return p.Last() / before
}

// Course returns that of a week ahead, from 1. It is false without a forecast, or a sound last week to start from.
func (p *Place) Course(week int) (Course, bool) {
	if p.Ahead == nil || math.IsNaN(p.Last()) || p.Last() < 0 || p.HasOddEnd {
		return Course{}, false
	}
	return CourseOf(p.Last(), p.Ahead[week-1], p.Location.Cases.Unit), true
}

// Survey reads every place's last weeks and warnings.
func (s Study) Survey(ctx context.Context) (*Survey, error) {
	survey := &Survey{Date: s.Date, Measure: s.Measure}
	knownOf := s.KnownOn(s.Date)

	for _, l := range s.Snapshot().All() {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}

		place := Place{Location: l, known: knownOf(l)}
		place.End, place.Weeks = s.lastWeeks(place.known.Location)
		place.Warnings = s.bearing(place.known.Snapshot.EndWarnings(place.known.Location, s.Date))
		place.HasOddEnd = len(place.Warnings) > 0
		place.Warnings = s.withRecentOddities(place.Warnings, place.known)
		survey.Places = append(survey.Places, place)
	}
	return survey, nil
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

// withRecentOddities adds them to some warnings, the newest first.
func (s Study) withRecentOddities(warnings []data.Oddity, known model.Known) []data.Oddity {
	for _, oddity := range slices.Backward(s.bearing(known.Snapshot.Oddities(known.Location, s.Date))) {
		if oddity.Date > s.Date-warningDays && !slices.Contains(warnings, oddity) {
			warnings = append(warnings, oddity)
		}
	}
	return warnings
}

// bearing drops the oddities that skip_last leaves out, and those of deaths unless deaths are on show.
func (s Study) bearing(oddities []data.Oddity) []data.Oddity {
	return slices.DeleteFunc(oddities, func(o data.Oddity) bool {
		isSkipped := o.SkipLast > 0 && s.Settings.Fit.SkipLast >= o.SkipLast
		isOfDeaths := strings.HasPrefix(o.Text, data.Deaths.String()+":")
		return isSkipped || (isOfDeaths && s.Measure != data.Deaths)
	})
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
		place, outlook := &survey.Places[i], &forecasts[i].Outlooks[s.Measure]

		place.Missing = outlook.Missing
		if outlook.Missing == "" {
			place.Ends = forecasts[i].Ends
			place.Ahead = &outlook.Weekly
		}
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

	for own, baseline := range backtest.Pairs(&result.Model, &result.Baseline) {
		past := pastOf[own.Location]
		if past != nil && own.Target == s.TargetOf(s.Measure, false) {
			past.Weeks++
			past.WIS += own.WIS.Sum()
			past.BaselineWIS += baseline.WIS.Sum()
		}
	}
	return nil
}
