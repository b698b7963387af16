package figure

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"epicovda/internal/league"
	"epicovda/internal/safe"
	"epicovda/ui/internal/study"
)

// LeagueOptions choose what the league's page shows.
type LeagueOptions struct {
	Ranking   *study.Ranking // nil until it has arrived
	Previous  *study.Ranking // that before the last change of settings, or nil
	IsStopped bool           // the user stopped the reading of the hub's files
	Order     league.Order
	Selected  int // the line that carries the cursor, from 1; 0 for none
}

// LeagueLine is a row of the league's page.
type LeagueLine struct {
	league.Row
	IsPinned bool
}

// LeagueLines returns the rows of a ranking, with A's where its score puts it.
func LeagueLines(r *study.Ranking, order league.Order) (lines []LeagueLine) {
	if r == nil || r.Own == nil {
		return nil
	}

	for _, row := range r.Own[order].Rows {
		lines = append(lines, LeagueLine{Row: row})
	}
	if r.Pinned == nil {
		return lines
	}

	pinned := LeagueLine{Row: study.OwnRow(r.Pinned[order]), IsPinned: true}
	place := slices.IndexFunc(lines, func(l LeagueLine) bool {
		score := relativeScore(l.Row, order)
		return score > relativeScore(pinned.Row, order) || !isFinite(score)
	})
	if place < 0 {
		place = len(lines)
	}
	return slices.Insert(lines, place, pinned)
}

func relativeScore(row league.Row, order league.Order) float64 {
	if order == league.ByLogWIS {
		return row.RelativeLogWIS
	}
	return row.RelativeWIS
}

// League is the page of view 3 that ranks a hub's models, and our backtest among them.
func League(s Scene, o LeagueOptions) Page {
	if s.Hub == nil {
		return s.newPage("League").saying("A league ranks the models of a forecast hub. Open the folder that `git clone` made of one.")
	}

	page := s.newPage("League by "+orderNames[o.Order], safe.Text(s.Hub.Target.ID), s.Hub.Hub.Name)
	switch {
	case o.IsStopped:
		return page.saying("The reading of the hub's forecasts was stopped. r starts it again.")
	case o.Ranking == nil:
		return page.saying("Reading the hub's forecasts, and ranking ours… Esc stops.")
	case o.Ranking.Scores == nil:
		page.Notes = skippedNotes(o.Ranking.Skipped, 1)
		return page.saying("No league: " + o.Ranking.Problem + ".")
	}

	standings := Standings{League: o.Ranking.Scores, Table: o.Ranking.Own[o.Order], Order: o.Order, Basis: o.Ranking.Basis}
	page.Intro = []Note{{o.headline(), Green}}
	page.Table = s.leagueTable(standings, LeagueLines(o.Ranking, o.Order))
	page.Table.Selected = o.Selected

	if o.Ranking.Pinned != nil && s.Pinned != nil {
		page.Say(Orange, fmt.Sprintf("In place of B, A %s. A→B: %s", standingIn(o.Ranking.Pinned, o.Order), s.changesFromPin()))
	}
	page.Notes = append(page.Notes, s.leagueNotes(standings, o.Ranking.Skipped)...)
	return page
}

// headline says where we stand, and where we stood before the last change.
func (o LeagueOptions) headline() string {
	text := "Our backtest " + standingIn(o.Ranking.Own, o.Order)
	if o.Previous == nil {
		return text + "."
	}

	was := study.OwnRow(o.Previous.Own[o.Order])
	if !isFinite(relativeScore(was, o.Order)) {
		return text + "."
	}
	return fmt.Sprintf("%s (was %d, %s).", text, was.Rank, ratio(relativeScore(was, o.Order)))
}

func standingIn(tables []league.Table, order league.Order) string {
	own := study.OwnRow(tables[order])
	if !isFinite(relativeScore(own, order)) {
		return "has no forecast to compare"
	}

	text := fmt.Sprintf("ranks %d of %d", own.Rank, len(tables[order].Rows))
	if own.Share < league.LeastShare {
		text += " on only " + Percent(own.Share) + " of the forecasts"
	}
	return text
}

