// Package cli is the command line of epicovda.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"epicovda/internal/safe"
)

// version is set when a release is built.
var version string

// Run runs one command line, without the program's name. It returns the exit
// code: 2 for a wrong call, and 1 for any other failure.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{ctx: ctx, stdin: stdin, stdout: stdout, stderr: stderr}
	root := a.rootCommand()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil for os.Args
	root.SetOut(stdout)
	root.SetErr(stderr)
	command, err := root.ExecuteC()
	a.endProgress()
	_, isWrongCall := errors.AsType[wrongCall](err)
	switch {
	case err == nil || errors.Is(err, syscall.EPIPE):
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "epicovda: interrupted")
	case isWrongCall || !a.started:
		fmt.Fprintf(stderr, "epicovda: %s\nSee `%s --help`.\n", safe.Lines(err.Error()), command.CommandPath())
		return 2
	default:
		fmt.Fprintln(stderr, "epicovda: "+safe.Lines(err.Error()))
	}
	return 1
}

// app is one run of the command line.
type app struct {
	ctx            context.Context
	stdin          io.Reader
	stdout, stderr io.Writer
	started        bool // the flags and arguments were accepted

	input
	look
	meter
}

// wrongCall is an error in the command line itself.
type wrongCall struct{ error }

func wrong(err error) error {
	if err == nil {
		return nil
	}
	return wrongCall{err}
}

func wrongf(format string, values ...any) error { return wrongCall{fmt.Errorf(format, values...)} }

func (a *app) rootCommand() *cobra.Command {
	root := a.exploreCommand()
	root.Version, root.SilenceErrors, root.SilenceUsage = buildVersion(), true, true
	root.SuggestionsMinimumDistance = 2
	root.PersistentPreRunE = func(*cobra.Command, []string) error {
		a.started = true
		return wrong(errors.Join(a.source.Options.Validate(), a.checkLook()))
	}
	sections := []flagSection{{"Data and settings", a.commonFlags()}, {"Terminal", a.lookFlags()}, {"Reading a file (each overrides a guess)", a.readingFlags()}}
	for _, section := range sections {
		root.PersistentFlags().AddFlagSet(section.flags)
	}
	root.SetUsageFunc(func(command *cobra.Command) error { return printUsage(command, sections) })
	root.AddCommand(a.forecastCommand(), a.backtestCommand(), a.scoreCommand(), a.fitCommand(), a.priorsCommand(),
		a.tuneCommand(), a.plotCommand(), a.learnCommand(), a.dataCommand(), a.configCommand())
	root.InitDefaultCompletionCmd()
	a.addCompletions(root)
	return root
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" && info.Main.Version != "" {
		return info.Main.Version
	}
	return cmp.Or(version, "(devel)")
}

type flagSection struct {
	title string
	flags *pflag.FlagSet
}

func printUsage(command *cobra.Command, sections []flagSection) error {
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
	for _, section := range append([]flagSection{{"Flags", command.LocalNonPersistentFlags()}}, sections...) {
		fmt.Fprintf(&text, "\n%s:\n%s", section.title, section.flags.FlagUsagesWrapped(80))
	}
	_, err := io.WriteString(command.OutOrStderr(), text.String())
	return err
}
