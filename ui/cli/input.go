package cli

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/data/source"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

// input holds the flags that say what to forecast, and with which settings.
type input struct {
	source       study.Source
	preset, seed string
	config       string
	sets         []string
	locations    []string
	date         data.Date
	from, to     data.Date
	target       string
	truth        []string
	raw          bool
	pins, others []string

	piped bytes.Buffer // standard input so far, in case it must be read again
}

func (a *app) commonFlags() *pflag.FlagSet {
	flags := newFlagSet()
	flags.StringArrayVar(&a.source.Paths, "data", nil, "a file, a folder, a download's name, or - for standard input; repeat `PATH` for several (default: the last download, or else the sample)")
	flags.StringArrayVar(&a.locations, "location", nil, "a `PLACE` by code, name or FIPS number; repeatable")
	flags.Var(word(&a.preset, model.Presets()...), "preset", "the model (default fast)")
	flags.StringVar(&a.config, "config", "", "a TOML `FILE` of settings, laid over the preset")
	flags.StringArrayVar(&a.sets, "set", nil, "one setting as `KEY=VALUE`, laid over both; repeatable")
	flags.StringVar(&a.seed, "seed", "", "the seed `N` of the random numbers (default 1)")
	return flags
}

func (a *app) readingFlags() *pflag.FlagSet {
	flags, options := newFlagSet(), &a.source.Options
	for _, flag := range options.Flags() {
		flags.Var(word(flag.Value, flag.Choices...), flag.Name, flag.Help)
	}
	flags.StringArrayVar(&options.Where, "where", nil, "keep the rows with `COLUMN=VALUE`; COLUMN=* sums over a column")
	flags.StringArrayVar(&options.Population, "population", nil, "a `NUMBER`, PLACE=NUMBER, a column or a file of populations")
	return flags
}

func newFlagSet() *pflag.FlagSet {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.SortFlags = false
	return flags
}

// wordValue is a flag whose help shows the words that it takes.
type wordValue struct {
	text    *string
	choices []string
}

func word(text *string, choices ...string) wordValue { return wordValue{text, choices} }

func (w wordValue) Set(text string) error {
	*w.text = text
	return nil
}

func (w wordValue) Type() string   { return cmp.Or(strings.Join(w.choices, "|"), "NAME") }
func (w wordValue) String() string { return *w.text }

// dateValue is a flag that holds a date.
type dateValue struct{ date *data.Date }

func (d dateValue) Set(text string) error { return d.date.UnmarshalText([]byte(text)) }
func (dateValue) Type() string            { return "DATE" }
func (dateValue) String() string          { return "" }

func (a *app) rangeFlags(flags *pflag.FlagSet) {
	flags.Var(dateValue{&a.from}, "from", "the backtest's first forecast date")
	flags.Var(dateValue{&a.to}, "to", "its last (default: the latest 30 that can be scored)")
	a.truthFlags(flags)
}

func (a *app) truthFlags(flags *pflag.FlagSet) {
	flags.StringArrayVar(&a.truth, "truth", nil, "score against the data at `PATH`, to which forecasts made on --data are aligned")
	flags.BoolVar(&a.raw, "raw", false, "score in counts, not per 100,000 people")
}

func (a *app) targetFlag(flags *pflag.FlagSet, usual string) {
	flags.StringVar(&a.target, "target", "", "the `NAME` of what to show and score: cases, deaths, cum_case, inc_case, cum_death, inc_death (default "+usual+")")
}

// viewFlags are those that the explorer and plot share.
func (a *app) viewFlags(flags *pflag.FlagSet) {
	flags.Var(dateValue{&a.date}, "date", "the forecast date")
	a.rangeFlags(flags)
	a.targetFlag(flags, "cases")
	flags.StringArrayVar(&a.others, "compare", nil, "show the forecast files at `PATH` beside ours; repeatable")
	flags.StringArrayVar(&a.pins, "pin", nil, "compare with settings A, which are these with `KEY=VALUE` changed; repeatable")
}

// settings lays the config file over the preset, and --set and --seed over that.
func (a *app) settings() (model.Settings, error) {
	s, err := model.Preset(cmp.Or(a.preset, model.DefaultPreset))
	if err != nil {
		return s, wrong(err)
	}
	if a.config != "" {
		text, err := source.ReadText(a.config)
		if err != nil {
			return s, err
		}
		named := s.Preset
		if s, err = s.WithTOML(a.config, text); err != nil {
			return s, err
		} else if a.preset != "" && s.Preset != named {
			a.note(a.config + " names the preset " + s.Preset + ", which replaces --preset " + named + ".")
		}
	}
	pairs := slices.Clone(a.sets)
	if a.seed != "" {
		pairs = append(pairs, "seed="+a.seed)
	}
	return withPairs(s, "--set", pairs)
}

