package explorer

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/x/ansi"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/score"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
	"epicovda/ui/internal/view/background"
)

// contestInput is everything that the presets' backtests depend on. No setting is, so they run once.
type contestInput struct {
	forecaster *model.Forecaster
	from, to   data.Date
}

// forgetStaleContest drops the presets' scores once they are of other data or dates.
func (s *session) forgetStaleContest() {
	s.contesting.SetInput(contestInput{forecaster: s.Forecaster, from: s.From, to: s.To})
	if !s.contesting.Started {
		s.contest = nil
	}
}

// syncContest scores the presets while nothing else runs, and gives way to any work that a key starts.
// Once the user waits for it, it gives way only to the forecast and the backtest.
func (s *session) syncContest() {
	_, isAwaited := s.dialog.(*presetChooser)
	latest := s.Runner.Latest
	hasOtherWork := s.IsUpdating() || (latest != &s.contesting.Job && latest.Running)

	switch {
	case s.forecasting.Running || !s.backtestIsCurrent() || s.Backtest == nil || (hasOtherWork && !isAwaited):
		s.contesting.Pause()
	case !s.contesting.Started:
		s.startContest()
	}
}

func (s *session) startContest() {
	copied := *s.Study
	own := s.Backtest

	s.contesting.Start(s.Runner, "presets", func(ctx context.Context, r *background.Reporter) (func(), error) {
		contest, err := copied.Contest(ctx, r.Count)
		if err != nil {
			return nil, err
		}

		advice := own.Advise(contest)
		return func() {
			s.contest = contest
			s.advice = advice
		}, nil
	})
}

func (s *session) showsAdvice() bool {
	const leastHeight = 16 // a lower screen has no line to spare

	return s.Study != nil && !s.current.Standalone && s.height >= leastHeight && s.advice[s.Target()] != study.Advice{}
}

func (s *session) drawAdvice() string {
	const margins = 3 // a space at each end, and one before the hint

	line := s.style.Paint(figure.Orange, s.advice[s.Target()].Line())
	if s.backtestIsOutdated() {
		line = "" // its row stays, so that the page holds still
	}
	right := s.drawHints([]hint{{"P", "presets"}}, s.width)
	room := s.width - ansi.StringWidth(right) - margins
	return s.spread(" "+ansi.Truncate(line, room, s.style.Spell("…")), right)
}

// presetChooser is a dialog that shows how the presets scored, and adopts one.
type presetChooser struct {
	*session
	moved int // rows from the best preset to the cursor
}

func (s *session) choosePreset() {
	if s.current.Standalone {
		s.Show(view.Forecast) // the lessons run no backtest
	}
	s.dialog = &presetChooser{session: s}
}

// standings returns those of the target on show, or nil if there are none yet.
func (p *presetChooser) standings() []study.Standing {
	if p.contest == nil {
		return nil
	}
	return p.contest.Standings[p.Target()]
}

// cursor returns the index of the selected preset among some.
func (p *presetChooser) cursor(presets []study.Standing) int {
	best := slices.MinFunc(presets, func(a, b study.Standing) int { return cmp.Compare(a.WIS.Sum(), b.WIS.Sum()) })
	index := slices.IndexFunc(presets, func(s study.Standing) bool { return s.Name == best.Name })
	return view.Wrap(index+p.moved, len(presets))
}

func (p *presetChooser) update(msg tea.Msg) {
	standings := p.standings()
	if standings == nil {
		return
	}
	presets := standings[:len(standings)-1] // the baseline cannot be adopted

	switch keyName(msg) {
	case "up", "k":
		p.moved--
	case "down", "j":
		p.moved++
	case "enter":
		p.adopt(presets[p.cursor(presets)].Name)
	}
}

func (p *presetChooser) adopt(name string) {
	p.dialog = nil

	preset, err := model.Preset(name)
	switch {
	case err != nil:
		p.Fail(err)
	case preset == p.Settings:
		p.Say(name + " is in force already.")
	default:
		p.Change(preset)
		p.Say("Adopted " + name + "; u undoes.")
	}
}

func (p *presetChooser) draw(width, height int) box {
	b := box{title: "Which preset?", hints: []hint{{"esc", "close"}}}

	standings := p.standings()
	if standings == nil {
		b.lines = p.paragraph(figure.Muted, p.whyNoStandings(), width)
		b.lines = lastLines(b.lines, height)
		return b
	}

	from, to := p.backtestRange()
	subject := p.TargetName()
	if sampled := p.contest.Sampled; sampled > 0 {
		subject += " at a sample of " + figure.Count(float64(sampled)) + " places"
	}
	about := fmt.Sprintf("%s forecasts of %s, made from %s to %s. Scores are %s; lower is better. %s",
		figure.Count(float64(standings[0].N)), subject, from, to, p.contest.Presets[0].Unit(), p.Basis().Line())

	b.lines = slices.Concat(p.paragraph(figure.Muted, about, width), []string{""}, p.drawStandings(standings, width))
	b.lines = lastLines(b.lines, height)
	b.hints = []hint{{"↑↓", "move"}, {"enter", "adopt"}, {"esc", "cancel"}}
	return b
}

func (p *presetChooser) whyNoStandings() string {
	switch {
	case p.contest == nil && p.contesting.Started && !p.contesting.Running:
		return "The presets could not be scored."
	case p.contest == nil:
		return "Scoring the presets and the baseline on this data…"
	case p.Backtest != nil && p.Backtest.Problem != "":
		return "No backtest: " + p.Backtest.Problem + "."
	}
	return "No forecast of " + p.TargetName() + " from these dates can be scored under every preset."
}

func (p *presetChooser) drawStandings(standings []study.Standing, width int) []string {
	const cursorWidth = 2

	presets := standings[:len(standings)-1]
	baseline := standings[len(presets)]

	table := &figure.Table{Header: []string{"", "WIS", "÷ baseline", "in 50%", "in 95%", ""}}
	for _, s := range standings {
		mark := ""
		if s.Name == p.Settings.Preset && p.Settings == p.Settings.Original() {
			mark = "in force"
		}

		table.Add(s.Name, figure.Number(s.WIS.Sum()), figure.Number(s.WIS.Sum()/baseline.WIS.Sum()),
			figure.Percent(s.Coverage[score.Central50]), figure.Percent(s.Coverage[score.Central95]), mark)
	}

	lines := chart.WholeTable(table, width-cursorWidth)
	for i, line := range lines {
		switch row := i - 1; row { // the header comes first
		case p.cursor(presets):
			lines[i] = p.style.Bold(figure.Blue, "› "+line)
		case -1, len(presets):
			lines[i] = p.style.Paint(figure.Muted, "  "+line)
		default:
			lines[i] = p.style.Paint(figure.Plain, "  "+line)
		}
	}
	return lines
}
