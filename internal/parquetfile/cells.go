package parquetfile

import (
	"encoding/base64"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

// speller writes a Parquet value that is not null as a cell.
type speller func(parquet.Value) string

const secondsPerDay = 24 * 60 * 60

// spellerFor returns nil for a type that makes no cell, such as a geometry.
func spellerFor(columnType parquet.Type, zone *time.Location) speller {
	switch logical := logicalType(columnType).(type) {
	case nil, *format.StringType, *format.EnumType, *format.JsonType:
		return spellPlain
	case *format.NullType:
		return func(parquet.Value) string { return "" }
	case *format.IntType:
		if logical.IsSigned {
			return spellPlain
		}
		return spellUnsigned
	case *format.DecimalType:
		return decimalSpeller(int(logical.Scale))
	case *format.DateType:
		return spellDate
	case *format.TimestampType:
		return timestampSpeller(logical, zone)
	}
	return nil
}

// logicalType returns what a column's bytes mean, or nil where the file does not say.
func logicalType(columnType parquet.Type) format.LogicalTypeValue {
	if logical := columnType.LogicalType(); logical != nil {
		return logical.Value
	}
	return nil
}

// spellPlain writes a value as it is stored. A float has the fewest digits that tell it from its neighbours.
func spellPlain(v parquet.Value) string {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.FormatBool(v.Boolean())
	case parquet.Int32:
		return strconv.Itoa(int(v.Int32()))
	case parquet.Int64:
		return strconv.FormatInt(v.Int64(), 10)
	case parquet.Int96:
		return spellJulianTime(v)
	case parquet.Float:
		return strconv.FormatFloat(float64(v.Float()), 'f', -1, 32)
	case parquet.Double:
		return strconv.FormatFloat(v.Double(), 'f', -1, 64)
	default:
		return strings.ToValidUTF8(string(v.ByteArray()), "\uFFFD")
	}
}

func spellUnsigned(v parquet.Value) string {
	if v.Kind() == parquet.Int32 {
		return strconv.FormatUint(uint64(v.Uint32()), 10)
	}
	return strconv.FormatUint(v.Uint64(), 10)
}

// decimalSpeller writes stored/10^scale exactly, without zeros at the end of its fraction.
func decimalSpeller(scale int) speller {
	const mostDigits = 76 // of Arrow's widest decimal

	if scale < 0 || scale > mostDigits {
		return nil
	}
	divisor := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)

	return func(v parquet.Value) string {
		cell := new(big.Rat).SetFrac(unscaled(v), divisor).FloatString(scale)
		if scale == 0 {
			return cell
		}
		return strings.TrimSuffix(strings.TrimRight(cell, "0"), ".")
	}
}

// unscaled returns the digits of a decimal. As bytes, they are in two's complement with the highest first.
func unscaled(v parquet.Value) *big.Int {
	const signBit = 0x80

	if v.Kind() == parquet.Int32 {
		return big.NewInt(int64(v.Int32()))
	}
	if v.Kind() == parquet.Int64 {
		return big.NewInt(v.Int64())
	}

	stored := v.ByteArray()
	number := new(big.Int).SetBytes(stored)
	if len(stored) > 0 && stored[0]&signBit != 0 {
		number.Sub(number, new(big.Int).Lsh(big.NewInt(1), uint(8*len(stored))))
	}
	return number
}

// spellDate writes a number of days since 1970.
func spellDate(v parquet.Value) string {
	return spellTime(time.Unix(int64(v.Int32())*secondsPerDay, 0).UTC())
}

// timestampSpeller writes an instant as a clock in the zone shows it, and any other timestamp as it stands.
func timestampSpeller(timestamp *format.TimestampType, zone *time.Location) speller {
	if !timestamp.IsAdjustedToUTC {
		zone = time.UTC
	}

	var since1970 func(int64) time.Time
	switch timestamp.Unit.Value.(type) {
	case *format.MilliSeconds:
		since1970 = time.UnixMilli
	case *format.MicroSeconds:
		since1970 = time.UnixMicro
	default:
		since1970 = func(nanoseconds int64) time.Time { return time.Unix(0, nanoseconds) }
	}

	return func(v parquet.Value) string { return spellTime(since1970(v.Int64()).In(zone)) }
}

// spellJulianTime writes the timestamp of Spark and Impala: 8 bytes of nanoseconds, and 4 of a Julian day.
func spellJulianTime(v parquet.Value) string {
	const julianDayOf1970 = 2_440_588

	words := v.Int96()
	nanoseconds := int64(words[1])<<32 | int64(words[0])
	days := int64(words[2]) - julianDayOf1970
	return spellTime(time.Unix(days*secondsPerDay, nanoseconds).UTC())
}

// spellTime leaves out a clock that shows midnight.
func spellTime(t time.Time) string {
	if hour, minute, second := t.Clock(); hour+minute+second == 0 {
		return t.Format(time.DateOnly)
	}
	return t.Format(time.DateTime)
}

// isInstant tells whether a column holds moments, whose date depends on the time zone.
func isInstant(columnType parquet.Type) bool {
	timestamp, ok := logicalType(columnType).(*format.TimestampType)
	return ok && timestamp.IsAdjustedToUTC
}

// writersZone returns the time zone that Arrow noted for a file's instants, if
// it noted just one, and UTC otherwise. Midnight in Berlin is the day before in
// UTC, and Parquet itself keeps no zone.
func writersZone(file *parquet.File) *time.Location {
	encoded, _ := file.Lookup("ARROW:schema")
	schema, _ := base64.StdEncoding.DecodeString(encoded) // without a schema, no zone is found

	// A string in the schema stands between the zero bytes that end its length and one more.
	zoneName := regexp.MustCompile(`\x00\x00([A-Z][A-Za-z]+/[\w/+-]+|[+-]\d\d:\d\d|UTC)\x00`)

	var zones []*time.Location
	for _, match := range zoneName.FindAllSubmatch(schema, -1) {
		name := string(match[1])
		if slices.ContainsFunc(zones, func(z *time.Location) bool { return z.String() == name }) {
			continue
		}
		if zone, ok := zoneNamed(name); ok {
			zones = append(zones, zone)
		}
	}

	if len(zones) != 1 {
		return time.UTC
	}
	return zones[0]
}

// zoneNamed reads "Europe/Berlin" or "+01:00".
func zoneNamed(name string) (zone *time.Location, ok bool) {
	if clock, err := time.Parse("-07:00", name); err == nil {
		_, offset := clock.Zone()
		return time.FixedZone(name, offset), true
	}

	zone, err := time.LoadLocation(name)
	return zone, err == nil
}
