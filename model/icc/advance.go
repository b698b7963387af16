package icc

// Advance follows each curve from the same cumulative count, by one classical
// Runge–Kutta step of dC/dt = max(I(C), 0) a day. It fills incidence, a whole
// number of days long, so that incidence[day·len(curves) + i] is I at the start
// of that day on curve i.
func Advance(curves []Curve, start float64, incidence []float64) {
	// Many curves advance in step, so that the processor overlaps their logarithms.
	const abreast = 64
	var field [abreast / lanes]team
	for first := 0; first < len(curves); first += abreast {
		count := min(abreast, len(curves)-first)
		teams := field[:(count+lanes-1)/lanes]
		for i := range lanes * len(teams) {
			c, t, lane := curves[first+min(i, count-1)], &teams[i/lanes], i%lanes
			t.beta[lane], t.nGamma[lane], t.perN[lane], t.logKappa[lane] = c.Beta, c.N*c.Gamma, 1/c.N, c.LogKappa
			t.cases[lane], t.slope[lane], t.step[lane] = start, 0, 0
		}
		for day := first; day < len(incidence); day += len(curves) {
			stage(teams, 0, 1.0/6, 1)
			today := incidence[day:][:count]
			for i := range count / lanes {
				*(*vector)(today[lanes*i:]) = teams[i].slope
			}
			copy(today[count/lanes*lanes:], teams[len(teams)-1].slope[:])
			stage(teams, 0.5, 1.0/3, 0)
			stage(teams, 0.5, 1.0/3, 0)
			stage(teams, 1, 1.0/6, 0)
		}
	}
}

const lanes = 4

// vector holds a value for each of the curves, or sizes, that are worked on side by side.
type vector [lanes]float64

// team is four curves on their way.
type team struct {
	beta, nGamma, perN, logKappa vector
	cases, slope, step           vector
}

// stagePortably takes the slope some way ahead along the last one, and adds it to the day's
// step with a weight. With a commit of 1, it first adds the step so far to the cases.
func stagePortably(teams []team, ahead, weight, commit float64) {
	for i := range teams {
		t := &teams[i]
		for lane := range lanes {
			done := commit * t.step[lane]
			t.cases[lane] += done
			cases := t.cases[lane] + ahead*t.slope[lane]
			u := 1 - cases*t.perN[lane]
			slope := (t.beta[lane]*cases + t.nGamma[lane]*(tableLog(u)-t.logKappa[lane])) * u
			if !(u > 0 && slope > 0) {
				slope = 0
			}
			t.slope[lane], t.step[lane] = slope, t.step[lane]-done+weight*slope
		}
	}
}
