package view

import (
	"epicovda/data"
	"epicovda/ui/internal/figure"
)

// deaths shows deaths against earlier cases.
var deaths = &View{
	Name:  "deaths",
	Tab:   "Deaths",
	Digit: "5",
	New:   func(s *Session) State { return &deathsState{base: base{s}} },
}

type deathsState struct {
	base
	show string
}

func (v *deathsState) Reset() { v.show = figure.DeathShows[0] }

func (v *deathsState) Options() []Option {
	return []Option{showOption("on a small screen, this location or all", figure.DeathShows, &v.show)}
}

func (v *deathsState) Keys() []Key {
	keys := append(keysOf(v.Options()), v.browsingKeys()...)
	for i, key := range keys {
		keys[i] = key.OfferedIf(v.Snapshot().Has(data.Deaths))
	}
	return keys
}

func (v *deathsState) Needs() Needs { return Needs{Fatalities: true} }

func (v *deathsState) Page(scene figure.Scene) figure.Page { return figure.Deaths(scene, v.show) }
