package cli_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
)

func TestATargetNameSettlesWhatIsCompared(t *testing.T) {
	f := newScoreFolder(t)
	forecasts := f.model("a-b", fluWeek1, forecastRows("wk inc covid hosp", "01", 0, quartiles))
	truth := f.truth("t.csv", "admissions", "")

	assert.Contains(t, refusal(t, "plot forecast --compare", forecasts, "--data", truth), "pass --target-name")
	assert.NotContains(t, run(t, "plot forecast --compare", forecasts, "--data", truth, "--target-name", fluHosp), "In doubt")
	assert.Contains(t, refusal(t, "plot forecast --data", truth, "--target-name", fluHosp), "--target-name is for")
}

func TestATargetNamePicksTheRowsOfATruthBesideData(t *testing.T) {
	f := newScoreFolder(t)
	flu := contentOf(t, f.truth("t.csv", "target,value", fluHosp+","))
	truth := f.file("t.csv", flu+"2024-12-14,Alabama,wk inc rsv hosp,7\n")

	rows, _ := scoreAll(t, f.model("a-b", fluWeek1), truth, "--data", f.fluTruth(), "--target-name", fluHosp)
	assert.Equal(t, quartilesWIS, rows["a-b"].number(t, "wis"))
}

func TestEveryCommandHoldsItsTruthAgainstTheData(t *testing.T) {
	f := newScoreFolder(t)
	flu, rsv, cases := f.fluTruth(), f.truth("r.csv", "rsv admissions", ""), f.truth("c.csv", "new flu cases", "")

	for _, line := range []string{"backtest", "plot scores", "tune"} {
		assert.Contains(t, refusal(t, line, "--data", flu, "--truth", rsv), "truth.csv holds flu, but r.csv holds rsv", line)
	}

	_, notes, code := call("backtest --format csv --data", flu, "--truth", cases)
	require.Zero(t, code, notes)
	assert.Contains(t, notes, "In doubt: truth.csv holds admissions, but c.csv holds cases")
}

// On the forecast's date the total stood at 200, and was later revised to 230. The truth has 300 then, and 400 a week on.
// So a median of 290 is aligned to 390 in real time, and to 360 by the revised total.
func TestTotalsAreAlignedByTheVersionThatTheForecastsSaw(t *testing.T) {
	f := newScoreFolder(t)
	madeOn := f.file("versions.csv", `as_of,date,location,total_cases
2025-01-01,2024-12-28,AL,50
2025-01-08,2025-01-04,AL,100
2025-01-15,2025-01-11,AL,200
2025-01-22,2025-01-11,AL,230
2025-01-22,2025-01-18,AL,330
`)
	truth := f.file("t.csv", "date,location,total_cases\n2024-12-28,AL,90\n2025-01-04,AL,190\n2025-01-11,AL,300\n2025-01-18,AL,400\n")
	forecasts := f.file("ours.csv", "forecast_date,target,target_end_date,location,type,quantile,value\n"+
		"2025-01-11,1 wk ahead cum case,2025-01-18,AL,quantile,0.5,290\n")

	rows, notes := scoreAll(t, forecasts, truth, "--data", madeOn)
	assert.Equal(t, "10", rows["ours"]["mae"])
	assert.Contains(t, notes, "aligned by versions.csv as it stood at each forecast")

	rows, notes = scoreAll(t, forecasts, truth, "--data", madeOn, "--revised")
	assert.Equal(t, "40", rows["ours"]["mae"])
	assert.Contains(t, notes, "aligned by the latest values of versions.csv")
}

// weekAhead spells a forecast of Arizona from forecastDate.
func weekAhead(week int, quantiles string) (rows string) {
	for pair := range strings.FieldsSeq(quantiles) {
		rows += fmt.Sprintf("%s,%d wk ahead inc case,%s,AZ,quantile,%s\n",
			forecastDate, week, forecastDate+data.Date(7*week), strings.Replace(pair, "=", ",", 1))
	}
	return rows
}

// Arizona has 500 in the week after forecastDate.
func TestMediansAloneGetNoWISBesideOurs(t *testing.T) {
	scores := func(rows ...string) string {
		forecasts := fileWith(t, "team.csv", "forecast_date,target,target_end_date,location,type,quantile,value\n"+strings.Join(rows, ""))
		text := run(t, "plot scores --raw --size 140x40 --from 2025-01-11 --to 2025-01-11 --compare", forecasts, fileOf(t, weeklyReports()))
		return strings.Join(strings.Fields(text), " ")
	}

	page := scores(weekAhead(1, "0.5=377"))
	assert.Regexp(t, `team [^\d ]+ 123 `, page)
	assert.Contains(t, page, "No WIS to compare; MAE fast−team")
	assert.NotContains(t, page, "WIS difference")

	page = scores(weekAhead(1, "0.25=377 0.5=377 0.75=377"), weekAhead(2, "0.5=300"))
	assert.Contains(t, page, "team 123 123 ")
	assert.Contains(t, page, "are left out beside those that do")
}
