package explorer

import (
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
)

func (p *pane) rows() []view.Row {
	original := p.Settings.Original()

	rows := []view.Row{p.locationRow(), p.forecastDateRow(), p.presetRow(original)}
	rows = append(rows, p.state().Rows()...)
	rows = append(rows, p.settingRows(&original)...)
	return append(rows, p.RangeRows("Backtest")...)
}

// settingRows lists the settings on show. The few that the seasonal model
// shares with the other leave that one's groups for the last, the model's own.
func (p *pane) settingRows(original *model.Settings) []view.Row {
	settings := study.SettingsOnShow(p.Settings)
	lastGroup := settings[len(settings)-1].Group

	underICC := p.Settings
	underICC.Model = "icc"

	var own, shared []view.Row
	for _, setting := range settings {
		row := p.settingRow(setting, original)
		if study.IsSeasonal(p.Settings) && setting.IsOfModel(p.Settings) && setting.IsOfModel(underICC) {
			row.Group = lastGroup
			shared = append(shared, row)
		} else {
			own = append(own, row)
		}
	}
	return append(own, shared...)
}

func (p *pane) locationRow() view.Row {
	return view.Row{
		RowID: view.RowID{Label: "Location"},
		Value: p.Location.Title(),
		Help:  "The place on show. Press / to find one by name.",
		Step:  p.MoveLocation,
		Enter: p.pickLocation,
	}
}

func (p *pane) forecastDateRow() view.Row {
	field := view.DateField{Date: p.Date, Step: p.StepDate, Set: func(date data.Date) { p.Date = date }}
	return p.DateRow(view.RowID{Label: "Date"}, "The forecast reads nothing dated after this. [ and ] move it.", field)
}

func (p *pane) presetRow(original model.Settings) view.Row {
	names := model.Presets()
	current := p.Settings.Preset

	use := func(name string) error {
		preset, err := model.Preset(strings.TrimSpace(name))
		if err != nil {
			return err
		}

		p.Change(preset)
		return nil
	}

	return view.Row{
		RowID:   view.RowID{Label: "Preset"},
		Value:   current,
		Help:    "paper is as published, fast exact; blend adds a trend; seasonal learns. P scores them.",
		Changed: p.Settings != original,
		Reset:   func() { p.Change(original) },
		Enter:   func() { p.Ask("Preset", strings.Join(names, ", "), current, use) },
		Step: func(by int) {
			next := names[view.Clamp(slices.Index(names, current)+by, len(names))]
			if next != current {
				_ = use(next) // it is a preset's name
			}
		},
	}
}

func (p *pane) settingRow(setting *model.Setting, original *model.Settings) view.Row {
	value := setting.Get(p.Settings)
	presetValue := setting.Get(*original)
	parts := setting.Parts(p.Settings)
	set := func(text string) error { return p.setSetting(setting, text) }

	row := view.Row{
		RowID:   view.RowID{Group: setting.Group, Label: setting.Label},
		Value:   briefly(value),
		Heading: strings.TrimSpace(setting.Key + "  " + setting.Symbol),
		Help:    setting.Help,
		Changed: value != presetValue,
		Step:    func(by int) { p.Change(setting.Step(p.Settings, p.part%max(1, parts), by)) },
		Enter:   func() { p.Ask(setting.Key, setting.Help+" Takes "+setting.Allowed()+".", value, set) },
		Reset: func() {
			if err := set(presetValue); err != nil {
				p.Fail(err)
			}
		},
	}

	if parts > 1 {
		row.Parts = strings.Split(value, ",")
		row.Value = strings.Join(row.Parts, " ")
		row.Help = "Space picks one. " + row.Help
	}
	if need := p.Needs(setting); need != "" {
		row.Idle = true
		row.Help = "Needs " + need + ". " + row.Help
	}
	return row
}

func (s *session) setSetting(setting *model.Setting, text string) error {
	next := s.Settings
	if err := setting.Set(&next, text); err != nil {
		return err
	}
	if err := next.Validate(); err != nil {
		return err
	}

	s.Change(next)
	return nil
}

// briefly cuts a long decimal to three significant digits.
func briefly(value string) string {
	const longest = 6 // characters that fit beside any label

	x, err := strconv.ParseFloat(value, 64)
	if err != nil || len(value) <= longest || !strings.Contains(value, ".") {
		return value
	}
	return figure.Rough(x)
}

func (s *session) RangeRows(group string) []view.Row {
	from, to := s.backtestRange()

	// Setting one end fixes both, and pushes the other along if they would cross.
	first := view.DateField{Date: from, Step: s.StepDate, Set: func(d data.Date) { s.From, s.To = d, max(d, to) }}
	last := view.DateField{Date: to, Step: s.StepDate, Set: func(d data.Date) { s.From, s.To = min(d, from), d }}

	rows := []view.Row{
		s.DateRow(view.RowID{Group: group, Label: "From"}, "The first forecast date that is scored.", first),
		s.DateRow(view.RowID{Group: group, Label: "To"}, "The last forecast date that is scored.", last),
	}
	for i := range rows {
		rows[i].Reset = func() { s.From, s.To = study.DefaultRange(s.Snapshot()) }
	}
	return rows
}

// backtestRange returns the first and last dates that are scored. If none can be, it returns those asked for.
func (s *session) backtestRange() (from, to data.Date) {
	if s.backtestIsCurrent() && s.Backtest != nil && len(s.Backtest.Dates) > 0 {
		return s.Backtest.Dates[0], s.Backtest.Dates[len(s.Backtest.Dates)-1]
	}
	if plan, err := s.Plan(); err == nil {
		return plan.Dates[0], plan.Dates[len(plan.Dates)-1]
	}
	if s.From == 0 || s.To == 0 {
		return s.Snapshot().Span()
	}
	return s.From, s.To
}
