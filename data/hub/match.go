package hub

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source"
)

// What the values of each unit are called in a sentence.
var unitWords = [...]string{
	data.Count: "counts", data.Share: "shares", data.Percent: "percentages", data.OtherRate: "rates",
}

// evidence is what data says that it counts. Its content is believed, and its name is a hint.
type evidence struct {
	*data.Snapshot
	inContent, inName source.Subject
}

func evidenceOf(s *data.Snapshot) evidence {
	return evidence{Snapshot: s, inContent: source.SubjectOf(s.Topic), inName: source.SubjectOf(s.Name)}
}

// differ tells whether two names both say something, and not the same.
func differ[T ~string](a, b T) bool { return a != "" && b != "" && a != b }

// otherUnit says why a target's values cannot be those of the data, or returns "".
func (e evidence) otherUnit(p parsedTarget) string {
	isRate := p.target == data.Rate
	if isRate == e.Unit().IsRate() && p.fits(e.Unit()) {
		return ""
	}

	values := unitWords[p.unit]
	if isRate && !p.unit.IsRate() {
		values = unitWords[data.OtherRate]
	}
	return fmt.Sprintf("%q is in %s, but %s holds %s", p.name, values, e.Name, unitWords[e.Unit()])
}

// otherDisease says that the data's content names another disease than a target does, or returns "".
func (e evidence) otherDisease(p parsedTarget) string {
	if !differ(p.subject.Disease, e.inContent.Disease) {
		return ""
	}
	return fmt.Sprintf("%q is about %s, but %s holds %s", p.name, p.subject.Disease, e.Name, e.inContent.Disease)
}

// otherLabel says how the data seems to hold something else than a target, or returns "". That may be no more than
// loose naming, since people call a column of anything "cases".
func (e evidence) otherLabel(p parsedTarget) string {
	ofCases := p.target.Measure() == data.Cases // deaths have a series of their own

	switch {
	case e.inContent.Disease == "" && differ(p.subject.Disease, e.inName.Disease):
		return fmt.Sprintf("%q is about %s, but %s is named for %s", p.name, p.subject.Disease, e.Name, e.inName.Disease)
	case ofCases && differ(p.subject.Event, e.inContent.Event):
		return fmt.Sprintf("%q is about %s, but %s holds %s", p.name, p.subject.Event, e.Name, e.inContent.Event)
	case ofCases && e.inContent.Event == "" && e.inName.Event != source.Deaths && differ(p.subject.Event, e.inName.Event):
		return fmt.Sprintf("%q is about %s, but %s is named for %s", p.name, p.subject.Event, e.Name, e.inName.Event)
	}
	return ""
}

// unsaid says what a target names and the data leaves open, or returns "".
func (e evidence) unsaid(p parsedTarget) string {
	namesDisease := e.inContent.Disease != "" || e.inName.Disease != ""
	namesEvent := e.inContent.Event != "" || e.inName.Event != ""

	// Data that says nothing is taken for cases everywhere.
	isOfOtherEvent := p.subject.Event == source.Admissions || p.subject.Event == source.Visits

	switch {
	case p.subject.Disease != "" && !namesDisease:
		return fmt.Sprintf("%s names no disease, and is taken to hold %q", e.Name, p.name)
	case isOfOtherEvent && !namesEvent && p.subject.Disease == "":
		return fmt.Sprintf("%s does not say what it counts, and is taken to hold %q", e.Name, p.name)
	}
	return ""
}

// sameTarget tells whether a target is the one that the user named. A tidy name stands for any of its kind.
func sameTarget(p, named parsedTarget) bool {
	return p.key == named.key || (p.isOwn && p.target == named.target)
}

// choiceError says that forecasts are of several things, of which the data holds one.
type choiceError struct{ error }

// errSeveral asks which of some targets is meant. It is no [table.AmbiguityError], which is about the data.
func errSeveral(targets []parsedTarget) error {
	question := &table.AmbiguityError{Cause: "the forecasts are of several targets", Flag: "target-name"}
	for _, p := range targets {
		if !slices.Contains(question.Choices, p.name) {
			question.Choices = append(question.Choices, p.name)
		}
	}
	return choiceError{errors.New(question.Error())}
}

// firstRival returns the index of the first target that would be scored against the same values as an earlier one,
// although they are apart, or −1.
func firstRival(targets []parsedTarget, areApart func(a, b parsedTarget) bool) int {
	for i, p := range targets {
		isRival := func(other parsedTarget) bool { return other.target == p.target && areApart(p, other) }
		if slices.ContainsFunc(targets[:i], isRival) {
			return i
		}
	}
	return -1
}

// apartInOneModel takes any two names for two things, since a forecaster has one name for each.
func apartInOneModel(a, b parsedTarget) bool { return a.key != b.key && !a.isOwn && !b.isOwn }

// apartInTwoModels allows for the names of different hubs, such as "inc case" and "wk inc covid case".
func apartInTwoModels(a, b parsedTarget) bool {
	return differ(a.subject.Disease, b.subject.Disease) || differ(a.subject.Event, b.subject.Event)
}

// withNew adds those of more targets that the list lacks.
func withNew(targets []parsedTarget, more ...parsedTarget) []parsedTarget {
	for _, p := range more {
		isSame := func(other parsedTarget) bool { return other.key == p.key && other.isOwn == p.isOwn }
		if !slices.ContainsFunc(targets, isSame) {
			targets = append(targets, p)
		}
	}
	return targets
}

// doubtOfSize says that a model's medians for week 1 are mostly far from what was observed, or returns "".
// That shows another unit or another event where the names do not.
func doubtOfSize(m Model, truth *data.Snapshot, find func(string) *data.Location) string {
	const (
		farFactor  = 5  // a week's forecast is seldom this far off, even at a turning point
		leastCount = 10 // below this, chance alone gives such ratios
	)

	var ratios [data.Rate + 1][]float64
	for _, p := range m.Predictions {
		median, hasMedian := p.At(0.5)
		if p.Horizon != 1 || !hasMedian || find(p.Location) == nil {
			continue
		}

		observed, reported := find(p.Location).Observed(p.Target, p.End)
		if reported && observed > 0 && (p.Target == data.Rate || math.Max(observed, median) >= leastCount) {
			ratios[p.Target] = append(ratios[p.Target], median/observed)
		}
	}

	for _, ofTarget := range ratios {
		if ofTarget == nil {
			continue
		}

		slices.Sort(ofTarget)
		usual := ofTarget[len(ofTarget)/2]
		if usual >= farFactor || usual <= 1.0/farFactor {
			return fmt.Sprintf("the medians of %s for week 1 are about %s times the values of %s "+
				"(check that both are of one thing, in one unit)", m.Name, twoDigits(usual), truth.Name)
		}
	}
	return ""
}

// twoDigits spells a number to two significant digits, without an exponent.
func twoDigits(value float64) string {
	var rounded float64
	_, _ = fmt.Sscan(fmt.Sprintf("%.2g", value), &rounded) // what was just written can be read
	return number(rounded)
}
