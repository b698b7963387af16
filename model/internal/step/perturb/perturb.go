// Package perturb gives each member its own noisy copy of a window's counts, and its own draw from the prior.
package perturb

import (
	"math"

	"epicovda/model/icc"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/random"
	"epicovda/model/internal/scratch"
)

const (
	// priorNormals is how many of a member's first random numbers are for the prior: β, γ and N.
	priorNormals = 3

	// leastRoom keeps the largest N above the smallest when reinfections take the count past the population.
	leastRoom = 1.25
)

// Settings are the noise, the prior and the bounds of a window's members.
type Settings struct {
	Members    int
	Noise      float64 // a day's variance, as a multiple of its count
	NoiseFloor float64 // its least variance
	Prior      icc.Prior
	Anchored   float64 // the share of members with κ = 1

	MinN        float64 // as a multiple of the cases so far
	MaxN        float64 // as a share of the population
	MaxR0       float64
	MaxLogKappa float64
}

// Window is the days that curves are fitted to.
type Window struct {
	Smoothed   []float64 // up to the forecast date; at least three days
	First      int       // the window runs from this day to the last
	Before     float64   // the cumulative count before it
	Population float64
}

// Problems returns what each member has to fit.
func Problems(w Window, s Settings, stream random.Stream, memory *scratch.Memory) []icc.Problem {
	smoothed := w.Smoothed[w.First:]
	deviations, weights := noise(w, s)

	problems := memory.Problems(s.Members)
	for member := range problems {
		normals := stream.Normals(member)
		before := memory.Floats(len(smoothed))
		counts := memory.Floats(len(smoothed))

		cases := w.Before
		for day, count := range smoothed {
			// Noise is counted back from the last day, so a longer window keeps that of a shorter one.
			daysBack := len(smoothed) - 1 - day
			before[day] = cases
			counts[day] = daily.Positive(count + deviations[day]*normals[priorNormals+daysBack])
			cases += counts[day]
		}

		prior := s.Prior
		prior.Beta, prior.Gamma = s.Prior.Point(normals[0], normals[1])
		minN := max(s.MinN*cases, 1)

		problems[member] = icc.Problem{
			Before:      before,
			Counts:      counts,
			Weights:     weights,
			Prior:       prior,
			MinN:        minN,
			MaxN:        max(s.MaxN*w.Population, leastRoom*minN),
			MaxR0:       s.MaxR0,
			MaxLogKappa: s.MaxLogKappa,
			Anchored:    isAnchored(member, s.Anchored),
		}
	}

	return problems
}

// noise returns σ and 1/σ² for each day of the window, with σ² = max(Noise·|S|, NoiseFloor).
// A last day without counts may only be late, so its S is the mean of the two days before it.
func noise(w Window, s Settings) (deviations, weights []float64) {
	last := len(w.Smoothed) - 1
	deviations = make([]float64, 0, len(w.Smoothed)-w.First)
	weights = make([]float64, 0, cap(deviations))

	for day := w.First; day <= last; day++ {
		size := math.Abs(w.Smoothed[day])
		if day == last && w.Smoothed[day] <= 0 {
			size = (math.Abs(w.Smoothed[day-1]) + math.Abs(w.Smoothed[day-2])) / 2
		}

		variance := max(s.Noise*size, s.NoiseFloor)
		deviations = append(deviations, math.Sqrt(variance))
		weights = append(weights, 1/variance)
	}

	return deviations, weights
}

// isAnchored spaces the anchored members evenly: ⌊n·share⌋ of the first n are, for every n.
func isAnchored(member int, share float64) bool {
	const rounding = 1e-9 // so that 10·0.1 counts as 1
	anchoredAmong := func(members int) int { return int(float64(members)*share + rounding) }

	return anchoredAmong(member+1) > anchoredAmong(member)
}
