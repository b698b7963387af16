package data

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A nation's last reports may look fine and still be wrong, because of what its parts did. This file finds that.

const (
	// weightyShare of a nation's count is half the change that passes for a rise or a fall.
	weightyShare = 0.05

	// halfYear is how long a part is missed. By then the step that it left is far behind the last weeks.
	halfYear = 26 * daysPerWeek
)

// nationEnd is a nation's last week, and its parts up to then.
type nationEnd struct {
	total      Series
	start, end Date // the week is of the days after start; it is longer where reports are further apart
	parts      []partEnd
}

type partEnd struct {
	Series // without gaps
	title  string
}

// endOfNation returns nil unless a location's last week up to a date is the sum of its parts'.
func (s *Snapshot) endOfNation(l *Location, m Measure, date Date) *nationEnd {
	total := l.Series(m).Until(date)
	if !l.IsNation() || total.Unit.IsRate() {
		return nil
	}

	n := &nationEnd{total: total, end: total.Last(), start: total.Until(total.Last() - daysPerWeek).Last()}
	if n.start == 0 {
		return nil
	}

	own := total.between(n.start, n.end)
	ofParts := s.SumOfParts(m, n.end) - s.SumOfParts(m, n.start)
	if l.Role == Total && math.Abs(ofParts-own) > weightyShare*math.Abs(own) {
		return nil
	}

	for _, part := range s.Parts() {
		if series := part.Series(m).Until(n.end).Bridged(); series.Len() > 0 {
			n.parts = append(n.parts, partEnd{Series: series, title: part.Title()})
		}
	}

	return n
}

// between returns what was reported after one date, up to another.
func (s Series) between(after, until Date) float64 { return s.Latest(until) - s.Latest(after) }

// unevenParts finds parts whose reports cover other days than the nation's last week, or nil.
func (n *nationEnd) unevenParts() *fault {
	if silent := n.weigh(n.lackOf); silent != nil {
		f := &fault{kind: "gap", date: silent.last, lastGood: silent.earliest}
		f.text = fmt.Sprintf("no later report from %s, so the total lacks about %s", silent.names, silent.percent)
		if n.end-silent.last > longestSilence(n.total) {
			f.kind = "stopped"
		}

		return f
	}

	if late := n.weigh(n.backlogOf); late != nil {
		text := fmt.Sprintf("about %s of the last week's total is from earlier days in %s", late.percent, late.names)

		return &fault{kind: "backlog", date: late.last, text: text}
	}

	if joined := n.weigh(n.firstCountOf); joined != nil {
		text := fmt.Sprintf("about %s of the last week's total is the first reports from %s", joined.percent, joined.names)

		return &fault{kind: "high", date: joined.last, text: text}
	}

	return nil
}

// weight is a count by which a part puts the nation's last week out, and that as a share of the nation's.
type weight struct{ count, share float64 }

// covered returns how many days a part's reports in the last week are of, or false if it had none before.
func (n *nationEnd) covered(part partEnd) (days Date, hadBegun bool) {
	before := part.Until(n.start).Last()

	return part.Last() - before, before != 0
}

// lackOf goes by the part's last four weeks, and by the share of the nation that it had in them.
func (n *nationEnd) lackOf(part partEnd) weight {
	const recentDays = 4 * daysPerWeek

	covered, hadBegun := n.covered(part)
	lacking := float64(min(n.end-n.start-covered, n.end-part.Last()))
	if !hadBegun || lacking <= 0 || n.end-part.Last() > halfYear {
		return weight{}
	}

	from := cmp.Or(part.Until(part.Last()-recentDays).Last(), part.First())
	count := part.between(from, part.Last())
	if count <= 0 {
		return weight{}
	}

	share := count / max(count, n.total.between(from, part.Last()))

	return weight{count: count * lacking / float64(part.Last()-from), share: share * lacking / float64(n.end-n.start)}
}

// backlogOf is what a running total has made up for after a silence.
func (n *nationEnd) backlogOf(part partEnd) weight {
	covered, hadBegun := n.covered(part)
	earlier := covered - (n.end - n.start)
	if !hadBegun || earlier <= 0 {
		return weight{}
	}

	return n.weightOf(part.between(n.start, n.end) * float64(earlier) / float64(covered))
}

// firstCountOf is the count of a part that has only just joined, and is too new to be forecast.
func (n *nationEnd) firstCountOf(part partEnd) weight {
	if part.First() <= n.start {
		return weight{}
	}

	return n.weightOf(part.Latest(n.end))
}

func (n *nationEnd) weightOf(count float64) weight {
	return weight{count: count, share: count / max(count, n.total.between(n.start, n.end), 1)}
}

// culprits are parts that put a nation's last week out in one way.
type culprits struct {
	names, percent string
	earliest, last Date // of their last reports
}

// weigh returns the parts that have a weight, or nil if together they have too little to matter.
func (n *nationEnd) weigh(weightOf func(partEnd) weight) *culprits {
	const leastCount = 3 // fewer never make a rise or a fall

	type weighed struct {
		title string
		share float64
	}

	var all []weighed
	var sum weight
	found := culprits{earliest: n.end}
	for _, part := range n.parts {
		w := weightOf(part)
		if w.count <= 0 {
			continue
		}

		all = append(all, weighed{part.title, w.share})
		sum.count += w.count
		sum.share += w.share
		found.earliest = min(found.earliest, part.Last())
		found.last = max(found.last, part.Last())
	}
	if sum.share <= weightyShare || sum.count < leastCount {
		return nil
	}

	slices.SortStableFunc(all, func(a, b weighed) int { return cmp.Compare(b.share, a.share) })
	titles := make([]string, len(all))
	for i := range all {
		titles[i] = all[i].title
	}

	found.names = firstNames(titles)
	found.percent = fmt.Sprintf("%.0f%%", 100*min(sum.share, 1))

	return &found
}

// firstNames lists up to three names, or two and a count of the rest.
func firstNames(names []string) string {
	const most = 3

	if len(names) > most {
		names = append(names[:most-1:most-1], fmt.Sprintf("%d more", len(names)-(most-1)))
	}

	last := len(names) - 1
	if last == 0 {
		return names[0]
	}

	return strings.Join(names[:last], ", ") + " and " + names[last]
}

// oddPart returns the fault at the end of the largest part that has one, or nil.
// Only those count that weigh in the nation, lately or over half a year.
func (n *nationEnd) oddPart() (gravest *fault) {
	largest := weightyShare

	for _, part := range n.parts {
		shareAfter := func(date Date) float64 {
			return math.Abs(part.between(date, n.end)) / max(math.Abs(n.total.between(date, n.end)), 1)
		}

		share := max(shareAfter(n.start), shareAfter(n.end-halfYear))
		if share <= largest {
			continue
		}

		if f := faultAtEnd(part.Series, n.end); f != nil {
			f.part = part.title
			gravest, largest = f, share
		}
	}

	return gravest
}
