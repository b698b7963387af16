package table

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
)

// Open reads the table in a file. The code page is that of text which is not
// Unicode; empty means Windows-1252.
func Open(path, codePage string) (*Table, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, CannotOpen(path, err)
	}
	defer file.Close()
	return Read(path, file, codePage)
}

// CannotOpen words an error of the file system.
func CannotOpen(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot open %s: %w; check the path", path, err)
}

// Read reads delimited text or a workbook, plain or gzipped.
func Read(name string, from io.Reader, codePage string) (*Table, error) {
	content, err := readAll(name, from)
	if err != nil {
		return nil, err
	}
	b := &builder{table: &Table{Name: name}}
	if bytes.HasPrefix(content, []byte{0x1f, 0x8b}) {
		unzipped, err := gzip.NewReader(bytes.NewReader(content))
		if err != nil {
			return nil, fmt.Errorf("%s is a damaged gzip file (%w); download it again", name, err)
		}
		if content, err = readAll(name, unzipped); err != nil {
			return nil, err
		}
		b.table.Format = "gzipped "
	}
	switch {
	case bytes.HasPrefix(content, []byte("PK\x03\x04")):
		return b.addWorkbook(content)
	case bytes.HasPrefix(content, []byte("\xd0\xcf\x11\xe0")), bytes.HasPrefix(content, []byte("PAR1")):
		return nil, fmt.Errorf("%s is an old Excel or a Parquet file; save it as CSV or xlsx", name)
	}
	text, encodingName, err := Decode(content, codePage)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if start := bytes.TrimSpace(text[:min(len(text), 100)]); bytes.HasPrefix(start, []byte("<")) || bytes.HasPrefix(start, []byte("{")) || bytes.HasPrefix(start, []byte("[{")) {
		return nil, fmt.Errorf("%s line 1: this is a web page or JSON, not a table; download the raw CSV file", name)
	}
	b.table.Format += encodingName
	return b.addText(text)
}

// readAll reads in pieces, so that refusing an endless stream costs no more than the limit.
func readAll(name string, from io.Reader) ([]byte, error) {
	var pieces [][]byte
	first := int64(32 << 10)
	if file, ok := from.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Size() > 0 {
			first = min(info.Size(), MaxBytes) + 1
		}
	}
	for size, next := 0, int(first); size <= MaxBytes; next = min(2*next, 8<<20) {
		piece := bytes.NewBuffer(make([]byte, 0, next+bytes.MinRead))
		n, err := io.CopyN(piece, from, int64(next))
		pieces, size = append(pieces, piece.Bytes()), size+int(n)
		switch {
		case errors.Is(err, io.EOF) && len(pieces) == 1:
			return pieces[0], nil
		case errors.Is(err, io.EOF):
			return bytes.Join(pieces, nil), nil
		case err != nil:
			return nil, fmt.Errorf("cannot read %s: %w; if it was downloaded, download it again", name, err)
		}
	}
	return nil, fmt.Errorf("%s holds more than the limit of %d MiB; keep only the places and dates that you need", name, MaxBytes>>20)
}

var separators = []struct {
	mark rune
	name string
}{{'\t', "tabs"}, {';', "semicolons"}, {'|', "bars"}, {',', "commas"}, {' ', "spaces"}}

func newCSVReader(buffer *bufio.Reader, text []byte, separator rune) *csv.Reader {
	buffer.Reset(bytes.NewReader(text))
	reader := csv.NewReader(buffer)
	reader.Comma, reader.FieldsPerRecord = separator, -1
	reader.LazyQuotes, reader.ReuseRecord, reader.TrimLeadingSpace = true, true, separator != '\t'
	return reader
}

// agreement counts how many of the first lines a separator cuts into the same number of cells, and tells whether that is all of them.
func agreement(buffer *bufio.Reader, text []byte, separator rune) (lines int, all bool) {
	reader, linesByWidth := newCSVReader(buffer, text[:min(len(text), 1<<20)], separator), map[int]int{}
	for range 40 {
		cells, err := reader.Read()
		if err != nil {
			break
		}
		if linesByWidth[len(cells)]++; len(cells) > 1 {
			lines = max(lines, linesByWidth[len(cells)])
		}
	}
	return lines, len(linesByWidth) == 1
}

func (b *builder) addText(text []byte) (*Table, error) {
	t := b.table
	if len(text) > 5 && bytes.EqualFold(text[:4], []byte("sep=")) {
		text = text[5:] // Excel's hint; the line stays, empty, so that line numbers hold
	}
	buffer, separator, best := bufio.NewReader(nil), separators[3], 0
	for _, candidate := range separators {
		// The rarer marks come first, and a later one must do clearly better.
		lines, all := agreement(buffer, text, candidate.mark)
		if (lines > 2*best || (lines > best && all)) && (candidate.mark != ' ' || best == 0) {
			separator, best = candidate, lines
		}
	}
	t.separator, t.Format = separator.mark, t.Format+" with "+separator.name
	b.text.Grow(len(text))
	lines := min(bytes.Count(text, []byte("\n"))+1, maxRows)
	t.rows = make([]row, 0, lines)
	t.cellStarts = make([]uint32, 0, min(bytes.Count(text, []byte{byte(separator.mark)})+lines+1, maxCells))
	reader := newCSVReader(buffer, text, separator.mark)
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return b.finish()
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w; check the quotes there", t.Name, err)
		}
		line, _ := reader.FieldPos(0)
		if swallowsRows(cells, separator.mark) {
			return nil, fmt.Errorf("%s line %d: a quote opens here and is not closed; close or remove it", t.Name, line)
		}
		if err := b.add(cells, line); err != nil {
			return nil, err
		}
	}
}

// swallowsRows tells a stray quote from a cell that holds a few lines on purpose.
func swallowsRows(cells []string, separator rune) bool {
	for _, cell := range cells {
		if len(cell) > 12 {
			if _, rest, broken := strings.Cut(cell, "\n"); broken && strings.Count(rest, string(separator)) >= max(len(cells)-1, 1) && strings.ContainsAny(rest, "0123456789") {
				return true
			}
		}
	}
	return false
}
