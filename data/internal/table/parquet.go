package table

import (
	"fmt"
	"strconv"
	"strings"

	"epicovda/internal/parquetfile"
	"epicovda/internal/safe"
)

// addParquet reads the flat columns of a Parquet file. Its schema is the
// header, so no title or note is looked for.
func (b *builder) addParquet(content []byte) (*Table, error) {
	t := b.table
	file, err := parquetfile.Open(t.Name, content)
	if err != nil {
		return nil, err
	}
	defer file.Close()

	t.Header = file.Header
	t.Format += describeParquet(file)
	t.separator = workbookCells
	t.countsRows = true
	t.rows = make([]row, 0, file.Rows)
	t.cellStarts = make([]uint32, 0, file.Rows*len(file.Header)+1)

	for row := 1; row <= file.Rows; row++ {
		cells, err := file.Next()
		if err != nil {
			return nil, err
		}
		if err := b.add(cells, row); err != nil {
			return nil, err
		}
	}

	b.seal()
	return t, nil
}

func describeParquet(file *parquetfile.File) string {
	words := "Parquet"
	if file.Zone != nil {
		words += ", with times in " + file.Zone.String()
	}
	if len(file.LeftOut) > 0 {
		words += "; columns not read, as they hold no plain text, numbers or dates: " + quotedList(file.LeftOut)
	}
	return words
}

// quotedList joins the first few names, each in quotes, and counts the rest.
func quotedList(names []string) string {
	const mostNamed = 8 // more would not fit a line or two

	var quoted []string
	for _, name := range names[:min(len(names), mostNamed)] {
		quoted = append(quoted, strconv.Quote(safe.Text(name)))
	}

	list := strings.Join(quoted, ", ")
	if len(names) > mostNamed {
		list += fmt.Sprintf(" and %d more", len(names)-mostNamed)
	}
	return list
}
