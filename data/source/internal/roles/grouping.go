package roles

import "epicovda/data/internal/table"

// grouping gives each row the number of its group.
type grouping struct {
	of       []int32
	firstRow []int // of each group
}

func oneGroup(rows int) grouping { return grouping{of: make([]int32, rows), firstRow: []int{0}} }

func groupingOf(f table.Factor) grouping { return grouping{of: f.Codes, firstRow: f.FirstRow} }

func (g grouping) count() int { return len(g.firstRow) }

// split divides the groups further by a column.
func (g grouping) split(by table.Factor) grouping { return g.splitByCodes(by.Codes) }

func (g grouping) splitByCodes(codes []int32) grouping {
	finer := grouping{of: make([]int32, len(g.of))}
	numbers := map[uint64]int32{}

	for row, group := range g.of {
		// A sorted file mostly repeats the row above, which spares the map.
		if row > 0 && group == g.of[row-1] && codes[row] == codes[row-1] {
			finer.of[row] = finer.of[row-1]
			continue
		}

		key := uint64(group)<<32 | uint64(codes[row])
		number, seen := numbers[key]
		if !seen {
			number = int32(len(numbers))
			numbers[key] = number
			finer.firstRow = append(finer.firstRow, row)
		}
		finer.of[row] = number
	}

	return finer
}

// rows lists the rows of each group, in the file's order.
func (g grouping) rows() [][]int32 {
	sizes := make([]int, g.count())
	for _, group := range g.of {
		sizes[group]++
	}

	rows := make([][]int32, len(sizes))
	all := make([]int32, len(g.of))
	for group, size := range sizes {
		rows[group] = all[:0:size]
		all = all[size:]
	}

	for row, group := range g.of {
		rows[group] = append(rows[group], int32(row))
	}

	return rows
}
