package icc

import (
	"math"
	"math/rand/v2"
)

// Outbreak is an SIR epidemic to simulate.
type Outbreak struct {
	Beta     func(day float64) float64 // the contact rate, which may change
	Gamma    float64
	N        float64
	Infected float64 // at the start
}

// Constant returns a contact rate that never changes.
func Constant(beta float64) func(day float64) float64 { return func(float64) float64 { return beta } }

// State is an outbreak at one moment.
type State struct {
	Day       float64
	Cases     float64 // all who have been infected
	Incidence float64 // β·S·I/N, per day
}

// Solve integrates the SIR equations and returns the state on each day from 0 to days.
func (o Outbreak) Solve(days int) []State {
	const stepsPerDay = 8
	susceptible, infected := o.N-o.Infected, o.Infected
	states := make([]State, days+1)
	for day := range states {
		beta := o.Beta(float64(day))
		slope := func(s, i float64) (ds, di float64) {
			infections := beta * s * i / o.N
			return -infections / stepsPerDay, (infections - o.Gamma*i) / stepsPerDay
		}
		states[day] = State{float64(day), o.N - susceptible, beta * susceptible * infected / o.N}
		for range stepsPerDay {
			s1, i1 := slope(susceptible, infected)
			s2, i2 := slope(susceptible+s1/2, infected+i1/2)
			s3, i3 := slope(susceptible+s2/2, infected+i2/2)
			s4, i4 := slope(susceptible+s3, infected+i3)
			susceptible, infected = susceptible+(s1+2*s2+2*s3+s4)/6, infected+(i1+2*i2+2*i3+i4)/6
		}
	}
	return states
}

// Simulate runs the stochastic SIR model event by event (Gillespie's method)
// until it dies out or the days are over. It calls infection just after each one.
func (o Outbreak) Simulate(days int, random *rand.Rand, infection func(State)) {
	infected := math.Round(o.Infected)
	susceptible := math.Round(o.N) - infected
	for day := 0.0; infected > 0; {
		contact := o.Beta(day) / o.N
		infections := contact * susceptible * infected
		events := infections + o.Gamma*infected
		if day += random.ExpFloat64() / events; day >= float64(days) {
			return
		}
		if random.Float64()*events >= infections {
			infected--
			continue
		}
		susceptible, infected = susceptible-1, infected+1
		infection(State{day, math.Round(o.N) - susceptible, contact * susceptible * infected})
	}
}
