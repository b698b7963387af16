// Package rank finds the quantiles of many equally long samples at once.
//
// Sorting was most of a backtest's time. A sorting network makes the same
// comparisons whatever the values, so it has no branch to mispredict, and can
// sort eight samples side by side.
package rank

import (
	"math"
	"sync"

	lru "github.com/hashicorp/golang-lru/v2"
)

// lanes is the number of float32 values in one SIMD register.
const lanes = 8

// row holds one value of each of eight samples.
type row [lanes]float32

// pair names two rows to put in order, lane by lane.
type pair struct{ low, high uint32 }

// spareRows keeps scratch memory from one call to the next.
var spareRows = sync.Pool{New: func() any { return new([]row) }}

// Quantiles writes, for each sample in turn, its quantile at each level, by the
// midpoint (Hazen) rule: the i-th of n values, from 1, is at level (i − ½)/n.
// Values are rounded to 24 bits, about seven digits.
func Quantiles(samples [][]float64, levels, into []float64) {
	n := len(samples[0])
	pairs := networkFor(n)

	spare := spareRows.Get().(*[]row)
	defer spareRows.Put(spare)
	if cap(*spare) < n {
		*spare = make([]row, n)
	}
	rows := (*spare)[:n]

	for first := 0; first < len(samples); first += lanes {
		block := samples[first:min(first+lanes, len(samples))]
		fill(rows, block)
		exchange(rows, pairs)

		for l, level := range levels {
			at := min(max(level*float64(n)-0.5, 0), float64(n-1)) // an index, with a fraction
			below := &rows[int(at)]
			above := &rows[min(int(at)+1, n-1)]
			share := at - math.Floor(at)

			for lane := range block {
				low := float64(below[lane])
				into[(first+lane)*len(levels)+l] = low + share*(float64(above[lane])-low)
			}
		}
	}
}

// fill turns up to eight samples into rows. Spare lanes repeat the last sample.
func fill(rows []row, samples [][]float64) {
	sample := func(lane int) []float64 { return samples[min(lane, len(samples)-1)][:len(rows)] }

	// Four lanes at a time make few passes over the rows, and their slices still fit in registers.
	for lane := 0; lane < lanes; lane += 4 {
		a, b, c, d := sample(lane), sample(lane+1), sample(lane+2), sample(lane+3)
		for i := range rows {
			four := (*[4]float32)(rows[i][lane:])
			four[0], four[1], four[2], four[3] = float32(a[i]), float32(b[i]), float32(c[i]), float32(d[i])
		}
	}
}

// keptNetworks is small because the samples of one backtest have few different lengths.
const keptNetworks = 4

var networks, _ = lru.New[int, []pair](keptNetworks) // fails only for a size under 1

// networkFor returns the sorting network for n rows, from the cache if it is there.
func networkFor(n int) []pair {
	pairs, known := networks.Get(n)
	if !known {
		pairs = mergeNetwork(n)
		networks.Add(n, pairs)
	}
	return pairs
}

// mergeNetwork builds Batcher's odd-even merge network for n rows. Each round
// merges sorted runs two by two, comparing rows at a gap that halves down to 1.
func mergeNetwork(n int) []pair {
	var pairs []pair
	for run := 1; run < n; run *= 2 {
		for gap := run; gap >= 1; gap /= 2 {
			for start := gap % run; start+gap < n; start += 2 * gap {
				for i := start; i < min(start+gap, n-gap); i++ {
					sameMerge := i/(2*run) == (i+gap)/(2*run)
					if sameMerge {
						pairs = append(pairs, pair{low: uint32(i), high: uint32(i + gap)})
					}
				}
			}
		}
	}
	return pairs
}

// exchangePortably puts each pair of rows in order, in turn.
func exchangePortably(rows []row, pairs []pair) {
	for _, p := range pairs {
		low, high := &rows[p.low], &rows[p.high]
		for lane := range lanes {
			low[lane], high[lane] = min(low[lane], high[lane]), max(low[lane], high[lane])
		}
	}
}
