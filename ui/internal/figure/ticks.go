package figure

import (
	"math"
	"slices"
	"strconv"
	"time"

	"epicovda/data"
)

// Tick is a labelled value.
type Tick struct {
	At    float64
	Label string
}

const (
	daysPerWeek   = 7
	monthsPerYear = 12
)

// Ticks returns at most that many round values, or real dates, within the range.
func (a Axis) Ticks(most int) (ticks []Tick) {
	most = max(most, 2)
	switch {
	case a.Dates:
		return a.dateTicks(most)
	case a.Names != nil:
		return a.nameTicks(most)
	case a.Factors:
		return a.factorTicks(most)
	case a.spansDecades():
		return a.logTicks(most)
	}
	return a.linearTicks(most)
}

func (a Axis) spansDecades() bool {
	const narrowLogRange = 12 // within about a decade, evenly spaced values read better
	return a.Log && a.Max > narrowLogRange*a.Min
}

// TickChoice is one way to label an axis, with two ticks or more.
type TickChoice struct {
	Ticks []Tick
	IsOdd bool // its step is less round than those of [Axis.Ticks], such as 400 or four weeks
}

// TickChoices returns the ways to label an axis with at most that many ticks, for a drawing that cannot place all.
func (a Axis) TickChoices(most int) (choices []TickChoice) {
	for count := most; count >= 2; count-- {
		choices = append(choices, TickChoice{Ticks: a.Ticks(count)})
	}
	for _, ticks := range a.oddTicks(most) {
		choices = append(choices, TickChoice{Ticks: ticks, IsOdd: true})
	}

	return slices.DeleteFunc(choices, func(c TickChoice) bool { return len(c.Ticks) < 2 || len(c.Ticks) > most })
}

// Continue adds to evenly spaced numbers those that follow, up to the end of an axis that was widened.
// Percentages stop where they did, since there may be no such thing as 125%.
func (a Axis) Continue(ticks []Tick) []Tick {
	isOfPlainNumbers := !a.Dates && !a.Percent && !a.Log && !a.Factors && a.Names == nil
	if !isOfPlainNumbers || len(ticks) < 2 {
		return ticks
	}

	a.Min = ticks[0].At
	return a.ticksEvery(ticks[1].At - ticks[0].At)
}

func (a Axis) oddTicks(most int) (choices [][]Tick) {
	const longestSpanOfWeeks = 366 // days; beyond it a label needs its year

	switch {
	case a.Dates && a.Max-a.Min <= longestSpanOfWeeks:
		for _, weeks := range []data.Date{2, 3, 4, 5, 6, 8} {
			choices = append(choices, sundayTicks(data.Date(math.Ceil(a.Min)), data.Date(a.Max), weeks*daysPerWeek))
		}
	case !a.Dates && !a.Factors && a.Names == nil && !a.spansDecades():
		for _, factor := range []float64{2.5, 3, 4, 15, 25, 30, 40} {
			step := factor * a.tickUnit(most)
			isHalfOfACount := step == 1.5 || step == 2.5
			if !isHalfOfACount {
				choices = append(choices, a.ticksEvery(step))
			}
		}
	}
	return choices
}

func (a Axis) nameTicks(most int) (ticks []Tick) {
	stride := (len(a.Names) + most - 1) / most
	for i := 0; i < len(a.Names); i += stride {
		ticks = append(ticks, Tick{float64(i), a.Names[i]})
	}
	return ticks
}

// factorTicks marks the powers of the smallest round factor that gives few enough ticks.
// Where nothing is doubled or halved, it marks round percentages.
func (a Axis) factorTicks(most int) (ticks []Tick) {
	if max(-a.Min, a.Max) < math.Log(leastAsFactor) {
		shares := Axis{Min: math.Expm1(a.Min), Max: math.Expm1(a.Max), Percent: true}
		for _, tick := range shares.linearTicks(most) {
			ticks = append(ticks, Tick{math.Log1p(tick.At), changeText(1 + tick.At)})
		}
		return ticks
	}

	for _, factor := range []float64{2, 4, 10, 100, 1e4} {
		step := math.Log(factor)

		ticks = nil
		for power := math.Ceil(a.Min / step); power*step <= a.Max; power++ {
			ticks = append(ticks, Tick{power * step, changeText(math.Pow(factor, power))})
		}
		if len(ticks) <= most {
			break
		}
	}
	return ticks
}

