package cli_test

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// dailyTotals returns a file of one place's cumulative cases, from Sunday 2020-03-01 as day 0.
func dailyTotals(t *testing.T, days int, total func(day int) float64) string {
	text := "date,place,total_cases\n"
	for day := range days {
		text += fmt.Sprintf("%s,Town,%.0f\n", daysAfter(t, "2020-03-01", day), total(day))
	}
	return fileWith(t, "cases.csv", text)
}

// forecastFile returns a model's file with one forecast of the total on 2020-03-14.
func forecastFile(t *testing.T, name string, values [5]int) string {
	text := "location,forecast_date,target,horizon,target_end_date,quantile_level,value\n"
	for i, level := range []string{"0.025", "0.25", "0.5", "0.75", "0.975"} {
		text += fmt.Sprintf("Town,2020-03-08,cum_case,1,2020-03-14,%s,%d\n", level, values[i])
	}
	return fileWith(t, name+".csv", text)
}

// squeezed returns text with single spaces between its words.
func squeezed(text string) string { return strings.Join(strings.Fields(text), " ") }

// The total on day 13 is 100. With two intervals, WIS is (|error|/2 + 0.025·IS95 + 0.25·IS50) / 2.5:
//
//	low       width (0.025·100 + 0.25·30) / 2.5 = 4    under (30/2 + 10) / 2.5 = 10    WIS 14
//	baseline  width (0.025·200 + 0.25·40) / 2.5 = 6    over  (50/2 + 30) / 2.5 = 22    WIS 28
//
// The same sums over ln(value + 1) give 0.41136 / 2.5 and 0.56411 / 2.5, with or without a population.
func TestEachScoreStandsInItsColumn(t *testing.T) {
	files := []string{
		forecastFile(t, "low", [5]int{40, 60, 70, 90, 140}),
		forecastFile(t, "their-baseline", [5]int{60, 130, 150, 170, 260}),
		"--data", dailyTotals(t, 21, func(day int) float64 { return float64(35 + 5*day) }),
		"--population", "200000",
	}

	inCounts := run(t, "score --raw --format csv", files...)
	assert.Contains(t, inCounts, "\nlow,cum_case,1,1,30,30,100,14,0,1,4,0,10,0.5,counts,0.16454")
	assert.Contains(t, inCounts, "\ntheir-baseline,cum_case,all,1,50,50,200,28,0,1,6,22,0,1,counts,0.22564")

	perCapita := run(t, "score --format csv", files...)
	assert.Contains(t, perCapita, "\nlow,cum_case,1,1,15,15,50,7,0,1,2,0,5,0.5,per_100k,0.16454")

	table := squeezed(run(t, "score --raw", files...))
	assert.Contains(t, table, "lower is better. rel. is WIS over their-baseline's.")
	assert.Contains(t, table, "MAE MedAE IS 95 WIS in 50% in 95% rel. width over under")
	assert.Regexp(t, `low 1 1 30\.?0* 30\.?0* 100\.?0* 14\.?0* 0% 100% 0\.50* 4\.?0* 0\.?0* 10\.?0* `, table)
}

// The logistic curve K / (1 + exp(−r·(day − 40))) has the incidence r·C·(1 − C/K). That peaks at r·K/4
// on day 40, which is 2020-04-10, and the curve takes 2·ln(99)/r days from 1% to 99%.
func TestTheParabolaOfALogisticOutbreak(t *testing.T) {
	const rate, size = 0.1, 100_000.0
	file := dailyTotals(t, 70, func(day int) float64 { return size / (1 + math.Exp(-rate*float64(day-40))) })

	var got struct {
		Parabola struct {
			Rate      float64
			FinalSize float64 `json:"final_size"`
			Peak      float64 `json:"peak_incidence"`
			PeakDate  string  `json:"peak_date"`
			Duration  float64 `json:"duration_days"`
		}
	}
	printed := run(t, "fit --from 2020-03-15 --until 2020-04-25 --format json", file)
	require.NoError(t, json.Unmarshal([]byte(printed), &got))

	const smoothingError = 0.03
	assert.InEpsilon(t, rate, got.Parabola.Rate, smoothingError)
	assert.InEpsilon(t, size, got.Parabola.FinalSize, smoothingError)
	assert.InEpsilon(t, rate*size/4, got.Parabola.Peak, smoothingError)
	assert.InEpsilon(t, 2*math.Log(99)/rate, got.Parabola.Duration, smoothingError)
	assert.Contains(t, []string{"2020-04-10", "2020-04-11"}, got.Parabola.PeakDate) // a day's count lags by half a day
}

// With 100 cases every day, the baseline is right each week. The later surge must not count.
func TestTheTrackRecordUsesOnlyWhatWasKnown(t *testing.T) {
	const forecastDay = 84 // 2020-05-24
	file := dailyTotals(t, 120, func(day int) float64 { return float64(100*(day+1) + 900*max(day-forecastDay, 0)) })

	got := squeezed(run(t, "forecast --location Town --date 2020-05-24", file))
	assert.Contains(t, got, "last 11 forecasts mean error baseline's WIS baseline's in 95%")
	assert.Regexp(t, `weekly cases [\d.]*[1-9][\d.]* 0\.?0* [\d.]*[1-9][\d.]* 0\.?0* \d+%`, got)
}
