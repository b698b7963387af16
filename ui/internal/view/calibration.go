package view

import "epicovda/ui/internal/figure"

// calibration shows how often each interval held the truth.
var calibration = &View{
	Name:  "calibration",
	Tab:   "Calibration",
	Digit: "4",
	New:   func(s *Session) State { return &calibrationState{base: base{s}} },
}

type calibrationState struct {
	base
	horizon int
}

func (v *calibrationState) Options() []Option {
	return []Option{horizonOption(calibration, v.horizon, func(horizon int) { v.horizon = horizon })}
}

func (v *calibrationState) Keys() []Key { return append([]Key{v.MeasureKey()}, keysOf(v.Options())...) }

func (v *calibrationState) Needs() Needs { return Needs{Backtest: true} }

func (v *calibrationState) Page(scene figure.Scene) figure.Page {
	return figure.Calibration(scene, v.horizon)
}
