package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/model"
	"epicovda/ui/internal/view"
)

const noFiles = cobra.ShellCompDirectiveNoFileComp

// complete registers a flag's completion, if the command has that flag and it has none yet.
func complete(command *cobra.Command, flag string, with cobra.CompletionFunc) {
	_ = command.RegisterFlagCompletionFunc(flag, with) // it fails only for a flag that is absent or done
}

func completeWith(command *cobra.Command, flag string, words ...string) {
	complete(command, flag, cobra.FixedCompletions(words, noFiles))
}

// addCompletions completes the flags of a command, and of all those under it.
func (a *app) addCompletions(command *cobra.Command) {
	completeWith(command, "preset", model.Presets()...)
	completeWith(command, "theme", "auto", "dark", "light")
	completeWith(command, "glyphs", "auto", "braille", "blocks", "ascii")
	completeWith(command, "target", "cases", "deaths", "cum_case", "inc_case", "cum_death", "inc_death", "rate")
	completeWith(command, "score", "wis", "mae", "interval_score", "log_wis")
	for _, flag := range []string{"version-column", "missing"} {
		completeWith(command, flag, "none")
	}
	for _, flag := range a.source.Options.Flags() {
		completeWith(command, flag.Name, flag.Choices...)
	}

	for _, flag := range []string{"location", "only", "without"} {
		complete(command, flag, a.completeLocations)
	}
	complete(command, "set", completeSettings("="))
	complete(command, "pin", completeSettings("="))
	complete(command, "vary", completeSettings(""))

	// Cobra's own commands come without examples.
	if command.Name() == "completion" {
		command.Example = "source <(epicovda completion bash)"
	} else if command.HasParent() && command.Parent().Name() == "completion" {
		command.Example = "epicovda completion " + command.Name()
	}

	for _, sub := range command.Commands() {
		a.addCompletions(sub)
	}
}

// completeOptions completes plot's flags with the values that the named view takes, or with any view's.
func completeOptions(plot *cobra.Command) {
	for _, flag := range optionFlags() {
		anyViews := optionValues(flag.Name, view.All...)
		if len(anyViews) == 0 {
			continue
		}

		complete(plot, flag.Name, func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if named := viewOf(args); named != nil {
				return optionValues(flag.Name, named), noFiles
			}
			return anyViews, noFiles
		})
	}
}

// optionValues returns the words that a flag takes in some views, each once.
func optionValues(flag string, views ...*view.View) []string {
	var values []string
	for _, v := range views {
		option, _ := findOption(v, flag)
		for _, value := range option.Values {
			if !slices.Contains(values, value) {
				values = append(values, value)
			}
		}
	}
	return values
}

func completeSettings(suffix string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
		var words []string
		for _, setting := range model.Catalog() {
			if strings.HasPrefix(setting.Key, typed) {
				words = append(words, cobra.CompletionWithDesc(setting.Key+suffix, setting.Help))
			}
		}
		return words, noFiles | cobra.ShellCompDirectiveNoSpace
	}
}

func (a *app) completeLocations(_ *cobra.Command, _ []string, typed string) ([]string, cobra.ShellCompDirective) {
	from := a.source
	if slices.Contains(from.Paths, "-") {
		return nil, noFiles // standard input is the user's keyboard
	}

	slices.Sort(from.Paths) // cobra parses the flags twice
	from.Paths = slices.Compact(from.Paths)
	snapshot, err := a.load(from)
	if err != nil {
		return nil, noFiles
	}

	var words []string
	for _, l := range snapshot.All() {
		if name, ok := nameStartingWith(l, typed); ok {
			words = append(words, cobra.CompletionWithDesc(name, l.Title()))
		}
	}
	return words, noFiles
}

// nameStartingWith returns a location's code, or else its title, if it starts with what was typed.
func nameStartingWith(l *data.Location, typed string) (string, bool) {
	for _, name := range []string{l.Code, l.Title()} {
		if strings.HasPrefix(strings.ToLower(name), strings.ToLower(typed)) {
			return name, true
		}
	}
	return "", false
}
