package unitname

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
)

func TestNamesAndUnitsAreReadAlike(t *testing.T) {
	for text, want := range map[string]data.Unit{
		"wk inc flu hosp":           data.Count,
		"persons":                   data.Count,
		"Flu ED visits pct":         data.Percent,
		"percentages":               data.Percent,
		"% positivity":              data.Percent,
		"wk inc flu prop ed visits": data.Share,
		"proportions":               data.Share,
		"cases/100k":                data.OtherRate,
		"rate per 100,000":          data.OtherRate,
	} {
		assert.Equal(t, want, In(text), text)
	}
}
