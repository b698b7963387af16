package view

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
)

// icc shows what is behind a forecast: its curves over the reports or what moved it, and EpiGro's fits of some days.
var icc = &View{
	Name:  "icc",
	Tab:   "ICC",
	Digit: "2",
	New:   func(s *Session) State { return &iccState{base: base{s}} },
}

const (
	daysPerWeek = 7
	mostKept    = 4 // with the current fit, one for each ink that colour-blind eyes tell apart
)

// The pages of any model, and those of the seasonal model alone.
var (
	curvePages    = slices.Concat(figure.ICCShows, figure.Choice{figure.SeasonsPage, figure.WeeksPage})
	seasonalPages = figure.Choice{figure.WhyPage, figure.WeightsPage}
)

type iccState struct {
	base
	show        string // empty for the model's first page
	isShowGiven bool   // on plot's command line
	week        int    // of the page why, from 1
	showsLater  bool   // the reports after the forecast, among the members' curves

	place *data.Location // that the spans are of
	span  figure.Span    // of the current fit; a zero Until follows the forecast date
	kept  []figure.Span  // of the earlier fits that stay on screen
}

func (v *iccState) Reset() {
	v.show = ""
	v.week = 1
	v.showsLater = false
}

func (v *iccState) isSeasonal() bool { return v.Study != nil && figure.IsSeasonal(v.Settings) }

// pages returns those that the key a steps through.
func (v *iccState) pages() figure.Choice {
	if v.isSeasonal() {
		return slices.Concat(seasonalPages, curvePages)
	}
	return curvePages
}

func (v *iccState) shown() string { return cmp.Or(v.show, v.pages()[0]) }

func (v *iccState) Options() []Option {
	return []Option{
		v.showOption(),
		v.weekOption().onlyIf(v.shown() == figure.WhyPage),
		v.spanOption().onlyIf(v.shown() == figure.EpiGroPage),
		v.laterOption(),
	}
}

// laterOption applies to the pages of the members' curves.
func (v *iccState) laterOption() Option {
	applies := v.shown() == figure.MembersPage || v.shown() == figure.OutbreakPage

	hint := "later"
	if v.showsLater {
		hint = "hide later"
	}
	toggle := On("L", hint, "show or hide what was reported later", func() { v.showsLater = !v.showsLater })

	option := switchOption("later", "icc: also show what was reported later", &v.showsLater)
	return option.onlyIf(applies).with(toggle.OfferedIf(applies))
}

func (v *iccState) showOption() Option {
	option := choiceOption(ShowFlag, slices.Concat(curvePages, seasonalPages), &v.show)
	option.Get = func() []string { return []string{v.shown()} }

	setShow := option.Set
	option.Set = func(words []string) error {
		v.isShowGiven = true
		return setShow(words)
	}

	pages := v.pages()
	next := pages[(slices.Index(pages, v.shown())+1)%len(pages)]
	return option.with(On("a", next, "the pages: "+strings.Join(pages, ", "), func() { v.turnTo(next) }))
}

// turnTo shows a page. The first follows the model, so that another preset shows its own.
func (v *iccState) turnTo(page string) {
	v.show = page
	if page == v.pages()[0] {
		v.show = ""
	}
}

// weekOption turns to the page why, unless --show names another, where the week has no effect.
func (v *iccState) weekOption() Option {
	option := numberOption("week", fmt.Sprintf("icc: explain week `N` ahead, from 1 to %d", model.Horizons), 1, &v.week)

	setWeek := option.Set
	option.Set = func(words []string) error {
		if err := setWeek(words); err != nil || v.week < 1 || v.week > model.Horizons {
			return fmt.Errorf("--week takes a number from 1 to %d, not %s", model.Horizons, words[0])
		}

		if !v.isShowGiven {
			v.show = figure.WhyPage
		}
		return nil
	}

	const help = "what moved a seasonal forecast; again for the next week"
	if v.shown() != figure.WhyPage {
		return option.with(On("w", "", help, func() { v.turnTo(figure.WhyPage) }).OfferedIf(v.isSeasonal()))
	}
	return option.with(On("w", "week", help, func() { v.week = v.week%model.Horizons + 1 }).OfferedIf(v.isSeasonal()))
}

// spanOption turns to EpiGro's page, unless --show names another, where spans have no effect.
func (v *iccState) spanOption() Option {
	const help = "icc: the days of an EpiGro fit, as `FROM..UNTIL`; repeatable"

	return Option{
		Flag: Flag{Name: "span", Help: help, Kind: RepeatedFlag},
		Get:  func() []string { return formatAll(v.spans(), figure.Span.String) },
		Set: func(words []string) error {
			if v.isShowGiven && v.show != figure.EpiGroPage {
				return nil
			}

			v.show = figure.EpiGroPage
			return v.setSpans(words)
		},
	}
}

