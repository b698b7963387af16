// Package cli is the command line of epicovda.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/internal/safe"
	"epicovda/ui/internal/study"
)

// version is set when a release is built.
var version string

// The exit codes.
const (
	exitSuccess   = 0
	exitFailure   = 1
	exitWrongCall = 2
)

// Run runs one command line, without the program's name. It returns the exit
// code: 2 for a wrong call, and 1 for any other failure.
func Run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := &app{ctx: ctx, stdin: stdin, stdout: stdout, stderr: stderr, read: study.Source.Open}
	return a.run(args)
}

func (a *app) run(args []string) int {
	root := a.rootCommand()
	root.SetArgs(append([]string{}, args...)) // cobra takes nil for os.Args
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)

	var command *cobra.Command
	hasEnded, err := a.untilInterrupted(func() (err error) {
		command, err = root.ExecuteC()
		return err
	})

	a.endProgress()
	if hasEnded {
		a.noteDoubts()
	}

	_, isWrongCall := errors.AsType[wrongCall](err)
	switch {
	case err == nil || errors.Is(err, syscall.EPIPE):
		return exitSuccess
	case a.ctx.Err() != nil:
		fmt.Fprintln(a.stderr, "epicovda: interrupted")
		return exitFailure
	case isWrongCall || !a.started:
		fmt.Fprintf(a.stderr, "epicovda: %s\nSee `%s --help`.\n", safe.Lines(err.Error()), command.CommandPath())
		return exitWrongCall
	default:
		fmt.Fprintln(a.stderr, "epicovda: "+safe.Lines(err.Error()))
		return exitFailure
	}
}

// app is one run of the command line.
type app struct {
	ctx            context.Context
	stdin          io.Reader
	stdout, stderr io.Writer
	read           func(study.Source) (*data.Snapshot, error)
	started        bool // the flags and arguments were accepted
	doubts         doubts

	input
	look
	meter
	interruption
}

// wrongCall is an error in the command line itself.
type wrongCall struct{ error }

// wrong marks an error as a wrong call. It keeps nil as nil.
func wrong(err error) error {
	if err == nil {
		return nil
	}
	return wrongCall{err}
}

func wrongf(format string, values ...any) error {
	return wrongCall{fmt.Errorf(format, values...)}
}

func (a *app) rootCommand() *cobra.Command {
	root := a.exploreCommand()
	root.Version = buildVersion()
	root.SilenceErrors = true // Run prints them
	root.SilenceUsage = true
	root.SuggestionsMinimumDistance = 2
	root.PersistentPreRunE = func(*cobra.Command, []string) error {
		a.started = true
		return wrong(errors.Join(a.source.Options.Validate(), a.checkLook()))
	}

	sections := []flagSection{
		{"Data and settings", a.commonFlags()},
		{"Terminal", a.lookFlags()},
		{"Reading a file (each overrides a guess)", a.readingFlags()},
	}
	for _, section := range sections {
		root.PersistentFlags().AddFlagSet(section.flags)
	}
	root.SetUsageFunc(func(command *cobra.Command) error { return printUsage(command, sections) })

	root.AddCommand(
		a.forecastCommand(),
		a.backtestCommand(),
		a.scoreCommand(),
		a.hubCommand(),
		a.fitCommand(),
		a.priorsCommand(),
		a.tuneCommand(),
		a.plotCommand(),
		a.learnCommand(),
		a.dataCommand(),
		a.configCommand(),
	)
	root.InitDefaultCompletionCmd()
	a.addCompletions(root)
	return root
}

// buildVersion returns the release's version, or else the one that the Go tool recorded.
func buildVersion() string {
	if version != "" {
		return version
	}

	info, ok := debug.ReadBuildInfo()
	if ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
