package view

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/figure"
)

// FlagKind is what follows a flag on the command line.
type FlagKind int

// The kinds of flag.
const (
	WordFlag     FlagKind = iota // one word
	RepeatedFlag                 // one word each time that the flag is given
	ListFlag                     // words with commas between them
	NumberFlag                   // a whole number
	DateFlag                     // a date
	SwitchFlag                   // nothing
)

// Flag is how plot names an option.
type Flag struct {
	Name    string
	Help    string // a word in backquotes stands for the value
	Kind    FlagKind
	Default int // of a NumberFlag, for the help; 0 if it follows from the data
}

// The flags that several views share.
var (
	ShowFlag = Flag{Name: "show", Help: "the `PAGE` of the view; see above"}

	scoreFlag = Flag{
		Name: "score",
		Help: "the score's `NAME`: wis, mae, interval_score or log_wis; for scores also relative or difference",
	}
	horizonFlag = Flag{
		Name: "horizon",
		Help: fmt.Sprintf("the `WEEKS` ahead, from 1 to %d (default all; 1 on a narrow heat map)", model.Horizons),
		Kind: ListFlag,
	}
)

// Option is one thing that the user can choose in a view, bound to the field of the state that holds it.
type Option struct {
	Flag
	Values []string // the words that it takes, if they are few
	Key    Key      // changes it in the explorer; zero if rows or other keys do

	// Get returns the value as words for the flag, or none if the flag is to be left out.
	Get func() []string
	// Set reads such words. Options are set in the order of their list, after Reset, and only if their flag is given.
	Set func(words []string) error
}

// UsageError is an error of Compute that lies in the options, and not in the data or the work.
type UsageError struct{ error }

func usageErrorf(format string, values ...any) error {
	return UsageError{fmt.Errorf(format, values...)}
}

// Command returns the words after plot that draw a view as it stands.
func (v *View) Command(state State) []string {
	words := []string{v.Name}
	for _, option := range state.Options() {
		for _, value := range option.Get() {
			words = append(words, "--"+option.Name)
			if option.Kind != SwitchFlag {
				words = append(words, value)
			}
		}
	}
	return words
}

// with returns the option with a key that changes it.
func (o Option) with(key Key) Option {
	o.Key = key
	return o
}

// keysOf returns the keys of those options that have one.
func keysOf(options []Option) []Key {
	var keys []Key
	for _, option := range options {
		if option.Key.Do != nil {
			keys = append(keys, option.Key)
		}
	}
	return keys
}

// choiceOption takes one of a few words.
func choiceOption(flag Flag, values figure.Choice, word *string) Option {
	return Option{
		Flag:   flag,
		Values: values,
		Get:    func() []string { return []string{*word} },
		Set: func(words []string) error {
			typed := strings.ToLower(words[0])
			if !slices.Contains(values, typed) {
				return fmt.Errorf("--%s takes %s here, not %q", flag.Name, strings.Join(values, ", "), typed)
			}

			*word = typed
			return nil
		},
	}
}

// showOption picks one of a view's pages, with --show or the key a.
func showOption(help string, pages figure.Choice, page *string) Option {
	return choiceOption(ShowFlag, pages, page).with(cycle("a", help, pages, page))
}

func switchOption(name, help string, isOn *bool) Option {
	return Option{
		Flag: Flag{Name: name, Help: help, Kind: SwitchFlag},
		Get: func() []string {
			if !*isOn {
				return nil
			}
			return []string{"true"}
		},
		Set: func(words []string) (err error) {
			*isOn, err = strconv.ParseBool(words[0])
			return err
		},
	}
}

func numberOption(name, help string, usual int, number *int) Option {
	return Option{
		Flag: Flag{Name: name, Help: help, Kind: NumberFlag, Default: usual},
		Get:  func() []string { return []string{strconv.Itoa(*number)} },
		Set: func(words []string) (err error) {
			*number, err = strconv.Atoi(words[0])
			return err
		},
	}
}

func dateOption(name, help string, date *data.Date) Option {
	return Option{
		Flag: Flag{Name: name, Help: help, Kind: DateFlag},
		Get:  func() []string { return []string{date.String()} },
		Set:  func(words []string) error { return date.UnmarshalText([]byte(words[0])) },
	}
}

// onlyIf leaves the option out of the command while it has no effect.
func (o Option) onlyIf(hasEffect bool) Option {
	if !hasEffect {
		o.Get = func() []string { return nil }
	}
	return o
}

// formatAll returns a word for each value, and nil for none.
func formatAll[T any](values []T, format func(T) string) []string {
	var words []string
	for _, value := range values {
		words = append(words, format(value))
	}
	return words
}
