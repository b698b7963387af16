package figure

import (
	"fmt"
	"math"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/ui/internal/study"
)

func (l *Listing) describeFilter() string {
	var terms []string
	if l.Only != allPlaces {
		terms = append(terms, l.Only)
	}
	if l.Match != "" {
		terms = append(terms, fmt.Sprintf("with %q", l.Match))
	}

	if terms == nil {
		return ""
	}
	return fmt.Sprintf("Only %s: %s of %s", strings.Join(terms, ", "),
		Count(float64(len(l.Places))), Count(float64(len(l.Survey.Places))))
}

// sayOrder shares the tally's line in a picture, whose height allows for few lines beside its rows.
func (l *Listing) sayOrder(s Scene, page *Page) {
	if s.Image {
		page.Intro[0].Text = titleOf(l.tally, l.describeOrder())
		return
	}
	page.Intro = append(page.Intro, Note{l.describeOrder(), Muted})
}

// key says what the columns mean.
func (l *Listing) key(s Scene, isOfMap bool) string {
	const smallCount = 25

	key := fmt.Sprintf("Directions are of week %d against the last week. Steady is within 10%%", l.Week)
	if !s.IsRate() {
		low, high := study.SteadyBand(smallCount, data.Count)
		key += fmt.Sprintf(", or wider for a small count: %s to %s after %d", Count(low), Count(high), smallCount)
	}

	if isOfMap {
		return key + "."
	}
	return key + ". Change is from the week before. Record is the last forecasts' WIS ÷ the baseline's: under 1 is better."
}

// warnOfShortRecords speaks where no place has the dates that a verdict takes.
func (l *Listing) warnOfShortRecords(page *Page) {
	if l.recordDates > 0 && l.recordDates < backtest.LeastDates {
		page.Say(Gold, "Records rest on "+spellDates(l.recordDates)+": too few to judge by.")
	}
}

func spellDates(n int) string {
	if n == 1 {
		return "1 date"
	}
	return fmt.Sprintf("%d dates", n)
}

// describePlace spells out the row under the cursor, with what a narrow list leaves out.
func (l *Listing) describePlace(page *Page, p *study.Place) {
	spell := InFull(p.Location.Cases.Unit)

	text := p.Location.Title() + ": no whole last week."
	if !math.IsNaN(p.Last()) {
		perCapita := ""
		if !math.IsNaN(p.PerCapita()) {
			perCapita = " (" + Number(p.PerCapita()) + " per 100k)"
		}
		text = fmt.Sprintf("%s: %s%s in the week to %s.", p.Location.Title(), spell(p.Last()), perCapita, p.End.Format(shortDate))
	}

	if p.Ahead != nil {
		q := &p.Ahead[l.Week-1]
		text += fmt.Sprintf(" To %s: %s (95%%: %s to %s).", p.Ends[l.Week-1].Format(shortDate),
			spell(q[model.Median]), spell(q[model.Low95]), spell(q[model.High95]))
	}
	if !math.IsNaN(p.Past.Ratio()) {
		text += " Past WIS " + ratioText(p.Past.Ratio()) + " × baseline's, on " + spellDates(p.Past.Dates) + "."
	}
	page.Say(Plain, text)

	if p.Missing != "" {
		page.Say(Warning, "! No forecast: "+p.Missing+".")
	} else if len(p.Warnings) > 0 {
		page.Say(Warning, OddityLine(p.Warnings[0]))
	}
}
