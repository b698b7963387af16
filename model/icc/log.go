package icc

import "math"

var logTable = func() (table [256]struct{ inverse, log float64 }) {
	for i := range table {
		centre := 1 + float64(i)/256
		table[i].inverse, table[i].log = 1/centre, math.Log(centre)
	}
	return table
}()

// tableLog is math.Log for a positive, normal x, to within 1e-14, and small
// enough to be inlined: the nearest of 256 tabled points, then four terms of a series.
func tableLog(x float64) float64 {
	bits := int64(math.Float64bits(x))
	rounded := (bits - (1023<<52 - 1<<43)) >> 44
	point := &logTable[uint8(rounded)]
	z := math.Float64frombits(uint64(bits-rounded>>8<<52))*point.inverse - 1
	return float64(rounded>>8)*math.Ln2 + point.log + z + z*z*(z*(1.0/3-z/4)-0.5)
}
