package cli_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/data"
)

// dailyVersions writes the cases and deaths of two states, as counts or as totals. Each day is published on the
// next at four fifths of its count, and two days later in full. A day's rows are scaled by a factor; 0 leaves them out.
func dailyVersions(t *testing.T, asTotals bool, factorOn func(published data.Date) int) string {
	var text strings.Builder
	if asTotals {
		text.WriteString("as_of,date,location,total_cases,total_deaths\n")
	} else {
		text.WriteString("as_of,date,location,new_cases,new_deaths\n")
	}

	for i, place := range []string{"AZ", "OH"} {
		before := 0
		for day := -90; day <= 10; day++ {
			date := forecastDate + data.Date(day)
			count := 50 * int(60+40*math.Cos(float64(day-9*i)/30))

			for _, version := range []struct {
				published data.Date
				count     int
			}{{date + 1, count * 4 / 5}, {date + 3, count}} {
				factor := factorOn(version.published)
				if factor > 0 {
					cases := before + factor*version.count
					fmt.Fprintf(&text, "%s,%s,%s,%d,%d\n", version.published, date, place, cases, cases/10)
				}
			}

			if asTotals {
				before += count
			}
		}
	}
	return fileWith(t, "daily.csv", text.String())
}

func TestNoVersionAfterTheCutOffChangesAForecastFromDays(t *testing.T) {
	dailyCutOff := forecastDate + 1

	for _, asTotals := range []bool{false, true} {
		scaledAfter := func(day data.Date, factor int) string {
			return dailyVersions(t, asTotals, func(published data.Date) int {
				if published > day {
					return factor
				}
				return 1
			})
		}
		original := scaledAfter(dailyCutOff, 1)
		changedLater := scaledAfter(dailyCutOff, 2)
		asItWas := scaledAfter(dailyCutOff, 0)
		changedInTime := scaledAfter(dailyCutOff-1, 2)

		for _, preset := range []string{"fast", "blend", "seasonal"} {
			line := "forecast --format csv --set members=4 --preset " + preset + " --date " + forecastDate.String()
			about := fmt.Sprint(preset, ", totals: ", asTotals)
			want := run(t, line, original)

			assert.Contains(t, want, "inc_death", about)
			assert.Equal(t, want, run(t, line, changedLater), about)
			assert.Equal(t, want, run(t, line, asItWas), about)
			assert.NotEqual(t, want, run(t, line, changedInTime), about)
			assert.NotEqual(t, want, run(t, line+" --revised", original), about)
		}
	}
}
