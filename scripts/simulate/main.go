// Simulate writes the built-in sample: stochastic SIR outbreaks in invented
// regions, with interventions, second waves and the faults of real reporting.
package main

import (
	"io"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"epicovda/data"
	"epicovda/data/source"
	"epicovda/internal/safe"
	"epicovda/model/icc"
)

const (
	days     = 34 * 7
	gamma    = 0.13 // per day; about the mean of the paper's prior
	involved = 0.04 // the share of a region's people that its reported outbreak can reach
	seed     = 2031

	// How likely a report is to wait a day on a Sunday.
	lateCases  = 0.35
	lateDeaths = 0.6
)

// lateness scales how likely a report is to wait, by weekday from Sunday.
var lateness = [7]float64{1, 0.7, 0.2, 0.2, 0.2, 0.2, 0.6}

var start = data.NewDate(2031, time.March, 2)

// region's contact rate is gamma·r0 until it locks down, and then eases toward each later value.
type region struct {
	name              string
	people            float64
	lockdown, reopen  float64 // days
	r0, locked, later float64
}

var regions = []region{
	{"Alder Vale", 4_200_000, 32, 85, 2.1, 1.05, 1.60},
	{"Brackenmoor", 1_300_000, 28, 140, 2.3, 0.95, 1.70},
	{"Cinder Coast", 7_900_000, 40, 150, 2.3, 0.90, 1.60},
	{"Dunmarrow", 650_000, 24, 100, 1.9, 1.00, 1.50},
	{"Eastwold", 2_800_000, 35, 110, 2.0, 1.10, 1.50},
	{"Fennick", 940_000, 45, 170, 1.8, 0.95, 1.90},
	{"Glimmer Bay", 5_600_000, 30, 70, 2.2, 1.00, 1.40},
	{"Harrowmere", 3_100_000, 38, 125, 2.2, 0.85, 1.80},
	{"Isle of Orrin", 210_000, 20, 150, 1.8, 0.95, 1.50},
	{"Juniper Flats", 1_750_000, 26, 95, 2.0, 1.05, 1.55},
	{"Kestrel Ridge", 820_000, 50, 130, 1.7, 1.10, 1.45},
	{"Larkspur", 6_400_000, 36, 105, 2.1, 1.10, 1.45},
	{"Mossgrove", 2_250_000, 60, 160, 1.7, 1.00, 1.90},
	{"Northmarch", 3_700_000, 42, 180, 2.2, 0.95, 2.00},
	{"Otterlin", 480_000, 30, 80, 1.9, 1.10, 1.35},
	{"Pellam Reach", 9_300_000, 34, 120, 2.3, 1.00, 1.55},
}

// beta returns the contact rate on a day.
func (r region) beta(day float64) float64 {
	const easeDays = 4 // the scale of a logistic change, most of which then takes about two weeks

	ease := func(midpoint float64) float64 { return 1 / (1 + math.Exp(-(day-midpoint)/easeDays)) }
	return gamma * (r.r0 + (r.locked-r.r0)*ease(r.lockdown) + (r.later-r.locked)*ease(r.reopen))
}

// fatality returns the share of a day's cases that die. It falls as testing finds milder ones.
func fatality(day float64) float64 {
	const lasting, earlyExcess, decayDays = 0.012, 0.03, 60

	return lasting + earlyExcess*math.Exp(-day/decayDays)
}

// simulate runs the region's outbreak, and returns it as it is reported.
func (r region) simulate(random *rand.Rand) data.Location {
	const (
		// Days from a case to its death follow a gamma distribution.
		delayShape, meanDelay = 4.0, 16.0

		// An outbreak starts with enough cases not to die out, and with more in a large region.
		leastInfected, peoplePerInfected = 10, 200_000
	)

	delay := distuv.Gamma{Alpha: delayShape, Beta: delayShape / meanDelay, Src: random}
	outbreak := icc.Outbreak{
		Beta:     r.beta,
		Gamma:    gamma,
		N:        involved * r.people,
		Infected: leastInfected + r.people/peoplePerInfected,
	}

	cases := make([]float64, days)
	deaths := make([]float64, days)
	outbreak.Simulate(days, random, func(s icc.State) {
		report(cases, int(s.Day), lateCases, random)
		if random.Float64() < fatality(s.Day) {
			report(deaths, int(s.Day+delay.Rand()), lateDeaths, random)
		}
	})

	switch r.name {
	case "Eastwold":
		addBacklog(cases)
	case "Larkspur":
		addCorrection(cases)
	}

	return data.Location{
		Code:       r.name,
		Name:       r.name,
		Population: r.people,
		Cases:      totals(cases),
		Deaths:     totals(deaths),
	}
}

// report counts an event on its day or a later one: at weekends, and now and then on other days, a report waits.
func report(counts []float64, day int, late float64, random *rand.Rand) {
	for random.Float64() < late*lateness[dateOf(day).Weekday()] {
		day++
	}
	if day < len(counts) {
		counts[day]++
	}
}

// addBacklog has a laboratory hold back most of ten days' cases, and report them at once.
func addBacklog(cases []float64) {
	const firstDay, releaseDay, heldShare = 128, 138, 0.6

	for day := firstDay; day < releaseDay; day++ {
		held := math.Round(heldShare * cases[day])
		cases[day] -= held
		cases[releaseDay] += held
	}
}

// addCorrection takes back cases that were counted twice.
func addCorrection(cases []float64) {
	const day, countedTwice = 101, 900

	cases[day] -= countedTwice
}

func dateOf(day int) data.Date { return start + data.Date(day) }

// totals turns daily counts into running totals.
func totals(counts []float64) (s data.Series) {
	total := 0.0
	for day, count := range counts {
		total += count
		s.Dates = append(s.Dates, dateOf(day))
		s.Totals = append(s.Totals, total)
	}
	return s
}

// write simulates each region from random numbers of its own, and writes them all as CSV.
func write(w io.Writer) error {
	var locations []*data.Location
	for i, r := range regions {
		random := rand.New(rand.NewPCG(seed, uint64(i)))
		location := r.simulate(random)
		locations = append(locations, &location)
	}
	return source.WriteClean(w, locations)
}

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: simulate FILE")
	}
	if err := safe.WriteFile(os.Args[1], write); err != nil {
		log.Fatal(err)
	}
}
