package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/model"
)

// IsSeasonal tells whether some settings choose the seasonal model, whose forecasts have drivers.
func IsSeasonal(settings model.Settings) bool { return settings.Model == "seasonal" }

// Why is a page of view 2: what moved one week of a seasonal forecast, from 1, away from the last week.
func Why(s Scene, week int) Page {
	page := s.newPage(s.Location.Title(), "why", weeksName(week))
	if reason := s.whyNoDrivers(); reason != "" {
		return page.saying(reason)
	}

	f := s.Forecast.Detail
	drivers := withoutCrowd(f.Drivers[s.Measure])
	if drivers.BlendShare == 1 {
		return page.saying("The preset blend has all of this forecast, and the regression none. " +
			"The page members shows its curves.")
	}

	median := f.Outlooks[s.Measure].Weekly[week-1][model.Median]
	total := (median + drivers.One) / (drivers.LastWeek + drivers.One)
	spell := InFull(s.Snapshot().Unit())

	page.Title = titleOf(page.Title, "made on "+f.Date.Format(longDate))
	page.Intro = []Note{{Text: fmt.Sprintf("From %s %s to a median of %s in the week to %s (%s).",
		spell(drivers.LastWeek), startWeekName(f), spell(median), f.Ends[week-1].Format(shortDate), s.measureName())}}

	const factorDigits = 4
	page.Say(Plain, fmt.Sprintf("Parts multiply: (%s + %s) × %s ≈ %s + %[2]s.",
		spell(drivers.LastWeek), spell(drivers.One), Digits(total, factorDigits), spell(median)))
	if drivers.BlendShare > 0 {
		page.Say(Plain, "The preset blend has "+Percent(drivers.BlendShare)+" of this forecast.")
	}
	s.warnOfStart(&page)
	page = s.withComparison(page)

	parts := partsOf(drivers, f.Location, week)
	rows := barsOf(parts, s.roomForBars(&page))
	rows = append(rows, barRow{name: "all together", factor: total, ink: Muted})
	page.Panels = [][]Panel{Row(rowsOfFactors("change, on a logarithmic scale", rows))}

	if s.roomy() && !s.Image { // in a picture it would squeeze names out of the bars
		page.Table = s.weeksTable(drivers)
	}
	return page
}

// startWeekName names the week that the bars start from, which skip_last moves.
func startWeekName(f *model.Detail) string {
	if f.Skipped == 0 {
		return "last week"
	}
	return "in the week to " + lastDayRead(f).Format(shortDate)
}

// whyNoDrivers says why a page of the seasonal model has nothing to show, or "" if it has.
func (s Scene) whyNoDrivers() string {
	switch {
	case s.Forecast == nil:
		return waiting
	case !IsSeasonal(s.Forecast.Settings):
		return "Only the preset seasonal has this page. Pick it in the settings, or pass --preset seasonal."
	case !s.Snapshot().Has(s.Measure):
		return s.missingMeasure()
	}

	f := s.Forecast.Detail
	switch {
	case f.Outlooks[s.Measure].Missing != "":
		return "No forecast: " + f.Outlooks[s.Measure].Missing + "."
	case f.Drivers[s.Measure] == nil:
		return "The regression has no whole week to go by, so this forecast is all the preset blend's."
	}
	return ""
}

// warnOfStart says what is wrong with the week that the bars start from.
func (s Scene) warnOfStart(page *Page) {
	f := s.Forecast.Detail
	lastRead := lastDayRead(f)

	known := knownLocation(f)
	reported, isWhole := known.Observed(targetOn(weeklyScale, known, s.Measure), lastRead)

	switch {
	case known.Series(s.Measure).HasGap(lastRead-daysPerWeek, lastRead):
		page.Say(Warning, "! The last week has a gap, so its value here is an estimate.")
	case isWhole && reported < 0:
		page.Say(Warning, "! The last week is below 0, so its value here is an estimate.")
	}
	s.warnOfEnd(page, s.Measure == data.Deaths)
}

