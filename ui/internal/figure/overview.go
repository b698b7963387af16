package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/ui/internal/study"
)

const (
	// Under this width the overview has fewer weeks and shorter words.
	wordyWidth = 76

	narrowSparkWeeks = 6

	// pending stands in a list for a result that is on its way.
	pending = "…"
)

// directionLook is how a direction is drawn.
type directionLook struct {
	mark string
	ink  Ink
}

var directionLooks = map[study.Direction]directionLook{
	study.Rising:  {"▲", Orange},
	study.Steady:  {"=", Plain},
	study.Falling: {"▼", Blue},
}

// Listing is the selected places of a survey, in order and spelt out.
// It is kept from frame to frame, since there may be thousands.
type Listing struct {
	Selection
	Survey *study.Survey
	Places []*study.Place

	list        List
	tally       string
	recordDates int
	isWordy     bool
}

// IsWordy tells whether the overview has room for its longer spelling.
func (s Scene) IsWordy() bool { return s.Width >= wordyWidth }

// NewListing selects and spells the places of a survey.
func NewListing(s *study.Study, survey *study.Survey, o Selection, isWordy bool) *Listing {
	l := &Listing{Selection: o, Survey: survey, Places: o.placesOf(survey), isWordy: isWordy}
	l.recordDates = survey.RecordDates()
	l.tally = l.tallyDirections()

	columns := l.columns(s, isWordy)
	for _, c := range columns {
		l.list.Columns = append(l.list.Columns, l.headingOf(c))
	}
	for _, place := range l.Places {
		row := make([]Entry, len(columns))
		for i, c := range columns {
			row[i] = c.entry(place)
		}
		l.list.Rows = append(l.list.Rows, row)
	}
	return l
}

// overviewColumn is a column of the overview, and how to fill it.
type overviewColumn struct {
	Column
	sort  string // the order that goes by it
	entry func(*study.Place) Entry
}

// headingOf marks the column that the list is sorted by, and keeps it in sight.
func (l *Listing) headingOf(c overviewColumn) Column {
	isByDirection := l.Sort == byDirection && c.sort == byRising
	if c.sort != l.Sort && !isByDirection {
		return c.Column
	}

	c.Spare = 0
	if l.Reverse {
		c.Header += "↑"
	} else {
		c.Header += "↓"
	}
	return c.Column
}

func (l *Listing) columns(s *study.Study, isWordy bool) []overviewColumn {
	either := func(long, short string) string {
		if isWordy {
			return long
		}
		return short
	}

	spell := InFull(s.Snapshot().Unit())
	name := func(p *study.Place) Entry { return Entry{Text: p.Location.Title()} }
	spark := func(p *study.Place) Entry { return Entry{Spark: sparkOf(p, isWordy)} }
	last := func(p *study.Place) Entry { return Entry{Text: spell(p.Last())} }
	rate := func(p *study.Place) Entry { return Entry{Text: Number(p.PerCapita())} }
	change := func(p *study.Place) Entry { return Entry{Text: weeklyChange(p)} }
	course := func(p *study.Place) Entry { return l.courseEntry(p, isWordy) }
	warning := func(p *study.Place) Entry { return warningEntry(p, isWordy) }

	columns := []overviewColumn{
		{Column{Header: "place", Left: true}, byPlace, name},
		{Column{Header: either("12 weeks, 4 ahead", "weeks"), Left: true, Spare: 1}, "", spark},
		{Column{Header: either("last week", "last")}, byLast, last},
		{Column{Header: "/100k", Spare: 4}, byRate, rate},
		{Column{Header: either("change", "chg"), Spare: 2}, byChange, change},
		{Column{Header: either("week ", "wk ") + strconv.Itoa(l.Week), Left: true}, byRising, course},
		{Column{Header: either("record", "rec."), Spare: 3}, byRecord, l.recordEntry},
		{Column{Header: either("data", ""), Left: true}, byWarning, warning},
	}
	sorts := SortsOf(s)
	return slices.DeleteFunc(columns, func(c overviewColumn) bool { return c.sort != "" && !slices.Contains(sorts, c.sort) })
}

func sparkOf(p *study.Place, isLong bool) *Spark {
	spark := &Spark{Past: p.Weeks[:], Ahead: slices.Repeat([]float64{math.NaN()}, model.Horizons)}
	if !isLong {
		spark.Past = spark.Past[study.SurveyWeeks-narrowSparkWeeks:]
	}

	if p.Ahead != nil {
		for week := range p.Ahead {
			spark.Ahead[week] = p.Ahead[week][model.Median]
		}
	}
	return spark
}

