package view

import (
	"context"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view/background"
)

// overview shows every place at a glance.
var overview = &View{
	Name:  "overview",
	Tab:   "Overview",
	Digit: "0",
	New:   func(s *Session) State { return &overviewState{base: base{s}} },
}

// The pages of view 0.
const (
	listPage = "list"
	mapPage  = "map"
)

var overviewShows = figure.Choice{listPage, mapPage}

type overviewState struct {
	base
	show      string
	selection figure.Selection

	chosen   string // the code of the place with the cursor; "" for the first row
	followed string // that of the study's place when it was last looked at

	survey    *study.Survey // nil until its first step has arrived
	surveying background.Keyed[surveyInput]

	listing *figure.Listing // of the last page
	isWordy bool            // how that is spelt
}

// surveyInput is everything that a survey depends on.
type surveyInput struct {
	forecaster *model.Forecaster // stands for the data
	settings   model.Settings
	date       data.Date
	measure    data.Measure
}

func (v *overviewState) Reset() {
	v.surveying.Pause()

	v.show = listPage
	v.selection = figure.Selection{Sort: figure.OverviewSorts[0], Only: figure.OverviewFilters[0], Week: 1}
	v.chosen = ""
	v.followed = v.Location.Code
	v.survey = nil
	v.listing = nil
}

func (v *overviewState) Options() []Option {
	o := &v.selection

	sorts := figure.OverviewSorts
	show := showOption("the page", overviewShows, &v.show)
	if v.Study != nil {
		sorts = figure.SortsOf(v.Study)
		if !figure.HasTiles(v.Snapshot()) && v.show == listPage {
			show.Key.Hint = ""
		}
	}

	sortFlag := Flag{Name: "sort", Help: "what the overview is sorted by, as a `WORD`: " + strings.Join(sorts, ", ")}
	onlyFlag := Flag{Name: "filter", Help: "the `KIND` of places to list: " + strings.Join(figure.OverviewFilters, ", ")}
	sortKey := On("m", "sort", "sort by: "+strings.Join(sorts, ", "), v.fromTop(func() { o.Sort = sorts.Next(o.Sort) }))
	onlyKey := On("f", "filter", "list only: "+strings.Join(figure.OverviewFilters, ", "),
		func() { o.Only = figure.OverviewFilters.Next(o.Only) })
	reverseKey := On("v", "reverse", "turn the order round", v.fromTop(func() { o.Reverse = !o.Reverse }))

	return []Option{
		show,
		choiceOption(sortFlag, sorts, &o.Sort).with(sortKey),
		choiceOption(onlyFlag, figure.OverviewFilters, &o.Only).with(onlyKey),
		v.matchOption(),
		switchOption("reverse", "turn the overview's order round", &o.Reverse).with(reverseKey),
		v.weekOption(),
	}
}

// weekOption picks the week ahead whose direction is given.
func (v *overviewState) weekOption() Option {
	week := &v.selection.Week
	next := func() { *week = *week%model.Horizons + 1 }

	option := horizonOption(overview, *week, func(horizon int) { *week = max(horizon, 1) })
	return option.with(On("w", "week", "the week ahead whose direction is given", next))
}

// fromTop takes the cursor to the first row after a change of order.
func (v *overviewState) fromTop(change func()) func() {
	return func() {
		change()
		v.chosen = ""
	}
}

func (v *overviewState) matchOption() Option {
	return Option{
		Flag: Flag{Name: "match", Help: "list only the places with this `TEXT` in their name"},
		Get:  func() []string { return []string{v.selection.Match} },
		Set: func(words []string) error {
			v.selection.Match = strings.TrimSpace(words[0])
			return nil
		},
	}.onlyIf(v.selection.Match != "")
}

func (v *overviewState) askMatch() {
	v.UI.Ask("Filter", "List only the places with this text in their name; nothing for all.", "", func(text string) error {
		return v.matchOption().Set([]string{text})
	})
}

