package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/pflag"

	"epicovda/data"
	"epicovda/model"
)

// commonFlags name the data and the settings, for every command.
func (a *app) commonFlags() *pflag.FlagSet {
	flags := newFlagSet()
	flags.StringArrayVar(&a.source.Paths, "data", nil,
		"a file, a folder, a hub's clone, a download's name, or - for standard input; repeat `PATH` for several "+
			"(default: the last download, or else the sample)")
	a.targetNameFlag(flags)
	flags.BoolVar(&a.source.Revised, "revised", false,
		"where the data has versions, forecast from the latest values instead of those published by then")
	flags.StringArrayVar(&a.locations, "location", nil, "a `PLACE` by code, name or FIPS number; repeatable")
	flags.Var(word(&a.preset, model.Presets()...), "preset", "the model (default fast; on a hub, "+hubPreset+")")
	flags.StringVar(&a.config, "config", "", "a TOML `FILE` of settings, laid over the preset")
	flags.StringArrayVar(&a.sets, "set", nil, "one setting as `KEY=VALUE`, laid over both; repeatable")
	flags.StringVar(&a.seed, "seed", "", "the seed `N` of the random numbers (default 1)")
	return flags
}

// readingFlags say how to read a file, for every command.
func (a *app) readingFlags() *pflag.FlagSet {
	options := &a.source.Options

	flags := newFlagSet()
	for _, flag := range options.Flags() {
		flags.Var(word(flag.Value, flag.Choices...), flag.Name, flag.Help)
	}
	flags.Lookup("missing").Usage = "a number or word, the `VALUE` that stands for no report, or none"
	flags.StringArrayVar(&options.Where, "where", nil,
		"keep the rows with `COLUMN=VALUE`, or with != the others; COLUMN=* sums over a column")
	flags.StringArrayVar(&options.Population, "population", nil,
		"a `NUMBER`, PLACE=NUMBER, a column or a file of populations")
	return flags
}

// rangeFlags say which dates a backtest forecasts from, and how it is scored.
func (a *app) rangeFlags(flags *pflag.FlagSet) {
	flags.Var(dateValue{&a.from}, "from", "the backtest's first forecast date (default: the latest 30 dates)")
	flags.Var(dateValue{&a.to}, "to", "the backtest's last forecast date (default: the last that can be scored)")
	a.truthFlags(flags)
}

// truthFlags say what forecasts are scored against, and in which unit.
func (a *app) truthFlags(flags *pflag.FlagSet) {
	flags.StringArrayVar(&a.truth, "truth", nil,
		"score against the data at `PATH`, to which forecasts made on --data are aligned")
	flags.BoolVar(&a.raw, "raw", false, "score in counts, not per 100,000 people")
}

func (a *app) targetFlag(flags *pflag.FlagSet, defaultText string) {
	flags.StringVar(&a.target, "target", "",
		"the `NAME` of what to show and score: cases, deaths, cum_case, inc_case, cum_death, inc_death, rate "+
			"(default "+defaultText+"; rate for rates)")
}

// viewFlags are those that the explorer and plot share.
func (a *app) viewFlags(flags *pflag.FlagSet) {
	flags.Var(dateValue{&a.date}, "date", "the forecast date")
	a.rangeFlags(flags)
	a.targetFlag(flags, "cases")
	flags.StringArrayVar(&a.others, "compare", nil,
		"show the forecast files at `PATH`, or a hub's model of that name, beside ours; repeatable")
	flags.StringVar(&a.source.Baseline, "baseline", "",
		"the `MODEL` that a hub's league is relative to (default: the hub's own)")
	flags.StringArrayVar(&a.pins, "pin", nil,
		"compare with settings A, which are these with `KEY=VALUE` changed; repeatable")
}

// newFlagSet returns a set whose help lists the flags in the order of their declaration.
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
