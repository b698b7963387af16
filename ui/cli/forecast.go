package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

type forecastOptions struct {
	*output
	model, targetName string
}

func (a *app) forecastCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "forecast [FILE...]",
		Short: "Forecast the next four weeks from one date",
		Example: `epicovda forecast --location AZ
epicovda forecast --data cases.csv --date 2020-06-14 --format csv
epicovda forecast --format hub --model team-model -o submissions/
epicovda forecast --data flusight --format hubverse --target-name "wk inc flu hosp"`,
	}
	o := forecastOptions{output: outputFlags(command, "table", "csv", "json", "hub", "hubverse")}
	command.Flags().Var(dateValue{&a.date}, "date", "the forecast date (default: the last of the data)")
	command.Flags().StringVar(&o.model, "model", "", "the `TEAM-MODEL` in a hub file's name, when -o is a folder (default epicovda-PRESET)")
	command.Flags().StringVar(&o.targetName, "target-name", "", "write only this hubverse target, under this `NAME`")
	command.RunE = func(_ *cobra.Command, files []string) error { return a.forecast(files, o) }
	return command
}

type forecastJSON struct {
	Preset    string            `json:"preset"`
	Simulated bool              `json:"simulated"`
	Forecasts []data.Prediction `json:"forecasts"`
	Missing   []missing         `json:"missing"`
}

// missing is a forecast that could not be made.
type missing struct {
	Location string `json:"location"`
	Measure  string `json:"measure"`
	Reason   string `json:"reason"`
}

func (a *app) forecast(files []string, o forecastOptions) error {
	if o.targetName != "" && o.format != "hubverse" {
		return wrongf("--target-name is for --format hubverse")
	}
	s, locations, err := a.open(files)
	if err != nil {
		return err
	}
	if locations == nil {
		locations = s.Snapshot().All()
	}
	if s.Date = a.date; a.date == 0 {
		s.Date = lastReport(locations)
	}
	forecasts, err := s.Forecaster.Forecast(a.ctx, s.Settings, model.Request{Locations: locations, Dates: []data.Date{s.Date}, Progress: a.counting("forecast")})
	if err != nil {
		return err
	}
	predictions, gaps := predictionsOf(forecasts), missingIn(s.Snapshot(), forecasts)
	if len(predictions) == 0 {
		return fmt.Errorf("no forecast from %s for %s: %s", s.Date, gaps[0].Location, gaps[0].Reason)
	}
	if o.format == "table" && len(locations) == 1 {
		s.Location = locations[0]
		return a.check(s, o.path)
	}
	a.noteMissing(gaps)
	a.noteTotal(s.Snapshot(), locations[len(locations)-1], s.Date)
	a.noteLatePrior(s.Settings, s.Date)
	switch o.format {
	case "table":
		return a.writeText(o.path, a.forecastTables(s, forecasts, o.path))
	case "csv":
		return a.write(o.path, func(w io.Writer) error { return hub.WriteTidy(w, predictions) })
	case "json":
		return writeJSON(a, o.path, forecastJSON{s.Settings.Preset, s.Snapshot().Simulated, predictions, gaps})
	}
	return a.submit(s, predictions, o)
}

func lastReport(locations []*data.Location) (last data.Date) {
	for _, l := range locations {
		last = max(last, l.Cases.Last(), l.Deaths.Last())
	}
	return last
}

func predictionsOf(forecasts []model.Forecast) (predictions []data.Prediction) {
	for i := range forecasts {
		predictions = append(predictions, forecasts[i].Predictions()...)
	}
	return predictions
}

func measuresOf(snapshot *data.Snapshot) []data.Measure {
	return slices.DeleteFunc([]data.Measure{data.Cases, data.Deaths}, func(m data.Measure) bool { return !snapshot.Has(m) })
}

func missingIn(snapshot *data.Snapshot, forecasts []model.Forecast) []missing {
	gaps, measures := []missing{}, measuresOf(snapshot)
	for i := range forecasts {
		for _, m := range measures {
			if reason := forecasts[i].Outlooks[m].Missing; reason != "" {
				gaps = append(gaps, missing{forecasts[i].Location.Code, m.String(), reason})
			}
		}
	}
	return gaps
}

