package cli

import (
	"errors"
	"fmt"

	"epicovda/data"
	"epicovda/model/backtest"
	"epicovda/model/score"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// addRivalsTo puts the models of --compare between ours and the baseline, and keeps the forecasts that all share.
func addRivalsTo(listing *scoreListing, s *study.Study, plan backtest.Plan, forecasts []data.Prediction) error {
	own, baseline := listing.models[0], listing.models[1]
	rivals := s.ScoreOthers(plan)

	shared := study.ShareAmong(own, rivals)
	if len(shared.Rows) == 0 {
		return errors.New("the backtest and --compare have no forecast in common; " +
			"check --from, --to, --location and --target, or compare fewer models")
	}

	listing.caveats = append(listing.caveats, describeSharing(own, shared))

	entered := scorer{scored: []backtest.Scores{shared}, flaws: []study.LevelFlaws{study.LevelFlawsOf(forecasts)}}
	for i, rival := range rivals {
		rival = study.OnForecastsOf(shared, rival)
		if len(rival.Rows) == 0 {
			listing.caveats = append(listing.caveats, rival.Model+" is left out, as it made none of them.")
			continue
		}

		entered.scored = append(entered.scored, rival)
		entered.flaws = append(entered.flaws, study.LevelFlawsOf(s.Others[i].Predictions))
	}

	listing.caveats = append(listing.caveats, entered.unlikeIntervals()...)
	listing.models = entered.scored
	listing.models = append(listing.models, study.OnForecastsOf(shared, baseline))
	listing.reference = len(listing.models) - 1
	listing.tally = nil
	return nil
}

// describeSharing counts the shared forecasts among all of ours that are of their targets.
func describeSharing(own, shared backtest.Scores) string {
	var isShared [study.Targets]bool
	for i := range shared.Rows {
		isShared[shared.Rows[i].Target] = true
	}

	all := 0
	for i := range own.Rows {
		if isShared[own.Rows[i].Target] {
			all++
		}
	}
	return fmt.Sprintf("Only shared targets and forecasts are scored: %s of %s's %s.",
		figure.Count(float64(len(shared.Rows))), own.Model, figure.Count(float64(all)))
}

// describeRivals says how our model did against each rival that has a WIS of a target.
func describeRivals(listing *scoreListing, target data.Target) (lines []string) {
	own := &listing.models[0]
	for _, rival := range listing.models[1:listing.reference] {
		d := backtest.Compare(&rival, own, backtest.Filter{Target: target}, score.WIS)
		if d.Dates > 0 {
			change := study.ScoreChange(target.String()+" WIS", d)
			lines = append(lines, fmt.Sprintf("%s against %s%s: %s.", own.Model, rival.Model, change, d.Verdict()))
		}
	}
	return lines
}
