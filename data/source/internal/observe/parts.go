package observe

import (
	"context"
	"runtime"

	"epicovda/internal/parallel"
)

// readGroups reads the strands of all groups. A large file is read in parts, side by side,
// which are then joined in order, so that the result is that of reading them in turn.
func (r *reader) readGroups() error {
	const leastRows = 20_000 // of a part, to be worth a core

	parts := make([]*reader, min(runtime.GOMAXPROCS(0), 1+r.Table.Len()/leastRows))
	failures := make([]error, len(parts))

	err := parallel.For(context.Background(), len(parts), nil, func(i int) {
		part := *r
		part.file = new(*r.file)
		parts[i] = &part

		for _, group := range r.Groups[i*len(r.Groups)/len(parts) : (i+1)*len(r.Groups)/len(parts)] {
			strands, err := part.strandsOf(group)
			if err != nil {
				failures[i] = err
				return
			}
			part.file.Strands = append(part.file.Strands, strands...)
		}
	})
	if err != nil {
		return err
	}

	for i, part := range parts {
		if failures[i] != nil {
			return failures[i]
		}
		r.join(part)
	}

	return nil
}

func (r *reader) join(part *reader) {
	r.file.Strands = append(r.file.Strands, part.file.Strands...)
	r.file.AddsRepeats = r.file.AddsRepeats || part.file.AddsRepeats

	if r.repeats.conflicts == 0 {
		r.repeats.first = part.repeats.first
	}
	r.repeats.conflicts += part.repeats.conflicts
	r.repeats.copies += part.repeats.copies
}
