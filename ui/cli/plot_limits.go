package cli

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"epicovda/data"
	"epicovda/ui/internal/figure"
)

// limit sets the range of an axis of the first plot, and of each other plot on which that axis shows the same.
func (a *app) limit(page *figure.Page, flag, limits string, axisOf func(*figure.Plot) *figure.Axis) error {
	if limits == "" || (page.Panels == nil && page.Table == nil) {
		return nil
	}

	plots := page.Plots()
	if len(plots) == 0 || plots[0].IsOfRows() || axisOf(plots[0]).Names != nil || axisOf(plots[0]).Factors {
		return wrongf("%s needs an axis of numbers or dates, which this figure lacks", flag)
	}

	first := *axisOf(plots[0])
	for _, plot := range plots {
		axis := axisOf(plot)
		if axis.Label != first.Label || axis.Dates != first.Dates {
			continue
		}

		if err := setLimits(axis, limits); err != nil {
			return wrongf("%s: %v", flag, err)
		}
	}

	// A view reads only the reports that it shows, so a wider axis would look as if there were no more.
	limited := axisOf(plots[0])
	if first.Dates && (limited.Min < first.Min || limited.Max > first.Max) {
		a.notef("This view holds the dates from %s to %s; beyond them the plot is empty, even where there are reports.",
			first.Format(first.Min), first.Format(first.Max))
	}
	return nil
}

// setLimits reads FROM,TO. An end that is left empty stays as it is.
func setLimits(axis *figure.Axis, limits string) error {
	// Ticks need an axis whose ends differ in their first digits.
	const leastRelativeRange = 1e-6

	ends := strings.Split(limits, ",")
	if len(ends) != 2 {
		return fmt.Errorf("give FROM,TO with one comma, such as 0,5000 or 2020-05-01,2020-07-01, not %q", limits)
	}

	low, err := parseLimit(*axis, ends[0], axis.Min)
	if err != nil {
		return err
	}
	high, err := parseLimit(*axis, ends[1], axis.Max)
	if err != nil {
		return err
	}

	switch {
	case high-low <= leastRelativeRange*max(math.Abs(low), math.Abs(high), leastRelativeRange):
		return fmt.Errorf("the axis would run from %s to %s; FROM must be below TO", axis.Format(low), axis.Format(high))
	case axis.Log && low <= 0:
		return fmt.Errorf("a logarithmic axis must start above 0, not at %s", axis.Format(low))
	}

	axis.Min, axis.Max, axis.Fixed = low, high, true
	return nil
}

// parseLimit reads a value as the axis labels it: a date, a percentage or a number.
func parseLimit(axis figure.Axis, text string, otherwise float64) (float64, error) {
	const largest = 1e15 // beyond any count, and still exact

	text = strings.TrimSpace(text)
	if text == "" {
		return otherwise, nil
	}

	if axis.Dates {
		date, err := time.Parse(time.DateOnly, text)
		if err != nil {
			return 0, fmt.Errorf("this axis takes dates such as 2020-06-14, not %q", text)
		}
		return float64(data.NewDate(date.Date())), nil
	}

	number, hasPercentSign := strings.CutSuffix(text, "%")
	value, err := strconv.ParseFloat(number, 64)
	isUsable := err == nil && math.Abs(value) <= largest // false for NaN too

	switch {
	case axis.Percent && isUsable && (hasPercentSign || value == 0):
		return value / 100, nil
	case axis.Percent:
		return 0, fmt.Errorf("this axis takes percentages such as 50%%, not %q", text)
	case !isUsable || hasPercentSign:
		return 0, fmt.Errorf("this axis takes numbers such as 5000, not %q", text)
	}
	return value, nil
}
