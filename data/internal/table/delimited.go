package table

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
)

// separator is what stands between the cells of a line.
type separator struct {
	mark rune
	name string
}

var commas = separator{',', "commas"}

// separators are in order of how rarely they stand inside a cell.
var separators = []separator{{'\t', "tabs"}, {';', "semicolons"}, {'|', "bars"}, commas, {' ', "spaces"}}

// addText reads delimited text, whose separator it finds.
func (b *builder) addText(text []byte) (*Table, error) {
	t := b.table
	text = withoutSeparatorHint(text)

	buffer := bufio.NewReader(nil) // shared by all passes over the text
	sep := findSeparator(buffer, text)
	t.separator = sep.mark
	t.Format += " with " + sep.name
	b.reserve(text, sep.mark)

	// Several spaces are one separator, which only the general way knows.
	var isPlain bool
	var err error
	if sep.mark != ' ' {
		isPlain, err = b.addPlainText(text, byte(sep.mark))
	}
	if !isPlain {
		b.text.Grow(len(text))
		err = b.addAnyText(buffer, text, sep.mark)
	}
	if err != nil {
		return nil, err
	}

	return b.finish()
}

func (b *builder) addAnyText(buffer *bufio.Reader, text []byte, mark rune) error {
	name := b.table.Name
	reader := newCSVReader(buffer, text, mark)

	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("%s: %w; check the quotes there", name, err)
		}

		line, _ := reader.FieldPos(0)
		if hasUnclosedQuote(cells, mark) {
			return fmt.Errorf("%s line %d: a quote opens here and is not closed; close or remove it", name, line)
		}
		if err := b.add(cells, line); err != nil {
			return err
		}
	}
}

// withoutSeparatorHint drops Excel's "sep=;". Its line stays, empty, so that line numbers hold.
func withoutSeparatorHint(text []byte) []byte {
	const hintLength = len("sep=;")

	if len(text) > hintLength && bytes.EqualFold(text[:hintLength-1], []byte("sep=")) {
		return text[hintLength:]
	}
	return text
}

// reserve makes room for all rows and cells of a text at once.
func (b *builder) reserve(text []byte, mark rune) {
	lines := min(bytes.Count(text, []byte("\n"))+1, maxRows)
	cells := bytes.Count(text, []byte{byte(mark)}) + lines

	b.text.Grow(len(text))
	b.table.rows = make([]row, 0, lines)
	b.table.cellStarts = make([]uint32, 0, min(cells+1, maxCells))
}

func newCSVReader(buffer *bufio.Reader, text []byte, mark rune) *csv.Reader {
	buffer.Reset(bytes.NewReader(text))

	reader := csv.NewReader(buffer)
	reader.Comma = mark
	reader.FieldsPerRecord = -1 // rows may differ in width
	reader.LazyQuotes = true
	reader.ReuseRecord = true
	reader.TrimLeadingSpace = mark != '\t' // which would skip the tabs of empty cells
	return reader
}

// findSeparator returns the separator that cuts most lines alike. One that is
// later in the list must do clearly better, and spaces are the last resort.
func findSeparator(buffer *bufio.Reader, text []byte) separator {
	best := commas
	bestLines := 0
	for _, candidate := range separators {
		if candidate.mark == ' ' && bestLines > 0 {
			continue
		}

		lines, all := linesCutAlike(buffer, text, candidate.mark)
		if lines > 2*bestLines || (lines > bestLines && all) {
			best = candidate
			bestLines = lines
		}
	}
	return best
}

// linesCutAlike counts how many of the first lines a separator cuts into the
// same number of cells, and tells whether that is all of them.
func linesCutAlike(buffer *bufio.Reader, text []byte, mark rune) (lines int, all bool) {
	const mostLines = 40 // enough for the rows to outnumber a title

	reader := newCSVReader(buffer, head(text, guessBytes), mark)
	linesByWidth := map[int]int{}
	for range mostLines {
		cells, err := reader.Read()
		if err != nil {
			break
		}

		width := len(cells)
		linesByWidth[width]++
		if width > 1 {
			lines = max(lines, linesByWidth[width])
		}
	}
	return lines, len(linesByWidth) == 1
}

// hasUnclosedQuote tells a stray quote, whose cell takes in the rows after it,
// from a cell that holds a few lines on purpose.
func hasUnclosedQuote(cells []string, mark rune) bool {
	const shortCell = 12 // bytes; too few to hold a row, so most cells need no search

	marksInARow := max(len(cells)-1, 1)
	for _, cell := range cells {
		if len(cell) <= shortCell {
			continue
		}

		_, laterLines, found := strings.Cut(cell, "\n")
		if !found {
			continue
		}
		if strings.Count(laterLines, string(mark)) >= marksInARow && strings.ContainsAny(laterLines, "0123456789") {
			return true
		}
	}
	return false
}
