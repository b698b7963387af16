package study

import (
	"context"
	"fmt"
	"slices"

	"epicovda/internal/league"
	"epicovda/internal/safe"
	"epicovda/model"
)

// League is the scores of a hub's models in the rounds of the backtest's dates.
type League struct {
	Scores  *league.League // nil if there is no league
	Problem string         // why that is
	Skipped []string       // why some files were not read; each names its file
}

// LoadLeague reads the hub's forecast files. Its only error is the context's.
func (s Study) LoadLeague(ctx context.Context, progress func(done, total int)) (*League, error) {
	season, err := s.season()
	if err != nil {
		return &League{Problem: err.Error()}, ctx.Err()
	}

	scores, err := league.Load(ctx, season, progress)
	if err != nil {
		return &League{Problem: err.Error()}, ctx.Err()
	}

	l := &League{Scores: scores, Skipped: s.Hub.inBrief(scores.Skipped)}
	if len(scores.Entries) == 0 {
		l.Scores = nil
		l.Problem = fmt.Sprintf("no model has a forecast of %q that can be scored in these rounds", safe.Text(s.Hub.Target.ID))
	}
	return l, nil
}

// season returns the rounds that are forecast from the backtest's first date to its last.
func (s *Study) season() (*league.Season, error) {
	h := s.Hub
	if len(h.Models) == 0 {
		return nil, fmt.Errorf("%s holds no model's forecasts", h.Hub.OutputFolder())
	}
	if h.season == nil || s.seasonDates() != nil {
		return h.season, h.noSeason
	}

	plan, err := s.Plan()
	if err != nil {
		return nil, err
	}
	return league.NewSeason(h.Contest, league.Choice{
		From:     h.RoundAfter(plan.Dates[0]),
		To:       h.RoundAfter(plan.Dates[len(plan.Dates)-1]),
		Baseline: s.Source.Baseline,
	})
}

// Ranking is a league with our backtest in it.
type Ranking struct {
	*League
	Settings model.Settings
	Basis    Basis

	// By league.Order. A is ranked in place of B, so that neither pushes the other down.
	Own, Pinned []league.Table // Pinned is nil without a pin
}

// Rank enters the study's backtest in its league.
func (s Study) Rank(ctx context.Context, l *League, b *Backtest) (*Ranking, error) {
	r := &Ranking{League: l, Settings: s.Settings, Basis: s.Basis()}
	if l.Scores == nil {
		return r, nil
	}

	var baseline []league.Entry
	if l.Scores.Baseline == league.FlatBaseline {
		flat, err := l.Scores.Flat(ctx, s.Forecaster)
		if err != nil {
			return nil, err
		}
		baseline = append(baseline, flat)
	}

	tables := func(settings model.Settings, forecasts ByLocation) ([]league.Table, error) {
		entry, err := s.enter(ctx, l.Scores, settings, b, forecasts)
		if err != nil {
			return nil, err
		}

		backtests := append([]league.Entry{entry}, baseline...)
		return []league.Table{
			league.ByWIS:    l.Scores.Table(league.ByWIS, backtests...),
			league.ByLogWIS: l.Scores.Table(league.ByLogWIS, backtests...),
		}, nil
	}

	var err error
	r.Own, err = tables(s.Settings, b.Own)
	if err == nil && s.Pinned != nil {
		r.Pinned, err = tables(*s.Pinned, b.Pinned)
	}
	return r, err
}

// enter scores a backtest's forecasts if it kept them from the league's own dates, and otherwise makes those.
// A forecast from another date could stand in for a missing one, which `hub league` would not have.
func (s *Study) enter(
	ctx context.Context, l *league.League, settings model.Settings, b *Backtest, made ByLocation,
) (league.Entry, error) {
	if b.LacksForecasts() || !slices.Equal(b.Dates, l.Dates()) {
		return l.Backtest(ctx, s.Forecaster, settings, nil)
	}

	var forecasts []model.Forecast
	for _, place := range s.Snapshot().All() {
		for _, f := range made[place] {
			forecasts = append(forecasts, *f)
		}
	}
	return l.Enter(league.NameOf(settings), forecasts), nil
}

// OwnRow returns the row of the settings that a table was made for.
func OwnRow(t league.Table) league.Row { return t.Rows[slices.IndexFunc(t.Rows, IsOwn)] }

// IsOwn tells whether a row is of our settings, and not of a team or the flat baseline.
func IsOwn(row league.Row) bool { return row.IsBacktest && row.Model != league.FlatBaseline }
