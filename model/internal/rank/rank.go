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

const lanes = 8

// row holds one value of each of eight samples.
type row [lanes]float32

// pair names two rows to put in order, lane by lane.
type pair struct{ low, high uint32 }

var spareRows = sync.Pool{New: func() any { return new([]row) }}

// Quantiles writes, for each sample in turn, its quantile at each level, by the
// midpoint (Hazen) rule: the i-th of n values, from 1, is at level (i − ½)/n.
// Values are rounded to 24 bits, about seven digits.
func Quantiles(samples [][]float64, levels, into []float64) {
	n := len(samples[0])
	spare := spareRows.Get().(*[]row)
	defer spareRows.Put(spare)
	if cap(*spare) < n {
		*spare = make([]row, n)
	}
	rows, pairs := (*spare)[:n], networkFor(n)
	for first := 0; first < len(samples); first += lanes {
		block := samples[first:min(first+lanes, len(samples))]
		fill(rows, block)
		exchange(rows, pairs)
		for l, level := range levels {
			at := min(max(level*float64(n)-0.5, 0), float64(n-1))
			below, above, share := &rows[int(at)], &rows[min(int(at)+1, n-1)], at-math.Floor(at)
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
	for lane := 0; lane < lanes; lane += 4 {
		a, b, c, d := sample(lane), sample(lane+1), sample(lane+2), sample(lane+3)
		for i := range rows {
			four := (*[4]float32)(rows[i][lane:])
			four[0], four[1], four[2], four[3] = float32(a[i]), float32(b[i]), float32(c[i]), float32(d[i])
		}
	}
}

var networks, _ = lru.New[int, []pair](4) // fails only for a size under 1

// networkFor returns Batcher's odd-even merge network for n rows.
func networkFor(n int) []pair {
	pairs, known := networks.Get(n)
	if known {
		return pairs
	}
	for run := 1; run < n; run *= 2 {
		for gap := run; gap >= 1; gap /= 2 {
			for start := gap % run; start+gap < n; start += 2 * gap {
				for i := start; i < min(start+gap, n-gap); i++ {
					if i/(2*run) == (i+gap)/(2*run) {
						pairs = append(pairs, pair{uint32(i), uint32(i + gap)})
					}
				}
			}
		}
	}
	networks.Add(n, pairs)
	return pairs
}

func exchangePortably(rows []row, pairs []pair) {
	for _, p := range pairs {
		low, high := &rows[p.low], &rows[p.high]
		for lane := range lanes {
			low[lane], high[lane] = min(low[lane], high[lane]), max(low[lane], high[lane])
		}
	}
}