func (v *overviewState) Keys() []Key {
	const pageRows = 10

	moves := []Key{
		UpDown("", "move through the places", v.move),
		LeftRight("", "move the forecast date", v.MoveDate),
		Pairs("pgup pgdown", "pgup/dn", "", "ten places at a time", func(by int) { v.move(pageRows * by) }),
		Pairs("home end", "home", "", "the first place; End for the last", func(by int) { v.move(by * len(v.places())) }),
	}
	if v.show == mapPage {
		moves = []Key{
			UpDown("", "move over the map", func(by int) { v.moveOnMap(0, by) }),
			LeftRight("", "and across it", func(by int) { v.moveOnMap(by, 0) }),
		}
	}

	open := On("enter", "open", "open the place under the cursor", v.openPlace)
	match := On("F", "name", "list only the places with some text in their name", v.askMatch)
	return slices.Concat([]Key{open}, keysOf(v.Options()), []Key{match}, moves)
}

func (v *overviewState) Compute(ctx context.Context, progress Progress) (err error) {
	v.survey, err = surveyInSteps(ctx, *v.Study, progress.Bar, func(*study.Survey) {})
	return err
}

// surveyInSteps passes on what it has before each longer step.
func surveyInSteps(
	ctx context.Context, s study.Study, bar func(label string) func(done, total int), passOn func(*study.Survey),
) (*study.Survey, error) {
	survey, err := s.Survey(ctx)
	if err != nil {
		return nil, err
	}
	passOn(survey)

	survey, err = s.WithForecasts(ctx, survey, bar("forecasts"))
	if err != nil {
		return nil, err
	}
	passOn(survey)

	return s.WithRecords(ctx, survey, bar("records"))
}

func (v *overviewState) Sync(shown bool) {
	if v.Location.Code != v.followed {
		v.followed = v.Location.Code
		v.chosen = v.followed
	}
	if !shown {
		v.surveying.Pause()
		return
	}

	v.PageJob = &v.surveying.Job
	v.surveying.SetInput(surveyInput{forecaster: v.Forecaster, settings: v.Settings, date: v.Date, measure: v.Measure})
	if v.surveying.Started {
		return
	}

	copied := *v.Study
	v.surveying.Start(v.Runner, "overview", func(ctx context.Context, r *background.Reporter) (func(), error) {
		bar := func(string) func(done, total int) { return r.Count }
		passOn := func(part *study.Survey) { r.Partial(func() { v.receivePart(part) }) }

		survey, err := surveyInSteps(ctx, copied, bar, passOn)
		return func() { v.survey = survey }, err
	})
}

// receivePart keeps the forecasts on screen until there are new ones, so that the rows do not jump twice.
func (v *overviewState) receivePart(part *study.Survey) {
	if v.survey == nil || !v.survey.HasForecasts || part.HasForecasts {
		v.survey = part
	}
}

// listed returns the listing of the survey and the options as they are, or nil without a survey.
func (v *overviewState) listed() *figure.Listing {
	if v.survey == nil {
		return nil
	}

	if v.listing == nil || v.listing.Survey != v.survey || v.listing.Selection != v.selection {
		v.listing = figure.NewListing(v.Study, v.survey, v.selection, v.isWordy)
	}
	return v.listing
}

func (v *overviewState) Page(scene figure.Scene) figure.Page {
	if scene.IsWordy() != v.isWordy {
		v.isWordy = scene.IsWordy()
		v.listing = nil
	}

	options := figure.OverviewOptions{Listing: v.listed(), AsMap: v.show == mapPage, Cursor: figure.NoCursor}
	if v.showsCursor(scene) {
		options.Cursor = v.cursor()
	}
	return figure.Overview(scene, options)
}

func (v *overviewState) places() []*study.Place {
	if v.survey == nil {
		return nil
	}
	return v.listed().Places
}

// cursor returns the row of the chosen place, or the first if that is not listed.
func (v *overviewState) cursor() int {
	return max(slices.IndexFunc(v.places(), func(p *study.Place) bool { return p.Location.Code == v.chosen }), 0)
}

func (v *overviewState) Pick(cell figure.Cell) {
	places := v.places()
	if len(places) == 0 {
		return
	}

	v.chosen = places[Clamp(cell.Row, len(places))].Location.Code
	v.Location = v.Snapshot().Lookup(v.chosen) // the survey may still be of the other basis
}

func (v *overviewState) move(by int) { v.Pick(figure.Cell{Row: v.cursor() + by}) }

func (v *overviewState) moveOnMap(right, down int) {
	if len(v.places()) > 0 {
		v.Pick(figure.Cell{Row: v.listed().Neighbour(v.cursor(), right, down)})
	}
}

func (v *overviewState) openPlace() {
	if len(v.places()) > 0 {
		v.move(0)
		v.UI.Show(Forecast)
	}
}
