package cli

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
)

const (
	// stdoutBufferSize is the capacity of a pipe on Linux.
	stdoutBufferSize = 64 << 10

	// The significant digits of a number: for a program, short of the noise of rounding; and for a person.
	fileDigits  = 10
	tableDigits = 4
)

// output is where a command's result goes, and in which format.
type output struct {
	path    string
	format  string
	formats []string // those that the command has, the default first
}

// outputFlags adds -o and --format. The first format is the default.
func outputFlags(command *cobra.Command, formats ...string) *output {
	o := &output{formats: formats}
	command.Flags().SortFlags = false
	command.Flags().StringVarP(&o.path, "output", "o", "", "write to this `FILE` instead of standard output")
	o.addFormatFlag(command)
	return o
}

func (o *output) addFormatFlag(command *cobra.Command) {
	help := fmt.Sprintf("the result's `FORMAT`: %s (default %s)", strings.Join(o.formats, ", "), o.formats[0])
	command.Flags().StringVar(&o.format, "format", "", help)
	completeWith(command, "format", o.formats...)
	command.PreRunE = func(*cobra.Command, []string) error { return o.chooseFormat() }
}

// chooseFormat takes the flag's format, or else the one that the file's ending names, or else the default.
func (o *output) chooseFormat() error {
	ending := endingOf(o.path)
	isGiven := o.format != ""
	switch {
	case isGiven:
		o.format = strings.ToLower(o.format)
	case slices.Contains(o.formats, ending):
		o.format = ending
	default:
		o.format = o.formats[0]
	}

	switch {
	case !slices.Contains(o.formats, o.format):
		return wrongf("--format takes %s, not %q", strings.Join(o.formats, ", "), o.format)
	case suits(ending, o.format) || namesFolder(o.path):
		return nil
	case isGiven:
		return wrongf("--format %s needs a name for -o that ends in .%s, not %q", o.format, usualEnding(o.format), o.path)
	}
	return wrongEnding(o.path, o.formats...)
}

// meansStdout tells whether the path of -o stands for standard output.
func meansStdout(path string) bool { return path == "" || path == "-" }

// write sends a result to a file, or to standard output for "" and "-".
func (a *app) write(path string, write func(io.Writer) error) error {
	a.endProgress()
	if !meansStdout(path) {
		defer a.hold()()
		return safe.WriteFile(path, func(w io.Writer) error { return write(interruptible{Writer: w, app: a}) })
	}

	buffered := bufio.NewWriterSize(a.stdout, stdoutBufferSize)
	err := write(buffered)
	return errors.Join(err, buffered.Flush())
}

func (a *app) writeText(path, text string) error {
	return a.write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func writeJSON[T any](a *app, path string, value T) error {
	return a.write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	})
}

// measured is a number that may be absent: empty in CSV, and null in JSON.
type measured float64

func (m measured) String() string {
	if math.IsNaN(float64(m)) || math.IsInf(float64(m), 0) {
		return ""
	}
	return strconv.FormatFloat(figure.Rounded(float64(m), fileDigits), 'f', -1, 64)
}

func (m measured) MarshalJSON() ([]byte, error) {
	return []byte(cmp.Or(m.String(), "null")), nil
}

// These spell the number for a table.
func (m measured) digits() string  { return figure.Digits(float64(m), tableDigits) }
func (m measured) count() string   { return figure.Count(float64(m)) }
func (m measured) percent() string { return figure.Percent(float64(m)) }
