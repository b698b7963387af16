package data

// Sum adds series of counts up on every date on which any of them reports. A series
// counts as 0 before its first report and keeps its total between reports.
// Where the gaps of the parts amount to over 1% of a period, the sum has a gap.
func Sum(parts ...Series) Series {
	first, last := span(parts)

	change := make([]float64, last-first+1)
	reported := make([]bool, len(change))
	hasGaps := false
	fromZero := first != 0
	for _, part := range parts {
		before := 0.0
		for i, date := range part.Dates {
			change[date-first] += part.Totals[i] - before
			reported[date-first] = true
			before = part.Totals[i]
		}
		hasGaps = hasGaps || len(part.Gaps) > 0
		fromZero = fromZero && (part.FromZero || part.Len() == 0)
	}

	sum := Series{FromZero: fromZero}
	total := 0.0
	for day := range change {
		total += change[day]
		if reported[day] {
			sum.Dates = append(sum.Dates, first+Date(day))
			sum.Totals = append(sum.Totals, total)
		}
	}

	if hasGaps && sum.Len() > 0 {
		sum.Gaps = gapsOfSum(sum, parts)
	}

	return sum
}

// span returns the dates of the first and the last report in any of the series, or 0 if there is none.
func span(all []Series) (first, last Date) {
	for _, s := range all {
		if s.Len() > 0 && (first == 0 || s.First() < first) {
			first = s.First()
		}
		last = max(last, s.Last())
	}

	return first, last
}

// shortfall is what the parts of a sum lack on one day.
type shortfall struct {
	count  float64 // an estimate
	reason Reason  // of the gaps that end on this day; Unreported if any is
}

func gapsOfSum(sum Series, parts []Series) (gaps []Gap) {
	// A smaller share is far below the noise of any forecast.
	const toleratedShare = 0.01

	end := sum.Last()
	for _, part := range parts {
		if len(part.Gaps) > 0 {
			end = max(end, part.Gaps[len(part.Gaps)-1].Date)
		}
	}

	shortfalls := make([]shortfall, end-sum.First()+1)
	for _, part := range parts {
		addShortfalls(shortfalls, sum.First(), part)
	}

	lacking := 0.0
	report := 0
	for day, short := range shortfalls {
		date := sum.First() + Date(day)
		lacking += short.count

		switch {
		case report < sum.Len() && sum.Dates[report] == date:
			if lacking > toleratedShare*(max(0, sum.valueOf(report))+lacking) {
				gaps = append(gaps, Gap{Date: date, Reason: Partial, StandIn: lacking})
			}
			report++
		case short.reason == Hidden:
			gaps = append(gaps, Gap{Date: date, Reason: Hidden, StandIn: lacking})
		case short.reason == Unreported:
			gaps = append(gaps, Gap{Date: date, Reason: Unreported})
		default:
			continue
		}
		lacking = 0
	}

	return gaps
}

// addShortfalls estimates what a part lacks on each day from the first on. It reads nothing later than that day.
func addShortfalls(shortfalls []shortfall, first Date, part Series) {
	// A part that is silent for longer is taken to have left the sum.
	const longestSilence = 28

	if len(part.Gaps) == 0 {
		return
	}

	var lastKnown Period
	for p := range part.Periods() {
		if p.Reason != Unreported {
			lastKnown = p
		}
		if p.Reason == 0 || p.Date < first {
			continue
		}

		ending := &shortfalls[p.Date-first]
		if ending.reason != Unreported {
			ending.reason = p.Reason
		}
		if p.Reason != Unreported {
			ending.count += p.StandIn
			continue
		}

		perDay := max(0, lastKnown.Value+lastKnown.StandIn) / float64(max(lastKnown.Days, 1))
		for date := max(first, p.Date-Date(p.Days)+1); date <= min(p.Date, lastKnown.Date+longestSilence); date++ {
			shortfalls[date-first].count += perDay
		}
	}
}
