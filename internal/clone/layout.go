package clone

import (
	"math"
	"slices"
)

// Header returns the columns of a round's files: those of its tasks, and then the three of the output.
func (r *Round) Header() (header []string) {
	for _, task := range r.Tasks {
		for _, column := range task.Columns {
			if !slices.Contains(header, column.Name) {
				header = append(header, column.Name)
			}
		}
	}

	return append(header, TypeColumn, IDColumn, ValueColumn)
}

// FormatsOf returns the formats that a round's files may have, or nil if the hub does not say.
func (h *Hub) FormatsOf(r *Round) []string {
	if r.Formats != nil {
		return r.Formats
	}

	return h.Formats
}

// IsNeeded tells whether every forecast of the task must have this kind of output.
func (o Output) IsNeeded() bool {
	switch {
	case o.IsRequired != nil:
		return *o.IsRequired
	case o.Samples != nil:
		return o.Samples.IsRequired
	}

	return len(o.IDs.Required) > 0
}

// Range returns the least and the most that a value may be, which are infinite where the hub sets no bound.
func (o Output) Range() (least, most float64) {
	least, most = math.Inf(-1), math.Inf(1)
	if o.Value.Minimum != nil {
		least = *o.Value.Minimum
	}
	if o.Value.Maximum != nil {
		most = *o.Value.Maximum
	}

	return least, most
}
