package cli

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

func TestANarrowedTableWrapsItsWordsAndThenGivesUpSpareColumns(t *testing.T) {
	table := &figure.Table{Header: []string{"name", "spare", "n", "what"}, Left: []int{3}}
	table.Add("Ash", "12345", "7", "the total falls by 31 cases")

	for room, want := range map[int][]string{
		43: {"name  spare  n  what", "Ash   12345  7  the total falls by 31 cases"},
		31: {"name  spare  n  what", "Ash   12345  7  the total falls", "                by 31 cases"},
		30: {"name  n  what", "Ash   7  the total falls by 31", "         cases"},
	} {
		got, leftOut := narrowed(table, room, "absent", "spare")
		assert.Equal(t, want, chart.WholeTable(got, 0), room)
		assert.Equal(t, room == 30, len(leftOut) == 1, room)
	}
}
