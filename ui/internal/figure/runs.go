package figure

import (
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

// PastRun is a backtest that the explorer has finished.
type PastRun struct {
	Settings model.Settings
	Dates    []data.Date
	WIS      [study.Targets]float64 // by data.Target
}

// RunOf sums a backtest up.
func RunOf(b *study.Backtest) PastRun {
	run := PastRun{Settings: b.Settings, Dates: b.Dates}
	for target := range study.Targets {
		run.WIS[target] = b.Line(b.Model.Model, target, allHorizons).WIS.Sum()
	}
	return run
}

// Runs lists the backtests so far, newest first. cursor counts from the newest.
func Runs(s Scene, runs []PastRun, cursor int) Page {
	const settingsColumn = 3

	page := s.newPage("runs so far", "WIS")
	if runs == nil {
		return page.saying(waiting)
	}

	page.Table = &Table{
		Header:   []string{"run", "cases", "deaths", "settings"},
		Left:     []int{settingsColumn},
		Selected: cursor + 1,
	}
	for i, run := range slices.Backward(runs) {
		cases := run.WIS[data.TargetOf(data.Cases, !s.Incident)]
		deaths := run.WIS[data.TargetOf(data.Deaths, !s.Incident)]
		page.Table.Add(strconv.Itoa(i+1), Number(cases), Number(deaths), describeRun(run, runs[len(runs)-1]))
	}
	return s.withComparison(page)
}

// describeRun names a run's settings, and its dates if they are not those of the newest run.
func describeRun(run, newest PastRun) string {
	var words []string
	if !slices.Equal(run.Dates, newest.Dates) {
		words = append(words, "("+rangeOfDates(run.Dates)+")")
	}

	words = append(words, run.Settings.Preset)
	words = append(words, Changes(run.Settings, run.Settings.Original())...)
	return strings.Join(words, " ")
}
