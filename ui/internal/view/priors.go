package view

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view/background"
)

// priors shows the fits behind a prior that is estimated from the data.
var priors = &View{
	Name:  "priors",
	Tab:   "Priors",
	Digit: "6",
	New:   func(s *Session) State { return &priorsState{base: base{s}} },
}

// ThresholdHelp is the help of --threshold.
const ThresholdHelp = "a location takes part with more than `N` cases, or a rate over it " +
	"(default: 1000, or less to suit the data)"

// WithoutHelp is the help of --without.
const WithoutHelp = "leave this `PLACE` out of the prior, or as PLACE@DATE its wave of that date; repeatable"

// UntilHelp is the help of --until.
const UntilHelp = "the last day behind the prior (default: 2020-04-26, the data's early weeks, or all its waves)"

// countThresholdStep is a quarter of the paper's 1,000 cases.
const countThresholdStep = 250

type priorsState struct {
	base
	threshold float64   // negative until fillPlan has run
	step      float64   // of the threshold, for an arrow
	on, until data.Date // zero until then
	without   []string  // codes of locations, and CODE@DATE for waves

	followed   *data.Location // the study's place when the cursor last went to it
	options    figure.PriorsOptions
	estimating background.Keyed[priorInput]
	toAdopt    priorInput // whose estimate is adopted when it arrives; zero for none
}

// priorInput is everything that an estimate depends on.
type priorInput struct {
	snapshot  *data.Snapshot
	threshold float64
	on, until data.Date
	without   string
}

func (v *priorsState) Reset() {
	v.estimating.Pause()

	v.threshold = -1
	v.on = 0
	v.until = 0
	v.without = nil
	v.toAdopt = priorInput{}
	v.options = figure.PriorsOptions{Show: figure.PriorShows[0]}
	v.followed = nil
}

// fillPlan gives defaults to the options that have no value. It scans all the data, so it waits until it is needed.
func (v *priorsState) fillPlan() {
	usual, _, _ := v.PriorPlan(v.until) // the estimate says if its data was not known

	v.until = usual.Until
	v.on = cmp.Or(v.on, usual.On)
	if v.threshold < 0 {
		v.threshold = usual.Threshold
	}

	v.step = countThresholdStep
	if v.IsRate() {
		const stepsToUsual = 4
		v.step = figure.Rounded(usual.Threshold/stepsToUsual, 1)
	}
}

func (v *priorsState) plan() model.PriorPlan {
	plan := model.PriorPlan{Threshold: v.threshold, On: v.on, Until: v.until}
	_ = v.LeaveOut(&plan, v.without) // the words were checked when they were set
	return plan
}

// estimatePrior sees the data as it was known on the plan's last day.
func estimatePrior(ctx context.Context, s *study.Study, plan model.PriorPlan) (model.PriorEstimate, error) {
	known, err := s.KnownForFit(s.Snapshot().Reference(), plan.Until)
	if err != nil {
		return model.PriorEstimate{Plan: plan}, err
	}
	return model.EstimatePrior(ctx, known.Snapshot, plan)
}

func (v *priorsState) Options() []Option {
	return []Option{
		showOption("what comes first", figure.PriorShows, &v.options.Show),
		{
			Flag: Flag{Name: "threshold", Help: ThresholdHelp},
			Get:  func() []string { return []string{v.thresholdText()} },
			Set:  v.setThresholdFlag,
		},
		dateOption("on", "the day on which it must have had them (default: 25 days before --until)", &v.on),
		dateOption("until", UntilHelp, &v.until),
		{
			Flag: Flag{Name: "without", Help: WithoutHelp, Kind: RepeatedFlag},
			Get:  func() []string { return v.without },
			Set:  v.setWithout,
		},
	}
}

func (v *priorsState) setWithout(words []string) error {
	var plan model.PriorPlan
	err := v.LeaveOut(&plan, words)

	v.without = slices.Concat(plan.Without, formatAll(plan.WithoutWaves, waveWord))
	return err
}

func waveWord(wave model.WaveDay) string { return wave.Code + "@" + wave.Date.String() }

func codesOf(locations []*data.Location) []string {
	return formatAll(locations, func(l *data.Location) string { return l.Code })
}

func (v *priorsState) Keys() []Key {
	first := []Key{
		On("A", "adopt", "adopt the estimate as the forecast's prior", v.adopt),
		Pairs(", .", ", .", "pick", "pick a location's point, or a wave's", v.move),
		On("d enter", "leave out", "leave it out, or take it back in", v.toggleSelected),
	}
	return slices.Concat(first, keysOf(v.Options()), []Key{
		LeftRight("", "pick a point too", v.move),
		UpDown("", "and so do these", v.move),
	})
}

func (v *priorsState) Rows() []Row {
	const group = "Estimate"

	setOn := func(date data.Date) { v.on = date }
	setUntil := func(date data.Date) { v.until = date }
	return []Row{
		v.thresholdRow(RowID{group, "Threshold"}),
		v.dayRow(RowID{group, "On"}, "The day on which it must have had them.", v.on, setOn),
		v.dayRow(RowID{group, "Until"}, "The last day of the outbreaks that are fitted.", v.until, setUntil),
	}
}

func (v *priorsState) thresholdText() string { return strconv.FormatFloat(v.threshold, 'f', -1, 64) }

// setThresholdFlag takes a negative number for the default, as the command priors does.
func (v *priorsState) setThresholdFlag(words []string) error {
	number, err := strconv.ParseFloat(words[0], 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return fmt.Errorf("--threshold takes a number from 0, not %q", words[0])
	}

	v.threshold = number
	return nil
}

