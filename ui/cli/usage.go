package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// flagSection is a group of flags under one heading of the help.
type flagSection struct {
	title string
	flags *pflag.FlagSet
}

// printUsage prints a command's help, with its own flags before the shared ones.
func printUsage(command *cobra.Command, shared []flagSection) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Usage:\n  %s\n", command.UseLine())

	if command.HasAvailableSubCommands() {
		fmt.Fprintf(&text, "  %s COMMAND\n\nCommands:\n", command.CommandPath())
	}
	for _, sub := range command.Commands() {
		if sub.IsAvailableCommand() {
			fmt.Fprintf(&text, "  %-12s%s\n", sub.Name(), sub.Short)
		}
	}

	if command.HasExample() {
		fmt.Fprintf(&text, "\nExamples:\n  %s\n", strings.ReplaceAll(command.Example, "\n", "\n  "))
	}

	own := flagSection{"Flags", command.LocalNonPersistentFlags()}
	for _, section := range append([]flagSection{own}, shared...) {
		fmt.Fprintf(&text, "\n%s:\n%s", section.title, inForce(section.flags, command).FlagUsagesWrapped(standardColumns))
	}

	_, err := io.WriteString(command.OutOrStderr(), text.String())
	return err
}

// inForce leaves out the shared flags that a command replaces with its own.
func inForce(flags *pflag.FlagSet, command *cobra.Command) *pflag.FlagSet {
	kept := newFlagSet()
	kept.SortFlags = flags.SortFlags

	flags.VisitAll(func(flag *pflag.Flag) {
		if used := command.Flags().Lookup(flag.Name); used == nil || used == flag {
			kept.AddFlag(flag)
		}
	})
	return kept
}
