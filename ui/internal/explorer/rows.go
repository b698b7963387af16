package explorer

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

type rowID struct{ group, label string }

// row is one line of the pane.
type row struct {
	rowID
	value   string
	parts   []string // the value's numbers, if the arrows change one of several
	name    string   // its key, and its symbol in the paper
	help    string
	changed bool // from the preset's
	idle    bool // has no effect now

	step         func(by int)
	enter, reset func()
}

func (p *pane) rows() []row {
	original := p.Settings.Original()
	rows := append([]row{
		{
			rowID: rowID{label: "Location"}, value: p.Location.Title(), help: "The place on show. Press / to find one by name.",
			step: p.moveLocation, enter: p.pickLocation,
		},
		p.dateRow(rowID{label: "Date"}, "The forecast reads nothing dated after this. [ and ] move it.", p.Date, p.stepDate, func(d data.Date) { p.Date = d }),
		p.presetRow(original),
	}, p.view().rows()...)
	for _, setting := range model.Catalog() {
		rows = append(rows, p.settingRow(setting, &original))
	}
	return append(rows, p.rangeRows("Backtest")...)
}

func (p *pane) presetRow(original model.Settings) row {
	presets := model.Presets()
	use := func(name string) error {
		preset, err := model.Preset(strings.TrimSpace(name))
		if err == nil {
			p.change(preset)
		}
		return err
	}
	r := row{
		rowID: rowID{label: "Preset"}, value: p.Settings.Preset, changed: p.Settings != original,
		help:  "paper is the published model, fast solves it exactly, and blend forecasts best.",
		reset: func() { p.change(original) },
		enter: func() { p.ask("Preset", strings.Join(presets, ", "), p.Settings.Preset, use) },
	}
	r.step = func(by int) {
		if next := presets[clamp(slices.Index(presets, r.value)+by, len(presets))]; next != r.value {
			_ = use(next) // it is a preset's name
		}
	}
	return r
}

func (p *pane) settingRow(setting *model.Setting, original *model.Settings) row {
	value, preset := setting.Get(p.Settings), setting.Get(*original)
	set := func(text string) error {
		next := p.Settings
		if err := setting.Set(&next, text); err != nil {
			return err
		} else if err := next.Validate(); err != nil {
			return err
		}
		p.change(next)
		return nil
	}
	r := row{
		rowID: rowID{setting.Group, setting.Label}, value: briefly(value), changed: value != preset,
		name: strings.TrimSpace(setting.Key + "  " + setting.Symbol), help: setting.Help,
		step:  func(by int) { p.change(setting.Step(p.Settings, p.part%max(1, setting.Parts(p.Settings)), by)) },
		enter: func() { p.ask(setting.Key, setting.Help+" Takes "+setting.Allowed()+".", value, set) },
		reset: func() {
			if err := set(preset); err != nil {
				p.fail(err)
			}
		},
	}
	if setting.Parts(p.Settings) > 1 {
		r.parts = strings.Split(value, ",")
		r.value, r.help = strings.Join(r.parts, " "), "Space picks one. "+r.help
	}
	if need := p.Needs(setting); need != "" {
		r.idle, r.help = true, "Needs "+need+". "+r.help
	}
	return r
}

// briefly cuts a long decimal to three significant digits.
func briefly(value string) string {
	if x, err := strconv.ParseFloat(value, 64); err == nil && len(value) > 6 && strings.Contains(value, ".") {
		return figure.Rough(x)
	}
	return value
}

// dateRow is a row for a date within the data.
func (s *session) dateRow(id rowID, help string, date data.Date, step func(data.Date, int) data.Date, set func(data.Date)) row {
	return row{
		rowID: id, value: date.String(), help: help,
		step: func(by int) { set(step(date, by)) },
		enter: func() {
			first, last := s.Snapshot().Span()
			s.ask(id.label, fmt.Sprintf("A date from %s to %s.", first, last), date.String(), func(text string) error {
				typed, err := s.ParseDate(strings.TrimSpace(text))
				if err == nil {
					set(typed)
				}
				return err
			})
		},
	}
}

// stepDay moves a date by days, within the data.
func (s *session) stepDay(date data.Date, by int) data.Date {
	first, last := s.Snapshot().Span()
	return min(max(date+data.Date(by), first), last)
}

// rangeRows are the backtest's first and last forecast dates.
func (s *session) rangeRows(group string) []row {
	from, to := s.From, s.To
	if s.backtest != nil && len(s.backtest.Dates) > 0 && !s.backtesting.running && s.backtesting.started {
		from, to = s.backtest.Dates[0], s.backtest.Dates[len(s.backtest.Dates)-1]
	} else if plan, err := s.Plan(); err == nil {
		from, to = plan.Dates[0], plan.Dates[len(plan.Dates)-1]
	} else if from == 0 || to == 0 {
		from, to = s.Snapshot().Span()
	}
	rows := []row{
		s.dateRow(rowID{group, "From"}, "The first forecast date that is scored.", from, s.stepDate, func(d data.Date) { s.From, s.To = d, max(d, to) }),
		s.dateRow(rowID{group, "To"}, "The last forecast date that is scored.", to, s.stepDate, func(d data.Date) { s.From, s.To = min(d, from), d }),
	}
	rows[0].reset = func() { s.From, s.To = study.DefaultRange(s.Snapshot()) }
	rows[1].reset = rows[0].reset
	return rows
}

// countRow is a row for a whole number within a range.
func (s *session) countRow(id rowID, help string, count *int, low, high, gap int) row {
	return row{
		rowID: id, value: strconv.Itoa(*count), help: help,
		step: func(by int) { *count = min(max(*count+by*gap, low), high) },
		enter: func() {
			s.ask(id.label, help, strconv.Itoa(*count), func(text string) error {
				typed, err := strconv.Atoi(strings.TrimSpace(text))
				if err != nil || typed < low || typed > high {
					return fmt.Errorf("type a whole number from %d to %d", low, high)
				}
				*count = typed
				return nil
			})
		},
	}
}