func (a *app) noteMissing(gaps []missing) {
	const most = 20
	for _, gap := range gaps[:min(len(gaps), most)] {
		a.note(fmt.Sprintf("No forecast of %s for %s: %s.", gap.Measure, gap.Location, gap.Reason))
	}
	if len(gaps) > most {
		a.note(fmt.Sprintf("And %d more; --format json lists all.", len(gaps)-most))
	}
}

func (a *app) noteTotal(snapshot *data.Snapshot, l *data.Location, date data.Date) {
	for _, oddity := range snapshot.Oddities(l, date) {
		if oddity.Kind == "total" {
			a.note(l.Title() + ", " + oddity.Text + ".")
		}
	}
}

func (a *app) noteLatePrior(settings model.Settings, date data.Date) {
	if settings.PriorUntil > date {
		a.note(fmt.Sprintf("The prior was estimated on data up to %s, later than the forecast of %s.", settings.PriorUntil, date))
	}
}

func interval(q model.Quantiles, spell func(float64) string) string {
	return spell(q[model.Low95]) + " to " + spell(q[model.High95])
}

func (a *app) forecastTables(s *study.Study, forecasts []model.Forecast, path string) string {
	text := a.newSheet(path)
	for _, m := range measuresOf(s.Snapshot()) {
		table := &figure.Table{Header: []string{"location"}}
		var ends [model.Horizons]data.Date
		for i := range forecasts {
			if forecasts[i].Ends[0] > ends[0] {
				ends = forecasts[i].Ends
			}
		}
		for _, end := range ends {
			table.Header = append(table.Header, end.Format("Jan 2"))
		}
		table.Header = append(table.Header, "95% in week 1", "95% in week 4", "")
		for i := range forecasts {
			f := &forecasts[i]
			if weeks := &f.Outlooks[m].Weekly; f.Outlooks[m].Missing == "" {
				row := []string{f.Location.Code}
				for _, q := range weeks {
					row = append(row, figure.Count(q[model.Median]))
				}
				if row = append(row, interval(weeks[0], figure.Rough), interval(weeks[model.Horizons-1], figure.Rough)); f.Ends != ends {
					row = append(row, "week 1 ends "+f.Ends[0].Format("Jan 2"))
				}
				table.Add(row...)
			}
		}
		text.title(fmt.Sprintf("Weekly %s, by the week's end: medians forecast on %s with %s", s.Snapshot().Label(m), s.Date, s.Settings.Preset))
		text.table(table)
	}
	return text.String()
}

// submit writes a hub's file, under the hub's name for it if the output is a folder.
func (a *app) submit(s *study.Study, predictions []data.Prediction, o forecastOptions) (err error) {
	var submission hub.Submission
	if o.format == "hub" {
		submission, err = hub.Legacy(predictions)
	} else {
		submission, err = hub.Hubverse(predictions, hubverseTargets(s, o.targetName))
	}
	if err != nil {
		return err
	}
	if submission.LeftOut != nil {
		a.note("Left out, as the hub does not take them or they lag behind: " + strings.Join(submission.LeftOut, ", ") + ".")
	}
	name, err := submission.FileName(cmp.Or(o.model, "epicovda-"+s.Settings.Preset))
	if err != nil {
		return wrong(err)
	}
	if info, err := os.Stat(o.path); (err == nil && info.IsDir()) || (errors.Is(err, os.ErrNotExist) && o.path != "" && os.IsPathSeparator(o.path[len(o.path)-1])) {
		if err := os.MkdirAll(o.path, 0o755); err != nil {
			return err
		}
		o.path = filepath.Join(o.path, name)
		a.note("Writing " + o.path)
	}
	return a.write(o.path, submission.Write)
}

func hubverseTargets(s *study.Study, name string) map[data.Target]string {
	if name == "" {
		return map[data.Target]string{
			data.CumulativeCases: "wk cum case", data.IncidentCases: "wk inc case", data.CumulativeDeaths: "wk cum death", data.IncidentDeaths: "wk inc death",
		}
	}
	target, known := hub.TargetNamed(name)
	if !known {
		target = data.TargetOf(s.Measure, false)
	}
	return map[data.Target]string{target: name}
}
