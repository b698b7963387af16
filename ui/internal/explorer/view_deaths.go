package explorer

import "epicovda/ui/internal/figure"

type deathsView struct {
	basicView
	shown string
}

func (v *deathsView) reset() { v.shown = figure.DeathShows[0] }

func (v *deathsView) page(scene figure.Scene) figure.Page { return figure.Deaths(scene, v.shown) }

func (v *deathsView) actions() []action {
	return append([]action{cycle("a", "on a small screen, this location or all", figure.DeathShows, &v.shown)}, v.browsing()...)
}

func (v *deathsView) command() []string { return []string{"deaths", "--show", v.shown} }