// leagueTable is that of `hub league` where it fits. Otherwise the scores that rank come first, and long names are cut.
func (s Scene) leagueTable(standings Standings, lines []LeagueLine) *Table {
	const (
		briefColumns = 4  // the name, both relative scores and WIS
		leastName    = 12 // cells, with its rank
	)

	hasPin := slices.ContainsFunc(lines, func(l LeagueLine) bool { return l.IsPinned })
	rankWidth := len(strconv.Itoa(len(standings.Table.Rows)))

	table := &Table{Header: leagueHeader, Marks: marksOf(lines)}
	for _, line := range lines {
		name := rankedName(rankWidth, line.Rank, line.name(hasPin))
		table.Add(append([]string{name}, standings.scoresOf(line.Row)...)...)
	}
	if s.Image || widthOf(table, 0, len(table.Header)) <= s.Width {
		return table
	}

	table.Header = []string{"model", "rel.", "log", "WIS", "in 95%", "in 50%", "made"}
	for i, row := range table.Rows {
		name, made, wis, relative, ofLogs, in50, in95 := row[0], row[1], row[2], row[3], row[4], row[5], row[6]
		table.Rows[i] = []string{name, relative, ofLogs, wis, in95, in50, made}
	}

	room := max(s.Width-widthOf(table, 1, briefColumns)-leastColumnGap, leastName)
	for _, row := range table.Rows {
		if ansi.StringWidth(row[0]) > room {
			row[0] = ansi.Truncate(strings.TrimSuffix(row[0], backtestMark), room, "…") // the headline says that too
		}
	}
	return table
}

func (l LeagueLine) name(hasPin bool) string {
	switch {
	case l.IsPinned:
		return l.Model + " A" + backtestMark
	case study.IsOwn(l.Row) && hasPin:
		return l.Model + " B" + backtestMark
	case l.IsBacktest:
		return l.Model + backtestMark
	}
	return l.Model
}

func marksOf(lines []LeagueLine) (marks []MarkedRow) {
	for i, line := range lines {
		switch {
		case line.IsPinned:
			marks = append(marks, MarkedRow{Row: i + 1, Ink: Orange})
		case study.IsOwn(line.Row):
			marks = append(marks, MarkedRow{Row: i + 1, Ink: Green})
		}
	}
	return marks
}

// leastColumnGap is the cells between two columns of a table that has no more to spare.
const leastColumnGap = 2

// widthOf returns the fewest cells that the columns from first up to end take, with one for the cursor.
func widthOf(t *Table, first, end int) int {
	total := 1 + leastColumnGap*(end-first-1)
	for column := first; column < end; column++ {
		width := ansi.StringWidth(t.Header[column])
		for _, row := range t.Rows {
			width = max(width, ansi.StringWidth(row[column]))
		}
		total += width
	}
	return total
}

// leagueNotes are those of `hub league` on a roomy page, and otherwise their gist.
func (s Scene) leagueNotes(standings Standings, skipped []string) (notes []Note) {
	const roomyFiles = 3 // skipped ones that are named

	texts, files := standings.briefNotes(), 1
	if s.roomy() {
		texts, files = append([]string{standings.Scope()}, standings.Notes()...), roomyFiles
	}
	if s.Truth != nil {
		texts = append(texts, "A league is scored against the hub's observations, not --truth.")
	}

	for _, text := range texts {
		notes = append(notes, Note{text, Muted})
	}
	return append(notes, skippedNotes(skipped, files)...)
}

func (s Standings) briefNotes() []string {
	rounds := s.League.Rounds
	text := fmt.Sprintf("%s, %s to %s. rel. and log are WIS and log WIS relative to %s. The teams forecast live",
		countOf(s.Table.Rounds, "round"), rounds[0].Date, rounds[len(rounds)-1].Date, s.League.Baseline)
	if s.Basis != study.RealTime {
		text += ", without the latest values"
	}
	text += "; ours may be tuned on these weeks."

	if s.hasPartialRows() {
		text += " * Over fewer forecasts."
	}
	if unranked := len(s.Table.TooFew); unranked > 0 {
		text += fmt.Sprintf(" %s made too few to rank.", countOf(unranked, "model"))
	}
	return []string{text}
}

// skippedNotes name the first files that could not be read, and count the others.
func skippedNotes(skipped []string, most int) (notes []Note) {
	for _, problem := range skipped[:min(most, len(skipped))] {
		notes = append(notes, Note{"Skipped " + problem + ".", Warning})
	}
	if len(skipped) > most {
		notes[most-1].Text += fmt.Sprintf(" And %d more, which i lists in the explorer.", len(skipped)-most)
	}
	return notes
}
