package view

import (
	"context"
	"slices"

	"epicovda/model"
	"epicovda/ui/internal/figure"
)

// scores shows a heat map of locations by forecast dates, the worst forecasts, or the league of a hub.
var scores = &View{
	Name:  "scores",
	Tab:   "Scores",
	Digit: "3",
	New:   func(s *Session) State { return &scoresPages{scoresState: &scoresState{base: base{s}}} },
}

// differenceScore is the score that needs a rival.
const differenceScore = "difference"

type scoresState struct {
	base
	score         string // "" until it is chosen, or Sync or Compute has found whether there is a rival
	hadRival      bool
	horizon       int
	horizonChosen bool // by the user; until then it follows the room on screen
	block         int  // the cursor's; its row and column are the location and the date
}

func (v *scoresState) Reset() {
	v.score = ""
	v.hadRival = false
	v.horizonChosen = false
}

func defaultScore(hasRival bool) string {
	if hasRival {
		return differenceScore
	}
	return figure.HeatScores[0]
}

func (v *scoresState) Options() []Option {
	onOffer := slices.DeleteFunc(slices.Clone(figure.HeatScores), func(score string) bool {
		return score == differenceScore && !v.hadRival
	})

	return []Option{
		choiceOption(scoreFlag, figure.HeatScores, &v.score).with(cycle("m", "the score", onOffer, &v.score)),
		v.weeksOption(),
	}
}

func (v *scoresState) weeksOption() Option {
	return horizonOption(scores, v.horizon, func(horizon int) {
		v.horizon = horizon
		v.horizonChosen = true
	})
}

func (v *scoresState) Keys() []Key {
	const pageRows = 10

	first := []Key{
		On("enter", "open", "open the forecast under the cursor", v.openForecast),
		v.MeasureKey(),
	}
	return slices.Concat(first, keysOf(v.Options()), []Key{
		LeftRight("", "move the cursor through the dates", func(by int) { v.move(by, 0) }),
		UpDown("", "and through the locations", func(by int) { v.move(0, by) }),
		Pairs("pgup pgdown", "pgup/dn", "", "ten locations at a time", func(by int) { v.move(0, pageRows*by) }),
	})
}

func (v *scoresState) Needs() Needs { return Needs{Backtest: true} }

func (v *scoresState) Compute(context.Context, Progress) error {
	if v.score == "" {
		v.score = defaultScore(v.Backtest.Rival != nil)
	}
	return nil
}

// Sync turns to the difference when a rival appears, and back when it goes.
func (v *scoresState) Sync(bool) {
	if v.score == "" || v.HasRival() != v.hadRival {
		v.hadRival = v.HasRival()
		v.score = defaultScore(v.hadRival)
	}
}

func (v *scoresState) Page(scene figure.Scene) figure.Page {
	if !v.horizonChosen && !scene.Image {
		v.horizon = scene.FittingHorizon()
	}

	options := figure.ScoresOptions{Score: v.score, Horizon: v.horizon}
	if v.showsCursor(scene) {
		options.Cursor = new(v.cursor())
	}
	return figure.Scores(scene, options)
}

func (v *scoresState) cursor() figure.Cell {
	cell := figure.Cell{Row: slices.Index(v.Snapshot().All(), v.Location)}
	if v.horizon == allHorizons {
		cell.Block = v.block
	}
	if v.Backtest != nil {
		column, _ := slices.BinarySearch(v.Backtest.Dates, v.Date)
		cell.Column = Clamp(column, len(v.Backtest.Dates))
	}
	return cell
}

func (v *scoresState) Pick(cell figure.Cell) {
	if v.Backtest == nil || cell.Column >= len(v.Backtest.Dates) {
		return
	}

	all := v.Snapshot().All()
	v.block = cell.Block
	v.Location = all[Clamp(cell.Row, len(all))]
	v.Date = v.Backtest.Dates[cell.Column]
}

// move takes the cursor across the blocks as if they were one grid.
func (v *scoresState) move(right, down int) {
	if v.Backtest == nil || len(v.Backtest.Dates) == 0 {
		return
	}

	columns := len(v.Backtest.Dates)
	blocks := 1
	if v.horizon == allHorizons {
		blocks = model.Horizons
	}

	cell := v.cursor()
	across := Clamp(cell.Block*columns+cell.Column+right, blocks*columns)
	v.Pick(figure.Cell{Block: across / columns, Row: cell.Row + down, Column: across % columns})
}

func (v *scoresState) openForecast() {
	v.move(0, 0) // the forecast date may lie outside the backtest; this makes it the cursor's
	v.UI.Show(Forecast)
}
