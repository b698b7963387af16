package chart

import (
	"math"
	"strings"

	"epicovda/ui/internal/figure"
)

// These keep ticks few enough to read, and many enough to give a scale.
const (
	linesPerYTick = 3
	minYTicks     = 3 // if there are that many lines
	maxYTicks     = 8

	columnsPerXTick    = 12
	extraXTicks        = 3 // so that a narrow plot has some
	minColumnsPerXTick = 5 // a short label and the gap after it
	xLabelGap          = 2
)

// A tick can only be drawn in the middle of a cell, so an axis is widened until its ticks lie there.
// The choice among ticks weighs these against the share of the axis that this leaves empty.
const (
	maxEmptyShare   = 0.25
	missingTickCost = 0.45 // if all the wanted ticks were missing
	oddStepCost     = 0.05

	// Two ticks are too few to read a height by, so more may leave more of the axis empty, as a last resort.
	tooFewTicksCost      = 2
	lastResortCost       = 1
	lastResortEmptyShare = 0.55
)

func (a *plotArea) wantedYTicks() int {
	wanted := max(a.height/linesPerYTick+2, min(a.height, minYTicks)) // 2 for the ends
	return min(wanted, maxYTicks)
}

// wantedXTicks measures the labels of the densest ticks, and returns how many fit.
func (a *plotArea) wantedXTicks() int {
	densest := a.plot.X.Ticks(a.width / minColumnsPerXTick)
	labelWidth := max(widestTick(densest), 1)

	fitting := a.width/(labelWidth+xLabelGap) + 1
	return min(fitting, a.width/columnsPerXTick+extraXTicks)
}

// yTicks and xTicks suit an axis on which a tick can lie anywhere.
func (a *plotArea) yTicks() []figure.Tick { return enoughTicks(a.plot.Y, a.wantedYTicks(), a.height) }
func (a *plotArea) xTicks() []figure.Tick { return a.plot.X.Ticks(a.wantedXTicks()) }

// enoughTicks returns the round ticks of an axis. If those are too few, it takes a less round step, or up to the most.
func enoughTicks(axis figure.Axis, wanted, most int) []figure.Tick {
	ticks := axis.Ticks(wanted)
	for count := wanted; len(ticks) < minYTicks && count <= min(most, maxYTicks); count++ {
		for _, choice := range axis.TickChoices(count) {
			if len(choice.Ticks) >= minYTicks {
				return choice.Ticks
			}
		}
	}
	return ticks
}

// ruler is the cells along an axis. Positions on it are in dots, from the first at the axis's Min.
type ruler struct {
	cells, dotsPerCell int
	leastTicks         int
	hasRoom            func(ticks []figure.Tick, cells []int) bool // for the labels of ticks in those cells
}

// scale is an axis with its ticks.
type scale struct {
	axis  figure.Axis
	ticks []figure.Tick
}

// evenYScale returns the y axis, widened so that its ticks are the same number of rows apart.
func (a *plotArea) evenYScale() scale {
	r := ruler{
		cells:       a.height,
		dotsPerCell: dotsDown,
		leastTicks:  minYTicks,
		hasRoom:     func([]figure.Tick, []int) bool { return true },
	}

	y := r.evenScale(a.plot.Y, a.wantedYTicks())
	y.ticks = y.axis.Continue(y.ticks)
	return y
}

// evenXScale is evenYScale for the columns. The first label may reach under the y labels.
func (a *plotArea) evenXScale(yLabelWidth int) scale {
	hasRoom := func(ticks []figure.Tick, columns []int) bool {
		firstFree := -yAxisColumns - yLabelWidth
		for i, tick := range ticks {
			start := labelStart(tick, columns[i], a.width)
			if start < firstFree {
				return false
			}
			firstFree = start + Width(tick.Label) + 1
			if strings.Contains(tick.Label, " ") {
				firstFree++ // or "May 3 May 10" would read as one
			}
		}
		return true
	}

	r := ruler{cells: a.width, dotsPerCell: dotsAcross, hasRoom: hasRoom}
	return r.evenScale(a.plot.X, a.wantedXTicks())
}

// labelStart centres a label under its column, as far as it ends before the right edge.
func labelStart(tick figure.Tick, column, right int) int {
	width := Width(tick.Label)
	return min(column-width/2, right-width)
}

// evenScale returns the cheapest choice of ticks that can be spaced evenly, or else the axis as it is.
func (r ruler) evenScale(axis figure.Axis, wanted int) scale {
	best := scale{axis: axis, ticks: axis.Ticks(wanted)}
	least := math.Inf(1)

	for _, choice := range axis.TickChoices(max(wanted+1, 2*r.leastTicks)) {
		widened, emptyShare := r.widen(axis, choice.Ticks)
		cells := r.cellsOf(widened, choice.Ticks)
		hasEnough := len(widened.Continue(choice.Ticks)) >= r.leastTicks
		isLastResort := r.leastTicks > 0 && hasEnough && emptyShare <= lastResortEmptyShare
		if (emptyShare > maxEmptyShare && !isLastResort) || !isEven(cells) || !r.hasRoom(choice.Ticks, cells) {
			continue
		}

		cost := emptyShare + missingTickCost*math.Abs(float64(wanted-len(cells)))/float64(wanted)
		if choice.IsOdd {
			cost += oddStepCost
		}
		if emptyShare > maxEmptyShare {
			cost += lastResortCost
		}
		if !hasEnough {
			cost += tooFewTicksCost
		}
		if cost < least {
			best, least = scale{axis: widened, ticks: choice.Ticks}, cost
		}
	}
	return best
}

func (r ruler) lastDot() float64 { return float64(r.cells*r.dotsPerCell - 1) }

// widen returns the narrowest axis on which the first and the last tick lie in the middle of a cell,
// a whole number of cells for each step apart, and the share of it that was added. A fixed axis stays as it is.
func (r ruler) widen(axis figure.Axis, ticks []figure.Tick) (widened figure.Axis, emptyShare float64) {
	// A value exactly between two dots would round either way, by the last digit.
	// Rounding up keeps a band that ends at 0 from reaching under it.
	const offCentre = 0.01

	if axis.Fixed {
		return axis, 0
	}

	cell := float64(r.dotsPerCell)
	middle := (cell-1)/2 + offCentre
	first := axis.Share(ticks[0].At)
	step := (axis.Share(ticks[len(ticks)-1].At) - first) / float64(len(ticks)-1)

	for cellsPerStep := math.Floor(step * r.lastDot() / cell); cellsPerStep >= 1; cellsPerStep-- {
		length := cellsPerStep * cell / step
		start := middle - first*length
		start -= cell * math.Floor(start/cell)

		if start+length <= r.lastDot() {
			widened = axis
			widened.Min = axis.Value(-start / length)
			widened.Max = axis.Value((r.lastDot() - start) / length)
			return widened, 1 - length/r.lastDot()
		}
	}
	return axis, 1
}

func (r ruler) cellsOf(axis figure.Axis, ticks []figure.Tick) []int {
	cells := make([]int, len(ticks))
	for i, tick := range ticks {
		cells[i] = nearestInt(axis.Share(tick.At)*r.lastDot()) / r.dotsPerCell
	}
	return cells
}

func isEven(cells []int) bool {
	step := cells[1] - cells[0]
	for i := 1; i < len(cells); i++ {
		if cells[i]-cells[i-1] != step {
			return false
		}
	}
	return step > 0
}
