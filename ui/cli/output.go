package cli

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/charmbracelet/colorprofile"
	"github.com/spf13/cobra"

	"epicovda/internal/safe"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

// output is where a command's result goes, and in which format.
type output struct {
	path, format string
	formats      []string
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
	command.Flags().StringVar(&o.format, "format", "", "the result's `FORMAT`: "+strings.Join(o.formats, ", ")+" (default "+o.formats[0]+")")
	completeWith(command, "format", o.formats...)
	command.PreRunE = func(*cobra.Command, []string) error { return o.settle() }
}

// settle picks the format: the flag's, or else the one that the file's extension names, or else the default.
func (o *output) settle() error {
	if extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(o.path), ".")); o.format == "" && slices.Contains(o.formats, extension) {
		o.format = extension
	}
	if o.format = cmp.Or(strings.ToLower(o.format), o.formats[0]); !slices.Contains(o.formats, o.format) {
		return wrongf("--format takes %s, not %q", strings.Join(o.formats, ", "), o.format)
	}
	return nil
}

// write sends a result to a file, or to standard output for "" and "-".
func (a *app) write(path string, write func(io.Writer) error) error {
	if a.endProgress(); path != "" && path != "-" {
		return safe.WriteFile(path, write)
	}
	buffered := bufio.NewWriterSize(a.stdout, 64<<10)
	return errors.Join(write(buffered), buffered.Flush())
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
	return strconv.FormatFloat(figure.Rounded(float64(m), 10), 'f', -1, 64)
}

func (m measured) MarshalJSON() ([]byte, error) { return []byte(cmp.Or(m.String(), "null")), nil }

// sheet is text for a person to read.
type sheet struct {
	style chart.Style
	width int
	lines []string
}

// newSheet starts text for a file or standard output. Where that is no terminal, names keep their letters in any locale.
func (a *app) newSheet(path string) *sheet {
	s := a.newCanvas(path)
	if s.style.Profile == colorprofile.NoTTY && a.glyphs == "auto" {
		s.style.Glyphs = chart.Braille
	}
	return s
}

// newCanvas is newSheet for text with a chart in it.
func (a *app) newCanvas(path string) *sheet {
	w := a.stdout
	if path != "" && path != "-" {
		w = io.Discard
	}
	width, _, _ := terminalSize(w)
	return &sheet{style: a.styleOf(w), width: min(cmp.Or(width, 80), 100)}
}

func (s *sheet) title(text string) {
	if s.lines != nil {
		s.gap()
	}
	for _, line := range chart.Wrap(safe.Text(text), s.width) {
		s.lines = append(s.lines, s.style.Bold(figure.Plain, line))
	}
}

func (s *sheet) gap() { s.lines = append(s.lines, "") }

func (s *sheet) say(ink figure.Ink, text string) {
	for _, line := range chart.Wrap(safe.Text(text), s.width) {
		s.lines = append(s.lines, s.style.Paint(ink, line))
	}
}

func (s *sheet) table(t *figure.Table) {
	lines := chart.WholeTable(t, s.width)
	s.lines = append(s.lines, s.style.Paint(figure.Muted, lines[0]))
	for _, line := range lines[1:] {
		s.lines = append(s.lines, s.style.Paint(figure.Plain, line))
	}
}

func (s *sheet) draw(page *figure.Page, height int) {
	for _, line := range chart.Draw(page, s.width, height, s.style).Lines {
		s.lines = append(s.lines, strings.TrimRight(line, " "))
	}
}

func (s *sheet) String() string { return strings.Join(s.lines, "\n") + "\n" }
