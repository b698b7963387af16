package explorer

import (
	"epicovda/model"
	"epicovda/ui/internal/figure"
)

// view is one of the eight tabs.
type view interface {
	page(figure.Scene) figure.Page
	actions() []action
	command() []string // the words after `plot` that draw it

	rows() []row               // its own rows in the pane
	footer(width int) []string // lines under the page, each of that width
	pick(figure.Cell)          // a click on its heat map
	sync(shown bool)           // starts or pauses its own work
	reset()                    // other data was opened
}

var viewNames = []string{"Forecast", "ICC", "Scores", "Calibration", "Deaths", "Priors", "Tune", "Learn"}

const (
	forecastIndex = 0
	deathsIndex   = 4
	tuneIndex     = 6
	learnIndex    = 7
)

func newViews(s *session) []view {
	base := basicView{s}
	return []view{
		&forecastView{basicView: base}, &iccView{basicView: base}, &scoresView{basicView: base}, &calibrationView{basicView: base},
		&deathsView{basicView: base}, &priorsView{basicView: base}, &tuneView{basicView: base}, newLearnView(base),
	}
}

// basicView has the parts of a view that most do without.
type basicView struct{ *session }

func (basicView) rows() []row         { return nil }
func (basicView) footer(int) []string { return nil }
func (basicView) pick(figure.Cell)    {}
func (basicView) sync(bool)           {}
func (basicView) reset()              {}

// browsing are the arrows of a view of one place and date.
func (v basicView) browsing() []action {
	return []action{leftRight("date", "move the forecast date", v.moveDate), upDown("place", "move through the locations", v.moveLocation)}
}

func weeksAction(do func()) action {
	return on("w", "weeks", "all four weeks ahead, or one of them", do)
}

// nextHorizon steps through the weeks 1 to 4, and 0 for all.
func nextHorizon(horizon int) int { return (horizon + 1) % (model.Horizons + 1) }
