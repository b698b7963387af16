package study

import (
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/internal/clone"
	"epicovda/internal/league"
	"epicovda/model"
)

// HubPreset is the default wherever a hub is opened.
const HubPreset = "seasonal"

// Hub is one target of a hub's clone, opened as data. It does not change.
type Hub struct {
	*clone.Contest

	season   *league.Season // the latest; nil if no round can be scored
	noSeason error          // why that is
}

// IsHub tells whether one of the paths is a hub's folder.
func (s Source) IsHub() bool { return slices.ContainsFunc(s.Paths, clone.IsHub) }

// OpenHub reads the hub's rules and observations. The other paths, if there are any, replace the observations.
func (s Source) OpenHub() (*Hub, error) {
	var folders, files []string
	for _, path := range s.Paths {
		if clone.IsHub(path) {
			folders = append(folders, path)
		} else {
			files = append(files, path)
		}
	}
	if len(folders) > 1 {
		return nil, fmt.Errorf("%s and %s are both hubs; open one at a time", folders[0], folders[1])
	}

	rules, err := clone.Open(folders[0])
	if err != nil {
		return nil, err
	}
	contest, err := rules.Contest(clone.Choice{Target: s.TargetName, Paths: files, Options: s.Options})
	if err != nil {
		return nil, err
	}

	h := &Hub{Contest: contest}
	h.season, h.noSeason = league.NewSeason(contest, league.Choice{Baseline: s.Baseline})

	_, isModel := h.Model(s.Baseline)
	if s.Baseline != "" && s.Baseline != league.FlatBaseline && !isModel {
		return nil, h.noSeason
	}
	return h, nil
}

// NewOfHub opens a study of a hub's observations, on the hub's target.
func NewOfHub(from Source, h *Hub, settings model.Settings) *Study {
	s := New(from, h.Observed, settings)
	s.Hub = h
	s.Measure = h.Quantity.Measure()
	s.Incident = !h.Quantity.Cumulative()
	return s
}

// seasonDates returns the forecast dates of the hub's latest season, or nil if they are not the backtest's.
func (s *Study) seasonDates() []data.Date {
	if s.Hub == nil || s.Hub.season == nil || s.From != 0 || s.To != 0 {
		return nil
	}
	return s.Hub.season.Dates()
}
