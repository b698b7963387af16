package figure

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epicovda/internal/league"
	"epicovda/internal/safe"
	"epicovda/model/backtest"
	"epicovda/ui/internal/study"
)

// Standings is a league's table, with what a reader must know of it.
type Standings struct {
	League *league.League
	Table  league.Table
	Order  league.Order
	Basis  study.Basis // of our backtest
}

// backtestMark follows the name of a model whose forecasts were not made live.
const backtestMark = " (backtest)"

var (
	orderNames   = [...]string{league.ByWIS: "WIS", league.ByLogWIS: "log WIS"}
	leagueHeader = []string{"model", "made", "WIS", "rel.", "rel. log", "in 50%", "in 95%"}
)

// Title names the hub and the target.
func (s Standings) Title() string {
	return s.League.Contest.Hub.Name + ": " + safe.Text(s.League.Contest.Target.ID)
}

// Scope says what the table is about.
func (s Standings) Scope() string {
	rounds := s.League.Rounds
	return fmt.Sprintf("%s from %s to %s, %s, %s forecasts. Ranked by %s relative to %s; lower is better.",
		countOf(s.Table.Rounds, "round"), rounds[0].Date, rounds[len(rounds)-1].Date,
		countOf(len(s.League.Places), "place"), Count(float64(s.Table.Forecasts)),
		orderNames[s.Order], s.League.Baseline)
}

// Columns returns the table, with a row for each of Table.Rows.
func (s Standings) Columns() *Table {
	table := &Table{Header: slices.Clone(leagueHeader)}
	width := len(strconv.Itoa(len(s.Table.Rows)))

	for _, row := range s.Table.Rows {
		name := rankedName(width, row.Rank, row.Model)
		if row.IsBacktest {
			name += backtestMark
		}
		table.Add(append([]string{name}, s.scoresOf(row)...)...)
	}
	return table
}

// scoresOf returns a row's cells after its name.
func (s Standings) scoresOf(row league.Row) []string {
	const digits = 4

	// Rounding must not make a part look like the whole.
	made, wis := "all", Digits(row.WIS, digits)+" "
	if row.N < s.Table.Forecasts {
		made, wis = Percent(min(row.Share, 0.99)), Digits(row.WIS, digits)+"*"
	}

	return []string{made, wis, ratio(row.RelativeWIS), ratio(row.RelativeLogWIS), Percent(row.Coverage50), Percent(row.Coverage95)}
}

func (s Standings) hasPartialRows() bool {
	return slices.ContainsFunc(s.Table.Rows, func(row league.Row) bool { return row.N < s.Table.Forecasts })
}

// Notes explain the columns, and then give the caveats.
func (s Standings) Notes() []string {
	unit := (&backtest.Scores{DataUnit: s.League.Contest.Observed.Unit()}).Unit()
	notes := []string{"WIS is " + unit + ". rel. compares each two models on the forecasts that both made, " +
		"and rel. log does so on ln(value + 1)."}
	if s.hasPartialRows() {
		notes = append(notes, "* Over that model's own forecasts, like its coverage, so not to be compared with the others'.")
	}
	return append(notes, s.Caveats()...)
}

// Caveats say how a backtest differs from the hub's forecasts, and who is left out.
func (s Standings) Caveats() []string {
	sees := "It sees the latest values, which the teams did not have"
	if s.Basis == study.RealTime {
		sees = "It sees only what had been published by each round"
	}
	caveats := []string{"The teams forecast live; ours is a backtest, of a model that may have been tuned on these weeks. " + sees + "."}

	var names []string
	for _, row := range s.Table.TooFew {
		names = append(names, row.Model)
	}
	if names != nil {
		caveats = append(caveats, fmt.Sprintf("Not ranked, with under %s of the forecasts: %s.",
			Percent(league.LeastShare), strings.Join(names, ", ")))
	}

	if slices.ContainsFunc(s.Table.Rows, func(row league.Row) bool { return row.IsBacktest && row.Share < league.LeastShare }) {
		caveats = append(caveats, "Ours lacks many forecasts, as where a round's data was published late; `epicovda backtest` says why.")
	}
	if s.League.Unobserved != nil {
		caveats = append(caveats, "Not scored, for want of observations: "+strings.Join(s.League.Unobserved, ", ")+".")
	}
	return caveats
}

// ratio spells a relative score.
func ratio(x float64) string {
	if !isFinite(x) {
		return Number(x)
	}
	return strconv.FormatFloat(x, 'f', 3, 64)
}

// rankedName puts a rank, or a dash for none, in some cells before a name.
func rankedName(width, rank int, name string) string {
	if rank == 0 {
		return fmt.Sprintf("%*s %s", width, "-", name)
	}
	return fmt.Sprintf("%*d %s", width, rank, name)
}
