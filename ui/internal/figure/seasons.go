package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

// waveWeek is a whole week of a place's reports, in the data's unit.
type waveWeek struct {
	end    data.Date
	value  float64 // its count, or its mean rate
	total  float64 // the wave's count, or the area under its rate, up to the middle of the week
	hasGap bool
}

// weeksOfWave returns a wave's whole weeks.
func weeksOfWave(wave model.Points, inGap map[data.Date]bool) []waveWeek {
	counts := wave.Weeks()

	weeks := make([]waveWeek, len(counts))
	for i, count := range counts {
		end := wave.Until() - data.Date(daysPerWeek*(len(counts)-1-i))
		middle := int(end-wave.From) - daysPerWeek/2
		weeks[i] = waveWeek{end: end, value: count, total: InUnit(wave.Cases[middle], wave.Scale)}

		if wave.Scale > 0 {
			weeks[i].value = InUnit(count, wave.Scale) / daysPerWeek
		}
		for back := range data.Date(daysPerWeek) {
			weeks[i].hasGap = weeks[i].hasGap || inGap[end-back]
		}
	}
	return weeks
}

// run is weeks that make one line: a wave, or a season.
type run struct {
	name  string
	weeks []waveWeek
	x     func(waveWeek) float64
}

// Seasons is two pages of view 2. SeasonsPage lays a place's waves over one another in the ICC plane,
// and WeeksPage its seasons by their week. Both show the reports as the forecast saw them.
func Seasons(s Scene, show string) Page {
	name := "waves in the ICC plane"
	if show == WeeksPage {
		name = "week by week"
	}

	page := s.newPage(s.Location.Title(), name)
	if s.Forecast == nil {
		return page.saying(waiting)
	}

	f := s.Forecast.Detail
	page = s.newPage(f.Location.Title(), name, "up to "+lastDayRead(f).String())
	if f.Known.Missing != "" {
		return page.saying("Nothing to show: " + f.Known.Missing + ".")
	}

	known := knownLocation(f)
	all, err := model.PointsOf(known, 0, lastDayRead(f))
	if err != nil {
		return page.saying("Nothing to show: " + err.Error() + ".")
	}
	if floats.Sum(all.Weeks()) == 0 {
		return page.saying("Nothing to show: no whole week is above 0 yet.")
	}

	measure := known.Lead(all.Until())
	inGap := daysInGaps(known.Series(measure), all.Until())
	plot := PlaneOf(s.Snapshot(), measure)
	plot.Y.Label = weeklyLabel(s.Snapshot(), measure)

	var runs []run
	switch {
	case show == SeasonsPage:
		runs = waveRuns(all, inGap, func(_ model.WavePoints, w waveWeek) float64 { return w.total })
		page.Say(Plain, describeWaves(len(runs)))
		s.explainArea(&page)
	case model.SpansYears(all.From, all.Until()):
		weeks := weeksOfWave(all, inGap)
		start := quietestMonth(weeks)
		runs = seasonRuns(weeks, start)
		plot.X.Label = "week of the season"
		page.Say(Plain, fmt.Sprintf("Seasons start on %s 1, since that month is usually the lowest here.", start))
	default:
		runs = waveRuns(all, inGap, func(wave model.WavePoints, w waveWeek) float64 { return weekSince(wave.From, w) })
		plot.X.Label = "week of the wave"
		page.Say(Plain, "A year or less has no seasons, so each wave counts its own weeks.")
	}

	page.Panels = [][]Panel{Row(plot.With(runLayers(runs)...).Fit())}
	s.warnOfEnd(&page, measure == data.Deaths)
	return page
}

func weeklyLabel(s *data.Snapshot, m data.Measure) string {
	if s.Unit().IsRate() {
		return study.Label(s, m) + ", by week"
	}
	return "weekly " + s.Label(m)
}

func describeWaves(count int) string {
	if count == 1 {
		return "One wave so far. The next starts once the level has halved, and doubled again."
	}
	return fmt.Sprintf("%d waves. x restarts at the low point before each.", count)
}

