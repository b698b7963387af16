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
	days     = 238
	gamma    = 0.13
	involved = 0.04 // the share of a region's people that its reported outbreak can reach
)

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

func (r region) beta(day float64) float64 {
	ease := func(since float64) float64 { return 1 / (1 + math.Exp(-(day-since)/4)) }
	return gamma * (r.r0 + (r.locked-r.r0)*ease(r.lockdown) + (r.later-r.locked)*ease(r.reopen))
}

func (r region) simulate(random *rand.Rand) data.Location {
	var cases, deaths [days]float64
	report := func(counts *[days]float64, day int, late float64) {
		// At weekends, and now and then on other days, a report waits.
		for weekday := (start + data.Date(day)).Weekday(); random.Float64() < late*[...]float64{1, 0.7, 0.2, 0.2, 0.2, 0.2, 0.6}[weekday]; weekday = (weekday + 1) % 7 {
			day++
		}
		if day < days {
			counts[day]++
		}
	}
	delay := distuv.Gamma{Alpha: 4, Beta: 4.0 / 16, Src: random}
	outbreak := icc.Outbreak{Beta: r.beta, Gamma: gamma, N: involved * r.people, Infected: 10 + r.people/200_000}
	outbreak.Simulate(days, random, func(s icc.State) {
		report(&cases, int(s.Day), 0.35)
		if random.Float64() < 0.012+0.03*math.Exp(-s.Day/60) {
			report(&deaths, int(s.Day+delay.Rand()), 0.6)
		}
	})
	switch r.name {
	case "Eastwold": // a laboratory's backlog
		for day := 128; day < 138; day++ {
			held := math.Round(0.6 * cases[day])
			cases[day], cases[138] = cases[day]-held, cases[138]+held
		}
	case "Larkspur": // double counts taken back
		cases[101] -= 900
	}
	return data.Location{Code: r.name, Name: r.name, Population: r.people, Cases: totals(cases[:]), Deaths: totals(deaths[:])}
}

func totals(counts []float64) (s data.Series) {
	total := 0.0
	for day, count := range counts {
		total += count
		s.Dates, s.Totals = append(s.Dates, start+data.Date(day)), append(s.Totals, total)
	}
	return s
}

func write(w io.Writer) error {
	var locations []*data.Location
	for i, r := range regions {
		locations = append(locations, new(r.simulate(rand.New(rand.NewPCG(2031, uint64(i))))))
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
