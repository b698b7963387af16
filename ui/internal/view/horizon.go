package view

import (
	"fmt"
	"strconv"

	"epicovda/model"
	"epicovda/ui/internal/study"
)

// allHorizons stands for every week ahead, where others are numbered from 1.
const allHorizons = 0

// stepHorizon goes round the weeks ahead and allHorizons.
func stepHorizon(horizon, by int) int { return Wrap(horizon+by, model.Horizons+1) }

func firstHorizon(horizons []int) int {
	if len(horizons) == 0 {
		return allHorizons
	}
	return horizons[0]
}

// horizonOption picks one week ahead or all, with --horizon or the key w.
func horizonOption(of *View, horizon int, set func(horizon int)) Option {
	return Option{
		Flag: horizonFlag,
		Key:  On("w", "weeks", "all four weeks ahead, or one of them", func() { set(stepHorizon(horizon, 1)) }),
		Get:  func() []string { return []string{strconv.Itoa(horizon)} },
		Set: func(words []string) error {
			var goal study.Goal
			if err := goal.SetHorizons(words); err != nil {
				return err
			}
			if len(goal.Horizons) > 1 {
				return fmt.Errorf("the view %s takes one --horizon, or all", of.Name)
			}

			set(firstHorizon(goal.Horizons))
			return nil
		},
	}
}
