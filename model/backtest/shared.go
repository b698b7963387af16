package backtest

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"epicovda/data"
)

// cell is the target and horizon of a line.
type cell struct {
	target  data.Target
	horizon int
}

// answer is a model's WIS for one question, which goes by a number.
type answer struct {
	question int
	wis      float64
}

// answers are one model's, in order of question. Two such lists pair up in one pass, with no look-up.
type answers []answer

// answersOf returns each model's answers by cell.
func answersOf(models []Scores) map[cell][]answers {
	most := 0
	for m := range models {
		most = max(most, len(models[m].Rows))
	}
	numbers := make(map[question]int, most)
	byCell := map[cell][]answers{}

	for m := range models {
		for i := range models[m].Rows {
			row := &models[m].Rows[i]

			number, seen := numbers[row.question()]
			if !seen {
				number = len(numbers)
				numbers[row.question()] = number
			}

			c := cell{target: row.Target, horizon: row.Horizon}
			if byCell[c] == nil {
				byCell[c] = make([]answers, len(models))
			}
			byCell[c][m] = append(byCell[c][m], answer{question: number, wis: row.WIS.Sum()})
		}
	}

	return byCell
}

// inOrder sorts the answers in place. Several to one question, as from a Sunday and a Monday, become their mean.
func (list answers) inOrder() answers {
	slices.SortStableFunc(list, func(a, b answer) int { return cmp.Compare(a.question, b.question) })

	merged := list[:0]
	for start := 0; start < len(list); {
		sum, end := 0.0, start
		for ; end < len(list) && list[end].question == list[start].question; end++ {
			sum += list[end].wis
		}

		merged = append(merged, answer{question: list[start].question, wis: sum / float64(end-start)})
		start = end
	}

	return merged
}

// sumsOverShared returns two models' sums of WIS over the questions that both answered.
func sumsOverShared(a, b answers) (sumA, sumB float64) {
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].question < b[0].question:
			a = a[1:]
		case a[0].question > b[0].question:
			b = b[1:]
		default:
			sumA += a[0].wis
			sumB += b[0].wis
			a, b = a[1:], b[1:]
		}
	}

	return sumA, sumB
}

// pairing is what the models share within a cell.
type pairing struct {
	wis       [][]float64 // wis[a][b] is a's sum over the forecasts that b made too
	takesPart []bool      // the model has a forecast here
	byAll     int         // questions that all of those answered
}

func newPairing(models int) *pairing {
	p := &pairing{wis: make([][]float64, models), takesPart: make([]bool, models)}
	for m := range p.wis {
		p.wis[m] = make([]float64, models)
	}

	return p
}

// pair fills in the pairing of one horizon.
func (p *pairing) pair(models []answers) {
	answeredBy := map[int]int{}

	for a := range models {
		models[a] = models[a].inOrder()
		p.takesPart[a] = len(models[a]) > 0
		for _, one := range models[a] {
			answeredBy[one.question]++
		}

		for b := range a {
			p.wis[a][b], p.wis[b][a] = sumsOverShared(models[a], models[b])
		}
	}

	all := p.participants()
	for _, count := range answeredBy {
		if count == all {
			p.byAll++
		}
	}
}

func (p *pairing) participants() (count int) {
	for _, takesPart := range p.takesPart {
		if takesPart {
			count++
		}
	}

	return count
}

// pairingsOf pairs the models in each cell, and over all horizons of each target.
func pairingsOf(models []Scores) map[cell]*pairing {
	var (
		group    sync.WaitGroup
		cells    []cell
		pairings = map[cell]*pairing{}
	)
	for c, inCell := range answersOf(models) {
		p := newPairing(len(models))
		pairings[c] = p
		cells = append(cells, c)
		group.Go(func() { p.pair(inCell) })
	}
	group.Wait()

	// Sums are added in a fixed order, so that their last digits repeat.
	slices.SortFunc(cells, func(a, b cell) int { return cmp.Compare(a.horizon, b.horizon) })
	for target := range targets {
		var horizons []*pairing
		for _, c := range cells {
			if c.target == data.Target(target) {
				horizons = append(horizons, pairings[c])
			}
		}
		pairings[cell{target: data.Target(target), horizon: allHorizons}] = together(horizons, len(models))
	}

	return pairings
}

// together returns the pairing over several horizons.
func together(horizons []*pairing, models int) *pairing {
	all := newPairing(models)
	for _, p := range horizons {
		for a := range models {
			all.takesPart[a] = all.takesPart[a] || p.takesPart[a]
			for b := range models {
				all.wis[a][b] += p.wis[a][b]
			}
		}
	}

	for _, p := range horizons {
		if p.participants() == all.participants() {
			all.byAll += p.byAll
		}
	}

	return all
}

// skill returns the geometric mean of a model's ratios of WIS to each model's, or NaN if it has no rival.
// A rival counts if both have a WIS above 0 on what they share.
func (p *pairing) skill(m int) float64 {
	var logRatios, rivals float64

	for other := range p.wis {
		own, theirs := p.wis[m][other], p.wis[other][m]
		if own > 0 && theirs > 0 {
			logRatios += math.Log(own / theirs)
			rivals++
		}
	}
	if rivals == 0 {
		return math.NaN()
	}

	return math.Exp(logRatios / (rivals + 1)) // the model itself counts too, at a ratio of 1
}
