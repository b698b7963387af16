// Package widen adds random paths around the members, which alone agree too closely. The paper calls it augmenting.
package widen

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"epicovda/model/internal/daily"
	"epicovda/model/internal/ensemble"
	"epicovda/model/internal/random"
	"epicovda/model/internal/step/report"
)

// Settings say how many paths are added, and how widely they scatter.
type Settings struct {
	Added    float64 // paths for each member
	Centre   string  // the members' "mean" or "median"
	Variance string  // before ζ: the "members'", a "poisson" count's, or the "larger"
	MinZeta  float64
	ZetaDays int // of reports whose scatter can raise ζ
}

// Cases returns the members, and after them the added paths. Each day of an added path
// is drawn on its own, from a normal distribution clipped at 0, with ζ times the variance.
func Cases(members ensemble.Paths, r *report.Reports, s Settings, stream random.Stream) ensemble.Paths {
	inflation := zeta(members.On(0), 1, nearlyNothing, r, s)

	return add(members, link{ratio: 1}, inflation, s, stream)
}

// KernelDeaths is Cases for deaths that a kernel has derived. Their first day follows from
// reported cases, so the members agree on it, and ζ is measured against a Poisson count.
func KernelDeaths(deaths ensemble.Paths, r *report.Reports, s Settings, stream random.Stream) ensemble.Paths {
	inflation := zeta(deaths.On(0), 1, poisson, r, s)

	return add(deaths, link{ratio: 1}, inflation, s, stream)
}

// Delayed is deaths as a ratio of the cases some days before.
type Delayed struct {
	Cases ensemble.Paths
	Ratio float64
	Early []float64 // for each day of the delay, the mean deaths that follow from reported cases
}

// DelayedDeaths is the paper's ensemble of deaths. Until the delay is over,
// every path is drawn from the early stream, with the variance of a Poisson count.
func DelayedDeaths(d Delayed, r *report.Reports, s Settings, stream, early random.Stream) ensemble.Paths {
	inflation := zeta(d.Cases.On(0), d.Ratio, nearlyNothing, r, s)
	deaths := add(d.Cases, link{ratio: d.Ratio, delay: len(d.Early)}, inflation, s, stream)

	days := make([]normal, len(d.Early))
	for day, mean := range d.Early {
		days[day] = normal{centre: mean, deviation: math.Sqrt(mean)}
	}
	draw(deaths, 0, 0, days, early)

	return deaths
}

// link says how the members' counts become the ones to widen.
type link struct {
	ratio float64
	delay int
}

// normal is the distribution of the added counts of one day.
type normal struct {
	centre, deviation float64
}

// add returns the linked members and the added paths. The days of the delay are left for the caller to fill.
func add(members ensemble.Paths, by link, inflation float64, s Settings, stream random.Stream) ensemble.Paths {
	added := int(math.Round(s.Added * float64(members.Members)))
	all := members.Blank(members.Members + added)

	days := make([]normal, members.Days()-by.delay)
	for day := range days {
		linked := all.On(day + by.delay)[:members.Members]
		floats.ScaleTo(linked, by.ratio, members.On(day))

		centre, variance := meanAndVariance(linked)
		switch s.Variance {
		case "poisson":
			variance = centre
		case "larger":
			variance = max(centre, variance)
		}

		if s.Centre == "median" {
			sorted := members.Spare(len(linked))
			copy(sorted, linked)
			centre = daily.SortedMedian(sorted)
		}

		days[day] = normal{centre: centre, deviation: math.Sqrt(inflation * variance)}
	}

	draw(all, members.Members, by.delay, days, stream)

	return all
}

// draw fills in the paths from firstMember on, over the given days from firstDay on.
func draw(paths ensemble.Paths, firstMember, firstDay int, days []normal, stream random.Stream) {
	// Members are drawn in batches, few enough that their random numbers stay in the fastest cache.
	var batch [32]*random.Run

	for start := firstMember; start < paths.Members; start += len(batch) {
		runs := batch[:min(len(batch), paths.Members-start)]
		for i := range runs {
			runs[i] = stream.Normals(start - firstMember + i)
		}

		for offset, distribution := range days {
			day := firstDay + offset
			counts := paths.On(day)[start:][:len(runs)]
			for i, run := range runs {
				counts[i] = daily.Positive(distribution.centre + distribution.deviation*run[uint8(day)])
			}
		}
	}
}
