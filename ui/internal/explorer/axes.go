package explorer

import "epicovda/ui/internal/figure"

// An axis lets go only when the picture would leave it, or shrink into a corner. These are shares of the held range.
const (
	lowestStart = -0.1
	highestEnd  = 1.45 // the top of a fan may run off further, since little lies there
	leastSpan   = 0.4
)

// heldAxes keeps a page's axes still while settings change, so that the eye can compare.
type heldAxes struct {
	title string
	plots []plotAxes
}

type plotAxes struct{ x, y figure.Axis }

// hold gives the page the axes that it had last time, where they still suit it.
func (h *heldAxes) hold(page *figure.Page) {
	plots := page.Plots()
	if page.Title != h.title || len(plots) != len(h.plots) {
		h.title = page.Title
		h.plots = make([]plotAxes, len(plots))
	}

	for i, plot := range plots {
		fresh := plotAxes{x: plot.X, y: plot.Y}
		plot.X = heldOrFresh(h.plots[i].x, plot.X)
		plot.Y = heldOrFresh(h.plots[i].y, plot.Y)
		if cutsOff(plot, fresh) {
			plot.X, plot.Y = fresh.x, fresh.y
		}
		h.plots[i] = plotAxes{x: plot.X, y: plot.Y}
	}
}

// cutsOff tells whether a plot's axes hide a median or a report that fresh ones would show.
func cutsOff(plot *figure.Plot, fresh plotAxes) bool {
	held := plotAxes{x: plot.X, y: plot.Y}
	for _, layer := range plot.Layers {
		if layer.Loose {
			continue
		}

		for i, y := range layer.Y {
			if fresh.show(layer.X[i], y) && !held.show(layer.X[i], y) {
				return true
			}
		}
	}
	return false
}

func (a plotAxes) show(x, y float64) bool {
	return a.x.SideOf(x) == figure.Within && a.y.SideOf(y) == figure.Within
}

func heldOrFresh(held, fresh figure.Axis) figure.Axis {
	if held.Label != fresh.Label || held.Log != fresh.Log || fresh.Dates {
		return fresh
	}

	start := held.Share(fresh.Min)
	end := held.Share(fresh.Max)
	if start > lowestStart && end < highestEnd && end-start > leastSpan {
		return held
	}
	return fresh
}