func weeklyChange(p *study.Place) string {
	switch factor := p.Factor(); {
	case math.IsNaN(factor):
		return absent
	case factor == 0:
		return "to 0"
	default:
		return changeText(factor)
	}
}

func (l *Listing) courseEntry(p *study.Place, withWord bool) Entry {
	course, isKnown := p.Course(l.Week)
	switch {
	case !l.Survey.HasForecasts:
		return Entry{Text: pending, Ink: Muted}
	case !isKnown:
		return Entry{Text: absent, Ink: Muted}
	}

	look := directionLooks[course.Direction]
	if withWord {
		return Entry{Text: fmt.Sprintf("%s %-7s %s", look.mark, course.Direction, Percent(course.Probability)), Ink: look.ink}
	}
	return Entry{Text: look.mark + " " + Percent(course.Probability), Ink: look.ink}
}

func (l *Listing) recordEntry(p *study.Place) Entry {
	if !l.Survey.HasRecords {
		return Entry{Text: pending, Ink: Muted}
	}
	if p.Past.Dates < backtest.LeastDates {
		return Entry{Text: ratioText(p.Past.Ratio()), Ink: Muted}
	}
	return Entry{Text: ratioText(p.Past.Ratio())}
}

// ratioText has two decimals, which tell the ratios near 1 apart.
func ratioText(ratio float64) string {
	const firstWithoutDecimals = 10

	if math.IsNaN(ratio) || ratio >= firstWithoutDecimals {
		return Count(ratio)
	}
	return strconv.FormatFloat(ratio, 'f', 2, 64)
}

func warningEntry(p *study.Place, withWord bool) Entry {
	switch {
	case warningsOf(p) == 0:
		return Entry{}
	case !withWord:
		return Entry{Text: "!", Ink: Warning}
	case len(p.Warnings) == 0:
		return Entry{Text: "! no fan", Ink: Warning}
	}
	return Entry{Text: "! " + p.Warnings[0].Kind, Ink: Warning}
}

// tallyDirections counts all the places but their total, whatever is selected.
func (l *Listing) tallyDirections() string {
	if !l.Survey.HasForecasts {
		return "Forecasting…"
	}

	counts := map[study.Direction]float64{}
	for i := range l.Survey.Places {
		place := &l.Survey.Places[i]
		if !place.Location.IsNation() || len(l.Survey.Places) == 1 {
			course, _ := place.Course(l.Week) // those without one are counted under ""
			counts[course.Direction]++
		}
	}

	var words []string
	for _, direction := range []study.Direction{study.Rising, study.Steady, study.Falling} {
		words = append(words, fmt.Sprintf("%s %s %s", directionLooks[direction].mark, Count(counts[direction]), direction))
	}
	if counts[""] > 0 {
		words = append(words, Count(counts[""])+" unknown")
	}
	return strings.Join(words, "  ")
}

// OverviewOptions choose what view 0 shows.
type OverviewOptions struct {
	Listing *Listing // nil until the survey has arrived
	AsMap   bool
	Cursor  int // an index into the listing's places, or NoCursor
}

// Overview is view 0: a row for each place, or a tile for each US state.
func Overview(s Scene, o OverviewOptions) Page {
	l := o.Listing
	switch {
	case !s.Snapshot().Has(s.Measure):
		return s.newPage("overview").saying(s.missingMeasure())
	case l == nil:
		return s.newPage("overview").saying(waiting)
	}

	name := study.Label(s.Snapshot(), l.Survey.Measure)
	page := s.newPage(l.Survey.Date.Format(longDate), "weekly "+name, "all places")
	page.Intro = []Note{{Text: l.tally}}
	if filter := l.describeFilter(); filter != "" {
		page.Intro = append(page.Intro, Note{filter, Gold})
	}

	switch {
	case o.AsMap && !HasTiles(s.Snapshot()):
		return s.newPage("overview").saying("The map is of US states, and this data has fewer than two.")
	case len(l.Places) == 0:
		return page.saying("No place is left.")
	case o.AsMap:
		page.Panels = [][]Panel{{{Tiles: l.tiles(s, o.Cursor)}}}
	default:
		l.sayOrder(s, &page)
		list := l.list
		list.Cursor = o.Cursor
		page.Panels = [][]Panel{{{List: &list}}}
	}
	page.Numbers = l.numbers

	if o.Cursor != NoCursor {
		l.describePlace(&page, l.Places[o.Cursor])
	}
	if showsRecords := !o.AsMap || l.Sort == byRecord; showsRecords {
		l.warnOfShortRecords(&page)
	}
	if o.Cursor == NoCursor || s.roomy() {
		page.Say(Muted, l.key(s, o.AsMap))
	}
	warnOfLatePrior(&page, s.Settings, l.Survey.Date)
	return page
}