// weekSince numbers a week by its last day: 1 if that is one of the seven from a date on.
func weekSince(date data.Date, w waveWeek) float64 { return float64((w.end-date)/daysPerWeek + 1) }

func waveRuns(all model.Points, inGap map[data.Date]bool, x func(model.WavePoints, waveWeek) float64) (runs []run) {
	for _, wave := range all.Waves() {
		runs = append(runs, run{
			name:  "from " + wave.From.Format("Jan 2006"),
			weeks: weeksOfWave(wave.Points, inGap),
			x:     func(w waveWeek) float64 { return x(wave, w) },
		})
	}
	return runs
}

// quietestMonth returns the month whose weeks are lowest. It goes by logarithms, so that one large year does not decide.
func quietestMonth(weeks []waveWeek) time.Month {
	const floorShare = 0.001 // of the highest week; keeps the logarithm of 0 finite

	floor := tiny
	for _, w := range weeks {
		floor = max(floor, floorShare*w.value)
	}

	var levels, counts [monthsPerYear]float64
	for _, w := range weeks {
		month := w.end.Time().Month() - time.January
		levels[month] += math.Log(w.value + floor)
		counts[month]++
	}
	floats.Div(levels[:], counts[:]) // more than a year has weeks in every month

	return time.January + time.Month(floats.MinIdx(levels[:]))
}

// seasonRuns cuts weeks into years that start with a month.
func seasonRuns(weeks []waveWeek, month time.Month) (runs []run) {
	for len(weeks) > 0 {
		year := weeks[0].end.Time().Year()
		if weeks[0].end < data.NewDate(year, month, 1) {
			year--
		}
		start, next := data.NewDate(year, month, 1), data.NewDate(year+1, month, 1)

		length := slices.IndexFunc(weeks, func(w waveWeek) bool { return w.end >= next })
		if length < 0 {
			length = len(weeks)
		}

		runs = append(runs, run{
			name:  seasonName(year, month),
			weeks: weeks[:length],
			x:     func(w waveWeek) float64 { return weekSince(start, w) },
		})
		weeks = weeks[length:]
	}
	return runs
}

func seasonName(year int, month time.Month) string {
	if month == time.January {
		return strconv.Itoa(year)
	}
	return fmt.Sprintf("%d–%02d", year, (year+1)%100)
}

// runLayers draws the earlier runs alike, the one before the last in its own ink, and the last on top with its end marked.
func runLayers(runs []run) (layers []Layer) {
	last := len(runs) - 1

	if last > 1 {
		earlier := Layer{Name: fmt.Sprintf("%d earlier", last-1), Ink: Faint}
		for _, r := range runs[:last-1] {
			r.addTo(&earlier)
			earlier.Lift()
		}
		layers = append(layers, earlier)
	}
	if last > 0 {
		before := Layer{Name: runs[last-1].name, Ink: Blue}
		runs[last-1].addTo(&before)
		layers = append(layers, before)
	}

	now := runs[last]
	line := Layer{Name: "this, " + now.name, Ink: Orange}
	now.addTo(&line)

	// Points set it off where there is no colour.
	points := Layer{Kind: Points, Glyph: '•', Ink: Orange, X: line.X, Y: line.Y}
	estimated := estimatesLayer()
	for _, w := range now.weeks {
		if w.hasGap {
			estimated.Add(now.x(w), w.value)
		}
	}
	layers = append(layers, line, points)
	layers = append(layers, withoutEmpty(estimated)...)

	if end := now.weeks[len(now.weeks)-1]; !end.hasGap {
		layers = append(layers, Mark("last week", Orange, '◆', now.x(end), end.value))
	}
	return layers
}

// addTo adds the run's line, which breaks at a week with a gap.
func (r run) addTo(line *Layer) {
	for _, w := range r.weeks {
		if w.hasGap {
			line.Lift()
		} else {
			line.Add(r.x(w), w.value)
		}
	}
}
