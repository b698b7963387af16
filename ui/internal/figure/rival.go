package figure

import (
	"fmt"
	"math"
	"strings"

	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
	"epicovda/ui/internal/study"
)

// The caveats wherever a tuned preset stands beside other people's forecasts.
const (
	hindsight = "blend was tuned with hindsight on revised data; hub forecasts were made in real time."
	notLive   = "seasonal was tuned on past seasons, and this is a backtest; hub forecasts were made live."
)

// withComparison adds what every view says while there is a rival: how it differs, and whether that is noise.
// It names the target that is scored, which need not be what the page shows.
func (s Scene) withComparison(p Page) Page { return s.compared(p, study.Goal{}, s.TargetName()+": ") }

// goalOf returns the goal of a page that shows one score, for one week or all.
func goalOf(metric score.Metric, horizon int) study.Goal {
	if horizon == allHorizons {
		return study.Goal{Metric: metric}
	}
	return study.Goal{Metric: metric, Horizons: []int{horizon}}
}

// withComparisonIn is withComparison for a page that shows a score, weeks or places of its own choice.
func (s Scene) withComparisonIn(goal study.Goal, p Page) Page { return s.compared(p, goal, "") }

func (s Scene) compared(p Page, goal study.Goal, subject string) Page {
	if s.Pinned != nil {
		p.Say(Orange, "A→B: "+s.changesFromPin())
	}

	hasRival := s.Backtest != nil && s.Backtest.Rival != nil
	sameAsPin := s.Pinned != nil && *s.Pinned == s.Settings
	if !hasRival || sameAsPin {
		return p
	}

	p.Say(Orange, subject+s.verdictIn(goal))
	if s.Pinned == nil && s.Settings.Preset == "blend" {
		p.Say(Muted, hindsight)
	}
	if s.Pinned == nil && study.IsSeasonal(s.Settings) {
		p.Say(Muted, notLive)
	}
	return p
}

// verdictIn words the difference from the rival. One whose levels do not give the goal's score is held to its medians.
func (s Scene) verdictIn(goal study.Goal) string {
	own, rival := s.ownName(), s.Backtest.Rival.Model

	d := s.Difference(s.Backtest, goal)
	if d.Dates > 0 {
		return describeDifference(d, goal, own, rival)
	}

	ofMedians := goal
	ofMedians.Metric = score.AbsoluteError
	d = s.Difference(s.Backtest, ofMedians)

	verdict := describeDifference(d, ofMedians, own, rival)
	if d.Dates > 0 {
		verdict = "No " + goal.Metric.String() + " to compare; " + verdict
	}
	return verdict
}

// rivalHasOnlyMedians tells whether the rival shares forecasts of the target, but has no WIS for them.
func (s Scene) rivalHasOnlyMedians() bool {
	line := s.Backtest.Shared.Line(s.Backtest.Rival.Model, s.Target(), allHorizons)
	return line.N > 0 && math.IsNaN(line.WIS.Sum())
}

// changesFromPin lists the preset and the settings that differ from A's, as many as fit on a line.
// What follows from a change of preset is not listed.
func (s Scene) changesFromPin() string {
	const columnsPerChange = 28 // a long key and two values

	var changes []string
	isOtherPreset := s.Pinned.Preset != s.Settings.Preset
	if isOtherPreset {
		changes = append(changes, fmt.Sprintf("preset %s→%s", s.Pinned.Preset, s.Settings.Preset))
	}

	for _, setting := range s.Settings.Differences(*s.Pinned) {
		isByHand := study.IsChanged(setting, *s.Pinned) || study.IsChanged(setting, s.Settings)
		if (isOtherPreset && !isByHand) || !setsApart(setting, *s.Pinned, s.Settings) {
			continue
		}

		a, b := setting.Get(*s.Pinned), setting.Get(s.Settings)
		changes = append(changes, fmt.Sprintf("%s %s→%s", setting.Key, a, b))
	}
	if changes == nil {
		return "the same so far; change a setting"
	}

	room := max(1, s.Width/columnsPerChange)
	if len(changes) > room {
		changes = append(changes[:room], fmt.Sprintf("%d more", len(changes)-room))
	}
	return strings.Join(changes, ", ")
}

