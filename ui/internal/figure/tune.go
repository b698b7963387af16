package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/tune"
	"epicovda/ui/internal/study"
)

// Sweep is view 7's score against one setting, or over two. cursor is a trial's index, or −1.
func Sweep(s Scene, objective string, sweep tune.Sweep, cursor int) Page {
	names := make([]string, len(sweep.Knobs))
	for i, knob := range sweep.Knobs {
		names[i] = knob.String()
	}
	page := s.page(objective, "by "+strings.Join(names, " and "))
	scores := make([]float64, len(sweep.Trials))
	for i, trial := range sweep.Trials {
		if scores[i] = trial.Score; !isFinite(trial.Score) {
			scores[i] = math.NaN()
		}
	}
	if len(names) == 1 {
		page.Panels = [][]Panel{Row(sweepCurve(objective, sweep, scores, cursor))}
	} else {
		page.Panels = [][]Panel{{{Heat: sweepHeat(sweep, scores, cursor)}}}
	}
	page.Table = &Table{Header: slices.Concat([]string{""}, names, []string{"score", "change"})}
	add := func(name string, i int) {
		row := []string{name}
		for _, knob := range sweep.Knobs {
			row = append(row, knob.Value(sweep.Trials[i].Settings))
		}
		page.Table.Add(append(row, Digits(scores[i], 4), signedPercent(scores[i]/scores[sweep.Start]-1))...)
	}
	add("start", sweep.Start)
	add("lowest", sweep.Best())
	if cursor >= 0 {
		add("cursor", cursor)
	}
	if need := s.Needs(sweep.Knobs[0].Setting); need != "" {
		page.Say(Warning, "! "+names[0]+" has no effect without "+need+".")
	} else {
		page.Say(Muted, "Tuned on these dates: the lowest may be luck.")
	}
	return s.compare(page)
}

func signedPercent(share float64) string {
	if share > 0 {
		return "+" + Percent(share)
	}
	return Percent(share)
}

func sweepCurve(objective string, sweep tune.Sweep, scores []float64, cursor int) *Plot {
	plot := &Plot{X: Axis{Label: sweep.Knobs[0].String(), Names: sweep.Values[0], Min: -0.3, Max: float64(len(scores)) - 0.7}, Y: Axis{Label: objective, Floating: true}}
	line := Layer{Kind: Stairs, Name: "score", Ink: Blue}
	for i, score := range scores {
		line.Add(float64(i), score)
	}
	plot.With(line, Layer{Kind: Points, Ink: Blue, Glyph: '•', X: line.X, Y: line.Y}, Mark("start", Plain, '○', float64(sweep.Start), scores[sweep.Start]))
	if cursor >= 0 {
		plot.Layers = slices.Insert(plot.Layers, 0, Layer{Kind: Rule, Ink: Faint, X: []float64{float64(cursor)}})
		plot.With(Mark("cursor", Gold, '◆', float64(cursor), scores[cursor]))
	}
	return plot.Fit()
}

func sweepHeat(sweep tune.Sweep, scores []float64, cursor int) *Heat {
	heat := &Heat{Rows: sweep.Values[1], Columns: sweep.Values[0], RowTitle: sweep.Knobs[1].String(), ColumnTitle: sweep.Knobs[0].String()}
	changes := make([]float64, len(scores))
	for i, score := range scores {
		changes[i] = 100 * (score/scores[sweep.Start] - 1)
	}
	heat.Blocks = []HeatBlock{{Title: heat.RowTitle + " ↓  " + heat.ColumnTitle + " →", Values: changes}}
	limit := usualSize(heat)
	if heat.Scale = (Scale{Label: "% from the start", Min: -limit, Max: limit, Diverging: true}); cursor >= 0 {
		heat.Cursor = &Cell{Row: cursor / len(heat.Columns), Column: cursor % len(heat.Columns)}
	}
	return heat
}

// Changes lists how settings differ from others, as key=value.
func Changes(s, from model.Settings) (changes []string) {
	for _, setting := range s.Differences(from) {
		changes = append(changes, setting.Key+"="+setting.Get(s))
	}
	return changes
}

func datesText(dates []data.Date) string {
	return fmt.Sprintf("%s–%s", dates[0].Format("Jan 2"), dates[len(dates)-1].Format("Jan 2"))
}

