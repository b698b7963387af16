package backtest

import (
	"math/rand/v2"
	"sync"

	"epicovda/model"
	"epicovda/model/internal/daily"
	"epicovda/model/internal/rank"
)

// walks is how many random walks the baseline follows. Each week's steps are an
// even grid of quantiles, so a few hundred give steady results. A byte must hold a walk's index.
const walks = 256

// byWeek holds the quantiles of each week of a forecast.
type byWeek [model.Horizons]model.Quantiles

// walkMemory holds where each walk stands after each week.
type walkMemory struct {
	moves     [model.Horizons][walks]float64 // of the weekly count, from its start
	increases [model.Horizons][walks]float64 // of the total
}

var spareWalkMemory = sync.Pool{New: func() any { return new(walkMemory) }}

// walkQuantiles lets a weekly count walk from its start, by one of the sorted changes a week. It returns
// the quantiles of how far the count has moved, and of what its positive part has added to the total.
// The first week adds firstShare times its count.
func walkQuantiles(start float64, changes []float64, firstShare float64) (moves, increases byWeek) {
	memory := spareWalkMemory.Get().(*walkMemory)
	defer spareWalkMemory.Put(memory)

	steps := stepGrid(changes)
	var move, increase [walks]float64

	for week := range model.Horizons {
		share := 1.0
		if week == 0 {
			share = firstShare
		}

		for walk, step := range &stepOrders()[week] {
			move[walk] += steps[step]
			increase[walk] += share * daily.Positive(start+move[walk])
		}

		memory.moves[week] = move
		memory.increases[week] = increase
	}

	return memory.quantiles()
}

// stepGrid returns the quantiles of symmetric, sorted changes at the levels (i + ½)/walks.
func stepGrid(changes []float64) (steps [walks]float64) {
	for i := range walks / 2 {
		steps[i] = quantileOf(changes, (float64(i)+0.5)/walks)
		steps[mirror(i)] = -steps[i]
	}

	return steps
}

// mirror returns the index of the opposite step, or of the opposite walk.
func mirror(i int) int { return walks - 1 - i }

// stepOrders gives, for each week, which step of the grid each walk takes. The
// walks come in mirrored pairs, which holds their median at the start.
var stepOrders = sync.OnceValue(func() *[model.Horizons][walks]uint8 {
	random := rand.New(rand.NewPCG(1, 1))

	var orders [model.Horizons][walks]uint8
	for week := range orders {
		for walk, step := range random.Perm(walks / 2) {
			if random.IntN(2) == 1 {
				step = mirror(step)
			}

			orders[week][walk] = uint8(step)
			orders[week][mirror(walk)] = uint8(mirror(step))
		}
	}

	return &orders
})

// quantiles ranks all the samples in one call, since [rank.Quantiles] sorts several at once.
func (m *walkMemory) quantiles() (moves, increases byWeek) {
	const weeks = model.Horizons

	var samples [2 * weeks][]float64
	for week := range weeks {
		samples[week] = m.moves[week][:]
		samples[weeks+week] = m.increases[week][:]
	}

	levels := model.Levels()
	var ranked [len(samples) * len(levels)]float64
	rank.Quantiles(samples[:], levels[:], ranked[:])

	for week := range weeks {
		moves[week] = model.Quantiles(ranked[week*len(levels):])
		increases[week] = model.Quantiles(ranked[(weeks+week)*len(levels):])
	}

	return moves, increases
}
