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
	Basis    study.Basis
	WIS      [study.Targets]float64 // by data.Target
	Scored   [study.Targets]int     // how many forecasts each is the mean of
}

// RunOf sums a backtest up.
func RunOf(b *study.Backtest) PastRun {
	run := PastRun{Settings: b.Settings, Dates: b.Dates, Basis: b.Basis}
	for target := range study.Targets {
		line := b.Line(b.Model.Model, target, allHorizons)
		run.WIS[target] = line.WIS.Sum()
		run.Scored[target] = line.N
	}
	return run
}

// ComparesWith tells whether two runs forecast from the same dates, saw the same data and made as many forecasts.
func (r PastRun) ComparesWith(other PastRun) bool {
	return r.Basis == other.Basis && slices.Equal(r.Dates, other.Dates) && r.Scored == other.Scored
}

// Runs lists the backtests so far, newest first. cursor counts from the newest.
func Runs(s Scene, runs []PastRun, cursor int) Page {
	page := s.newPage("runs so far", "WIS")
	if runs == nil {
		return page.saying(waiting)
	}

	header := []string{"run", "cases", "deaths", "settings"}
	targets := []data.Target{data.TargetOf(data.Cases, !s.Incident), data.TargetOf(data.Deaths, !s.Incident)}
	if s.IsRate() {
		header = []string{"run", "rate", "settings"}
		targets = []data.Target{data.Rate}
	}

	page.Table = &Table{Header: header, Left: []int{len(header) - 1}, Selected: cursor + 1}
	for i, run := range slices.Backward(runs) {
		row := []string{strconv.Itoa(i + 1)}
		for _, target := range targets {
			row = append(row, Number(run.WIS[target]))
		}
		page.Table.Add(append(row, describeRun(run, runs[len(runs)-1]))...)
	}
	return s.withComparison(page)
}

// describeRun names a run's settings, and its dates, basis or forecasts if they are not those of the newest run.
func describeRun(run, newest PastRun) string {
	var words []string
	if !slices.Equal(run.Dates, newest.Dates) {
		words = append(words, "("+rangeOfDates(run.Dates)+")")
	}
	if run.Basis != newest.Basis {
		words = append(words, "("+string(run.Basis)+")")
	}
	if words == nil && run.Scored != newest.Scored {
		words = append(words, "(other forecasts)")
	}

	words = append(words, run.Settings.Preset)
	words = append(words, Changes(run.Settings, run.Settings.Original())...)
	return strings.Join(words, " ")
}
