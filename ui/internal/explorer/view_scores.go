package explorer

import (
	"slices"
	"strconv"

	"epicovda/model"
	"epicovda/ui/internal/figure"
)

type scoresView struct {
	basicView
	score    string
	horizon  int
	chosen   bool // the horizon is the user's, and no longer follows the room
	block    int  // the cursor's; its row and column are the location and the date
	hadRival bool
}

func (v *scoresView) reset() { v.score, v.chosen, v.hadRival = figure.HeatScores[0], false, false }

// sync turns to the difference when a rival appears, and back when it goes.
func (v *scoresView) sync(bool) {
	if has := v.Pinned != nil || v.Other() != nil; has != v.hadRival {
		if v.hadRival, v.score = has, figure.HeatScores[0]; has {
			v.score = "difference"
		}
	}
}

func (v *scoresView) cursor() figure.Cell {
	cell := figure.Cell{Row: slices.Index(v.Snapshot().All(), v.Location)}
	if v.horizon == 0 {
		cell.Block = v.block
	}
	if v.backtest != nil {
		column, _ := slices.BinarySearch(v.backtest.Dates, v.Date)
		cell.Column = clamp(column, len(v.backtest.Dates))
	}
	return cell
}

func (v *scoresView) pick(cell figure.Cell) {
	if v.backtest != nil && cell.Column < len(v.backtest.Dates) {
		all := v.Snapshot().All()
		v.block, v.Location, v.Date = cell.Block, all[clamp(cell.Row, len(all))], v.backtest.Dates[cell.Column]
	}
}

func (v *scoresView) move(right, down int) {
	if v.backtest == nil || len(v.backtest.Dates) == 0 {
		return
	}
	cell, columns, blocks := v.cursor(), len(v.backtest.Dates), 1
	if v.horizon == 0 {
		blocks = model.Horizons
	}
	across := clamp(cell.Block*columns+cell.Column+right, blocks*columns)
	v.pick(figure.Cell{Block: across / columns, Row: cell.Row + down, Column: across % columns})
}

func (v *scoresView) page(scene figure.Scene) figure.Page {
	if !v.chosen && !scene.Image {
		v.horizon = scene.FittingHorizon()
	}
	options := figure.ScoresOptions{Score: v.score, Horizon: v.horizon}
	if !scene.Image {
		options.Cursor = new(v.cursor())
	}
	return figure.Scores(scene, options)
}

func (v *scoresView) actions() []action {
	scores := figure.HeatScores
	if !v.hadRival {
		scores = scores[:len(scores)-1]
	}
	return []action{
		on("enter", "open", "open the forecast under the cursor", func() {
			v.move(0, 0)
			v.show(forecastIndex)
		}),
		v.measureAction(),
		cycle("m", "the score", scores, &v.score),
		weeksAction(func() { v.horizon, v.chosen = nextHorizon(v.horizon), true }),
		leftRight("", "move the cursor through the dates", func(by int) { v.move(by, 0) }),
		upDown("", "and through the locations", func(by int) { v.move(0, by) }),
		either("pgup pgdown", "pgup/dn", "", "ten locations at a time", func(by int) { v.move(0, 10*by) }),
	}
}

func (v *scoresView) command() []string {
	return []string{"scores", "--score", v.score, "--horizon", strconv.Itoa(v.horizon)}
}

type calibrationView struct {
	basicView
	horizon int
}

func (v *calibrationView) page(scene figure.Scene) figure.Page {
	return figure.Calibration(scene, v.horizon)
}

func (v *calibrationView) actions() []action {
	return []action{v.measureAction(), weeksAction(func() { v.horizon = nextHorizon(v.horizon) })}
}

func (v *calibrationView) command() []string {
	return []string{"calibration", "--horizon", strconv.Itoa(v.horizon)}
}
