package explorer

import (
	"cmp"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
)

type iccView struct {
	basicView
	shown string
	place *data.Location // that the spans are of
	span  figure.Span    // a zero Until follows the forecast date
	kept  []figure.Span
}

func (v *iccView) reset() { v.shown = figure.ICCShows[0] }

func (v *iccView) sync(bool) {
	if v.place != v.Location {
		v.place, v.span, v.kept = v.Location, figure.Span{}, nil
	}
}

func (v *iccView) spans() []figure.Span {
	return append(slices.Clone(v.kept), figure.Span{From: v.span.From, Until: cmp.Or(v.span.Until, v.Date)})
}

func (v *iccView) page(scene figure.Scene) figure.Page {
	if v.shown == "epigro" {
		return figure.EpiGro(scene, v.spans())
	}
	return figure.ICC(scene, v.shown)
}

// days returns the current span with both ends spelled out.
func (v *iccView) days() figure.Span {
	span := v.spans()[len(v.kept)]
	if points, err := model.PointsOf(v.Location, 0, span.Until); span.From == 0 && err == nil {
		span.From = points.From
	} else if span.From == 0 {
		span.From = v.stepDay(span.Until, -7)
	}
	return span
}

// shift moves the span's two ends by some days, as far as it stays in the data and a week long.
func (v *iccView) shift(from, until int) {
	const leastDays = 6
	span := v.days()
	if next := (figure.Span{From: v.stepDay(span.From, from), Until: v.stepDay(span.Until, until)}); next.Until-next.From >= min(leastDays, span.Until-span.From) {
		v.span = next
	}
}

func (v *iccView) actions() []action {
	show := cycle("a", "the curves", figure.ICCShows, &v.shown)
	if v.shown != "epigro" {
		return append([]action{show}, v.browsing()...)
	}
	return []action{
		show,
		either(", .", ", .", "move", "move the fitted days by a week", func(by int) { v.shift(7*by, 7*by) }),
		either("- + _ =", "- +", "resize", "start them a week later or earlier", func(by int) { v.shift(-7*by, 0) }),
		on("K", "keep", "keep this fit on screen, and start another", func() { v.kept = v.spans()[max(0, len(v.kept)-3):] }),
		on("C", "clear", "clear the kept fits, and fit the whole outbreak", func() { v.span, v.kept = figure.Span{}, nil }),
		leftRight("move", "move the fitted days by one", func(by int) { v.shift(by, by) }),
		upDown("resize", "start them a day earlier or later", func(by int) { v.shift(by, 0) }),
	}
}

func (v *iccView) rows() []row {
	if v.shown != "epigro" {
		return nil
	}
	span := v.days()
	return []row{
		v.dateRow(rowID{"EpiGro", "From"}, "The first day of the fit.", span.From, v.stepDay, func(d data.Date) { v.shift(int(d-span.From), 0) }),
		v.dateRow(rowID{"EpiGro", "Until"}, "The last day of the fit.", span.Until, v.stepDay, func(d data.Date) { v.shift(0, int(d-span.Until)) }),
	}
}

func (v *iccView) command() []string {
	words := []string{"icc", "--show", v.shown}
	if v.shown == "epigro" {
		for _, span := range v.spans() {
			words = append(words, "--span", span.String())
		}
	}
	return words
}
