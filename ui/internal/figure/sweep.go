package figure

import (
	"math"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/model/tune"
	"epicovda/ui/internal/study"
)

// SweepOptions say what a sweep has scored, and how view 7 shows it.
type SweepOptions struct {
	Objective string // its name
	Goal      study.Goal
	FirstDate data.Date // of its backtests
	Cursor    int       // a trial's index, or −1
}

// Sweep is view 7's score against one setting, or over two.
func Sweep(s Scene, sweep tune.Sweep, o SweepOptions) Page {
	names := knobNames(sweep.Knobs)
	page := s.newPage(o.Objective, "by "+strings.Join(names, " and "))

	scores := trialScores(sweep)
	if len(sweep.Knobs) == 1 {
		page.Panels = [][]Panel{Row(sweepCurve(o.Objective, sweep, scores, o.Cursor))}
	} else {
		page.Panels = [][]Panel{{{Heat: sweepHeat(sweep, scores, o.Cursor)}}}
	}
	page.Table = sweepTable(sweep, scores, o.Cursor)

	for i, knob := range sweep.Knobs {
		if need := s.Needs(knob.Setting); need != "" {
			page.Say(Warning, "! "+names[i]+" has no effect without "+need+".")
		}
	}
	if atEdge := knobNames(sweep.AtEdge()); len(atEdge) > 0 {
		page.Say(Warning, "! The lowest is at the edge of "+strings.Join(atEdge, " and ")+"; E or --extend goes further.")
	}
	if slices.ContainsFunc(sweep.Trials, func(trial tune.Trial) bool { return trial.Lacks > 0 }) {
		page.Say(Warning, "! Some points make fewer forecasts than the start; their change is on those that both make.")
	}
	if page.Notes == nil {
		page.Say(Muted, "Tuned on these dates: the lowest may be luck.")
	}

	warnOfLatePrior(&page, sweep.Trials[sweep.Start].Settings, o.FirstDate)
	return s.withComparisonIn(o.Goal, page)
}

func knobNames(knobs []tune.Knob) []string {
	names := make([]string, len(knobs))
	for i, knob := range knobs {
		names[i] = knob.String()
	}
	return names
}

// trialScores returns each trial's score, or NaN if it has none yet or its settings are at odds.
func trialScores(sweep tune.Sweep) []float64 {
	scores := make([]float64, len(sweep.Trials))
	for i, trial := range sweep.Trials {
		scores[i] = math.NaN()
		if isFinite(trial.Score) {
			scores[i] = trial.Score
		}
	}
	return scores
}

// tunedScore spells a score with enough digits to tell neighbouring trials apart.
func tunedScore(score float64) string { return Digits(score, usualDigits+1) }

func relativeChange(from, to float64) float64 { return to/from - 1 }

func sweepTable(sweep tune.Sweep, scores []float64, cursor int) *Table {
	table := &Table{Header: slices.Concat([]string{""}, knobNames(sweep.Knobs), []string{"score", "change"})}
	add := func(name string, trial int) {
		row := []string{name}
		for _, knob := range sweep.Knobs {
			row = append(row, knob.Value(sweep.Trials[trial].Settings))
		}

		change := relativeChange(scores[sweep.Start], scores[trial])
		row = append(row, tunedScore(scores[trial]), signedPercent(change))
		table.Add(row...)
	}

	add("start", sweep.Start)
	add("lowest", sweep.Best())
	if cursor >= 0 {
		add("cursor", cursor)
	}
	return table
}

func sweepCurve(objective string, sweep tune.Sweep, scores []float64, cursor int) *Plot {
	const margin = 0.3 // of a step, keeps the first and the last trial off the frame

	plot := &Plot{
		X: Axis{
			Label: sweep.Knobs[0].String(),
			Names: sweep.Values[0],
			Min:   -margin,
			Max:   float64(len(scores)) - (1 - margin),
		},
		Y: Axis{Label: objective, Floating: true},
	}
	if cursor >= 0 {
		plot.With(ruleAt(float64(cursor)))
	}

	line := Layer{Kind: Stairs, Name: "score", Ink: Blue}
	for i, score := range scores {
		line.Add(float64(i), score)
	}
	plot.With(line, Layer{Kind: Points, Ink: Blue, Glyph: '•', X: line.X, Y: line.Y})

	plot.With(Mark("start", Plain, '○', float64(sweep.Start), scores[sweep.Start]))
	if cursor >= 0 {
		plot.With(Mark("cursor", Gold, '◆', float64(cursor), scores[cursor]))
	}
	return plot.Fit()
}

func sweepHeat(sweep tune.Sweep, scores []float64, cursor int) *Heat {
	heat := &Heat{
		Columns:     sweep.Values[0],
		ColumnTitle: sweep.Knobs[0].String(),
		Rows:        sweep.Values[1],
		RowTitle:    sweep.Knobs[1].String(),
	}

	percents := make([]float64, len(scores))
	for i, score := range scores {
		percents[i] = 100 * relativeChange(scores[sweep.Start], score)
	}
	heat.Blocks = []HeatBlock{{Title: heat.RowTitle + " ↓  " + heat.ColumnTitle + " →", Values: percents}}
	heat.Scale = divergingScale("% from the start", heat)

	if cursor >= 0 {
		heat.Cursor = &Cell{Row: cursor / len(heat.Columns), Column: cursor % len(heat.Columns)}
	}
	return heat
}
