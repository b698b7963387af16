package figure

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/model/score"
)

// textsOf joins the texts of each row.
func textsOf(list *List) (lines []string) {
	for _, row := range list.Rows {
		var texts []string
		for _, entry := range row {
			if entry.Text != "" {
				texts = append(texts, entry.Text)
			}
		}
		lines = append(lines, strings.Join(texts, "|"))
	}
	return lines
}

func csvOf(t *testing.T, page Page) []string {
	var text strings.Builder
	require.NoError(t, page.WriteCSV(&text))
	return strings.Split(strings.TrimSpace(text.String()), "\n")
}

// withLosses gives North's first forecast a second week that was 80 too high, so that all WIS adds up to 100.
func withLosses(t *testing.T) Scene {
	s := withBacktest(dailyScene(t))
	tooHigh := scored(s.Location, 28, 2, 80, inNeither)
	tooHigh.WIS = score.Parts{Overprediction: 80}
	s.Backtest.Model.Rows = append(s.Backtest.Model.Rows, tooHigh)
	return s
}

// The nation is listed, but the totals are of its parts alone: 81 + 6 + 2.
func TestTheWorstForecastsAndTheirTotals(t *testing.T) {
	s := withLosses(t)
	for group, want := range map[string][]string{
		"forecast": {
			"North|Jan 31|81.0|91%|99%|0%|1%",
			"All locations|Feb 7|11.0|–|25%|25%|50%",
			"South Bay|Jan 31|6.00|6.7%|25%|25%|50%",
			"North|Feb 7|2.00|2.2%|25%|25%|50%",
		},
		"place": {"North|83.0|93%|97%|1%|2%", "All locations|11.0|–|25%|25%|50%", "South Bay|6.00|6.7%|25%|25%|50%"},
		"date":  {"Jan 31|87.0|98%|94%|2%|4%", "Feb 7|2.00|2.2%|25%|25%|50%"},
	} {
		page := Worst(s, WorstOptions{Losses: NewLosses(s, 0), Group: group})
		require.Equal(t, want, textsOf(page.List()))
		require.Equal(t, "WIS: 92% too high, 2.5% too low, 5.1% too wide.", page.Intro[0].Text)
	}
}

func TestATotalOpensItsWorstForecast(t *testing.T) {
	losses := NewLosses(withLosses(t), 1)

	require.Equal(t, "South_Bay", losses.Listed("date")[0].Location.Code)
	require.Equal(t, dayZero+35, losses.Listed("place")[1].Date)
}

func TestTheNumbersOfTheWorstForecasts(t *testing.T) {
	s := withLosses(t)
	require.Equal(t, []string{
		"location,forecast_date,scored_weeks,wis,overprediction,underprediction,dispersion",
		",2021-01-31,3,87,81.75,1.75,3.5",
		",2021-02-07,1,2,0.5,0.5,1",
	}, csvOf(t, Worst(s, WorstOptions{Losses: NewLosses(s, 0), Group: "date"})))

	page := Worst(s, WorstOptions{Losses: NewLosses(s, 4), Group: "date"})
	require.Equal(t, "No forecast of week 4 can be scored yet.", page.Words())
}

func TestABarIsALossAgainstTheWorst(t *testing.T) {
	s := withLosses(t)
	page := Worst(s, WorstOptions{Losses: NewLosses(s, 0), Group: "date"})
	row := page.List().Rows[1]
	parts := row[len(row)-1].Bar.Parts

	requireNear(t, []float64{0.5 / 87, 0.5 / 87, 1.0 / 87}, parts[0].Share, parts[1].Share, parts[2].Share)
}

func TestTooHighAndTooLowKeepTheirSides(t *testing.T) {
	s := withBacktest(dailyScene(t))
	s.Backtest.Model.Rows = s.Backtest.Model.Rows[:1]
	s.Backtest.Model.Rows[0].WIS = score.Parts{Overprediction: 1, Underprediction: 7, Dispersion: 2}

	page := Worst(s, WorstOptions{Losses: NewLosses(s, 0), Group: "forecast"})
	require.Equal(t, []string{"North|Jan 31|10.0|100%|10%|70%|20%"}, textsOf(page.List()))
	require.Equal(t, "N,2021-01-31,1,10,1,7,2", csvOf(t, page)[1])
}

func TestALongListCountsWhatItOmitsAndNamesTheYears(t *testing.T) {
	const weeks = 205

	s := withBacktest(dailyScene(t))
	s.Backtest.Dates = nil
	s.Backtest.Model.Rows = nil
	for week := range data.Date(weeks) {
		s.Backtest.Dates = append(s.Backtest.Dates, dayZero+7*week)
		s.Backtest.Model.Rows = append(s.Backtest.Model.Rows, scored(s.Location, 7*week, 1, float64(weeks-week), inBoth))
	}

	page := Worst(s, WorstOptions{Losses: NewLosses(s, 0), Group: "date"})
	require.Len(t, page.List().Rows, 200)
	require.Equal(t, 5, page.List().Omitted)
	require.Equal(t, "2021-01-03", page.List().Rows[0][0].Text)
	require.Len(t, csvOf(t, page), 1+weeks)
}
