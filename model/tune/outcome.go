package tune

import (
	"fmt"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
)

// Outcome is what a search has found.
type Outcome struct {
	Start, Best      Trial // on the tuning dates
	Tuning, Checking []data.Date
	Spent, Budget    int
	Course           []float64 // the best score after each backtest
	Cancelled        bool
	Check            *backtest.Difference // start against best on the checking dates; nil until the end
}

// Held tells whether the best is clearly better than the start on the later dates.
func (o Outcome) Held() bool { return o.Check != nil && o.Check.High < 0 && !o.movedOnlyTheSeed() }

// movedOnlyTheSeed tells whether the best is the start with other random numbers, and so cannot be better.
func (o Outcome) movedOnlyTheSeed() bool {
	reseeded := o.Start.Settings
	reseeded.Fit.Seed = o.Best.Settings.Fit.Seed
	return reseeded == o.Best.Settings && reseeded != o.Start.Settings
}

// Verdict says plainly whether the gain held.
func (o Outcome) Verdict() string {
	const didNotHold = "The gain did not hold: on the later dates these settings "

	check := o.Check
	switch {
	case check == nil:
		return "Not yet checked on the later dates."
	case o.Best.Settings == o.Start.Settings:
		return "The search found nothing better than the start."
	case o.movedOnlyTheSeed():
		return "Only the seed differs, so any gain is luck."
	case o.Held():
		return "The gain held on the later dates."
	case check.Dates == 0:
		return "The gain is unchecked: no forecast from the later dates can be scored."
	case check.Clear():
		return didNotHold + "are clearly worse than the start."
	case check.B == check.A:
		return didNotHold + "score the same as the start."
	case check.B > check.A && check.HasInterval():
		return didNotHold + "score worse than the start, within noise."
	case check.B > check.A:
		return didNotHold + "score worse than the start, with too few dates to tell that from noise."
	case check.HasInterval():
		return "The later dates agree, but the gain there is within noise."
	}
	return "The later dates agree, but they are too few to tell a gain from noise."
}

// Adopt returns settings with the search's changes, and otherwise as they are. They may be at odds with each other.
func (o Outcome) Adopt(s model.Settings) (model.Settings, error) {
	for _, setting := range o.Best.Settings.Differences(o.Start.Settings) {
		value := merged(setting.Get(o.Start.Settings), setting.Get(o.Best.Settings), setting.Get(s))
		if err := setting.Set(&s, value); err != nil {
			return s, fmt.Errorf("the search's best does not go with your later changes: %w", err)
		}
	}
	return s, nil
}

// merged returns the best value, but of a list such as the windows keeps the parts that the search left alone.
func merged(start, best, now string) string {
	starts, bests, parts := strings.Split(start, ","), strings.Split(best, ","), strings.Split(now, ",")
	if len(parts) != len(starts) || len(bests) != len(starts) {
		return best
	}

	for i := range parts {
		if bests[i] != starts[i] {
			parts[i] = bests[i]
		}
	}
	return strings.Join(parts, ",")
}
