package model

import "gonum.org/v1/gonum/floats"

// Delay is the paper's link from cases to deaths: deaths(t) = Ratio · cases(t − Days).
type Delay struct {
	Days     int
	Ratio    float64
	Window   int          // days in the regression
	Fallback string       // why no regression was used, if none was
	Tried    []Regression // the valid ones, by delay
}

// Regression is a line through the origin, of running deaths on running cases some days earlier.
type Regression struct {
	Days   int
	Ratio  float64
	MSE    float64
	Cases  []float64 // only [Forecaster.Explain] keeps the points
	Deaths []float64
}

// regress fits the last days of deaths. Both series end on the same day, and their running sums start from before.
func regress(cases, deaths []float64, before [2]float64, window, delay int, keepPoints bool) (r Regression, valid bool) {
	cases = last(cases[:len(cases)-delay], window)
	c, d := before[0], before[1]
	var cc, cd, dd, n float64
	for i, count := range last(deaths, window) {
		if c, d = c+cases[i], d+count; d > 0 {
			cc, cd, dd, n = cc+c*c, cd+c*d, dd+d*d, n+1
			if keepPoints {
				r.Cases, r.Deaths = append(r.Cases, c), append(r.Deaths, d)
			}
		}
	}
	r.Days, r.Ratio, r.MSE = delay, cd/cc, max(0, dd-cd*cd/cc)/n
	return r, cd > 0
}

func fitDelay(code string, cases, deaths *Reports, s *DeathSettings, keepPoints bool) Delay {
	quiet := 0
	for _, count := range last(deaths.Cleaned, 10) {
		if count == 0 {
			quiet++
		}
	}
	window, listed := daysAt(s.DaysAt, code)
	if !listed {
		if window = s.Days; quiet > 5 {
			window = s.SparseDays
		}
	}
	fit := Delay{Window: min(window, len(cases.Smoothed), len(deaths.Smoothed)), Tried: make([]Regression, 0, s.MaxDelay+1)}
	best := Regression{}
	for delay := s.MinDelay; delay <= min(s.MaxDelay, len(cases.Smoothed)-fit.Window); delay++ {
		if r, valid := regress(cases.Smoothed, deaths.Smoothed, [2]float64{}, fit.Window, delay, keepPoints); valid {
			if fit.Tried = append(fit.Tried, r); len(fit.Tried) == 1 || r.MSE < best.MSE {
				best = r
			}
		}
	}
	// An assumed ratio is held to what the record allows, so that a mild disease
	// gets no COVID-like deaths; and a deadly one may exceed the usual limit.
	older := cases.Total - floats.Sum(last(cases.Counts, 21))
	plausible := 3 * (max(deaths.Total, 0) + 10) / max(older, 1)
	switch {
	case deaths.Total < float64(s.Few):
		fit.Days, fit.Ratio, fit.Fallback = 0, min(s.FewRatio, plausible), "too few deaths for a regression"
	case len(fit.Tried) == 0:
		fit.Days, fit.Ratio, fit.Fallback = s.FallbackDelay, min(s.FallbackRatio, plausible), "no recent deaths to regress"
	case best.Ratio > max(s.MaxRatio, min(1, 3*deaths.Total/max(cases.Total, 1))):
		fit.Days, fit.Ratio, fit.Fallback = s.FallbackDelay, min(s.FallbackRatio, plausible), "the fitted ratio is too high to believe"
	default:
		fit.Days, fit.Ratio = best.Days, best.Ratio
	}
	return fit
}

// expected returns the mean deaths on a day of the forecast that follow from cases already reported.
func (d *Delay) expected(cases *Reports, day int) float64 {
	return d.Ratio * positive(cases.Smoothed[max(0, len(cases.Smoothed)+day-d.Days)])
}