func (v *priorsState) thresholdRow(id RowID) Row {
	const (
		highest = 1e9 // more than any place has had
		digits  = 10  // drops the rounding errors of steps
	)

	help := "A location or wave takes part if it had more cases than this."
	if v.IsRate() {
		help = "A location or wave takes part if its rate had been over this."
	}

	accept := func(text string) error {
		typed, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		isInRange := typed >= 0 && typed <= highest // false for NaN
		if err != nil || !isInRange {
			return fmt.Errorf("type a number from 0 to %.0f", highest)
		}

		v.threshold = typed
		return nil
	}

	return Row{
		RowID: id,
		Value: v.thresholdText(),
		Help:  help,
		Enter: func() { v.UI.Ask(id.Label, help, v.thresholdText(), accept) },
		Step: func(by int) {
			moved := figure.Rounded(v.threshold+float64(by)*v.step, digits)
			v.threshold = min(max(moved, 0), highest)
		},
	}
}

func (v *priorsState) Compute(ctx context.Context, _ Progress) error {
	v.fillPlan()
	v.receive(estimatePrior(ctx, v.Study, v.plan()))
	return ctx.Err()
}

func (v *priorsState) input() priorInput {
	return priorInput{
		snapshot:  v.Snapshot(),
		threshold: v.threshold,
		on:        v.on,
		until:     v.until,
		without:   strings.Join(v.without, "\n"),
	}
}

func (v *priorsState) Sync(shown bool) {
	if !shown {
		return
	}
	if v.until == 0 {
		v.fillPlan()
	}

	if v.Location != v.followed {
		v.pointTo(v.Date)
	}

	if v.toAdopt != v.input() {
		v.toAdopt = priorInput{}
	}

	v.estimating.SetInput(v.input())
	if v.estimating.Started {
		return
	}

	plan := v.plan()
	copied := *v.Study
	v.PageJob = &v.estimating.Job
	v.estimating.Start(v.Runner, "prior", func(ctx context.Context, _ *background.Reporter) (func(), error) {
		estimate, problem := estimatePrior(ctx, &copied, plan)
		return func() { v.receive(estimate, problem) }, ctx.Err()
	})
}

// receive takes an estimate. One with a problem still has points to show.
func (v *priorsState) receive(estimate model.PriorEstimate, problem error) {
	day := v.dayOfCursor()
	v.options.Estimate = &estimate
	v.options.Problem = problem
	v.pointTo(day)

	if v.toAdopt == v.input() {
		v.toAdopt = priorInput{}
		v.adopt()
	}
}

func (v *priorsState) Page(scene figure.Scene) figure.Page {
	options := v.options
	if !v.showsCursor(scene) {
		options.Cursor = noCursor
	}
	return figure.Priors(scene, options)
}

func (v *priorsState) points() []model.PriorPoint {
	if v.options.Estimate == nil {
		return nil
	}
	return v.options.Estimate.Points
}

// dayOfCursor returns a day of the wave under the cursor, or else the forecast date.
func (v *priorsState) dayOfCursor() data.Date {
	if len(v.points()) == 0 {
		return v.Date
	}
	return cmp.Or(middleOf(v.points()[v.options.Cursor]), v.Date)
}

// middleOf returns the middle day of a point's wave, whose ends may move with Until. It is 0 without a wave.
func middleOf(point model.PriorPoint) data.Date { return point.From + (point.Until-point.From)/2 }

// pointTo puts the cursor on the study's place: of its waves, on the last to start by a day, or else the first.
// If the place has no point, the cursor stays.
func (v *priorsState) pointTo(day data.Date) {
	v.followed = v.Location
	v.options.Cursor = Clamp(v.options.Cursor, len(v.points())) // there may be fewer points than before

	isFound := false
	for i, point := range v.points() {
		if point.Location.Code == v.Location.Code && (!isFound || point.From <= day) {
			v.options.Cursor = i
			isFound = true
		}
	}
}

// move picks another point, and makes its place the study's.
func (v *priorsState) move(by int) {
	points := v.points()
	if len(points) == 0 {
		return
	}

	v.options.Cursor = Wrap(v.options.Cursor+by, len(points))
	v.Location = v.Snapshot().Lookup(points[v.options.Cursor].Location.Code)
	v.followed = v.Location
}

func (v *priorsState) toggleSelected() {
	if len(v.points()) == 0 {
		return
	}

	point := v.points()[v.options.Cursor]
	word := point.Location.Code
	if point.From != 0 {
		word = waveWord(model.WaveDay{Code: word, Date: middleOf(point)})
	}

	// Whatever leaves the point out now is taken back.
	leaving := []string{point.Location.Code}
	for _, wave := range v.plan().WithoutWaves {
		if point.IsOf(wave) {
			leaving = append(leaving, waveWord(wave))
		}
	}

	before := len(v.without)
	v.without = slices.DeleteFunc(v.without, func(w string) bool { return slices.Contains(leaving, w) })
	if len(v.without) == before {
		v.without = append(v.without, word)
	}
}

func (v *priorsState) adopt() {
	switch {
	case v.estimating.Running: // what is on screen is of an earlier plan
		v.toAdopt = v.input()
		v.UI.Say("The estimate will be adopted when it arrives.")
	case v.options.Problem != nil:
		v.UI.Fail(v.options.Problem)
	case v.options.Estimate != nil:
		v.UI.Change(v.options.Estimate.Adopt(v.Settings))
		v.UI.Say("This estimate is now the prior; u undoes.")
	}
}
