package observe

import (
	"iter"
	"slices"

	"epicovda/data"
)

// All returns every version of every date. Like the functions below, it takes nil for no observations.
func All(values *data.Observations) iter.Seq[data.Observation] {
	return func(yield func(data.Observation) bool) {
		for i := 0; values != nil && i < values.Len(); i++ {
			if !yield(values.At(i)) {
				return
			}
		}
	}
}

// Latest returns the latest version of each date.
func Latest(values *data.Observations) iter.Seq[data.Observation] {
	return func(yield func(data.Observation) bool) {
		if values == nil || values.Len() == 0 {
			return
		}

		latest := values.At(0)
		for i := 1; i < values.Len(); i++ {
			next := values.At(i)
			if next.Date != latest.Date && !yield(latest) {
				return
			}
			latest = next
		}
		yield(latest)
	}
}

// Collect returns observations with the unit and form of others, or nil if the sequence is empty.
func Collect(like *data.Observations, sequence iter.Seq[data.Observation]) *data.Observations {
	values := &data.Observations{Unit: like.Unit, Cumulative: like.Cumulative}
	for o := range sequence {
		values.Add(o)
	}
	if values.Len() == 0 {
		return nil
	}

	return values
}

// Rewrite replaces each series of a measure by what a function makes of its observations.
func (f *File) Rewrite(measure data.Measure, change func([]data.Observation) []data.Observation) {
	var list []data.Observation
	for i := range f.Strands {
		values := &f.Strands[i].Values[measure]
		if *values != nil {
			list = slices.AppendSeq(list[:0], All(*values))
			*values = Collect(*values, slices.Values(change(list)))
		}
	}
}

// Each returns the series of a measure, each with its strand.
func (f *File) Each(measure data.Measure) iter.Seq2[*Strand, *data.Observations] {
	return func(yield func(*Strand, *data.Observations) bool) {
		for i := range f.Strands {
			strand := &f.Strands[i]
			if strand.Values[measure] != nil && !yield(strand, strand.Values[measure]) {
				return
			}
		}
	}
}

// Has tells whether the file is laid out to hold a measure.
func (f *File) Has(measure data.Measure) bool { return f.Measures[measure].Name != "" }

// Measures are all of them, in order.
var Measures = []data.Measure{data.Cases, data.Deaths}
