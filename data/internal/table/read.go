package table

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"epicovda/internal/parquetfile"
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

// The first bytes of the binary formats.
const (
	gzipMagic     = "\x1f\x8b"
	zipMagic      = "PK\x03\x04" // an xlsx workbook is a zip archive
	oldExcelMagic = "\xd0\xcf\x11\xe0"
)

// Read reads delimited text, a workbook or a Parquet file, plain or gzipped.
func Read(name string, from io.Reader, codePage string) (*Table, error) {
	content, err := readAll(name, from)
	if err != nil {
		return nil, err
	}

	b := &builder{table: &Table{Name: name}}
	if startsWith(content, gzipMagic) {
		content, err = gunzip(name, content)
		if err != nil {
			return nil, err
		}
		b.table.Format = "gzipped "
	}

	switch {
	case startsWith(content, zipMagic):
		return b.addWorkbook(content)
	case startsWith(content, parquetfile.Magic):
		return b.addParquet(content)
	case startsWith(content, oldExcelMagic):
		return nil, fmt.Errorf("%s is an old Excel file; save it as CSV or xlsx", name)
	}

	text, encodingName, err := Decode(content, codePage)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if isWebPageOrJSON(text) {
		return nil, fmt.Errorf("%s line 1: this is a web page or JSON, not a table; download the raw CSV file", name)
	}

	b.table.Format += encodingName
	return b.addText(text)
}

func gunzip(name string, content []byte) ([]byte, error) {
	unzipped, err := gzip.NewReader(bytes.NewReader(content))
	if err != nil {
		return nil, fmt.Errorf("%s is a damaged gzip file (%w); download it again", name, err)
	}
	return readAll(name, unzipped)
}

func isWebPageOrJSON(text []byte) bool {
	const searched = 100 // bytes; enough to pass blank lines at the top

	return startsWith(bytes.TrimSpace(head(text, searched)), "<", "{", "[{")
}

// readAll reads in pieces, so that refusing an endless stream costs no more than the limit.
func readAll(name string, from io.Reader) ([]byte, error) {
	const largestPiece = 8 << 20 // pieces double up to this, which bounds the memory left unused

	var pieces [][]byte
	pieceSize := firstPieceSize(from)
	for size := 0; size <= MaxBytes; {
		piece := bytes.NewBuffer(make([]byte, 0, pieceSize+bytes.MinRead))
		n, err := io.CopyN(piece, from, int64(pieceSize))
		pieces = append(pieces, piece.Bytes())

		switch {
		case errors.Is(err, io.EOF) && len(pieces) == 1:
			return pieces[0], nil
		case errors.Is(err, io.EOF):
			return bytes.Join(pieces, nil), nil
		case err != nil:
			return nil, fmt.Errorf("cannot read %s: %w; if it was downloaded, download it again", name, err)
		}

		size += int(n)
		pieceSize = min(2*pieceSize, largestPiece)
	}

	return nil, fmt.Errorf("%s holds more than the limit of %d MiB; keep only the places and dates that you need",
		name, MaxBytes>>20)
}

// firstPieceSize returns a byte more than a file holds, so that one piece meets its end.
func firstPieceSize(from io.Reader) int {
	const forStreams = 32 << 10 // their size is unknown, and may be small

	file, ok := from.(fs.File)
	if !ok {
		return forStreams
	}

	info, err := file.Stat()
	if err != nil || info.Size() <= 0 {
		return forStreams
	}
	return int(min(info.Size(), MaxBytes)) + 1
}
