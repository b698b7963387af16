package model

// smooth applies a centred mean of an odd width, some times over.
//
// With the edges "shrink" the window narrows symmetrically near either end, and
// the last two days repeat the third-last. With "supplement" the window is cut
// off at the ends, and the last three days are the mean of the last six counts.
func smooth(counts []float64, width, passes int, edges string) []float64 {
	if passes == 0 || width == 1 {
		return counts
	}
	smoothed := counts
	for range passes {
		smoothed = centredMean(smoothed, width/2, edges == "shrink")
	}
	end := last(smoothed, 3)
	level := end[0]
	if edges == "supplement" {
		level = meanOfLast(counts, 6)
	}
	for i := range end {
		end[i] = level
	}
	return smoothed
}

// centredMean averages each value with up to reach values on either side. Near
// an end, symmetric takes no more on one side than the other has.
func centredMean(values []float64, reach int, symmetric bool) []float64 {
	means := make([]float64, len(values))
	for i := range values {
		left, right := min(reach, i), min(reach, len(values)-1-i)
		if symmetric {
			left = min(left, right)
			right = left
		}
		sum := 0.0
		for _, v := range values[i-left : i+right+1] {
			sum += v
		}
		means[i] = sum / float64(left+right+1)
	}
	return means
}
