package icc

// lanes is the number of float64 values in one SIMD register.
const lanes = 4

// vector holds a value for each lane.
type vector [lanes]float64

// curveBatch is one curve for each lane, and the state of its integration.
type curveBatch struct {
	beta, nGamma, perN, logKappa vector // β, N·γ, 1/N and ln κ

	cases vector // at the start of the day
	slope vector // of the latest stage
	step  vector // the weighted sum of the day's slopes so far
}

// Advance follows each curve from the same cumulative count, by one classical
// Runge–Kutta step of dC/dt = max(I(C), 0) a day. It fills incidence, a whole
// number of days long, so that incidence[day·len(curves) + i] is I at the start
// of that day on curve i.
func Advance(curves []Curve, start float64, incidence []float64) {
	// This many curves advance together, so that the processor overlaps their logarithms.
	const curvesAtOnce = 64

	var storage [curvesAtOnce / lanes]curveBatch
	for first := 0; first < len(curves); first += curvesAtOnce {
		count := min(curvesAtOnce, len(curves)-first)
		batches := storage[:(count+lanes-1)/lanes]
		for i := range lanes * len(batches) {
			curve := curves[first+min(i, count-1)] // spare lanes repeat the last
			batches[i/lanes].load(i%lanes, curve, start)
		}

		for offset := first; offset < len(incidence); offset += len(curves) {
			stage(batches, 0, 1.0/6, 1)
			copySlopes(incidence[offset:][:count], batches)
			stage(batches, 0.5, 1.0/3, 0)
			stage(batches, 0.5, 1.0/3, 0)
			stage(batches, 1, 1.0/6, 0)
		}
	}
}

// load puts a curve into a lane, at a cumulative count.
func (b *curveBatch) load(lane int, c Curve, cases float64) {
	b.beta[lane] = c.Beta
	b.nGamma[lane] = c.N * c.Gamma
	b.perN[lane] = 1 / c.N
	b.logKappa[lane] = c.LogKappa

	b.cases[lane] = cases
	b.slope[lane] = 0
	b.step[lane] = 0
}

// copySlopes writes the slope of each curve, leaving out the spare lanes of the last batch.
func copySlopes(into []float64, batches []curveBatch) {
	full := len(into) / lanes
	for i := range full {
		*(*vector)(into[lanes*i:]) = batches[i].slope
	}
	copy(into[lanes*full:], batches[len(batches)-1].slope[:])
}

// stagePortably is one stage of a Runge–Kutta step. It takes the slope a share of
// a day ahead along the last one, and adds it to the day's step with a weight.
// With a commit of 1 instead of 0, it first moves the step so far into the cases.
func stagePortably(batches []curveBatch, ahead, weight, commit float64) {
	for i := range batches {
		b := &batches[i]
		for lane := range lanes {
			committed := commit * b.step[lane]
			b.cases[lane] += committed

			cases := b.cases[lane] + ahead*b.slope[lane]
			u := 1 - cases*b.perN[lane] // the share that is still susceptible
			slope := (b.beta[lane]*cases + b.nGamma[lane]*(tableLog(u)-b.logKappa[lane])) * u
			if !(u > 0 && slope > 0) { // true for NaN too
				slope = 0
			}

			b.slope[lane] = slope
			b.step[lane] = b.step[lane] - committed + weight*slope
		}
	}
}
