package explorer

import (
	"context"
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/internal/clone"
	"epicovda/internal/safe"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
	"epicovda/ui/internal/view/background"
)

// hubWork is what the explorer reads and works out on a hub.
type hubWork struct {
	league *study.League // nil until it has arrived

	loadingLeague background.Keyed[leagueInput]
	ranking       background.Keyed[rankingInput]
	readingModel  background.Job
}

// leagueInput is everything that the scores of the hub's models depend on. No setting is, so the files are read once.
type leagueInput struct {
	hub      *study.Hub
	from, to data.Date
}

// rankingInput is everything that our place among them depends on. Either part is nil while it is on its way.
type rankingInput struct {
	league   *study.League
	backtest *study.Backtest
}

func (s *session) forgetHub() {
	s.readingModel.Drop()
	s.Ranking = nil
	s.PreviousRanking = nil
}

func (s *session) syncLeague() {
	s.loadingLeague.SetInput(leagueInput{hub: s.Hub, from: s.From, to: s.To})
	if !s.loadingLeague.Started {
		s.league = nil
		s.LeagueIsStopped = false
		s.loadLeague()
	}

	// A backtest that failed leaves the one before it, whose forecasts are not of these settings.
	input := rankingInput{league: s.league}
	if s.backtestIsCurrent() && s.Backtest != nil && (s.Backtest.Problem != "" || s.Backtest.Settings == s.Settings) {
		input.backtest = s.Backtest
	}

	s.ranking.SetInput(input)
	if s.ranking.Started || input.league == nil || input.backtest == nil {
		return
	}

	copied := *s.Study
	s.ranking.Start(s.Runner, "ranking", func(ctx context.Context, _ *background.Reporter) (func(), error) {
		ranking, err := copied.Rank(ctx, input.league, input.backtest)
		return func() { s.receiveRanking(ranking) }, err
	})
}

// loadLeague reads the latest season once the first forecast is on screen, and other dates only for the league's page.
func (s *session) loadLeague() {
	isWanted := s.state().Needs().League || (s.From == 0 && s.To == 0 && !s.current.Standalone)
	if s.Hub == nil || s.forecasting.Running || !isWanted {
		return
	}

	copied := *s.Study
	s.loadingLeague.Start(s.Runner, "hub's models", func(ctx context.Context, r *background.Reporter) (func(), error) {
		loaded, err := copied.LoadLeague(ctx, r.Count)
		return func() { s.league = loaded }, err
	})
}

func (s *session) receiveRanking(next *study.Ranking) {
	last := s.Ranking
	s.Ranking = next

	switch {
	case last == nil || last.League != next.League || last.Basis != next.Basis:
		s.PreviousRanking = nil
	case last.Settings != next.Settings:
		s.PreviousRanking = last
	}
}

// awaitsLeague tells whether the page on screen is a league that is not up to date yet.
func (s *session) awaitsLeague() bool {
	return s.Study != nil && s.state().Needs().League && (s.loadingLeague.Running || s.ranking.Running)
}

// stopReadingHub tells whether there was anything to stop.
func (s *session) stopReadingHub() bool {
	switch {
	case s.readingModel.Running:
		s.readingModel.Drop()
		s.Say("Stopped.")
	case s.loadingLeague.Running:
		s.loadingLeague.Drop()
		s.LeagueIsStopped = true
		s.Say("Stopped reading the hub's forecasts. r starts again.")
	default:
		return false
	}
	return true
}

func (s *session) ShowBeside(name string) {
	s.readModel(name, func() {
		s.TurnToChosen(true)
		s.states[view.Forecast].Reset() // to one date's fan, on the scale that they forecast
		s.Show(view.Forecast)
	})
}

// readModel reads one of the hub's models in the background, compares with it, and then goes on.
func (s *session) readModel(name string, then func()) {
	hub := s.Hub
	m, _ := hub.Model(name) // the name is from its list

	s.Say("Reading " + name + "…")
	s.Runner.Start(&s.readingModel, "reading", func(ctx context.Context, r *background.Reporter) (func(), error) {
		chosen, err := hub.Read(ctx, m, r.Count)

		return func() {
			s.message.Text = ""
			if err != nil {
				s.Fail(err)
				return
			}

			s.CompareWith(chosen)
			then()
			s.remarkOnChosen()
		}, nil
	})
}

func (s *session) remarkOnChosen() {
	switch {
	case s.Pinned != nil:
		s.Say("A is on show; p unpins, to show " + s.Chosen.Name + ".")
	case s.Chosen.Skipped != nil:
		s.Say(fmt.Sprintf("Skipped %d of its files; i names them.", len(s.Chosen.Skipped)))
	}
}

// pickOther offers the hub's models, and those of --compare.
func (s *session) pickOther() {
	var items []view.Item
	if s.Chosen != nil {
		items = append(items, view.Item{Label: "none of the hub's", Pick: func() { s.CompareWith(nil) }})
	}

	for i, other := range s.Others {
		if i > 0 || s.Chosen == nil {
			items = append(items, view.Item{Label: other.Name, Detail: "--compare", Pick: func() { s.Compared = i }})
		}
	}
	for _, m := range s.Hub.Models {
		items = append(items, view.Item{Label: m.Name, Detail: roundsOf(m), Pick: func() { s.readModel(m.Name, func() {}) }})
	}

	if items == nil {
		s.Say("This hub holds no model's forecasts.")
		return
	}
	s.Choose("Compare with", items)
}

func roundsOf(m clone.Model) string {
	return fmt.Sprintf("%s to %s", m.Files[0].Round, m.Files[len(m.Files)-1].Round)
}

func (s *session) pickTarget() {
	if s.Hub == nil {
		s.Say("Only a hub's folder has targets to pick from.")
		return
	}

	var items []view.Item
	for _, target := range s.Hub.Hub.Targets() {
		from := s.Source
		from.TargetName = target.ID

		items = append(items, view.Item{
			Label:  safe.Text(target.ID),
			Detail: safe.Text(target.Name),
			Pick:   func() { s.loadAnew(from) },
		})
	}
	s.Choose("The hub's targets", items)
}

// adoptHubPreset turns to the hubs' default, unless the user has chosen any setting. It tells whether it did.
func (s *session) adoptHubPreset() bool {
	isUntouched := !s.settingsAreGiven && s.undoable == nil && s.redoable == nil
	if s.Hub == nil || !isUntouched || s.Settings.Preset == study.HubPreset {
		return false
	}

	preset, _ := model.Preset(study.HubPreset) // it is a preset's name
	s.Change(preset)
	return true
}

// skippedNotes name the hub's files that could not be read, each once.
func (s *session) skippedNotes() (notes []figure.Note) {
	var skipped []string
	if s.league != nil {
		skipped = append(skipped, s.league.Skipped...)
	}
	if s.Chosen != nil {
		skipped = append(skipped, s.Chosen.Skipped...)
	}
	slices.Sort(skipped)

	for _, problem := range slices.Compact(skipped) {
		notes = append(notes, figure.Note{Text: "Skipped " + problem + ".", Ink: figure.Warning})
	}
	return notes
}
