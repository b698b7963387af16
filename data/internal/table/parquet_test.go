package table

import (
	"bytes"
	"encoding/base64"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/parquetfile"
)

func parquetFile[Row any](t testing.TB, rows []Row, options ...parquet.WriterOption) []byte {
	var file bytes.Buffer
	require.NoError(t, parquet.Write(&file, rows, options...))
	return file.Bytes()
}

func readParquet(content []byte) (*Table, error) {
	return Read("a.parquet", bytes.NewReader(content), "")
}

// rowsOf returns the header and the rows, each with bars between its cells.
func rowsOf(t *Table) []string {
	rows := []string{strings.Join(t.Header, "|")}
	for r := range t.Len() {
		cells := make([]string, len(t.Header))
		for column := range cells {
			cells[column] = t.Cell(r, column)
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	return rows
}

type report struct {
	Date  int32    `parquet:"date,date"`
	Place string   `parquet:"place,dict"`
	Value *float64 `parquet:"value,optional"`
}

const march14 = 18_700 // of 2021, in days since 1970

var reports = []report{
	{march14, "North", new(1.234)},
	{march14, "South", nil},
	{march14 + 1, "North", new(20_000_000.0)},
}

var codecs = []compress.Codec{
	&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd, &parquet.Brotli, &parquet.Lz4Raw,
}

func TestParquetReadsAlikeHoweverItIsPacked(t *testing.T) {
	want := []string{"date|place|value", "2021-03-14|North|1.234", "2021-03-14|South|", "2021-03-15|North|20000000"}

	for _, codec := range codecs {
		for _, version := range []int{1, 2} {
			table, err := readParquet(parquetFile(t, reports,
				parquet.Compression(codec), parquet.DataPageVersion(version), parquet.MaxRowsPerRowGroup(2)))
			require.NoError(t, err, codec)

			assert.Equal(t, want, rowsOf(table), codec)
			assert.EqualError(t, table.At(2, errors.New("odd")), "a.parquet row 3: odd")
		}
	}
}

func TestParquetFloatsHaveADecimalPoint(t *testing.T) {
	table, err := readParquet(parquetFile(t, []report{{march14, "A", new(1.234)}, {march14, "B", new(7.0)}}))
	require.NoError(t, err)
	numbers, err := table.Numbers("", 2)
	require.NoError(t, err)

	value, err := numbers.At(0, 2)
	require.NoError(t, err)
	assert.InDelta(t, 1.234, value, 0)
}

func TestParquetTypesBecomeCells(t *testing.T) {
	type types struct {
		Single   float32 `parquet:"single"`
		Tiny     float64 `parquet:"tiny"`
		NaN      float64 `parquet:"nan"`
		Signed   int32   `parquet:"signed"`
		Unsigned uint32  `parquet:"unsigned"`
		Flag     bool    `parquet:"flag"`
		List     []int32 `parquet:"list"`
		Cents    int32   `parquet:"cents,decimal(2:9)"`
		Whole    int64   `parquet:"whole,decimal(3:18)"`
		Wide     [2]byte `parquet:"wide,decimal(3:4)"`
		Midnight int64   `parquet:"midnight,timestamp(millisecond:local)"`
		Evening  int64   `parquet:"evening,timestamp(microsecond)"`
	}

	table, err := readParquet(parquetFile(t, []types{{
		Single: 0.1, Tiny: 2e-7, NaN: math.NaN(), Signed: -3, Unsigned: 4_000_000_000, Flag: true, List: []int32{1, 2},
		Cents: -1250, Whole: 100_000, Wide: [2]byte{0xff, 0xfe},
		Midnight: 1_615_680_000_000, Evening: 1_615_764_600_000_000,
	}}))
	require.NoError(t, err)

	assert.Equal(t, []string{
		"single|tiny|nan|signed|unsigned|flag|cents|whole|wide|midnight|evening",
		"0.1|0.0000002|NaN|-3|4000000000|true|-12.5|100|-0.002|2021-03-14|2021-03-14 23:30:00",
	}, rowsOf(table))
	assert.Equal(t, `Parquet, with times in UTC; columns not read, as they hold no plain text, numbers or dates: "list"`,
		table.Format)
}

func TestParquetInstantsKeepTheWritersDate(t *testing.T) {
	type instant struct {
		Date time.Time `parquet:"date,timestamp(nanosecond)"`
	}
	rows := []instant{{time.Date(2021, 3, 13, 23, 0, 0, 0, time.UTC)}}

	for _, zone := range []string{"Europe/Berlin", "+01:00"} {
		schema := "\x0e\x00\x00\x00Country/Region\x00\x00" + string(rune(len(zone))) + "\x00\x00\x00" + zone + "\x00"
		note := parquet.KeyValueMetadata("ARROW:schema", base64.StdEncoding.EncodeToString([]byte(schema)))

		table, err := readParquet(parquetFile(t, rows, note))
		require.NoError(t, err)
		assert.Equal(t, "2021-03-14", table.Cell(0, 0))
		assert.Equal(t, "Parquet, with times in "+zone, table.Format)
	}
}

func TestParquetFromSparkHasJulianDays(t *testing.T) {
	type old struct{ Date deprecated.Int96 }

	// Julian day 2,451,545 is the first of 2000, and 2^32 nanoseconds are 4.3 seconds.
	table, err := readParquet(parquetFile(t, []old{{deprecated.Int96{0, 1, 2_451_545}}}))
	require.NoError(t, err)
	assert.Equal(t, "2000-01-01 00:00:04", table.Cell(0, 0))
}

func TestParquetRowsOfWordsAreNoTitleOrNote(t *testing.T) {
	type words struct{ Place, Count string }

	table, err := readParquet(parquetFile(t, []words{{"North", "few"}, {"South", "3"}, {"West", "many"}}))
	require.NoError(t, err)
	assert.Equal(t, []string{"Place|Count", "North|few", "South|3", "West|many"}, rowsOf(table))
}

func TestParquetCutShortIsRefused(t *testing.T) {
	content := parquetFile(t, reports)
	for end := len(parquetfile.Magic); end < len(content); end++ {
		_, err := readParquet(content[:end])
		require.ErrorContains(t, err, "a.parquet is no readable Parquet file", end)
	}
}

// A changed letter in a name cannot be noticed, but no row may be lost or made up.
func TestParquetWithAnyByteDamagedIsRefusedOrWhole(t *testing.T) {
	for _, codec := range []compress.Codec{&parquet.Snappy, &parquet.Lz4Raw} {
		content := parquetFile(t, reports, parquet.Compression(codec))
		for i := len(parquetfile.Magic); i < len(content); i++ {
			damaged := slices.Clone(content)
			damaged[i] ^= 0xff

			table, err := readParquet(damaged)
			if err != nil {
				require.ErrorContains(t, err, "a.parquet ", i)
				continue
			}
			require.Equal(t, len(reports), table.Len(), i)
		}
	}
}

func FuzzParquet(f *testing.F) {
	for _, codec := range codecs {
		f.Add(parquetFile(f, reports, parquet.Compression(codec)))
	}

	f.Fuzz(func(t *testing.T, content []byte) {
		table, err := readParquet(content)
		if err != nil {
			require.ErrorContains(t, err, "a.parquet")
			return
		}
		require.Len(t, rowsOf(table), table.Len()+1)
	})
}
