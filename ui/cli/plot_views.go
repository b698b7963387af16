package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"epicovda/data"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/view"
)

// givenOptions holds the words of each view option that the command line gives, by its flag's name.
type givenOptions map[string][]string

// optionsOf returns a view's options, for their flags and values only.
func optionsOf(v *view.View) []view.Option { return v.New(&view.Session{}).Options() }

// findOption returns a view's option with a flag, if it has one.
func findOption(v *view.View, flag string) (view.Option, bool) {
	for _, option := range optionsOf(v) {
		if option.Name == flag {
			return option, true
		}
	}
	return view.Option{}, false
}

// optionFlags returns the flags of all views' options, each once.
func optionFlags() []view.Flag {
	var flags []view.Flag
	for _, v := range view.All {
		for _, option := range optionsOf(v) {
			if !slices.Contains(flags, option.Flag) {
				flags = append(flags, option.Flag)
			}
		}
	}
	return flags
}

// pagesHelp lists what --show takes in each view.
func pagesHelp() string {
	help := "--show takes, for"
	for _, v := range view.All {
		if show, ok := findOption(v, view.ShowFlag.Name); ok {
			help += fmt.Sprintf("\n  %-9s %s", v.Name, strings.Join(show.Values, ", "))
		}
	}
	return help
}

// addOptionFlags adds the flags of all views' options. What it returns reads them, once they are parsed.
func addOptionFlags(flags *pflag.FlagSet) func() givenOptions {
	readers := map[string]func() []string{}
	for _, flag := range optionFlags() {
		readers[flag.Name] = addOptionFlag(flags, flag)
	}

	return func() givenOptions {
		given := givenOptions{}
		for name, read := range readers {
			if words := read(); flags.Changed(name) && words != nil {
				given[name] = words
			}
		}
		return given
	}
}

// addOptionFlag adds one flag. What it returns reads its words, or nil for an empty word, which stands for the default.
func addOptionFlag(flags *pflag.FlagSet, flag view.Flag) func() []string {
	switch flag.Kind {
	case view.RepeatedFlag:
		words := flags.StringArray(flag.Name, nil, flag.Help)
		return func() []string { return *words }
	case view.ListFlag:
		words := flags.StringSlice(flag.Name, nil, flag.Help)
		return func() []string { return *words }
	case view.NumberFlag:
		number := flags.Int(flag.Name, flag.Default, flag.Help)
		return func() []string { return []string{strconv.Itoa(*number)} }
	case view.SwitchFlag:
		isOn := flags.Bool(flag.Name, false, flag.Help)
		return func() []string { return []string{strconv.FormatBool(*isOn)} }
	case view.DateFlag:
		var date data.Date
		flags.Var(dateValue{&date}, flag.Name, flag.Help)
		return func() []string { return oneWord(date.String(), date != 0) }
	default:
		text := flags.String(flag.Name, "", flag.Help)
		return func() []string { return oneWord(*text, *text != "") }
	}
}

func oneWord(text string, isGiven bool) []string {
	if !isGiven {
		return nil
	}
	return []string{text}
}

// setOptions gives a view's options the values of their flags. The flags of other views have no effect.
func setOptions(v *view.View, state view.State, given givenOptions) error {
	_, hasPages := findOption(v, view.ShowFlag.Name)
	if !hasPages && given[view.ShowFlag.Name] != nil {
		return wrongf("the view %s takes no --show", v.Name)
	}

	for _, option := range state.Options() {
		words, isGiven := given[option.Name]
		if !isGiven {
			continue
		}
		if err := option.Set(words); err != nil {
			return wrong(err)
		}
	}
	return nil
}

// pageOf computes what a view needs, and returns its page.
func (a *app) pageOf(v *view.View, scene figure.Scene, given givenOptions) (figure.Page, error) {
	session := &view.Session{Study: scene.Study}
	state := v.New(session)
	state.Reset()
	if err := setOptions(v, state, given); err != nil {
		return figure.Page{}, err
	}

	session.Columns, session.Lines = scene.Width, scene.Height
	if err := a.computeShared(session, state.Needs()); err != nil {
		return figure.Page{}, err
	}

	if state.Needs().Search {
		a.handleInterrupt()
	}
	err := state.Compute(a.ctx, view.Progress{Bar: a.counting, Note: a.note})
	if _, isUsage := errors.AsType[view.UsageError](err); isUsage {
		return figure.Page{}, wrong(err)
	}
	if err != nil {
		return figure.Page{}, err
	}

	scene.Forecast = session.Forecast
	scene.Backtest = session.Backtest
	return v.Handout(state, scene), nil
}

// computeShared makes the forecast, and the backtest if the page needs it or has a rival to give a verdict on.
func (a *app) computeShared(s *view.Session, needs view.Needs) (err error) {
	s.Forecast, err = s.Explain(a.ctx, needs.Fatalities)
	if err != nil {
		return err
	}

	if needs.Backtest || s.HasRival() {
		s.Backtest, err = s.Study.Backtest(a.ctx, a.counting("backtest"))
	}
	return err
}
