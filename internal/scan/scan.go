// Package scan reads files that programs wrote to a fixed format, a row at a time.
package scan

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"

	"epicovda/internal/parquetfile"
)

// longestRecord bounds the memory that one line, or one quote that never closes, can take.
const longestRecord = 256 << 10

// Scanner gives the rows of a file of UTF-8 with commas, or of Parquet. Text of any size takes little memory.
// It guesses nothing, trims no cell, and passes over no row but an empty line.
type Scanner struct {
	Name   string
	Header []string

	cells [][]byte
	line  int // on which the row starts
	err   error

	file      *os.File
	text      *bufio.Reader
	linesRead int

	parquet *parquetfile.File // nil for text
	rowText []byte
}

var spareReaders = sync.Pool{New: func() any { return bufio.NewReaderSize(nil, longestRecord) }}

// Open opens a file and reads its header. The caller closes the scanner.
func Open(path string) (*Scanner, error) {
	file, err := os.Open(path)
	if err != nil {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}

		return nil, fmt.Errorf("cannot open %s: %w; check the path", path, err)
	}

	s := &Scanner{Name: path, file: file, text: spareReaders.Get().(*bufio.Reader)}
	s.text.Reset(file)

	if err := s.readHeader(); err != nil {
		s.Close()
		return nil, err
	}

	return s, nil
}

func (s *Scanner) readHeader() error {
	const byteOrderMark = "\xef\xbb\xbf"

	start, _ := s.text.Peek(len(parquetfile.Magic)) // a failure shows again at the first line
	if string(start) == parquetfile.Magic {
		return s.openParquet()
	}
	if bytes.HasPrefix(start, []byte(byteOrderMark)) {
		_, _ = s.text.Discard(len(byteOrderMark))
	}

	if !s.Next() {
		if s.err == nil {
			return fmt.Errorf("%s line 1: the file is empty; it needs a header and rows", s.Name)
		}

		return s.err
	}
	for _, cell := range s.cells {
		s.Header = append(s.Header, string(cell))
	}

	return nil
}

// Close releases the file.
func (s *Scanner) Close() {
	if s.parquet != nil {
		s.parquet.Close()
	}

	s.text.Reset(nil)
	spareReaders.Put(s.text)
	_ = s.file.Close() // it was only read
}

// Next moves to the next row. It is false at the end, and after an error.
func (s *Scanner) Next() bool {
	if s.parquet != nil {
		return s.nextOfParquet()
	}

	for s.err == nil {
		line, found := s.readLine()
		if !found {
			break
		}
		s.line = s.linesRead

		record := bytes.TrimRight(line, "\r\n")
		if len(record) > 0 {
			return s.splitPlain(record) || s.splitQuoted(line)
		}
	}

	return false
}

// Cells returns the row's cells, which may be more or fewer than the header's. They hold until the next row.
func (s *Scanner) Cells() [][]byte { return s.cells }

// Line returns the line on which the row starts. In a Parquet file it is the row's number.
func (s *Scanner) Line() int { return s.line }

// Position words where the row is, as "line 5", or in a Parquet file as "row 4".
func (s *Scanner) Position() string {
	if s.parquet != nil {
		return fmt.Sprintf("row %d", s.line)
	}

	return fmt.Sprintf("line %d", s.line)
}

// At puts the file and the row's position before an error.
func (s *Scanner) At(err error) error { return fmt.Errorf("%s %s: %w", s.Name, s.Position(), err) }

// Err returns what ended the rows early, if anything did.
func (s *Scanner) Err() error { return s.err }

func (s *Scanner) readLine() (line []byte, found bool) {
	line, err := s.text.ReadSlice('\n')
	s.linesRead++

	switch {
	case errors.Is(err, bufio.ErrBufferFull):
		s.err = fmt.Errorf("%s line %d: the line does not end within %d KiB; save the file as CSV in UTF-8",
			s.Name, s.linesRead, longestRecord>>10)
	case err != nil && !errors.Is(err, io.EOF):
		s.err = fmt.Errorf("cannot read %s: %w", s.Name, err)
	}

	return line, s.err == nil && len(line) > 0
}

// splitPlain splits a record whose quotes, if any, only enclose whole cells. That is nearly every record,
// and takes a third of the time of encoding/csv.
func (s *Scanner) splitPlain(record []byte) bool {
	s.cells = s.cells[:0]

	for {
		var cell []byte
		if len(record) > 0 && record[0] == '"' {
			end := bytes.IndexByte(record[1:], '"') + 1
			if end == 0 {
				return false
			}
			cell, record = record[1:end], record[end+1:]
		} else {
			end := bytes.IndexByte(record, ',')
			if end < 0 {
				end = len(record)
			}
			cell, record = record[:end], record[end:]
		}
		s.cells = append(s.cells, cell)

		if len(record) == 0 {
			return true
		}
		if record[0] != ',' {
			return false
		}
		record = record[1:]
	}
}

// splitQuoted splits a record that has quotes or line ends within a cell.
func (s *Scanner) splitQuoted(first []byte) bool {
	record := bytes.Clone(first)
	for bytes.Count(record, []byte{'"'})%2 == 1 && len(record) < longestRecord {
		line, found := s.readLine()
		if !found {
			break
		}
		record = append(record, line...)
	}

	cells, err := csv.NewReader(bytes.NewReader(record)).Read()
	if err != nil {
		s.err = s.At(errors.New(`a quote (") is not closed, or stands within a cell; correct it`))
		return false
	}

	s.cells = s.cells[:0]
	for _, cell := range cells {
		s.cells = append(s.cells, []byte(cell))
	}

	return true
}

func (s *Scanner) openParquet() error {
	content, err := io.ReadAll(io.LimitReader(s.text, parquetfile.MaxBytes+1))
	if err != nil {
		return fmt.Errorf("cannot read %s: %w", s.Name, err)
	}
	if len(content) > parquetfile.MaxBytes {
		return parquetfile.Unreadable(s.Name, parquetfile.ErrPastLimits)
	}

	s.parquet, err = parquetfile.Open(s.Name, content)
	if err != nil {
		return err
	}
	s.Header = s.parquet.Header

	return nil
}

func (s *Scanner) nextOfParquet() bool {
	cells, err := s.parquet.Next()
	if cells == nil {
		s.err = err
		return false
	}
	s.line++

	// Should the text grow, the earlier cells stay good in its former memory.
	s.cells, s.rowText = s.cells[:0], s.rowText[:0]
	for _, cell := range cells {
		start := len(s.rowText)
		s.rowText = append(s.rowText, cell...)
		s.cells = append(s.cells, s.rowText[start:])
	}

	return true
}