// roomForBars returns how many parts fit between a page's words, above the bar of all together.
func (s Scene) roomForBars(page *Page) int {
	const (
		leastBars  = 2 // the largest part, and the rest
		wrapMargin = 8 // columns that a line may lose to a word that does not fit
	)

	lines := s.Height - 1
	for _, note := range slices.Concat(page.Intro, page.Notes) {
		lines -= 1 + len([]rune(note.Text))/max(s.Width-wrapMargin, 1)
	}
	return max(lines, leastBars)
}

// barsOf returns at most that many bars, the largest first. The last holds what is small or has no room.
func barsOf(parts []part, most int) (rows []barRow) {
	const leastChange = 0.01

	size := func(p part) float64 { return math.Abs(math.Log(p.factor)) }
	slices.SortStableFunc(parts, func(a, b part) int { return cmp.Compare(size(b), size(a)) })

	named := 0
	for named < min(len(parts), most-1) && size(parts[named]) >= leastChange {
		named++
	}

	if rest := parts[named:]; len(rest) > 1 {
		together := part{words: fmt.Sprintf("%d other parts", len(rest)), factor: 1}
		for _, p := range rest {
			together.factor *= p.factor
		}
		parts = append(parts[:named], together)
	}

	for _, p := range parts {
		ink := Orange
		if p.factor < 1 {
			ink = Blue
		}
		rows = append(rows, barRow{name: p.words, factor: p.factor, ink: ink})
	}
	return rows
}

// weeksTable has each cause's effect on each week, and the medians.
func (s Scene) weeksTable(drivers *model.Drivers) *Table {
	table := &Table{Header: []string{"all weeks"}}
	medians := []string{"median"}
	for week, quantiles := range s.Forecast.Detail.Outlooks[s.Measure].Weekly {
		table.Header = append(table.Header, weeksName(week+1))
		medians = append(medians, InFull(s.Snapshot().Unit())(quantiles[model.Median]))
	}

	for _, effect := range drivers.Effects {
		row := []string{causeName(effect.Cause)}
		for _, factor := range effect.Factors {
			row = append(row, changeText(factor))
		}
		table.Add(row...)
	}
	table.Add(medians...)
	return table
}

// Weights is a page of view 2: the seasonal model's weight on each term, by lead.
func Weights(s Scene) Page {
	page := s.newPage("weights by weeks ahead", s.measureName())
	if reason := s.whyNoDrivers(); reason != "" {
		return page.saying(reason)
	}

	f := s.Forecast.Detail
	drivers := withoutCrowd(f.Drivers[s.Measure])
	page.Title = titleOf(page.Title, "fitted on "+f.Date.Format(longDate))
	page.Intro = []Note{{Text: describeLesson(drivers)}}

	page.Table = &Table{Header: []string{"term"}, Left: []int{1 + model.Horizons}}
	for lead := range model.Horizons {
		page.Table.Header = append(page.Table.Header, strconv.Itoa(lead+1))
	}
	page.Table.Header = append(page.Table.Header, "about")

	for i, weight := range drivers.Weights {
		row := []string{weight.Term}
		for _, value := range weight.ByLead {
			row = append(row, weightText(value))
		}

		about := causeName(weight.Cause)
		if i > 0 && drivers.Weights[i-1].Cause == weight.Cause && weight.Cause != model.TimeOfYear {
			about = "that, earlier"
		}
		page.Table.Add(append(row, about)...)
	}

	page.Say(Muted, "Each is the change in ln(count + 1) for 1 of its term.")
	return s.withComparison(page)
}

func weightText(weight float64) string {
	rounded := math.Round(weight*100)/100 + 0 // adding 0 drops the sign of −0
	return strconv.FormatFloat(rounded, 'f', 2, 64)
}

// describeLesson says what the weights were learnt from.
func describeLesson(d *model.Drivers) string {
	history := countOf(d.Weeks, "week") + " of " + countOf(d.Places, "place")

	switch d.Trust {
	case 1:
		return "Fitted to " + history + "."
	case 0:
		return "Rules of thumb: " + history + " are too few to fit."
	}
	return Percent(d.Trust) + " fitted to " + history + ", and the rest rules of thumb."
}

// countOf spells a number of things whose plural ends in s.
func countOf(count int, thing string) string {
	if count == 1 {
		return "1 " + thing
	}
	return Count(float64(count)) + " " + thing + "s"
}