func withPairs(s model.Settings, flag string, pairs []string) (model.Settings, error) {
	for _, pair := range pairs {
		key, value, found := strings.Cut(pair, "=")
		if !found {
			return s, wrongf("%s takes KEY=VALUE, such as windows=3,7,21, not %q", flag, pair)
		} else if err := s.Set(key, value); err != nil {
			return s, wrong(err)
		}
	}
	return s, wrong(s.Validate())
}

// load reads data, and gives up when the user interrupts.
func (a *app) load(from study.Source) (*data.Snapshot, error) {
	var snapshot *data.Snapshot
	from.Options.Stdin = io.MultiReader(bytes.NewReader(a.piped.Bytes()), io.TeeReader(a.stdin, &a.piped))
	done := make(chan error, 1)
	go func() {
		var err error
		snapshot, err = from.Open()
		done <- err
	}()
	select {
	case err := <-done:
		return snapshot, err
	case <-a.ctx.Done():
		return nil, a.ctx.Err()
	}
}

// loadTruth reads --truth. Beside --data, the reading flags are meant for that, and are only a second try here.
func (a *app) loadTruth() (*data.Snapshot, error) {
	if len(a.source.Paths) > 0 {
		if truth, err := a.load(study.Source{Paths: a.truth}); err == nil {
			return truth, nil
		}
	}
	return a.load(study.Source{Paths: a.truth, Options: a.source.Options})
}

// open reads the data that the flags and arguments name, and says what a reader of results should know of it.
func (a *app) open(files []string) (*study.Study, []*data.Location, error) {
	a.source.Paths = append(a.source.Paths, files...)
	s, err := a.openSource(a.source)
	if err != nil {
		return nil, nil, err
	}
	if s.Snapshot().Simulated {
		a.note("This is the built-in sample, which is simulated. For real data, pass --data or run `epicovda data fetch paper`.")
	}
	for _, setting := range s.Settings.Differences(s.Settings.Original()) {
		if need := s.Needs(setting); need != "" {
			a.note(setting.Key + " has no effect here: it needs " + need + ".")
		}
	}
	locations, err := s.Snapshot().FindAll(a.locations)
	return s, locations, wrong(err)
}

// openSource reads data, and turns to the place, dates and target of the flags.
func (a *app) openSource(from study.Source) (*study.Study, error) {
	settings, err := a.settings()
	if err != nil {
		return nil, err
	}
	snapshot, err := a.load(from)
	if err != nil {
		return nil, err
	}
	s := study.New(from, snapshot, settings)
	if a.from != 0 || a.to != 0 {
		s.From, s.To = a.from, a.to
		if _, err := s.Plan(); err != nil {
			return nil, wrong(err)
		}
	}
	if len(a.locations) > 0 {
		if s.Location, err = snapshot.Find(a.locations[0]); err != nil {
			return nil, wrong(err)
		}
	}
	if s.Date = cmp.Or(a.date, s.Date); a.date != 0 {
		if err := s.CheckDate(a.date); err != nil {
			return nil, wrong(err)
		}
	}
	if err := a.addRivals(s); err != nil {
		return nil, err
	}
	return s, wrong(s.SetTarget(a.target))
}

// addRivals brings in what the forecasts are judged by and compared with.
func (a *app) addRivals(s *study.Study) (err error) {
	if s.Raw = a.raw; a.raw {
		s.Flags = append(s.Flags, "--raw")
	}
	if a.truth != nil {
		if s.Truth, err = a.loadTruth(); err != nil {
			return err
		}
	}
	if a.others != nil {
		models, err := a.readForecasts(a.others)
		if err != nil {
			return err
		}
		s.Compare(models)
	}
	for _, path := range a.truth {
		s.Flags = append(s.Flags, "--truth", path)
	}
	for _, path := range a.others {
		s.Flags = append(s.Flags, "--compare", path)
	}
	if a.pins != nil {
		pinned, err := withPairs(s.Settings, "--pin", a.pins)
		s.Pinned = &pinned
		return err
	}
	return nil
}

func (a *app) readForecasts(paths []string) ([]hub.Model, error) {
	options := a.source.Options
	return hub.Read(paths, hub.Options{DateOrder: options.DateOrder, Decimal: options.Decimal, Encoding: options.Encoding})
}
