package cli

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"

	"github.com/spf13/cobra"

	"epicovda/internal/league"
	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

func (a *app) leagueCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "league HUB",
		Short: "Rank a hub's models, with our backtest among them",
		Example: `epicovda hub league FluSight-forecast-hub
epicovda hub league FluSight-forecast-hub --from 2023-10-14 --to 2024-05-04 --format csv`,
		Args: cobra.ExactArgs(1),
	}

	var choice league.Choice
	metric := "wis"

	out := outputFlags(command, "table", "csv", "json")
	flags := command.Flags()
	a.targetNameFlag(flags)
	flags.Var(dateValue{&choice.From}, "from", "the first round (default: that of the latest season)")
	flags.Var(dateValue{&choice.To}, "to", "the last round")
	flags.StringVar(&choice.Baseline, "baseline", "", "the `MODEL` that scores are relative to (default: the hub's own)")
	flags.Var(word(&metric, "wis", "log_wis"), "score", "what to rank by")

	command.RunE = func(_ *cobra.Command, args []string) error {
		order, isKnown := map[string]league.Order{"wis": league.ByWIS, "log_wis": league.ByLogWIS}[metric]
		if !isKnown {
			return wrongf("--score takes wis or log_wis, not %q", metric)
		}
		if a.locations != nil {
			return wrongf("a league is over all of a hub's places; leave --location out")
		}
		return a.league(args[0], choice, order, out)
	}
	return command
}

func (a *app) league(path string, choice league.Choice, order league.Order, out *output) error {
	settings, err := a.hubSettings()
	if err != nil {
		return err
	}
	contest, err := a.openContest(path)
	if err != nil {
		return err
	}
	season, err := league.NewSeason(contest, choice)
	if err != nil {
		return err
	}

	l, err := league.Load(a.ctx, season, a.counting("reading"))
	if err != nil {
		return err
	}
	for _, problem := range l.Skipped {
		a.notef("Skipped %s.", problem)
	}

	s := study.New(a.source, contest.Observed, settings)
	ours, err := l.Backtest(a.ctx, s.Forecaster, settings, a.counting("backtest"))
	if err != nil {
		return err
	}
	backtests := []league.Entry{ours}

	if l.Baseline == league.FlatBaseline {
		flat, err := l.Flat(a.ctx, s.Forecaster)
		if err != nil {
			return err
		}
		backtests = append(backtests, flat)
	}

	return a.writeLeague(figure.Standings{League: l, Table: l.Table(order, backtests...), Order: order, Basis: s.Basis()}, out)
}

// leagueRow is a row of the league's CSV, and an element of the JSON.
type leagueRow struct {
	Rank           int      `json:"rank"`
	Model          string   `json:"model"`
	N              int      `json:"n"`
	Share          measured `json:"share"`
	WIS            measured `json:"wis"`
	RelativeWIS    measured `json:"relative_wis"`
	RelativeLogWIS measured `json:"relative_log_wis"`
	Coverage50     measured `json:"coverage_50"`
	Coverage95     measured `json:"coverage_95"`
	LogWIS         measured `json:"log_wis"`
	IsBacktest     bool     `json:"backtest"`
	Baseline       string   `json:"baseline"`
}

var leagueColumns = []string{
	"rank", "model", "n", "share", "wis", "relative_wis", "relative_log_wis", "coverage_50", "coverage_95",
	"log_wis", "backtest", "baseline",
}

// cells returns the row in the order of leagueColumns.
func (r leagueRow) cells() []string {
	return []string{
		strconv.Itoa(r.Rank), safe.Cell(r.Model), strconv.Itoa(r.N), r.Share.String(), r.WIS.String(),
		r.RelativeWIS.String(), r.RelativeLogWIS.String(), r.Coverage50.String(), r.Coverage95.String(),
		r.LogWIS.String(), strconv.FormatBool(r.IsBacktest), safe.Cell(r.Baseline),
	}
}

func leagueRows(s figure.Standings) (rows []leagueRow) {
	for _, row := range s.Table.Rows {
		rows = append(rows, leagueRow{
			Rank:           row.Rank,
			Model:          row.Model,
			N:              row.N,
			Share:          measured(row.Share),
			WIS:            measured(row.WIS),
			RelativeWIS:    measured(row.RelativeWIS),
			RelativeLogWIS: measured(row.RelativeLogWIS),
			Coverage50:     measured(row.Coverage50),
			Coverage95:     measured(row.Coverage95),
			LogWIS:         measured(row.LogWIS),
			IsBacktest:     row.IsBacktest,
			Baseline:       s.League.Baseline,
		})
	}
	return rows
}

func (a *app) writeLeague(s figure.Standings, out *output) error {
	if out.format == "table" {
		text := a.newSheet(out.path)
		text.title(s.Title())
		text.say(figure.Muted, s.Scope())
		text.gap()
		text.table(s.Columns())
		text.gap()
		for _, note := range s.Notes() {
			text.say(figure.Muted, note)
		}
		return a.writeSheet(out.path, text)
	}

	a.note(fmt.Sprintf("%s. %s", s.Title(), s.Scope()))
	for _, caveat := range s.Caveats() {
		a.note(caveat)
	}

	rows := leagueRows(s)
	if out.format == "json" {
		return writeJSON(a, out.path, rows)
	}

	records := [][]string{leagueColumns}
	for _, row := range rows {
		records = append(records, row.cells())
	}
	return a.write(out.path, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(records) })
}
