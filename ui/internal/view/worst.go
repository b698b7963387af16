package view

import (
	"strings"

	"epicovda/data"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// worstList is the page of view 3 that ranks the worst forecasts. It shares the heat map's weeks ahead.
type worstList struct {
	*scoresState
	group  string
	cursor int

	losses *figure.Losses
	ranked lossesInput
}

// lossesInput is everything that the losses depend on.
type lossesInput struct {
	backtest *study.Backtest
	snapshot *data.Snapshot
	target   data.Target
	horizon  int
}

func (v *worstList) groupOption() Option {
	flag := Flag{Name: "by", Help: "scores --show worst: rank each `KIND`: " + strings.Join(figure.LossGroups, ", ")}
	next := figure.LossGroups.Next(v.group)

	return choiceOption(flag, figure.LossGroups, &v.group).with(
		On("b", "by "+next, "rank forecasts, or the totals by place or by date", func() { v.group, v.cursor = next, 0 }))
}

func (v *worstList) keys() []Key {
	const pageRows = 10

	return []Key{
		On("enter", "open", "open the forecast under the cursor, or a total's worst", v.open),
		v.groupOption().Key,
		v.weeksOption().Key,
		v.MeasureKey(),
		UpDown("", "move through the list", func(by int) { v.pick(v.cursor + by) }),
		Pairs("pgup pgdown", "pgup/dn", "", "ten rows at a time", func(by int) { v.pick(v.cursor + pageRows*by) }),
	}
}

// forgetOlder lets go of a backtest that another has replaced, since it may be large.
func (v *worstList) forgetOlder() {
	if v.ranked.backtest != v.Backtest {
		v.ranked = lossesInput{}
		v.losses = nil
	}
}

// current ranks the backtest again if it or the options have changed.
func (v *worstList) current() *figure.Losses {
	if !v.horizonChosen {
		v.horizon = allHorizons // a list has room for all
	}

	input := lossesInput{backtest: v.Backtest, snapshot: v.Snapshot(), target: v.Target(), horizon: v.horizon}
	if input != v.ranked {
		v.ranked = input
		v.losses = figure.NewLosses(v.Scene(0, 0), v.horizon)
	}
	return v.losses
}

func (v *worstList) pick(row int) { v.cursor = Clamp(row, len(v.current().Listed(v.group))) }

func (v *worstList) page(scene figure.Scene) figure.Page {
	v.pick(v.cursor) // there may be fewer rows than before

	options := figure.WorstOptions{Losses: v.current(), Group: v.group, Cursor: figure.NoCursor}
	if v.showsCursor(scene) {
		options.Cursor = v.cursor
	}
	return figure.Worst(scene, options)
}

func (v *worstList) open() {
	losses := v.current().Listed(v.group)
	if len(losses) == 0 {
		return
	}

	loss := losses[Clamp(v.cursor, len(losses))]
	v.Location, v.Date = loss.Location, loss.Date
	v.UI.Show(Forecast)
}
