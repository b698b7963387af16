package backtest

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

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
	first := models[0].Rows
	numbers := make(map[question]int, len(first))
	numberOf := func(q question) int {
		number, seen := numbers[q]
		if !seen {
			number = len(numbers)
			numbers[q] = number
		}
		return number
	}

	// The rows of a backtest line up with those of its baseline, which then needs no look-up.
	ofFirst := make([]int, len(first))
	for i := range first {
		ofFirst[i] = numberOf(first[i].question())
	}

	byCell := map[cell][]answers{}
	for m := range models {
		for i := range models[m].Rows {
			row := &models[m].Rows[i]

			one := answer{wis: row.WIS.Sum()}
			if i < len(first) && row.question() == first[i].question() {
				one.question = ofFirst[i]
			} else {
				one.question = numberOf(row.question())
			}

			c := cell{target: row.Target, horizon: row.Horizon}
			inCell := byCell[c]
			if inCell == nil {
				inCell = make([]answers, len(models))
				byCell[c] = inCell
			}
			inCell[m] = append(inCell[m], one)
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

// addShared adds to two models' sums their WIS on the questions that both answered.
func addShared(sumA, sumB float64, a, b answers) (newA, newB float64) {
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
	wis        [][]float64 // wis[a][b] is a's sum over the forecasts that b made too
	takesPart  []bool      // the model has a forecast here
	answeredBy []int       // answeredBy[n] counts the questions that exactly n models answered
}

func newPairing(models int) *pairing {
	p := &pairing{wis: make([][]float64, models), takesPart: make([]bool, models), answeredBy: make([]int, models+1)}
	for m := range p.wis {
		p.wis[m] = make([]float64, models)
	}

	return p
}

// pair adds each model's answers to some further questions.
func (p *pairing) pair(models []answers) {
	answerers := make(map[int]int, len(models[0]))

	for a := range models {
		models[a] = models[a].inOrder()
		p.takesPart[a] = p.takesPart[a] || len(models[a]) > 0
		for _, one := range models[a] {
			answerers[one.question]++
		}

		for b := range a {
			p.wis[a][b], p.wis[b][a] = addShared(p.wis[a][b], p.wis[b][a], models[a], models[b])
		}
	}

	for _, count := range answerers {
		p.answeredBy[count]++
	}
}

// add adds the pairing of another cell.
func (p *pairing) add(other *pairing) {
	for a := range p.wis {
		p.takesPart[a] = p.takesPart[a] || other.takesPart[a]
		floats.Add(p.wis[a], other.wis[a])
	}

	for count, questions := range other.answeredBy {
		p.answeredBy[count] += questions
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