func (v *iccState) setSpans(words []string) error {
	var spans []figure.Span
	for _, word := range words {
		span, ok := parseSpan(word)
		if !ok {
			return fmt.Errorf("--span takes FROM..UNTIL, such as 2020-06-01..2020-08-15 or ..2020-05-17, not %q", word)
		}

		span.Until = cmp.Or(span.Until, v.Date)
		spans = append(spans, span)
	}

	last := len(spans) - 1
	v.kept = spans[:last]
	v.span = spans[last]
	return nil
}

// parseSpan reads FROM..UNTIL. An end that is left out is zero.
func parseSpan(text string) (span figure.Span, ok bool) {
	from, until, found := strings.Cut(text, "..")

	var fromErr, untilErr error
	if from != "" {
		fromErr = span.From.UnmarshalText([]byte(from))
	}
	if until != "" {
		untilErr = span.Until.UnmarshalText([]byte(until))
	}
	return span, found && fromErr == nil && untilErr == nil
}

func (v *iccState) Keys() []Key {
	keys := keysOf(v.Options())
	if v.show != figure.EpiGroPage {
		return append(keys, v.browsingKeys()...)
	}

	moveWeeks := func(by int) { v.shift(daysPerWeek*by, daysPerWeek*by) }
	addWeeks := func(by int) { v.shift(-daysPerWeek*by, 0) }
	return append(keys,
		Pairs(", .", ", .", "move", "move the fitted days by a week", moveWeeks),
		Pairs("- + _ =", "- +", "resize", "start them a week later or earlier", addWeeks),
		On("K", "keep", "keep this fit on screen, and start another", v.keep),
		On("C", "clear", "clear the kept fits, and fit the whole outbreak or wave", v.clear),
		LeftRight("move", "move the fitted days by one", func(by int) { v.shift(by, by) }),
		UpDown("resize", "start them a day earlier or later", func(by int) { v.shift(by, 0) }),
	)
}

func (v *iccState) Rows() []Row {
	if v.show != figure.EpiGroPage {
		return nil
	}

	span := v.fittedDays()
	setFrom := func(date data.Date) { v.shift(int(date-span.From), 0) }
	setUntil := func(date data.Date) { v.shift(0, int(date-span.Until)) }
	return []Row{
		v.dayRow(RowID{"EpiGro", "From"}, "The first day of the fit.", span.From, setFrom),
		v.dayRow(RowID{"EpiGro", "Until"}, "The last day of the fit.", span.Until, setUntil),
	}
}

// Sync forgets the fits of another location.
func (v *iccState) Sync(bool) {
	if v.place != v.Location {
		v.place = v.Location
		v.clear()
	}
}

func (v *iccState) Page(scene figure.Scene) figure.Page {
	switch v.shown() {
	case figure.WhyPage:
		return figure.Why(scene, v.week)
	case figure.WeightsPage:
		return figure.Weights(scene)
	case figure.SeasonsPage, figure.WeeksPage:
		return figure.Seasons(scene, v.shown())
	case figure.EpiGroPage:
		return figure.EpiGro(scene, v.spans())
	}

	if v.showsLater {
		return figure.ICCWithLater(scene, v.shown())
	}
	return figure.ICC(scene, v.shown())
}

func (v *iccState) currentSpan() figure.Span {
	return figure.Span{From: v.span.From, Until: cmp.Or(v.span.Until, v.Date)}
}

// spans returns the kept spans, and then the current one.
func (v *iccState) spans() []figure.Span { return append(slices.Clone(v.kept), v.currentSpan()) }

// fittedDays returns the current span with a real date for the start of the outbreak or wave.
func (v *iccState) fittedDays() figure.Span {
	span := v.currentSpan()
	if span.From != 0 {
		return span
	}

	known, _ := v.KnownForFit(v.Location, span.Until) // the page says if there is no fit
	points, err := model.PointsInWave(known.Location, 0, span.Until)
	if err != nil {
		span.From = v.stepDay(span.Until, -daysPerWeek)
	} else {
		span.From = points.From
	}
	return span
}

// shift moves the span's two ends by some days, within the data, unless that shortens it to less than a week.
func (v *iccState) shift(fromBy, untilBy int) {
	span := v.fittedDays()
	next := figure.Span{From: v.stepDay(span.From, fromBy), Until: v.stepDay(span.Until, untilBy)}

	shortest := min(daysPerWeek-1, span.Until-span.From) // both ends are fitted
	if next.Until-next.From >= shortest {
		v.span = next
	}
}

func (v *iccState) keep() {
	spans := v.spans()
	v.kept = spans[max(0, len(spans)-mostKept):]
}

func (v *iccState) clear() {
	v.span = figure.Span{}
	v.kept = nil
}