// linearTicks takes the smallest round step that gives few enough ticks.
func (a Axis) linearTicks(most int) []Tick {
	factors := []float64{1, 2, 5, 10, 20, 50}
	if a.Percent {
		factors = []float64{1, 2, 2.5, 5, 10, 20, 50} // quarters are round as percentages
	}

	for _, factor := range factors {
		ticks := a.ticksEvery(factor * a.tickUnit(most))
		if len(ticks) <= most {
			return ticks
		}
	}
	return nil
}

// tickUnit returns the power of ten under the step that would give that many ticks.
func (a Axis) tickUnit(count int) float64 {
	return math.Pow10(exponentOf((a.Max - a.Min) / float64(count)))
}

// ticksEvery marks the multiples of a step.
func (a Axis) ticksEvery(step float64) (ticks []Tick) {
	spell := Compact
	if a.Percent {
		spell = Percent
	}

	first := math.Ceil(a.Min/step - tiny)
	last := math.Floor(a.Max/step + tiny)
	for i := 0.0; i <= last-first; i++ {
		at := (first + i) * step
		ticks = append(ticks, Tick{at, spell(at)})
	}
	return ticks
}

// logSpacing puts ticks at some multiples of the power of ten, in one of every few decades.
type logSpacing struct {
	multiples []float64
	decades   int
}

// logSpacings go from dense to sparse.
var logSpacings = []logSpacing{
	{multiples: []float64{1, 2, 5}, decades: 1},
	{multiples: []float64{1, 3}, decades: 1},
	{multiples: []float64{1}, decades: 1},
	{multiples: []float64{1}, decades: 2},
	{multiples: []float64{1}, decades: 4},
}

func (a Axis) logTicks(most int) (ticks []Tick) {
	for _, spacing := range logSpacings {
		ticks = a.logTicksAt(spacing)
		if len(ticks) <= most {
			break
		}
	}
	return ticks
}

func (a Axis) logTicksAt(spacing logSpacing) (ticks []Tick) {
	for power := exponentOf(a.Min); math.Pow10(power) <= a.Max; power++ {
		if power%spacing.decades != 0 {
			continue
		}

		for _, multiple := range spacing.multiples {
			at := multiple * math.Pow10(power)
			if at >= a.Min && at <= a.Max {
				ticks = append(ticks, Tick{at, Compact(at)})
			}
		}
	}
	return ticks
}

// dateTicks marks Sundays if few enough do, and otherwise the first days of months or years.
func (a Axis) dateTicks(most int) (ticks []Tick) {
	from, to := data.Date(math.Ceil(a.Min)), data.Date(a.Max)

	for _, weeks := range []data.Date{1, 2, 3} {
		step := weeks * daysPerWeek
		if int((to-from)/step) < most {
			return sundayTicks(from, to, step)
		}
	}

	for _, months := range []int{1, 2, 3, 6, 12, 24, 60, 120, 240, 1200} {
		ticks = monthTicks(from, to, months)
		if len(ticks) <= most {
			break
		}
	}
	return ticks
}

func sundayTicks(from, to, step data.Date) (ticks []Tick) {
	for date := from.Next(time.Sunday); date <= to; date += step {
		ticks = append(ticks, Tick{day(date), date.Format(shortDate)})
	}
	return ticks
}

// monthTicks marks the months whose number, counted from January of year 0, is a multiple of step.
func monthTicks(from, to data.Date, step int) (ticks []Tick) {
	const longestYear = 366

	january := from.Time().Year() * monthsPerYear
	for month := january - january%step; ; month += step {
		year := month / monthsPerYear
		date := data.NewDate(year, time.Month(month%monthsPerYear+1), 1)

		switch {
		case date > to:
			return ticks
		case date < from:
			continue
		case step >= monthsPerYear:
			ticks = append(ticks, Tick{day(date), strconv.Itoa(year)})
		case to-from > longestYear:
			ticks = append(ticks, Tick{day(date), date.Format("Jan '06")})
		default:
			ticks = append(ticks, Tick{day(date), date.Format(shortDate)})
		}
	}
}
