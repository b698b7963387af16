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
	const stepsPerDay = 8 // classical Runge–Kutta steps, each far shorter than an infection

	susceptible, infected := o.N-o.Infected, o.Infected
	states := make([]State, days+1)
	for day := range states {
		beta := o.Beta(float64(day))
		states[day] = State{
			Day:       float64(day),
			Cases:     o.N - susceptible,
			Incidence: beta * susceptible * infected / o.N,
		}

		change := func(s, i float64) (ds, di float64) {
			infections := beta * s * i / o.N
			return -infections / stepsPerDay, (infections - o.Gamma*i) / stepsPerDay
		}
		for range stepsPerDay {
			s1, i1 := change(susceptible, infected)
			s2, i2 := change(susceptible+s1/2, infected+i1/2)
			s3, i3 := change(susceptible+s2/2, infected+i2/2)
			s4, i4 := change(susceptible+s3, infected+i3)

			susceptible += (s1 + 2*s2 + 2*s3 + s4) / 6
			infected += (i1 + 2*i2 + 2*i3 + i4) / 6
		}
	}
	return states
}

// Simulate runs the stochastic SIR model event by event (Gillespie's method)
// until it dies out or the days are over. It calls infection just after each one.
func (o Outbreak) Simulate(days int, random *rand.Rand, infection func(State)) {
	people := math.Round(o.N)
	infected := math.Round(o.Infected)
	susceptible := people - infected

	day := 0.0
	for infected > 0 {
		contact := o.Beta(day) / o.N
		infectionRate := contact * susceptible * infected
		eventRate := infectionRate + o.Gamma*infected

		day += random.ExpFloat64() / eventRate
		if day >= float64(days) {
			return
		}

		isRemoval := random.Float64()*eventRate >= infectionRate
		if isRemoval {
			infected--
			continue
		}

		susceptible--
		infected++
		infection(State{Day: day, Cases: people - susceptible, Incidence: contact * susceptible * infected})
	}
}
