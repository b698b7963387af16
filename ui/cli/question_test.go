package cli_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
)

// weeklyFile writes 20 Saturdays of rows. Each row is a format for the date and a count.
func weeklyFile(t *testing.T, header string, rows ...string) string {
	counts := []int{40, 52, 47, 66, 81, 77, 95, 120, 111, 140, 133, 150, 128, 131, 109, 98, 101, 84, 70, 73}

	lines := []string{header}
	for week, count := range counts {
		for i, row := range rows {
			lines = append(lines, fmt.Sprintf(row, data.NewDate(2024, 1, 6+7*week), count+7*i))
		}
	}
	return fileWith(t, "weekly.csv", strings.Join(lines, "\n")+"\n")
}

func TestARefusalsChoicesCanBePastedInAShell(t *testing.T) {
	path := weeklyFile(t, "date,disease,new_cases", "%s,Marsh fever,%d", "%s,Miner's cough,%d", "%s,Pox,%d")

	_, refusal, code := call("forecast", path)
	require.Equal(t, 1, code)
	assert.Contains(t, refusal, `pass --where 'disease=Marsh fever' or 'disease=Miner'\''s cough' or disease=Pox`)

	run(t, "forecast", path, "--where", "disease=Miner's cough")
}
