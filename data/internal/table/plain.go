package table

import "bytes"

// addPlainText reads text whose quotes, if any, only enclose whole cells within a line. That is nearly every
// file, and takes half the time and memory of encoding/csv. At any other quote it is false, and adds nothing.
func (b *builder) addPlainText(text []byte, mark byte) (isPlain bool, err error) {
	var cells [][]byte

	number := 0
	for line := range bytes.Lines(text) {
		number++

		cells, isPlain = splitPlain(cells[:0], bytes.TrimRight(line, "\r\n"), mark)
		if !isPlain {
			b.text.Reset()
			b.table.rows, b.table.cellStarts = b.table.rows[:0], b.table.cellStarts[:0]

			return false, nil
		}

		if err := b.startRow(len(cells), number); err != nil {
			return true, err
		}
		for _, cell := range cells {
			b.table.cellStarts = append(b.table.cellStarts, uint32(b.text.Len()))
			b.text.Write(cell)
		}
	}

	return true, nil
}

// splitPlain appends a line's cells, trimmed and without the empty ones at its end.
func splitPlain(cells [][]byte, line []byte, mark byte) (all [][]byte, isPlain bool) {
	hasQuotes := bytes.IndexByte(line, '"') >= 0
	filled := 0

	for start := 0; start <= len(line); {
		end := start
		for end < len(line) && line[end] != mark {
			end++
		}
		cell := line[start:end]

		if hasQuotes && len(cell) > 0 && cell[0] == '"' {
			closing := start + 1 + bytes.IndexByte(line[start+1:], '"')
			end = closing + 1
			if closing == start || (end < len(line) && line[end] != mark) {
				return nil, false
			}
			cell = line[start+1 : closing]
		} else if hasQuotes && bytes.IndexByte(cell, '"') >= 0 {
			return nil, false
		}

		cells = append(cells, bytes.TrimSpace(cell))
		if len(cells[len(cells)-1]) > 0 {
			filled = len(cells)
		}
		start = end + 1
	}

	return cells[:filled], true
}
