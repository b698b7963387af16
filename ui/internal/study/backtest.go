package study

import (
	"context"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// Backtest is the whole backtest, with all that the views need summed up in advance.
type Backtest struct {
	Settings, PinnedSettings model.Settings
	Dates                    []data.Date
	Model, Baseline          backtest.Scores
	Misses                   Misses

	Problem string                 // why there is no backtest of this data
	RowOf   map[*data.Location]int // a scored location's index in the snapshot
	Rival   *backtest.Scores       // of A, or of other people's forecasts; or nil
	Shared  *Shared                // nil without a rival

	// The forecasts; A's are nil without a pin. For a large backtest, see [Study.FansOf].
	Own, Pinned ByLocation

	Basis     Basis
	Hindsight [Targets]backtest.Difference // on revised data, in WIS from real time

	Partial *Partial // nil once all has arrived

	keeping keeping
	lines   []backtest.Line
}

// Partial is how far a backtest has come.
type Partial struct {
	Share   float64          // of the forecasts that the scores are of
	Preview *backtest.Result // scores that were made out of turn, and count in no line; or nil

	Awaited string // once all the model's scores are in, what they are still to be compared with
}

// Arrived returns all the scores that there are, of which some may come twice.
func (b *Backtest) Arrived() []*backtest.Result {
	parts := []*backtest.Result{{Model: b.Model, Baseline: b.Baseline}}
	if b.Partial != nil && b.Partial.Preview != nil {
		parts = append(parts, b.Partial.Preview)
	}
	return parts
}

// Watcher follows a backtest while it runs. Each part is optional.
type Watcher struct {
	Progress func(done, total int)

	// Show is given a long backtest as it fills in, from the selected date and the Nearby places on.
	Show   func(*Backtest)
	Nearby int
}

// Backtest runs the backtest, and the rival's if there is one.
func (s Study) Backtest(ctx context.Context, progress func(done, total int)) (*Backtest, error) {
	return s.WatchBacktest(ctx, Watcher{Progress: progress})
}

// WatchBacktest is [Study.Backtest], and gives the same result whoever watches.
func (s Study) WatchBacktest(ctx context.Context, w Watcher) (*Backtest, error) {
	plan, err := s.Plan()
	if err != nil {
		//nolint:nilerr // data too short to score still has forecasts to show
		return &Backtest{Problem: err.Error()}, nil
	}
	plan.Progress = w.Progress

	b, err := s.ownBacktest(ctx, plan, w)
	if err != nil {
		return nil, err
	}

	showAwaiting := func(awaited string) {
		if w.Show != nil && s.isLong(plan) {
			shown := *b
			shown.Partial = &Partial{Share: 1, Awaited: awaited}
			w.Show(&shown)
		}
	}

	if b.Basis == Revised {
		showAwaiting(string(RealTime))
		b.Hindsight, err = s.hindsight(ctx, b, plan)
		if err != nil {
			return nil, err
		}
	}

	switch {
	case s.Pinned != nil:
		showAwaiting("A")
		pinned := newGathering(Backtest{Dates: plan.Dates, keeping: b.keeping})
		if _, err := backtest.RunModel(ctx, s.forecasterFor(b.keeping), *s.Pinned, pinned.visiting(plan, nil)); err != nil {
			return nil, err
		}
		b.PinnedSettings = *s.Pinned
		b.Pinned = pinned.Own
		b.Rival = new(pinned.Model)
		b.Rival.Model = "A"
	case s.Other() != nil:
		b.Rival = new(b.keeping.scoresOf(s.scoreOther(s.Other(), plan)))
	}

	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	b.summariseRival()
	return b, ctx.Err()
}

// ownBacktest is that of the settings in force, without a rival.
func (s Study) ownBacktest(ctx context.Context, plan backtest.Plan, w Watcher) (*Backtest, error) {
	keeping := s.keepingOf(plan)
	s.Forecaster = s.forecasterFor(keeping)

	m, err := s.Forecaster.Model(s.Settings)
	if err != nil {
		return nil, err
	}

	empty := Backtest{
		Settings: s.Settings,
		Dates:    plan.Dates,
		RowOf:    s.rowsOfScoredLocations(),
		Basis:    s.Basis(),
		keeping:  keeping,
	}
	all := newGathering(empty)

	var show func()
	if w.Show != nil && s.isLong(plan) {
		early := &earlyModel{Model: m}
		preview, err := s.preview(ctx, early, plan, newGathering(empty), w)
		if err != nil {
			return nil, err
		}

		m = early.recalled()
		show = all.showAfter(preview, w.Show)
	}

	if _, err := backtest.Evaluate(ctx, s.Forecaster, m, all.visiting(plan, show)); err != nil {
		return nil, err
	}
	return all.whole(), nil
}

// rowsOfScoredLocations maps the locations that scores name, which are the truth's, to indexes in the snapshot.
func (s Study) rowsOfScoredLocations() map[*data.Location]int {
	rows := map[*data.Location]int{}
	for i, l := range s.Snapshot().All() {
		if s.Truth != nil {
			l = s.Truth.Lookup(l.Code)
		}
		rows[l] = i
	}
	return rows
}

// scoreOther scores those of someone's predictions that are for the backtest's own places and weeks.
func (s Study) scoreOther(other *Other, plan backtest.Plan) backtest.Scores {
	var predictions []data.Prediction
	for _, date := range plan.Dates {
		for _, l := range s.Snapshot().All() {
			firstEnd := model.ScheduleOf(l, date).Ends[0]
			for target := range Targets {
				predictions = append(predictions, other.Find(l, target, firstEnd)...)
			}
		}
	}

	// Lines are found by name, so theirs must differ from ours.
	name := other.Name
	if name == s.Settings.Preset || name == backtest.BaselineName {
		name += " (file)"
	}
	return other.flaws.Score(plan.Judge(s.Snapshot()), name, predictions)
}

// Summarise works out the lines from the scores, and what is shared with the rival.
func (b *Backtest) Summarise() {
	b.lines = slices.Concat(linesOf(b.Model), linesOf(b.Baseline))
	b.summariseRival()
}

func (b *Backtest) summariseRival() {
	if b.Rival != nil {
		b.lines = append(b.lines, linesOf(*b.Rival)...)
		b.Shared = b.share()
	}
}

const noReference = -1

// linesOf summarises one model alone, which spares the pairing that relative scores need.
func linesOf(scores backtest.Scores) []backtest.Line {
	return backtest.Table([]backtest.Scores{scores}, noReference)
}

// Line returns the summary of a model, target and horizon (0 for all), with N = 0 if there is none.
func (b *Backtest) Line(name string, target data.Target, horizon int) backtest.Line {
	return findLine(b.lines, name, target, horizon)
}

func findLine(lines []backtest.Line, name string, target data.Target, horizon int) backtest.Line {
	for _, line := range lines {
		if line.Model == name && line.Target == target && line.Horizon == horizon {
			return line
		}
	}

	var none []*score.Score
	return backtest.Line{Summary: score.Summarise(slices.Values(none))}
}
