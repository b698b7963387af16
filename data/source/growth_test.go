package source_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/data/source"
)

func TestGrowthWithoutNoiseIsTakenForATotalOnlyInDoubt(t *testing.T) {
	doubtsOf := func(value func(day float64) float64) string {
		text := "date,cases\n"
		for day := range 120 {
			text += fmt.Sprintf("%s,%.0f\n", data.NewDate(2024, 1, 1)+data.Date(day), value(float64(day)))
		}
		snapshot, err := source.Load([]string{"-"}, source.Options{Stdin: strings.NewReader(text)})
		require.NoError(t, err)

		return strings.Join(snapshot.Doubts, "\n")
	}

	assert.Contains(t, doubtsOf(func(day float64) float64 { return 10 * math.Pow(1.03, day) }), "--counts incident")
	assert.Empty(t, doubtsOf(func(day float64) float64 { return day*day + 100*day + 20*math.Sin(day) }))
	assert.Empty(t, doubtsOf(func(day float64) float64 { return 100 * day }))
}
