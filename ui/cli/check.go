package cli

import (
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// check prints one place's forecast, its track record and its oddities, within one 80×24 screen.
func (a *app) check(s *study.Study, path string) error {
	const screen = 23 // a line is left for the prompt
	s.Measure = s.Location.Lead(s.Date)
	forecast, err := s.Explain(a.ctx, false)
	if err != nil {
		return err
	}
	below := a.newCanvas(path)
	below.table(weeksAhead(s.Snapshot(), &forecast.Detail.Forecast))
	for _, gap := range missingIn(s.Snapshot(), []model.Forecast{forecast.Detail.Forecast}) {
		below.say(figure.Warning, fmt.Sprintf("No forecast of %s: %s.", gap.Measure, gap.Reason))
	}
	if err := a.addTrackRecord(below, s); err != nil {
		return err
	}
	addOddities(below, s)
	text := a.newCanvas(path)
	page := figure.Forecast(figure.Scene{Study: s, Forecast: forecast, Width: text.width}, figure.ForecastOptions{Scale: figure.DefaultScale(s)})
	page.Table = nil
	text.title(page.Title + " · " + describeRun(s))
	text.draw(&page, max(screen-len(text.lines)-len(below.lines), 7))
	text.lines = append(text.lines, below.lines...)
	return a.writeText(path, text.String())
}

func describeRun(s *study.Study) string {
	if s.Snapshot().Simulated {
		return "simulated"
	}
	return s.Settings.Preset
}

func weeksAhead(snapshot *data.Snapshot, f *model.Forecast) *figure.Table {
	table := &figure.Table{Header: []string{"week ending"}}
	for _, end := range f.Ends {
		table.Add(end.Format("Mon Jan 2"))
	}
	for m := range f.Outlooks {
		if outlook := &f.Outlooks[m]; outlook.Missing == "" {
			table.Header = append(table.Header, snapshot.Label(data.Measure(m)), "95% interval")
			for week, q := range outlook.Weekly {
				table.Rows[week] = append(table.Rows[week], figure.Count(q[model.Median]), interval(q, figure.Count))
			}
		}
	}
	return table
}

// addTrackRecord scores the place's last forecasts, on what was known by the forecast date.
func (a *app) addTrackRecord(text *sheet, s *study.Study) error {
	const forecasts = 8
	dates := slices.DeleteFunc(backtest.Calendar(s.Snapshot()), func(d data.Date) bool { return d > s.Date-6 })
	dates = dates[max(0, len(dates)-forecasts):]
	result, err := backtest.Run(a.ctx, s.Forecaster, s.Settings, backtest.Plan{Locations: []*data.Location{s.Location}, Dates: dates, Raw: true})
	if err != nil {
		return err
	}
	table := &figure.Table{Header: []string{fmt.Sprintf("last %d forecasts", len(dates)), "mean error", "baseline's", "WIS", "baseline's", "in 95%"}}
	for _, m := range measuresOf(s.Snapshot()) {
		known := backtest.Filter{Target: data.TargetOf(m, false), Keep: func(row *backtest.Scored) bool { return row.End <= s.Date }}
		if own, flat := result.Model.Summary(known), result.Baseline.Summary(known); own.N > 0 {
			table.Add("weekly "+s.Snapshot().Label(m), figure.Number(own.MAE), figure.Number(flat.MAE),
				figure.Number(own.WIS.Sum()), figure.Number(flat.WIS.Sum()), figure.Percent(own.Coverage[score.Central95]))
		}
	}
	if table.Rows == nil {
		text.say(figure.Muted, "No earlier forecast can be scored against the baseline yet.")
	} else {
		text.table(table)
	}
	return nil
}

func addOddities(text *sheet, s *study.Study) {
	const days, most = 28, 2
	recent := slices.DeleteFunc(s.Snapshot().Oddities(s.Location, s.Date), func(o data.Oddity) bool {
		return o.Date < s.Date-days && o.Kind != "stopped" && o.Kind != "weekly"
	})
	if len(recent) == 0 {
		text.say(figure.Muted, "Nothing odd in the last four weeks of reports.")
	}
	for _, oddity := range recent[max(0, len(recent)-most):] {
		text.say(figure.Warning, fmt.Sprintf("! %s, %s in %s", oddity.Date.Format("Jan 2"), oddity.Kind, oddity.Text))
	}
	if len(recent) > most {
		text.say(figure.Muted, fmt.Sprintf("`epicovda data show` lists %d more.", len(recent)-most))
	}
}
