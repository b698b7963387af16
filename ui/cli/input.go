package cli

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/source"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

// input holds the flags that say what to forecast, and with which settings.
type input struct {
	source    study.Source // --data and the reading flags
	locations []string
	date      data.Date
	from, to  data.Date
	target    string

	targetName string // of a hub

	preset string
	config string
	sets   []string
	seed   string

	defaultPreset string // where a command has its own

	truth  []string
	raw    bool
	pins   []string
	others []string // --compare

	piped recording
}

// settings lays the config file over the preset, and --set and --seed over that.
func (a *app) settings() (model.Settings, error) {
	s, err := model.Preset(cmp.Or(a.preset, a.defaultPreset, model.DefaultPreset))
	if err != nil {
		return s, wrong(err)
	}

	if a.config != "" {
		s, err = a.withConfig(s)
		if err != nil {
			return s, err
		}
	}

	pairs := slices.Clone(a.sets)
	if a.seed != "" {
		pairs = append(pairs, "seed="+a.seed)
	}
	return withPairs(s, "--set", pairs)
}

// withConfig lays the file of --config over a preset.
func (a *app) withConfig(preset model.Settings) (model.Settings, error) {
	text, err := source.ReadText(a.config)
	if err != nil {
		return preset, err
	}
	s, err := preset.WithTOML(a.config, text)
	if err != nil {
		return s, err
	}

	if a.preset != "" && s.Preset != preset.Preset {
		a.note(a.config + " names the preset " + s.Preset + ", which replaces --preset " + preset.Preset + ".")
	}
	return s, nil
}

// withPairs lays the KEY=VALUE pairs of a flag over settings.
func withPairs(s model.Settings, flag string, pairs []string) (model.Settings, error) {
	for _, pair := range pairs {
		key, value, found := strings.Cut(pair, "=")
		if !found {
			return s, wrongf("%s takes KEY=VALUE, such as windows=3,7,21, not %q", flag, pair)
		}
		if err := s.Set(key, value); err != nil {
			return s, wrong(err)
		}
	}
	return s, wrong(s.Validate())
}

// load reads data, and gives up when the user interrupts.
func (a *app) load(from study.Source) (*data.Snapshot, error) {
	return readUntilInterrupted(a, from, a.read)
}

func readUntilInterrupted[T any](a *app, from study.Source, read func(study.Source) (*T, error)) (*T, error) {
	from.Options.Stdin = &replay{recording: &a.piped, source: a.stdin}
	from.TargetName = cmp.Or(from.TargetName, a.targetName)

	var result *T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = read(from)
		done <- err
	}()

	select {
	case err := <-done:
		return result, err
	case <-a.ctx.Done():
		return nil, a.ctx.Err()
	}
}

// loadTruth reads --truth. If --data is given too, the reading flags are meant
// for that, so they are used here only if reading without them fails.
func (a *app) loadTruth(options source.Options) (*data.Snapshot, error) {
	if len(a.source.Paths) > 0 {
		truth, err := a.loadRowsOfTarget(study.Source{Paths: a.truth})
		if err == nil {
			return truth, nil
		}
	}
	return a.loadRowsOfTarget(study.Source{Paths: a.truth, Options: options})
}

// open reads the data that the flags and arguments name, and notes what a reader of results should know of it.
// It also returns the places of --location, or nil if there are none.
func (a *app) open(files []string) (*study.Study, []*data.Location, error) {
	a.source.Paths = append(a.source.Paths, files...)
	s, err := a.openSource(a.source)
	if err != nil {
		return nil, nil, err
	}

	a.doubts.all = s.Doubts()
	if s.Snapshot().Simulated {
		a.note("This is the built-in sample, which is simulated. " +
			"For real data, pass --data or run `epicovda data fetch paper`.")
	}
	if s.Source.Revised && s.Basis() == study.OneVersion {
		a.note("--revised has no effect here: the data has one version.")
	}
	for _, setting := range s.Settings.Differences(s.Settings.Original()) {
		a.noteIfIdle(s, setting)
	}

	locations, err := s.Snapshot().FindAll(a.locations)
	return s, locations, wrong(err)
}

func (a *app) noteIfIdle(s *study.Study, setting *model.Setting) {
	if need := s.Needs(setting); need != "" {
		a.note(setting.Key + " has no effect here: it needs " + need + ".")
	}
}

// openSource reads data, and turns to the place, dates and target of the flags.
func (a *app) openSource(from study.Source) (*study.Study, error) {
	s, err := a.newStudy(from)
	if err != nil {
		return nil, err
	}

	if err := a.selectPlaceAndDates(s); err != nil {
		return nil, wrong(err)
	}
	if err := a.addTruth(s); err != nil {
		return nil, err
	}
	if err := a.addRivals(s); err != nil {
		return nil, err
	}
	return s, wrong(s.SetTarget(a.target))
}

func (a *app) newStudy(from study.Source) (*study.Study, error) {
	from.TargetName = a.targetName
	if from.IsHub() {
		return a.newStudyOfHub(from)
	}
	if err := a.refuseHubFlags(from); err != nil {
		return nil, err
	}

	settings, err := a.settings()
	if err != nil {
		return nil, err
	}
	snapshot, err := a.load(from)
	if err != nil {
		return nil, err
	}
	return study.New(from, snapshot, settings), nil
}

// selectPlaceAndDates applies --from, --to, --location and --date, where they are given.
func (a *app) selectPlaceAndDates(s *study.Study) error {
	if a.from != 0 || a.to != 0 {
		s.From, s.To = a.from, a.to
		if _, err := s.Plan(); err != nil {
			return err
		}
	}

	if len(a.locations) > 0 {
		location, err := s.Snapshot().Find(a.locations[0])
		if err != nil {
			return err
		}
		s.Location = location
	}

	if a.date == 0 {
		return nil
	}
	s.Date = a.date
	return s.CheckDate(a.date)
}

// addTruth applies --raw and --truth.
func (a *app) addTruth(s *study.Study) error {
	s.Raw = a.raw
	if a.raw {
		s.Flags = append(s.Flags, "--raw")
	}
	if a.truth == nil {
		return nil
	}

	truth, err := a.loadTruth(s.Source.Options)
	if err != nil {
		return errors.New(err.Error()) // no ambiguity any more, since the explorer asks only about the data
	}
	doubts, err := checkTruth(s.Snapshot(), truth)
	if err != nil {
		return err
	}

	s.Truth = truth
	s.MatchDoubts = append(s.MatchDoubts, doubts...)
	for _, path := range a.truth {
		s.Flags = append(s.Flags, "--truth", path)
	}
	return nil
}

// addRivals applies --compare and --pin.
func (a *app) addRivals(s *study.Study) error {
	paths, err := a.addHubModel(s)
	if err != nil {
		return err
	}

	if paths != nil {
		models, err := a.readForecasts(paths, s)
		if err != nil {
			return err
		}
		s.Compare(models)
	}
	for _, path := range paths {
		s.Flags = append(s.Flags, "--compare", path)
	}

	if a.pins != nil {
		pinned, err := withPairs(s.Settings, "--pin", a.pins)
		if err != nil {
			return err
		}
		s.Pinned = &pinned
	}
	return nil
}