// setsApart tells whether a difference in a setting is worth naming.
// Where only one side's model has the setting, it is if that side has changed it.
func setsApart(setting *model.Setting, a, b model.Settings) bool {
	switch {
	case setting.IsOfModel(a) && setting.IsOfModel(b):
		return true
	case setting.IsOfModel(a):
		return study.IsChanged(setting, a)
	}
	return setting.IsOfModel(b) && study.IsChanged(setting, b)
}

// describeDifference says in one line how our score, which is B, differs from the rival's, which is A.
func describeDifference(d backtest.Difference, goal study.Goal, own, rival string) string {
	if d.Dates == 0 {
		return fmt.Sprintf("%s%s and %s: %s", scopeOf(goal), own, rival, d.Verdict())
	}

	text := fmt.Sprintf("%s%s %s−%s %s", scopeOf(goal), goal.Metric, own, rival, Signed(d.B-d.A))
	if d.HasInterval() && d.A != d.B {
		text += fmt.Sprintf(" (%s to %s)", Signed(d.Low), Signed(d.High))
	}
	return text + ": " + d.Verdict()
}

// scopeOf names the weeks and places that a goal is limited to, as in "week 2, AZ, ". For all it is "".
func scopeOf(goal study.Goal) (scope string) {
	if len(goal.Horizons) == 1 {
		scope = weeksName(goal.Horizons[0]) + ", "
	} else if goal.Horizons != nil {
		scope = fmt.Sprintf("weeks %v, ", goal.Horizons)
	}

	if len(goal.Locations) == 1 {
		scope += goal.Locations[0].Code + ", "
	} else if goal.Locations != nil {
		scope += fmt.Sprintf("%d places, ", len(goal.Locations))
	}
	return scope
}

// sharedCount returns how many forecasts of the target the model shares with its rival, which is 0 without one.
func (s Scene) sharedCount(horizon int) int {
	b := s.Backtest
	if b.Rival == nil {
		return 0
	}
	return b.Shared.Line(b.Model.Model, s.Target(), horizon).N
}

// noteShared says so if scores that stand side by side leave some of ours or the rival's out.
func (s Scene) noteShared(p *Page, horizon int) {
	shared := s.sharedCount(horizon)
	if shared == 0 {
		return
	}

	b := s.Backtest
	own := b.Line(b.Model.Model, s.Target(), horizon).N
	theirs := b.Line(b.Rival.Model, s.Target(), horizon).N
	if shared < max(own, theirs) {
		p.Say(Muted, fmt.Sprintf("Compared on the %s that both made; %s made %s.",
			forecastsCounted(shared), s.ownName(), Count(float64(own))))
	}

	without95 := 0
	for row := range b.Shared.Rival.Select(backtest.Filter{Target: s.Target()}) {
		isShown := horizon == allHorizons || horizon == row.Horizon
		if isShown && math.IsNaN(row.IntervalScore) {
			without95++
		}
	}
	if without95 > 0 && without95 < shared {
		p.Say(Warning, fmt.Sprintf("! %s's 95%% figures leave out %s with no such interval.",
			b.Rival.Model, forecastsCounted(without95)))
	}
}

func forecastsCounted(n int) string {
	if n == 1 {
		return "1 forecast"
	}
	return Count(float64(n)) + " forecasts"
}

// ownName names the current settings among scores.
func (s Scene) ownName() string {
	if s.Pinned != nil {
		return "B"
	}
	return s.Settings.Preset
}

// medianName names the current settings' median in a legend.
func (s Scene) medianName() string {
	if s.Pinned != nil {
		return "B"
	}
	return "median"
}
