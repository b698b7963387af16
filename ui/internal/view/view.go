// Package view declares each view once: its name, its digit, its options and keys, the results that it needs, and
// its page. The explorer's tabs and help, and the flags, help and completion of plot, are made from the declarations.
package view

import (
	"context"
	"slices"

	"epicovda/ui/internal/figure"
)

// All lists the views in the order of their tabs. The explorer opens on Forecast.
var All = []*View{
	overview,
	Forecast,
	icc,
	scores,
	calibration,
	deaths,
	priors,
	tuning,
	Learn,
}

// View is one tab of the explorer, and one word after plot.
type View struct {
	Name  string // the word after plot
	Tab   string // the tab's label
	Digit string // the key that shows it

	Standalone bool // it shows nothing of the open data, so the settings pane and the backtest are left out
	FreeAxes   bool // its axes follow each change, where those of others hold still

	// New returns the view's state. The session may have no data yet; Reset is called once it has.
	New func(*Session) State
}

// Find returns the view of a name, or nil.
func Find(name string) *View {
	i := slices.IndexFunc(All, func(v *View) bool { return v.Name == name })
	if i < 0 {
		return nil
	}
	return All[i]
}

// Names returns the names of all views.
func Names() []string {
	return formatAll(All, func(v *View) string { return v.Name })
}

// Handout returns a page that is to be read away from the explorer, which shows the doubts and the basis itself.
func (v *View) Handout(state State, scene figure.Scene) figure.Page {
	if v.Standalone {
		return state.Page(scene)
	}
	return scene.WithBasis(scene.WithDoubts(state.Page(scene)))
}

// State is a view with the values of its options. One that embeds base needs only Options, Keys and Page.
type State interface {
	// Options returns what the user can choose. It is also called before any data is open, for help and completion.
	Options() []Option
	// Reset sets the options to their defaults for the data that was just opened.
	Reset()
	// Needs says which of the shared results the page draws from, with the options as they are.
	Needs() Needs
	// Page makes the page from the shared results in the scene, and from the view's own.
	Page(figure.Scene) figure.Page

	// Compute makes the view's own results for plot, and waits for them.
	Compute(context.Context, Progress) error
	// Sync starts or pauses the same work in the explorer's background. It is called after every event.
	Sync(shown bool)

	// Keys returns the view's keys in the explorer, those of its options among them.
	Keys() []Key
	// Rows returns its rows in the settings pane.
	Rows() []Row
	// Controls returns the values to list under its page.
	Controls() []Control
	// Pick takes a click on its heat map.
	Pick(figure.Cell)
}

// Needs names the shared results that a page wants besides the forecast, which every page gets.
type Needs struct {
	Backtest   bool
	Fatalities bool
	League     bool
	Search     bool // it gives its best so far after Ctrl-C
}

// Progress is how Compute tells that long work goes on.
type Progress struct {
	Bar  func(label string) func(done, total int) // returns nil if there is no terminal to draw a bar on
	Note func(text string)
}

// Control is a value that is listed under a page.
type Control struct {
	Name, Value string
	Selected    bool
}

// base has the parts of a State that most views do without.
type base struct{ *Session }

func (base) Reset()                                  {}
func (base) Needs() Needs                            { return Needs{} }
func (base) Compute(context.Context, Progress) error { return nil }
func (base) Sync(bool)                               {}
func (base) Rows() []Row                             { return nil }
func (base) Controls() []Control                     { return nil }
func (base) Pick(figure.Cell)                        {}
