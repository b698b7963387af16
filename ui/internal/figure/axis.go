package figure

import (
	"math"
	"strconv"
	"time"

	"epicovda/data"
)

// Axis is a range of values and how they read.
type Axis struct {
	Label    string
	Min, Max float64
	Log      bool
	Dates    bool     // values are data.Date
	Percent  bool     // values are shares
	Names    []string // values are indexes into these
	Floating bool     // Fit need not include 0
}

// Tick is a labelled value.
type Tick struct {
	At    float64
	Label string
}

// Share returns where a value lies, with 0 at Min and 1 at Max.
func (a Axis) Share(value float64) float64 {
	if a.Log {
		return math.Log(max(value, a.Min/10)/a.Min) / math.Log(a.Max/a.Min)
	}
	return (value - a.Min) / (a.Max - a.Min)
}

// Value is the inverse of Share.
func (a Axis) Value(share float64) float64 {
	if a.Log {
		return a.Min * math.Pow(a.Max/a.Min, share)
	}
	return a.Min + share*(a.Max-a.Min)
}

// Format spells a value of the axis in full.
func (a Axis) Format(value float64) string {
	switch i := int(math.Round(value)); {
	case a.Dates:
		return data.Date(i).String()
	case a.Percent:
		return Percent(value)
	case i >= 0 && i < len(a.Names):
		return a.Names[i]
	}
	return Number(value)
}

// Fit sets each axis that has no range yet to hold the layers that are not loose.
func (p *Plot) Fit() *Plot {
	fitX, fitY := p.X.Min == p.X.Max, p.Y.Min == p.Y.Max
	if fitX {
		p.X.cover(p.extent(func(l *Layer) []float64 { return l.X }, p.X.Log))
	}
	if fitY {
		p.Y.cover(p.extent(func(l *Layer) []float64 { return l.Y }, p.Y.Log))
		if !p.Y.Log {
			p.Y.Max += 0.05 * (p.Y.Max - p.Y.Min)
		}
	}
	return p
}

// extent returns the lowest and the highest value of the layers that are not loose.
func (p *Plot) extent(values func(*Layer) []float64, positive bool) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for i := range p.Layers {
		for _, v := range values(&p.Layers[i]) {
			if !p.Layers[i].Loose && !math.IsNaN(v) && !math.IsInf(v, 0) && (v > 0 || !positive) {
				low, high = min(low, v), max(high, v)
			}
		}
	}
	return low, high
}

func (a *Axis) cover(low, high float64) {
	switch {
	case low > high:
		low, high = 1, 1
	case a.Floating && !a.Log:
		low, high = low-0.06*(high-low), high+0.03*(high-low)
	}
	switch {
	case a.Log:
		a.Min, a.Max = max(low, high/1e5)/1.5, high*1.5
	case a.Floating || a.Dates:
		a.Min, a.Max = low, high
	default:
		a.Min, a.Max = 0, max(high, 0)
	}
	if a.Max-a.Min < 1e-9*max(1, math.Abs(a.Max)) {
		a.Max = a.Min + max(1, math.Abs(a.Min)/10)
	}
}

// Ticks returns at most that many round values, or real dates, within the range.
func (a Axis) Ticks(most int) (ticks []Tick) {
	most = max(most, 2)
	switch {
	case a.Dates:
		return a.dateTicks(most)
	case a.Names != nil:
		for i := 0; i < len(a.Names); i += (len(a.Names) + most - 1) / most {
			ticks = append(ticks, Tick{float64(i), a.Names[i]})
		}
		return ticks
	case a.Log && a.Max > 12*a.Min:
		return a.logTicks(most)
	}
	unit := math.Pow10(int(math.Floor(math.Log10((a.Max - a.Min) / float64(most)))))
	for _, factor := range []float64{1, 2, 2.5, 5, 10, 20, 50} {
		step := unit * factor
		first, last := math.Ceil(a.Min/step-1e-9), math.Floor(a.Max/step+1e-9)
		if last-first >= float64(most) || (factor == 2.5 && !a.Percent) {
			continue
		}
		for i := first; i <= last; i++ {
			label := Compact(i * step)
			if a.Percent {
				label = Percent(i * step)
			}
			ticks = append(ticks, Tick{i * step, label})
		}
		break
	}
	return ticks
}

func (a Axis) logTicks(most int) (ticks []Tick) {
	for _, plan := range []struct {
		factors []float64
		decades int
	}{{[]float64{1, 2, 5}, 1}, {[]float64{1, 3}, 1}, {[]float64{1}, 1}, {[]float64{1}, 2}, {[]float64{1}, 4}} {
		ticks = nil
		for power := int(math.Floor(math.Log10(a.Min))); math.Pow10(power) <= a.Max; power++ {
			for _, factor := range plan.factors {
				if at := factor * math.Pow10(power); at >= a.Min && at <= a.Max && power%plan.decades == 0 {
					ticks = append(ticks, Tick{at, Compact(at)})
				}
			}
		}
		if len(ticks) <= most {
			break
		}
	}
	return ticks
}

func (a Axis) dateTicks(most int) (ticks []Tick) {
	from, to := data.Date(math.Ceil(a.Min)), data.Date(a.Max)
	for _, days := range []data.Date{7, 14, 21} {
		if int((to-from)/days) < most {
			for date := from.Next(time.Sunday); date <= to; date += days {
				ticks = append(ticks, Tick{day(date), date.Format("Jan 2")})
			}
			return ticks
		}
	}
	for _, months := range []int{1, 2, 3, 6, 12, 24, 60, 120, 240, 1200} {
		ticks = nil
		for month := from.Time().Year() * 12 / months * months; ; month += months {
			date := data.NewDate(month/12, time.Month(month%12+1), 1)
			if date > to {
				break
			}
			label := date.Format("Jan 2")
			if months >= 12 {
				label = strconv.Itoa(month / 12)
			} else if to-from > 366 {
				label = date.Format("Jan '06")
			}
			if date >= from {
				ticks = append(ticks, Tick{day(date), label})
			}
		}
		if len(ticks) <= most {
			break
		}
	}
	return ticks
}
