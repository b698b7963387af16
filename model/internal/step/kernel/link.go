// Package kernel leads from cases to deaths by a distribution of delays and a recent ratio.
//
// A kernel is that distribution, day by day. A day's convolved cases are the earlier days' cases,
// weighted by the kernel: the cases whose deaths, if any, fall on that day. The ratio turns them into deaths.
package kernel

import (
	"slices"

	"epicovda/model/internal/daily"
	"epicovda/model/internal/ensemble"
	"epicovda/model/internal/step/report"
)

const (
	// The overall ratio starts from one death in priorCases, which matters only while there are few.
	priorCases = 40

	// flatDays is how many of the last days' deaths make the flat share of the forecast.
	flatDays = 14

	// A kernel's weight is its odds over (misfit + toleratedMisfit).
	// Where both fit equally well, the usual kernel gets two thirds.
	usualOdds = 2
	shortOdds = 1

	// toleratedMisfit keeps a near-perfect fit from taking all the weight.
	toleratedMisfit = 2
)

// Settings describe the delays and the ratio.
type Settings struct {
	Mean      float64 // of the gamma distribution of delays, in days
	Shape     float64 // of that distribution; larger is narrower
	Short     bool    // mix in a delay half as long
	HalfLife  float64 // of a week's weight in the ratio, in days
	Drift     float64 // the ratio's daily fall over the forecast
	FlatShare float64 // of the last two weeks' mean in the forecast
}

// Delays are the distributions of days from a case to a death, which all places share.
type Delays struct {
	settings     Settings
	usual, short *kernel
}

// NewDelays prepares the distributions.
func NewDelays(s Settings) Delays {
	return Delays{settings: s, usual: gamma(s.Mean, s.Shape), short: gamma(s.Mean/2, s.Shape)}
}

// Link leads from one place's cases to its deaths.
type Link struct {
	Ratio float64 // deaths per convolved case

	settings  Settings
	kernel    *kernel
	pastCases []float64 // those that can still lead to deaths
	flat      float64   // the last two weeks' mean of deaths
}

// Fit finds a place's mix of delays, and its ratio.
func (d Delays) Fit(cases, deaths *report.Reports) Link {
	k := d.mixFor(cases.Cleaned, deaths.Cleaned)
	overall := (daily.Positive(deaths.Total) + 1) / (daily.Positive(cases.Total) + priorCases)

	return Link{
		Ratio:     k.ratio(cases.Cleaned, deaths.Cleaned, overall, d.settings.HalfLife),
		settings:  d.settings,
		kernel:    k,
		pastCases: daily.Last(cases.Cleaned, longestLag),
		flat:      daily.Positive(daily.MeanOfLast(deaths.Cleaned, flatDays)),
	}
}

// mixFor weighs the two kernels by how well each explains the last weeks' deaths. Where
// testing is scarce, as early in an outbreak, cases are found late and deaths follow them sooner.
func (d Delays) mixFor(cases, deaths []float64) *kernel {
	if !d.settings.Short {
		return d.usual
	}

	usualWeight := usualOdds / (toleratedMisfit + d.usual.misfit(cases, deaths))
	shortWeight := shortOdds / (toleratedMisfit + d.short.misfit(cases, deaths))

	return mix(d.usual, d.short, usualWeight, shortWeight)
}

// Deaths turns paths of cases into paths of mean deaths. On day t of the forecast, from 1, they are
//
//	(1 − FlatShare)·Ratio·(1 − Drift)ᵗ·(convolved cases) + FlatShare·(the last two weeks' mean)
func (l *Link) Deaths(cases ensemble.Paths) ensemble.Paths {
	deaths := cases.Blank(cases.Members)
	flat := l.settings.FlatShare * l.flat

	for member := range cases.Members {
		pastAndFuture := slices.Concat(l.pastCases, cases.Path(member))
		ratio := (1 - l.settings.FlatShare) * l.Ratio

		for day, convolved := range l.kernel.convolve(pastAndFuture, cases.Days()) {
			ratio *= 1 - l.settings.Drift
			deaths.On(day)[member] = ratio*convolved + flat
		}
	}

	return deaths
}