// SearchTable sets a search's tuned figure beside its held-out one.
func SearchTable(o tune.Outcome) *Table {
	table := &Table{Header: []string{"", "dates", "start", "best", "change"}, Left: []int{1}}
	table.Add("tuned", datesText(o.Tuning), Digits(o.Start.Score, 4), Digits(o.Best.Score, 4), signedPercent(o.Best.Score/o.Start.Score-1))
	if d := o.Check; d != nil {
		table.Add("held out", datesText(o.Checking), Digits(d.A, 4), Digits(d.B, 4), signedPercent(d.B/d.A-1))
	}
	return table
}

// SearchNotes say what a search found, and whether it held.
func SearchNotes(o tune.Outcome) (notes []Note) {
	if changes := Changes(o.Best.Settings, o.Start.Settings); changes != nil {
		notes = append(notes, Note{"Best: " + strings.Join(changes, " "), Blue})
		if d := o.Check; d != nil && d.HasInterval() {
			notes = append(notes, Note{fmt.Sprintf("Held-out change %s (95%%: %s to %s).", Signed(d.B-d.A), Signed(d.Low), Signed(d.High)), Muted})
		}
	}
	verdict := Note{o.Verdict(), Warning}
	if o.Check == nil || o.Check.Verdict() == "better" {
		verdict.Ink = Plain
	}
	if o.Cancelled {
		verdict.Text = fmt.Sprintf("Stopped after %d backtests. %s", o.Spent, verdict.Text)
	}
	return append(notes, verdict)
}

// Search is view 7's search: the best score by backtests spent, and the check. outcome is nil before it starts.
func Search(s Scene, objective string, knobs []tune.Knob, outcome *tune.Outcome) Page {
	page := s.page("search", objective)
	if outcome == nil {
		names := make([]string, len(knobs))
		for i, knob := range knobs {
			names[i] = knob.String()
		}
		page.Intro = []Note{
			{"The search tunes on the earlier forecast dates. It then checks its best on later dates that it never saw, and says if the gain held.", Plain}, {},
			{"It will try " + strings.Join(names, ", ") + ".", Muted}, {}, {"Press g to start.", Blue},
		}
		return page
	}
	line := Layer{Kind: Stairs, Name: "best so far, tuned", Ink: Blue}
	for i, score := range outcome.Course {
		line.Add(float64(i+1), score)
	}
	plot := &Plot{X: Axis{Label: "backtests", Max: float64(outcome.Budget)}, Y: Axis{Label: objective, Floating: true}}
	page.Panels, page.Table, page.Notes = [][]Panel{Row(plot.With(line).Fit())}, SearchTable(*outcome), SearchNotes(*outcome)
	return page
}

// PastRun is a backtest that the explorer has finished.
type PastRun struct {
	Settings model.Settings
	Dates    []data.Date
	WIS      [4]float64 // by data.Target
}

// RunOf sums a backtest up.
func RunOf(b *study.Backtest) PastRun {
	run := PastRun{Settings: b.Settings, Dates: b.Dates}
	for target := range run.WIS {
		run.WIS[target] = b.Line(b.Model.Model, data.Target(target), 0).WIS.Sum()
	}
	return run
}

// Runs lists the backtests so far, newest first. cursor counts from the newest.
func Runs(s Scene, runs []PastRun, cursor int) Page {
	page := s.page("runs so far", "WIS")
	if runs == nil {
		return page.saying(waiting)
	}
	page.Table = &Table{Header: []string{"run", "cases", "deaths", "settings"}, Left: []int{3}, Selected: cursor + 1}
	for i, run := range slices.Backward(runs) {
		words := append([]string{run.Settings.Preset}, Changes(run.Settings, run.Settings.Original())...)
		if !slices.Equal(run.Dates, runs[len(runs)-1].Dates) {
			words = slices.Insert(words, 0, "("+datesText(run.Dates)+")")
		}
		page.Table.Add(strconv.Itoa(i+1), Number(run.WIS[data.TargetOf(data.Cases, !s.Incident)]), Number(run.WIS[data.TargetOf(data.Deaths, !s.Incident)]), strings.Join(words, " "))
	}
	return s.compare(page)
}
