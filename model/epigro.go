package model

import (
	"cmp"
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model/icc"
)

// Points are days of an outbreak in the ICC plane.
type Points struct {
	From      data.Date // the day of the first point
	Cases     []float64 // cumulative, at the middle of each day
	Incidence []float64
	Scale     float64   // the daily count that stands for a rate of 1; 0 for counts
	Since     data.Date // the start of the wave from which Cases are counted; 0 if they hold all that was reported
}

// Until returns the day of the last point.
func (p Points) Until() data.Date { return p.From + data.Date(len(p.Cases)-1) }

// PointsOf returns a location's reported counts from one date to another, which is not
// read past. A zero from starts at the first case, and a zero until ends at the last report.
func PointsOf(l *data.Location, from, until data.Date) (Points, error) {
	if until == 0 {
		until = max(l.Cases.Bridged().Last(), l.Deaths.Bridged().Last())
	}
	measure := l.Lead(until)
	until = min(until, l.Series(measure).Bridged().Last())

	reports, missing := ReportsOf(l, measure, until)
	if missing != "" {
		return Points{}, fmt.Errorf("no fit for %s: %s", l.Title(), missing)
	}

	firstDate := until - data.Date(len(reports.Counts)-1)
	skipped := int(from - firstDate)
	if from == 0 {
		skipped = slices.IndexFunc(reports.Counts, func(count float64) bool { return count > 0 })
	}
	skipped = min(max(skipped, 0), len(reports.Counts))

	p := Points{From: firstDate + data.Date(skipped), Scale: reports.Scale}
	total := reports.History
	for day, count := range reports.Counts {
		if day >= skipped {
			p.Cases = append(p.Cases, max(0, total+count/2))
			p.Incidence = append(p.Incidence, count)
		}
		total += count
	}

	return p, nil
}

// EpiGro is both versions of EpiGro, fitted to one span of days.
type EpiGro struct {
	Points   Points
	icc.Fit               // version 2
	Parabola icc.Parabola // version 1; zero if the points do not bend down yet
}

// FitEpiGro fits a location's outbreak from one date to another; see [PointsOf].
func FitEpiGro(l *data.Location, from, until data.Date) (EpiGro, error) {
	points, err := PointsOf(l, from, until)
	if err != nil {
		return EpiGro{}, err
	}

	return fitPoints(l, points)
}

// PointsInWave is [PointsOf], by wave once the reports span more than a year: a zero from
// starts at the last wave, and the cases are counted from the start of the wave that holds from.
func PointsInWave(l *data.Location, from, until data.Date) (Points, error) {
	all, err := PointsOf(l, 0, until)
	if err != nil || !SpansYears(all.From, all.Until()) {
		return PointsOf(l, from, until)
	}

	wave := WaveOn(all.Waves(), cmp.Or(from, all.Until()))
	points := all.Restarted(wave.From, all.Until())

	skipped := min(max(int(from-points.From), 0), len(points.Cases))
	points.From += data.Date(skipped)
	points.Cases = points.Cases[skipped:]
	points.Incidence = points.Incidence[skipped:]

	return points, nil
}

// FitWave is [FitEpiGro] on the points of [PointsInWave].
func FitWave(l *data.Location, from, until data.Date) (EpiGro, error) {
	points, err := PointsInWave(l, from, until)
	if err != nil {
		return EpiGro{}, err
	}

	return fitPoints(l, points)
}

func fitPoints(l *data.Location, points Points) (e EpiGro, err error) {
	e.Points = points
	e.Fit, err = icc.FitCurve(points.Cases, points.Incidence)
	if err != nil {
		return e, fmt.Errorf("no fit for %s: %w", l.Title(), err)
	}

	e.Parabola, _ = icc.FitParabola(points.Cases, points.Incidence) // its failure leaves version 2 standing

	return e, nil
}
