package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/internal/safe"
	"epicovda/model/score"
)

// What a ranking of losses adds up.
const (
	perForecast = "forecast"
	perPlace    = "place"
	perDate     = "date"
)

// LossGroups are the lists of the page of the worst forecasts, and the values of plot's flag.
var LossGroups = Choice{perForecast, perPlace, perDate}

// mostWorstRows bounds a list, of which a backtest of counties would make 100,000 rows. The CSV has all.
const mostWorstRows = 200

// Loss is the WIS of one forecast, added over its weeks, or of all those of a place or a date.
type Loss struct {
	Location *data.Location // of a total, that of its worst forecast
	Date     data.Date      // the same
	Weeks    int            // how many scores were added
	score.Parts
}

func (l *Loss) add(weeks int, parts score.Parts) {
	l.Weeks += weeks
	l.Overprediction += parts.Overprediction
	l.Underprediction += parts.Underprediction
	l.Dispersion += parts.Dispersion
}

// Losses is a backtest's WIS, ranked from the worst. It is kept from frame to frame.
type Losses struct {
	Horizon int
	Total   Loss

	// hasParts tells whether any part of a nation is scored. The totals then leave out the places that hold others.
	hasParts bool

	ranked map[string][]Loss // by the words of LossGroups
}

// NewLosses ranks the scene's backtest, for one week ahead or for all. It is nil if there are no scores.
func NewLosses(s Scene, horizon int) *Losses {
	if s.whyNoBacktest() != "" {
		return nil
	}

	all := s.Snapshot().All()
	dates := s.Backtest.Dates

	forecasts := make([]Loss, len(all)*len(dates))
	for i := range s.Backtest.Model.Rows {
		scored := &s.Backtest.Model.Rows[i]
		if cell, shown := s.cellOf(scored, horizon); shown {
			loss := &forecasts[cell.Row*len(dates)+cell.Column]
			loss.Location, loss.Date = all[cell.Row], dates[cell.Column]
			loss.add(1, scored.WIS)
		}
	}
	forecasts = worstFirst(slices.DeleteFunc(forecasts, func(l Loss) bool { return l.Weeks == 0 }))

	losses := &Losses{Horizon: horizon}
	losses.hasParts = slices.ContainsFunc(forecasts, func(l Loss) bool { return l.Location.Role == data.Part })

	added := slices.DeleteFunc(slices.Clone(forecasts), losses.isApart)
	for _, loss := range added {
		losses.Total.add(loss.Weeks, loss.Parts)
	}

	losses.ranked = map[string][]Loss{
		perForecast: forecasts,
		perPlace:    totalsBy(forecasts, func(l Loss) *data.Location { return l.Location }),
		perDate:     totalsBy(added, func(l Loss) data.Date { return l.Date }),
	}
	return losses
}

// isApart tells whether a loss stays out of the totals, in which its cases would count twice.
func (l *Losses) isApart(loss Loss) bool { return l.hasParts && loss.Location.Role != data.Part }

// shareOf spells a loss's share of the total.
func (l *Losses) shareOf(loss Loss) string {
	if l.isApart(loss) {
		return absent
	}
	return Percent(loss.Sum() / l.Total.Sum())
}

func worstFirst(losses []Loss) []Loss {
	slices.SortStableFunc(losses, func(a, b Loss) int { return cmp.Compare(b.Sum(), a.Sum()) })
	return losses
}

// totalsBy adds up forecasts that are ranked already, so that the first of each total is its worst.
func totalsBy[Key comparable](forecasts []Loss, keyOf func(Loss) Key) (totals []Loss) {
	indexOf := map[Key]int{}
	for _, loss := range forecasts {
		i, isKnown := indexOf[keyOf(loss)]
		if isKnown {
			totals[i].add(loss.Weeks, loss.Parts)
		} else {
			indexOf[keyOf(loss)] = len(totals)
			totals = append(totals, loss)
		}
	}
	return worstFirst(totals)
}

// Listed returns the rows of one of LossGroups.
func (l *Losses) Listed(group string) []Loss {
	if l == nil {
		return nil
	}
	return l.ranked[group][:min(len(l.ranked[group]), mostWorstRows)]
}

// fault is one of the three parts of the WIS.
type fault struct {
	name  string
	ink   Ink
	glyph rune
	of    func(score.Parts) float64
}

var faults = []fault{
	{"high", Orange, '█', func(p score.Parts) float64 { return p.Overprediction }},
	{"low", Blue, '▒', func(p score.Parts) float64 { return p.Underprediction }},
	{"wide", Muted, '░', func(p score.Parts) float64 { return p.Dispersion }},
}

// WorstOptions choose what the page of the worst forecasts shows.
type WorstOptions struct {
	Losses *Losses
	Group  string // one of LossGroups
	Cursor int    // a row, or NoCursor
}

