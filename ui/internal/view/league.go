package view

import (
	"context"
	"slices"

	"epicovda/internal/league"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// The pages of view 3.
const (
	heatPage   = "heat"
	worstPage  = "worst"
	leaguePage = "league"
)

var (
	scoresShows = figure.Choice{heatPage, worstPage, leaguePage}

	// leagueScores are the names of the scores that a league can be ranked by, by league.Order.
	leagueScores = figure.Choice{league.ByWIS: "wis", league.ByLogWIS: "log_wis"}
)

// scoresPages is view 3: the heat map, the worst forecasts, and the league of a hub.
type scoresPages struct {
	*scoresState
	worst worstList

	show   string
	order  league.Order
	chosen standing // it carries the cursor, wherever its rank takes it
}

// standing tells the lines of a league apart. Its zero value is ours, whatever the preset.
type standing struct {
	model    string
	isPinned bool
}

func standingOf(line figure.LeagueLine) standing {
	if study.IsOwn(line.Row) {
		return standing{isPinned: line.IsPinned}
	}
	return standing{model: line.Model}
}

func (v *scoresPages) Reset() {
	v.scoresState.Reset()
	v.worst = worstList{scoresState: v.scoresState, group: figure.LossGroups[0]}
	v.order = league.ByWIS
	v.chosen = standing{}

	v.show = heatPage
	if v.Hub != nil {
		v.show = leaguePage
	}
}

// followScore ranks by the heat map's score, if a league can be. Under any other the order stays.
func (v *scoresPages) followScore() {
	if order := slices.Index(leagueScores, v.score); order >= 0 {
		v.order = league.Order(order)
	}
}

func (v *scoresPages) showOption() Option {
	hasHub := v.Study != nil && v.Hub != nil

	onOffer := scoresShows
	if !hasHub {
		onOffer = figure.Choice{heatPage, worstPage}
	}

	option := choiceOption(ShowFlag, scoresShows, &v.show).with(cycle("a", "the page", onOffer, &v.show))
	return option.onlyIf(hasHub || v.show != heatPage)
}

// Options has the heat map's on every page, since plot lists them before it knows the page.
func (v *scoresPages) Options() []Option {
	options := v.scoresState.Options()
	if v.show == leaguePage {
		for i := range options {
			options[i] = options[i].onlyIf(false)
			if options[i].Flag == scoreFlag {
				options[i].Get = func() []string { return []string{leagueScores[v.order]} }
			}
		}
	}
	return append(options, v.showOption(), v.worst.groupOption().onlyIf(v.show == worstPage))
}

func (v *scoresPages) Keys() []Key {
	const pageRows = 10

	if v.show == heatPage {
		return slices.Insert(v.scoresState.Keys(), 1, v.showOption().Key)
	}
	if v.show == worstPage {
		return slices.Insert(v.worst.keys(), 1, v.showOption().Key)
	}

	next := leagueScores.Next(leagueScores[v.order])
	return []Key{
		On("enter", "its fan", "lay the chosen model's fan beside ours", v.openChosen),
		UpDown("model", "choose a model", v.choose),
		v.showOption().Key,
		On("m", next, "rank by WIS or by log WIS", func() { v.score = next }),
		Pairs("pgup pgdown", "pgup/dn", "", "ten models at a time", func(by int) { v.choose(pageRows * by) }),
	}
}

func (v *scoresPages) Needs() Needs {
	if v.show != leaguePage {
		return v.scoresState.Needs()
	}
	return Needs{Backtest: v.Hub != nil, League: v.Hub != nil}
}

func (v *scoresPages) Compute(ctx context.Context, progress Progress) error {
	if err := v.scoresState.Compute(ctx, progress); err != nil {
		return err
	}
	v.followScore()
	if !v.Needs().League {
		return nil
	}

	loaded, err := v.LoadLeague(ctx, progress.Bar("reading"))
	if err != nil {
		return err
	}
	for _, problem := range loaded.Skipped {
		progress.Note("Skipped " + problem + ".")
	}

	v.Ranking, err = v.Rank(ctx, loaded, v.Backtest)
	return err
}

func (v *scoresPages) Sync(shown bool) {
	v.scoresState.Sync(shown)
	v.followScore()
	v.worst.forgetOlder()
}

func (v *scoresPages) Page(scene figure.Scene) figure.Page {
	if v.show == heatPage {
		return v.scoresState.Page(scene)
	}
	if v.show == worstPage {
		return v.worst.page(scene)
	}

	options := figure.LeagueOptions{Ranking: v.Ranking, IsStopped: v.LeagueIsStopped, Order: v.order}
	if v.showsCursor(scene) {
		options.Previous = v.PreviousRanking
		options.Selected = v.lineOfCursor() + 1
	}
	return figure.League(scene, options)
}

func (v *scoresPages) Pick(cell figure.Cell) {
	if v.show == worstPage {
		v.worst.pick(cell.Row)
	} else {
		v.scoresState.Pick(cell)
	}
}

func (v *scoresPages) lines() []figure.LeagueLine {
	if v.LeagueIsStopped {
		return nil
	}
	return figure.LeagueLines(v.Ranking, v.order)
}

// lineOfCursor returns the index of the chosen line or, if that has left the league, of ours.
func (v *scoresPages) lineOfCursor() int {
	lines := v.lines()
	find := func(s standing) int {
		return slices.IndexFunc(lines, func(line figure.LeagueLine) bool { return standingOf(line) == s })
	}

	if i := find(v.chosen); i >= 0 {
		return i
	}
	return find(standing{})
}

func (v *scoresPages) choose(by int) {
	if lines := v.lines(); lines != nil {
		v.chosen = standingOf(lines[Clamp(v.lineOfCursor()+by, len(lines))])
	}
}

func (v *scoresPages) openChosen() {
	lines := v.lines()
	if lines == nil {
		return
	}

	line := lines[v.lineOfCursor()]
	switch {
	case study.IsOwn(line.Row):
		v.UI.Show(Forecast)
	case line.IsBacktest:
		v.UI.Say("The flat baseline is made here, and has no fan to show.")
	default:
		v.UI.ShowBeside(line.Model)
	}
}
