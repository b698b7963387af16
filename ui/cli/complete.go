package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/model"
	"epicovda/ui/internal/figure"
)

// complete registers a flag's completion, if the command has that flag.
func complete(command *cobra.Command, flag string, with cobra.CompletionFunc) {
	_ = command.RegisterFlagCompletionFunc(flag, with) // it fails only for a flag that is absent or done
}

func completeWith(command *cobra.Command, flag string, words ...string) {
	complete(command, flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp))
}

func (a *app) addCompletions(command *cobra.Command) {
	completeWith(command, "preset", model.Presets()...)
	completeWith(command, "theme", "auto", "dark", "light")
	completeWith(command, "glyphs", "auto", "braille", "blocks", "ascii")
	completeWith(command, "target", "cases", "deaths", "cum_case", "inc_case", "cum_death", "inc_death")
	completeWith(command, "scale", figure.Scales...)
	completeWith(command, "score", "wis", "mae", "interval_score")
	for _, flag := range a.source.Options.Flags() {
		completeWith(command, flag.Name, flag.Choices...)
	}
	for _, flag := range []string{"location", "only", "without"} {
		complete(command, flag, a.completeLocations)
	}
	complete(command, "set", completeSettings("="))
	complete(command, "pin", completeSettings("="))
	complete(command, "vary", completeSettings(""))
	if parent := command.Parent(); command.Name() == "completion" {
		command.Example = "source <(epicovda completion bash)"
	} else if parent != nil && parent.Name() == "completion" {
		command.Example = "epicovda completion " + command.Name()
	}
	for _, sub := range command.Commands() {
		a.addCompletions(sub)
	}
}

func completeSettings(suffix string) cobra.CompletionFunc {
	return func(_ *cobra.Command, _ []string, typed string) (words []cobra.Completion, _ cobra.ShellCompDirective) {
		for _, setting := range model.Catalog() {
			if strings.HasPrefix(setting.Key, typed) {
				words = append(words, cobra.CompletionWithDesc(setting.Key+suffix, setting.Help))
			}
		}
		return words, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
}

func (a *app) completeLocations(_ *cobra.Command, _ []string, typed string) (words []cobra.Completion, _ cobra.ShellCompDirective) {
	from := a.source
	if slices.Contains(from.Paths, "-") {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	slices.Sort(from.Paths) // cobra parses the flags twice
	from.Paths = slices.Compact(from.Paths)
	snapshot, err := a.load(from)
	if err != nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	for _, l := range snapshot.All() {
		for _, name := range []string{l.Code, l.Title()} {
			if strings.HasPrefix(strings.ToLower(name), strings.ToLower(typed)) {
				words = append(words, cobra.CompletionWithDesc(name, l.Title()))
				break
			}
		}
	}
	return words, cobra.ShellCompDirectiveNoFileComp
}
