package source

import (
	"cmp"
	"fmt"
	"slices"

	"epicovda/data"
)

// movement tallies how often, and by how much, a measure's values rise and fall.
type movement struct{ rises, falls, risen, fallen float64 }

func (m *movement) add(s data.Series) {
	for i := 1; i < s.Len(); i++ {
		if change := s.Totals[i] - s.Totals[i-1]; change > 0 {
			m.rises, m.risen = m.rises+1, m.risen+change
		} else if change < 0 {
			m.falls, m.fallen = m.falls+1, m.fallen-change
		}
	}
}

// verdict is "cumulative" for values that hardly ever fall, "incident" for
// values that fall often and far, and empty in between.
func (m movement) verdict() string {
	often, far := m.falls/max(m.rises+m.falls, 1), m.fallen/max(m.risen, 1)
	switch {
	case m.rises+m.falls == 0:
		return ""
	case often >= 0.2 && far >= 0.15 && m.falls >= 3:
		return "incident"
	case often <= 0.03, often <= 0.15 && far < 0.1, m.falls == 1 && far < 0.1:
		return "cumulative"
	}
	return ""
}

// judgeCounts settles, for each measure, whether the file has running totals or counts per period.
func (r *reading) judgeCounts(channels []channel, order []string, strands map[string][]strand) error {
	var moved [2]movement
	for _, name := range order {
		for _, s := range strands[name] {
			moved[data.Cases].add(s.series[data.Cases])
			moved[data.Deaths].add(s.series[data.Deaths])
		}
	}
	like := "" // an unlabelled measure with little movement is counted like the one before it
	for m, movement := range moved {
		i := slices.IndexFunc(channels, func(c channel) bool { return c.measure == data.Measure(m) })
		if i < 0 {
			continue
		}
		ch, seen := channels[i], movement.verdict()
		counts, doubt := cmp.Or(r.options.Counts, r.publisher.counts), ""
		switch {
		case counts != "":
		case ch.counts == "cumulative" && seen == "incident":
			counts, doubt = seen, ", since they fall too often for totals (--counts cumulative if not)"
		case ch.counts != "":
			counts = ch.counts
		case like != "" && (seen == "" || movement.rises+movement.falls < 20):
			counts = like
		case seen == "cumulative" && movement.rises < 30:
			counts, doubt = seen, ", since they keep rising (--counts incident if not)"
		case seen != "" || movement.falls == 0:
			counts = cmp.Or(seen, "cumulative")
		default:
			return r.ask(fmt.Sprintf("the counts in %q could be running totals or counts per period", ch.name), "counts", []string{"cumulative", "incident"})
		}
		if r.incident[m] = counts == "incident"; ch.counts == "" {
			like = counts
		}
		kind := "running totals"
		if r.incident[m] {
			kind = "counts per period"
		}
		r.note("%s from %q, as %s%s", data.Measure(m), ch.name, kind, doubt)
	}
	return nil
}
