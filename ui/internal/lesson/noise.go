package lesson

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"epicovda/model/icc"
	"epicovda/ui/internal/figure"
)

const (
	noisyDays    = 80
	mostRuns     = 20
	fewestPeople = 500

	// A run has taken off once this share of its people have been ill.
	takenOff = 0.25
)

// noiseKind is where chance enters.
type noiseKind int

const (
	ofSpread noiseKind = iota
	ofReporting
)

var noiseTexts = [...]string{
	ofSpread: "Chance decides who infects whom, so runs of one model take off on different days. " +
		"In the ICC plane they share one curve, mostly within the band that theory predicts. " +
		"Runs that die out early are left out.",
	ofReporting: "Now every run is the same outbreak, and chance only decides how many cases are reported each day. " +
		"The runs keep time with each other, and jitter about one curve in both pictures.",
}

var noise = Lesson{
	Title:    "Noise",
	Question: "raise N, the number of people. Which picture gets tidier?",
	Controls: []Control{
		{Name: "N", Low: fewestPeople, High: mostPeople, Step: 2, Start: 2000, Multiplies: true},
		{Name: "runs", Low: 1, High: mostRuns, Step: 1, Start: 10, Pace: 3},
		named("noise", "of spread", "of reporting"),
	},
	draw:   drawNoise,
	answer: func(s State, _ figure.Scene) string { return noiseAnswers[noiseKind(s.Values[2])]() },
}

// noisyOutbreak is an outbreak among n people with one kind of noise.
type noisyOutbreak struct {
	kind     noiseKind
	outbreak icc.Outbreak
	curve    icc.Curve
}

func noisyOutbreakOf(kind noiseKind, n float64) noisyOutbreak {
	const firstCases = 2 // so few that chance decides when it takes off

	outbreak, curve := outbreakOf(usualBeta, usualR0, n)
	if kind == ofSpread {
		outbreak.Infected = firstCases
		curve.LogKappa = 0 // as the theory of the band has it
	}
	return noisyOutbreak{kind: kind, outbreak: outbreak, curve: curve}
}

// run returns the days of the run with that number, which are always the same.
func (o noisyOutbreak) run(number int) []icc.State {
	const seed = 4

	random := rand.New(rand.NewPCG(seed, uint64(number)))
	if o.kind == ofReporting {
		return reported(o.outbreak, noisyDays, random)
	}

	for {
		days := []icc.State{{Cases: o.outbreak.Infected}}
		o.outbreak.Simulate(noisyDays, random, func(s icc.State) {
			if math.Floor(s.Day) > math.Floor(days[len(days)-1].Day) {
				days = append(days, s)
			}
		})
		if o.hasTakenOff(days[len(days)-1]) {
			return days
		}
	}
}

func (o noisyOutbreak) hasTakenOff(s icc.State) bool { return s.Cases >= takenOff*o.outbreak.N }

// band returns two standard deviations to each side of the curve.
func (o noisyOutbreak) band() figure.Layer {
	band := figure.Layer{Kind: figure.OuterBand, Name: "±2 standard deviations", Ink: figure.Blue}
	for _, cases := range wholeCurve("", figure.Plain, o.curve).X {
		mean := max(o.curve.At(cases), 0)
		variance := mean // of a Poisson count
		if o.kind == ofSpread {
			variance = o.curve.Variance(cases)
		}

		reach := 2 * math.Sqrt(variance)
		band.AddRange(cases, max(mean-reach, 0), mean+reach)
	}
	return band
}

// scatter measures all the runs: the root mean square of their distance from the curve, as a
// share of its peak, and the standard deviation of the day on which they have taken off.
func (o noisyOutbreak) scatter() (aboutCurve, inDays float64) {
	_, peak := o.curve.Peak()

	var squares, takeOffs []float64
	for number := range mostRuns {
		days := o.run(number)
		takeOffs = append(takeOffs, days[slices.IndexFunc(days, o.hasTakenOff)].Day)

		for _, day := range days {
			// The tails would dilute the measure, and they are longer with more people.
			if expected := o.curve.At(day.Cases); expected > peak/2 {
				distance := (day.Incidence - expected) / peak
				squares = append(squares, distance*distance)
			}
		}
	}
	return math.Sqrt(stat.Mean(squares, nil)), stat.StdDev(takeOffs, nil)
}

// reported returns an outbreak's days with a Poisson count in place of each incidence.
func reported(outbreak icc.Outbreak, days int, random *rand.Rand) []icc.State {
	const leastMean = 1e-9 // a Poisson mean must be above 0

	states := outbreak.Solve(days)
	for i := range states {
		states[i].Incidence = distuv.Poisson{Lambda: max(states[i].Incidence, leastMean), Src: random}.Rand()
	}
	return states
}

func drawNoise(page *figure.Page, s State, _ figure.Scene) {
	// The y axis ends at this share of N, which holds the noisiest run. It grows with N, so that pictures compare.
	tops := [...]float64{ofSpread: 0.062, ofReporting: 0.08}

	n, runs, kind := s.Values[0], int(s.Values[1]), noiseKind(s.Values[2])
	o := noisyOutbreakOf(kind, n)
	introduce(page, figure.Plain, noiseTexts[kind])

	overTime := figure.Layer{Name: "runs", Ink: figure.Orange}
	inPlane := figure.Layer{Kind: figure.Specks, Name: "their days", Ink: figure.Orange}
	for number := range runs {
		for _, day := range o.run(number) {
			overTime.Add(day.Day, day.Incidence)
			inPlane.Add(day.Cases, day.Incidence)
		}
		overTime.Lift()
	}

	// A cell has one colour, so a solid curve would hide the days that lie near it, or they would hide it.
	curve := wholeCurve("ICC curve", figure.Blue, o.curve)
	curve.Kind = figure.Dashed

	time, plane := timeAndPlane(noisyDays, n, tops[kind]*n)
	show(page, time.With(overTime), plane.With(o.band(), inPlane, curve))
}

// noiseAnswers are worked out once each, since they take all the runs at both ends of N.
var noiseAnswers = [...]func() string{
	ofSpread:    sync.OnceValue(func() string { return answerNoise(ofSpread) }),
	ofReporting: sync.OnceValue(func() string { return answerNoise(ofReporting) }),
}

func answerNoise(kind noiseKind) string {
	amongFew, daysAmongFew := noisyOutbreakOf(kind, fewestPeople).scatter()
	amongMany, daysAmongMany := noisyOutbreakOf(kind, mostPeople).scatter()
	falls := fmt.Sprintf("From N = %s to %s, scatter about the curve falls from %s of the peak to %s.",
		figure.Rough(fewestPeople), figure.Rough(mostPeople), figure.Percent(amongFew), figure.Percent(amongMany))

	if kind == ofReporting {
		return "both. " + falls + " Timing does not scatter at any N."
	}
	return fmt.Sprintf("the ICC plane. %s Timing scatters by %.1f days and still by %.1f, since the first few cases settle it.",
		falls, daysAmongFew, daysAmongMany)
}
