package icc

// Advance follows each curve from the same cumulative count, by one classical
// Runge–Kutta step of dC/dt = max(I(C), 0) a day. It fills incidence, a whole
// number of days long, so that incidence[day·len(curves) + i] is I at the start
// of that day on curve i.
func Advance(curves []Curve, start float64, incidence []float64) {
	// Runners advance in step, so that the processor overlaps their logarithms.
	const abreast = 32
	var team [abreast]runner
	for first := 0; first < len(curves); first += abreast {
		runners := team[:min(abreast, len(curves)-first)]
		for i := range runners {
			c := curves[first+i]
			runners[i] = runner{beta: c.Beta, nGamma: c.N * c.Gamma, perN: 1 / c.N, logKappa: c.LogKappa, cases: start}
		}
		for day := first; day < len(incidence); day += len(curves) {
			stage(runners, 0, 1)
			for i := range runners {
				incidence[day+i] = runners[i].slope
			}
			stage(runners, 0.5, 2)
			stage(runners, 0.5, 2)
			stage(runners, 1, 1)
			for i := range runners {
				r := &runners[i]
				r.cases, r.slopes = r.cases+r.slopes/6, 0
			}
		}
	}
}

type runner struct {
	beta, nGamma, perN, logKappa float64
	cases, slope, slopes         float64
}

func stage(runners []runner, ahead, weight float64) {
	for i := range runners {
		r := &runners[i]
		cases := r.cases + ahead*r.slope
		u := 1 - cases*r.perN
		slope := (r.beta*cases + r.nGamma*(tableLog(u)-r.logKappa)) * u
		if !(u > 0 && slope > 0) {
			slope = 0
		}
		r.slope, r.slopes = slope, r.slopes+weight*slope
	}
}
