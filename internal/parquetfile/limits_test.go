package parquetfile

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var codecs = []compress.Codec{
	&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd, &parquet.Brotli, &parquet.Lz4Raw,
}

func fileOf(t *testing.T, places ...string) []byte {
	type row struct {
		Place string `parquet:"place,dict"`
	}

	var rows []row
	for _, place := range places {
		rows = append(rows, row{place})
	}

	var file bytes.Buffer
	require.NoError(t, parquet.Write(&file, rows))

	return file.Bytes()
}

const pastTheLimits = "a.parquet unpacks to more than the limit"

func TestAFileOfTooManyRowsIsRefusedUnread(t *testing.T) {
	content := fileOf(t, "a", "b")
	footer, err := readFooter(content)
	require.NoError(t, err)

	footer.NumRows = MaxRows + 1
	footer.RowGroups[0].NumRows = MaxRows + 1
	encoded, err := thrift.Marshal(new(thrift.CompactProtocol), footer)
	require.NoError(t, err)
	length := binary.LittleEndian.AppendUint32(nil, uint32(len(encoded)))

	_, err = Open("a.parquet", slices.Concat(content, encoded, length, []byte(Magic)))
	assert.ErrorContains(t, err, pastTheLimits)
}

func TestADictionaryCountsForEachRow(t *testing.T) {
	const size = 1000
	long := strings.Repeat("x", size)
	f, err := Open("a.parquet", fileOf(t, long, long))
	require.NoError(t, err)
	defer f.Close()
	f.size = MaxBytes - 2*size + 1

	cells, err := f.Next()
	require.NoError(t, err)
	assert.Equal(t, []string{long}, cells)

	_, err = f.Next()
	assert.ErrorContains(t, err, pastTheLimits)
}

func TestPagesUnpackToWhatTheyState(t *testing.T) {
	const size = 5000

	for _, codec := range codecs {
		packed, err := codec.Encode(nil, make([]byte, size))
		require.NoError(t, err)
		check := func(stated int32) error {
			header := format.PageHeader{UncompressedPageSize: stated}
			return new(pageCheck).page(&header, packed, codec.CompressionCodec())
		}

		assert.NoError(t, check(size), codec)
		assert.Error(t, check(size-1), codec)
		assert.ErrorIs(t, check(MaxBytes+1), ErrPastLimits, codec)
	}
}
