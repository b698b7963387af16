package parquetfile

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

// checkSizes compares the sizes that a file states with its bytes and with the
// limits. parquet-go allocates whatever is stated, and doubles its buffer for
// ever on a damaged LZ4 page; a program cannot recover from running out of memory.
func checkSizes(content []byte) error {
	footer, err := readFooter(content)
	if err != nil {
		return err
	}

	check := pageCheck{content: content}
	var rows int64
	for _, group := range footer.RowGroups {
		if group.NumRows < 0 {
			return errWrongSize
		}

		rows += min(group.NumRows, MaxRows+1)
		if rows > MaxRows || len(group.Columns) > MaxColumns || rows*int64(len(group.Columns)) > MaxCells {
			return ErrPastLimits
		}

		for i := range group.Columns {
			if err := check.chunk(&group.Columns[i].MetaData); err != nil {
				return err
			}
		}
	}

	if rows != footer.NumRows {
		return fmt.Errorf("it should have %d rows, and has %d", footer.NumRows, rows)
	}
	if len(footer.Schema) > MaxColumns+1 { // the schema starts with its root
		return ErrPastLimits
	}
	return nil
}

var errWrongSize = errors.New("a part of it is not of the size that it states")

// readFooter decodes what a file says about itself. That is followed by its length, and by the magic.
func readFooter(content []byte) (*format.FileMetaData, error) {
	const lengthSize = 4

	rest, whole := bytes.CutSuffix(content, []byte(Magic))
	if !whole || len(rest) < lengthSize {
		return nil, errors.New("its end is missing")
	}

	end := len(rest) - lengthSize
	start := end - int(binary.LittleEndian.Uint32(rest[end:]))
	if start < 0 {
		return nil, errWrongSize
	}

	footer := new(format.FileMetaData)
	return footer, thrift.NewDecoder(newThriftReader(rest[start:end])).Decode(footer)
}

// thriftReader refuses lists that have more items, in all, than it has bytes.
type thriftReader struct {
	uncheckedReader
	itemsLeft int
}

// uncheckedReader lets thrift.Reader, which has a method of its own name, be embedded.
type uncheckedReader = thrift.Reader

func newThriftReader(encoded []byte) *thriftReader {
	const mostItems = 4 << 20 // a few for each column of each row group

	return &thriftReader{
		uncheckedReader: new(thrift.CompactProtocol).NewReaderFromBytes(encoded),
		itemsLeft:       min(len(encoded), mostItems),
	}
}

func (r *thriftReader) ReadList() (thrift.List, error) {
	list, err := r.uncheckedReader.ReadList()

	r.itemsLeft -= int(list.Size)
	if r.itemsLeft < 0 {
		return thrift.List{}, errWrongSize
	}
	return list, err
}

// pageCheck walks the pages of a file, and adds up what they unpack to.
type pageCheck struct {
	content []byte
	size    int64 // in bytes
	values  int64
}

// chunk checks the pages of one column in one row group.
func (c *pageCheck) chunk(chunk *format.ColumnMetaData) error {
	start := cmp.Or(chunk.DictionaryPageOffset, chunk.DataPageOffset)
	length := chunk.TotalCompressedSize
	if start < 0 || length < 0 || length > int64(len(c.content))-start {
		return errWrongSize
	}

	for rest := c.content[start : start+length]; len(rest) > 0; {
		var header format.PageHeader
		reader := newThriftReader(rest)
		if err := thrift.NewDecoder(reader).Decode(&header); err != nil {
			return err
		}
		rest = rest[reader.BytesRead():]

		pageLength := int(header.CompressedPageSize)
		if pageLength < 0 || pageLength > len(rest) {
			return errWrongSize
		}
		if err := c.page(&header, rest[:pageLength], chunk.Codec); err != nil {
			return err
		}
		rest = rest[pageLength:]
	}
	return nil
}

func (c *pageCheck) page(header *format.PageHeader, packed []byte, codec format.CompressionCodec) error {
	size := int(header.UncompressedPageSize)
	values := max(header.DataPageHeader.V.NumValues, header.DataPageHeaderV2.V.NumValues, 0)
	if size < 0 || int(header.DictionaryPageHeader.V.NumValues) > 8*size { // an entry takes a bit at least
		return errWrongSize
	}

	c.size += int64(size)
	c.values += int64(values)
	if c.size > MaxBytes || c.values > MaxCells {
		return ErrPastLimits
	}

	// In the second kind of data page, the marks of nulls and lists come first and are never packed.
	if v2 := header.DataPageHeaderV2.V; header.Type == format.DataPageV2 {
		marks := int(v2.DefinitionLevelsByteLength) + int(v2.RepetitionLevelsByteLength)
		if marks < 0 || marks > min(len(packed), size) || v2.NumNulls > v2.NumValues {
			return errWrongSize
		}

		packed = packed[marks:]
		size -= marks
		if v2.IsCompressed.Valid && !v2.IsCompressed.V {
			codec = format.Uncompressed
		}
	}

	unpacked, err := unpackedSize(codec, packed, size)
	if err == nil && unpacked != size {
		return errWrongSize
	}
	return err
}

// unpackedSize returns the size of a page, at the cost of no more than the size that is stated for it.
func unpackedSize(codec format.CompressionCodec, packed []byte, stated int) (int, error) {
	if codec == format.Uncompressed || len(packed) == 0 {
		return len(packed), nil
	}

	switch codec {
	case format.Snappy:
		return snappy.DecodedLen(packed)
	case format.Lz4Raw:
		return lz4.UncompressBlock(packed, make([]byte, stated))
	case format.Brotli:
		return countBytes(brotli.NewReader(bytes.NewReader(packed)), stated+1)
	case format.Gzip:
		stream, err := gzip.NewReader(bytes.NewReader(packed))
		if err != nil {
			return 0, err
		}
		return countBytes(stream, stated+1)
	case format.Zstd:
		stream, err := zstd.NewReader(bytes.NewReader(packed), zstd.WithDecoderConcurrency(1))
		if err != nil {
			return 0, err
		}
		defer stream.Close()
		return countBytes(stream, stated+1)
	default:
		return 0, fmt.Errorf("its compression, %s, is not supported", codec)
	}
}

func countBytes(stream io.Reader, most int) (int, error) {
	n, err := io.Copy(io.Discard, io.LimitReader(stream, int64(most)))
	return int(n), err
}
