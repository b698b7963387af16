package figure

import (
	"fmt"
	"strings"

	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/ui/internal/study"
)

// The caveats wherever a tuned preset stands beside other people's forecasts.
const (
	hindsight = "blend was tuned with hindsight on revised data; hub forecasts were made in real time."
	notLive   = "seasonal was tuned on past seasons, and this is a backtest; hub forecasts were made live."
)

// withComparison adds what every view says while there is a rival: how it differs, and whether that is noise.
func (s Scene) withComparison(p Page) Page {
	if s.Pinned != nil {
		p.Say(Orange, "A→B: "+s.changesFromPin())
	}

	hasRival := s.Backtest != nil && s.Backtest.Rival != nil
	sameAsPin := s.Pinned != nil && *s.Pinned == s.Settings
	if !hasRival || sameAsPin {
		return p
	}

	p.Say(Orange, describeDifference(s.Backtest.Differences[s.Target()], s.ownName(), s.Backtest.Rival.Model))
	if s.Pinned == nil && s.Settings.Preset == "blend" {
		p.Say(Muted, hindsight)
	}
	if s.Pinned == nil && study.IsSeasonal(s.Settings) {
		p.Say(Muted, notLive)
	}
	return p
}

// changesFromPin lists the settings that differ from A's, as many as fit on a line.
func (s Scene) changesFromPin() string {
	const columnsPerChange = 28 // a long key and two values

	var changes []string
	for _, setting := range s.Settings.Differences(*s.Pinned) {
		if !setsApart(setting, *s.Pinned, s.Settings) {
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

// describeDifference says in one line how our WIS, which is B, differs from the rival's, which is A.
func describeDifference(d backtest.Difference, own, rival string) string {
	if d.Dates == 0 {
		return fmt.Sprintf("%s and %s: %s", own, rival, d.Verdict())
	}

	text := fmt.Sprintf("WIS %s−%s %s", own, rival, Signed(d.B-d.A))
	if d.HasInterval() && d.A != d.B {
		text += fmt.Sprintf(" (%s to %s)", Signed(d.Low), Signed(d.High))
	}
	return text + ": " + d.Verdict()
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
