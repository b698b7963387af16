package icc

import "math"

// The layout of a float64.
const (
	mantissaBits = 52
	exponentBias = 1023
)

// The first bits of a mantissa pick a point of logTable, and the rest are left to a series.
const (
	indexBits = 8
	restBits  = mantissaBits - indexBits
)

// logTable has evenly spaced points from 1 up to 2.
var logTable = func() (table [1 << indexBits]struct{ inverse, log float64 }) {
	for i := range table {
		point := 1 + float64(i)/float64(len(table))
		table[i].inverse = 1 / point
		table[i].log = math.Log(point)
	}
	return table
}()

// tableLog is math.Log for a positive, normal x, to within 1e-14. With
// x = 2ᵉ·p·(1 + z), where p is the nearest point of the table,
//
//	ln x ≈ e·ln 2 + ln p + z − z²/2 + z³/3 − z⁴/4
//
// It is dense because the solvers' speed depends on its being small enough to be inlined.
func tableLog(x float64) float64 {
	// Taking this from the bits of x removes the exponent's bias, and rounds to the nearest point.
	const offset = exponentBias<<mantissaBits - 1<<(restBits-1)

	bits := int64(math.Float64bits(x))
	rounded := (bits - offset) >> restBits // e, and then the index of p
	point := &logTable[uint8(rounded)]
	z := math.Float64frombits(uint64(bits-rounded>>indexBits<<mantissaBits))*point.inverse - 1

	return float64(rounded>>indexBits)*math.Ln2 + point.log + z + z*z*(z*(1.0/3-z/4)-0.5)
}