// Worst is a page of view 3: where the backtest lost most. A roomy one has the other two lists below the chosen one.
func Worst(s Scene, o WorstOptions) Page {
	l := o.Losses
	title := "worst " + o.Group + "s"
	switch {
	case l == nil:
		return s.newPage(title, s.TargetName()).saying(s.whyNoBacktest())
	case l.Total.Weeks == 0:
		return s.newPage(title, s.TargetName()).saying("No forecast of " + weeksName(l.Horizon) + " can be scored yet.")
	}

	page := s.newPage(title, s.TargetName(), weeksName(l.Horizon))
	page.Intro = []Note{{Text: "WIS: " + describeFaults(l.Total.Parts)}}
	page.Numbers = func() Table { return l.numbers(o.Group) }

	chosen := l.list(o.Group, s.Width)
	chosen.Cursor = o.Cursor
	page.Panels = [][]Panel{{{List: chosen}}}
	if s.roomy() {
		var others []Panel
		for _, group := range LossGroups {
			if group != o.Group {
				others = append(others, Panel{List: l.list(group, s.Width/2)})
			}
		}
		page.Panels = append(page.Panels, others)
	}

	key := fmt.Sprintf("WIS is %s, added over weeks.", s.Backtest.Model.Unit())
	if slices.ContainsFunc(l.ranked[perPlace], l.isApart) {
		key += " Totals leave out sums of places."
	}
	page.Say(Muted, key)
	warnOfLatePrior(&page, s.Backtest.Settings, s.Backtest.Dates[0])
	return page
}

func describeFaults(parts score.Parts) (text string) {
	if parts.Sum() == 0 {
		return "0, since no forecast was off."
	}

	for i, f := range faults {
		if i > 0 {
			text += ", "
		}
		text += Percent(f.of(parts)/parts.Sum()) + " too " + f.name
	}
	return text + "."
}

func (l *Losses) list(group string, width int) *List {
	const (
		widthPerBarCell = 6
		mostBarCells    = 30
	)
	barCells := min(width/widthPerBarCell, mostBarCells)

	list := &List{Cursor: NoCursor}
	if group != perDate {
		list.Columns = append(list.Columns, Column{Header: perPlace, Left: true})
	}
	if group != perPlace {
		list.Columns = append(list.Columns, Column{Header: perDate, Left: true})
	}

	list.Columns = append(list.Columns, Column{Header: "WIS"}, Column{Header: "share", Spare: 2})
	for _, f := range faults {
		list.Columns = append(list.Columns, Column{Header: string(f.glyph) + f.name})
	}
	list.Columns = append(list.Columns, Column{Left: true, Spare: 1})

	losses := l.Listed(group)
	list.Omitted = len(l.ranked[group]) - len(losses)

	layout := l.dateLayout()
	for _, loss := range losses {
		var row []Entry
		if group != perDate {
			row = append(row, Entry{Text: loss.Location.Title()})
		}
		if group != perPlace {
			row = append(row, Entry{Text: loss.Date.Format(layout)})
		}

		row = append(row, Entry{Text: Number(loss.Sum())}, Entry{Text: l.shareOf(loss)})
		list.Rows = append(list.Rows, append(row, faultEntries(loss, losses[0].Sum(), barCells)...))
	}
	return list
}

// dateLayout has the year only where a day could be of two.
func (l *Losses) dateLayout() string {
	const daysPerYear = 365

	dates := l.ranked[perDate]
	isEarlier := func(a, b Loss) int { return cmp.Compare(a.Date, b.Date) }
	if slices.MaxFunc(dates, isEarlier).Date-slices.MinFunc(dates, isEarlier).Date >= daysPerYear {
		return "2006-01-02"
	}
	return shortDate
}

// faultEntries returns each fault's share of a loss, and a bar that the worst loss would fill.
func faultEntries(loss Loss, worst float64, barCells int) (entries []Entry) {
	bar := &Bar{Cells: barCells}
	for _, f := range faults {
		share := f.of(loss.Parts) / loss.Sum()

		text := absent
		if isFinite(share) {
			text = Count(100*share) + "%"
		}
		entries = append(entries, Entry{Text: text, Ink: f.ink})
		bar.Parts = append(bar.Parts, BarPart{Share: f.of(loss.Parts) / max(worst, tiny), Ink: f.ink, Glyph: f.glyph})
	}
	return append(entries, Entry{Bar: bar})
}

// numbers has every row of a list. A total leaves the place or the date empty.
func (l *Losses) numbers(group string) Table {
	table := Table{Header: []string{
		"location", "forecast_date", "scored_weeks", "wis", "overprediction", "underprediction", "dispersion",
	}}

	for _, loss := range l.ranked[group] {
		code, date := safe.Cell(loss.Location.Code), loss.Date.String()
		switch group {
		case perPlace:
			date = ""
		case perDate:
			code = ""
		}

		table.Add(code, date, strconv.Itoa(loss.Weeks), csvNumber(loss.Sum()),
			csvNumber(loss.Overprediction), csvNumber(loss.Underprediction), csvNumber(loss.Dispersion))
	}
	return table
}
