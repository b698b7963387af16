package cli

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// maxNotes keeps the notes of one kind within one screen.
const maxNotes = 20

const (
	firstIntervalHeader = "95% in week 1"
	lastIntervalHeader  = "95% in week 4"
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
	flags := command.Flags()
	flags.Var(dateValue{&a.date}, "date", "the forecast date (default: the last that was reported in time)")
	flags.StringVar(&o.model, "model", "",
		"the `TEAM-MODEL` in a hub file's name, when -o is a folder (default epicovda-PRESET)")
	flags.StringVar(&o.targetName, "target-name", "", "the `NAME` of a hub's target; on other data, the one hubverse target to write")

	command.RunE = func(_ *cobra.Command, files []string) error { return a.forecast(files, o) }
	return command
}

type forecastJSON struct {
	Preset    string            `json:"preset"`
	Simulated bool              `json:"simulated"`
	Forecasts []data.Prediction `json:"forecasts"`
	Missing   []missing         `json:"missing"`
	Doubts    []string          `json:"doubts,omitempty"`
	Unit      string            `json:"unit"`
	Warnings  []data.Oddity     `json:"warnings,omitempty"`
	Basis     study.Basis       `json:"basis,omitempty"`
}

// missing is a forecast that could not be made.
type missing struct {
	Location string `json:"location"`
	Measure  string `json:"measure"`
	Reason   string `json:"reason"`
}

func (a *app) forecast(files []string, o forecastOptions) error {
	if (study.Source{Paths: slices.Concat(a.source.Paths, files)}).IsHub() {
		a.targetName = o.targetName
	} else if o.targetName != "" && o.format != "hubverse" {
		return wrongf("--target-name is for --format hubverse, or for a hub's folder")
	}

	s, locations, err := a.open(files)
	if err != nil {
		return err
	}
	if s.Hub != nil {
		o.targetName = s.Hub.Target.ID
	}
	if locations == nil {
		locations = s.Snapshot().All()
	}
	if a.date == 0 {
		s.Date = a.defaultDate(s, locations)
	}

	forecasts, err := s.Forecaster.Forecast(a.ctx, s.Settings, model.Request{
		Locations: locations,
		Dates:     []data.Date{s.Date},
		Progress:  a.counting("forecast"),
	})
	if err != nil {
		return err
	}

	predictions := predictionsOf(forecasts)
	gaps := missingIn(s.Snapshot(), forecasts)
	if len(predictions) == 0 {
		reason := gaps[0].Reason
		if inTime := s.LastInTime(locations[0], s.Date); inTime != s.Date {
			reason += ", and --date " + inTime.String() + " was reported in time"
		}
		return fmt.Errorf("no forecast from %s for %s: %s", s.Date, gaps[0].Location, reason)
	}
	if o.format == "table" && len(locations) == 1 {
		s.Location = locations[0]
		return a.check(s, o.path)
	}

	warnings := endWarningsOf(s, forecasts)
	a.noteMissing(gaps)
	a.noteEndWarnings(warnings)
	total := s.Forecaster.Known(locations[len(locations)-1], s.Date) // a total comes last
	a.noteTotal(total.Snapshot, total.Location, s.Date)
	a.noteLatePrior(s.Settings, s.Date)

	if o.format == "table" {
		return a.writeSheet(o.path, a.forecastTables(s, forecasts, o.path))
	}

	a.noteBasis(s)
	switch o.format {
	case "csv":
		return a.writeTidy(o.path, predictions)
	case "json":
		return writeJSON(a, o.path, forecastJSON{
			Preset:    s.Settings.Preset,
			Simulated: s.Snapshot().Simulated,
			Forecasts: predictions,
			Missing:   gaps,
			Doubts:    s.Doubts(),
			Unit:      s.Snapshot().Unit().String(),
			Warnings:  warnings,
			Basis:     s.Basis(),
		})
	default:
		return a.submit(s, predictions, o)
	}
}

// defaultDate returns the locations' last report or, with a note, the last date that any of them reported in time.
func (a *app) defaultDate(s *study.Study, locations []*data.Location) data.Date {
	last := lastReport(locations...)

	cutOffs := s.Snapshot().CutOffs(last)
	whyLate := ""
	for i, l := range s.Snapshot().All() {
		if !slices.Contains(locations, l) {
			continue
		}

		whyLate = cutOffs[i].Missing
		if whyLate == "" {
			return last
		}
	}

	var inTime data.Date
	for _, l := range locations {
		if own := s.LastInTime(l, last); own != last {
			inTime = max(inTime, own)
		}
	}
	if inTime == 0 {
		return last
	}

	a.notef("This forecast is from %s, since %s.", inTime, whyLate)
	return inTime
}

func (a *app) writeTidy(path string, predictions []data.Prediction) error {
	return a.write(path, func(w io.Writer) error { return hub.WriteTidy(w, predictions) })
}

// lastReport returns the last day on which any of the locations has a count.
func lastReport(locations ...*data.Location) data.Date {
	var last data.Date
	for _, l := range locations {
		last = max(last, l.Cases.Last(), l.Deaths.Last())
	}
	return last
}

func predictionsOf(forecasts []model.Forecast) []data.Prediction {
	var predictions []data.Prediction
	for i := range forecasts {
		predictions = append(predictions, forecasts[i].Predictions()...)
	}
	return predictions
}

// measuresOf returns those of cases and deaths that the data has.
func measuresOf(snapshot *data.Snapshot) []data.Measure {
	all := []data.Measure{data.Cases, data.Deaths}
	return slices.DeleteFunc(all, func(m data.Measure) bool { return !snapshot.Has(m) })
}

func missingIn(snapshot *data.Snapshot, forecasts []model.Forecast) []missing {
	measures := measuresOf(snapshot)

	gaps := []missing{} // not nil, which JSON would show as null
	for i := range forecasts {
		f := &forecasts[i]
		for _, m := range measures {
			if reason := f.Outlooks[m].Missing; reason != "" {
				gaps = append(gaps, missing{Location: f.Location.Code, Measure: m.String(), Reason: reason})
			}
		}
	}
	return gaps
}

func (a *app) noteMissing(gaps []missing) {
	for _, gap := range gaps[:min(len(gaps), maxNotes)] {
		a.notef("No forecast of %s for %s: %s.", gap.Measure, gap.Location, gap.Reason)
	}
	if len(gaps) > maxNotes {
		a.notef("And %d more; --format json lists all.", len(gaps)-maxNotes)
	}
}

// endWarningsOf returns what is wrong with the last reports that the forecasts have read.
func endWarningsOf(s *study.Study, forecasts []model.Forecast) (warnings []data.Oddity) {
	known := s.KnownOn(s.Date)
	for i := range forecasts {
		then := known(forecasts[i].Location)
		if forecasts[i].Outlooks[then.Location.Lead(s.Date)].Missing == "" {
			warnings = append(warnings, s.EndWarnings(then, s.Date)...)
		}
	}
	return warnings
}

func (a *app) noteEndWarnings(warnings []data.Oddity) {
	for _, warning := range warnings[:min(len(warnings), maxNotes)] {
		a.notef("%s, %s, %s in %s.", warning.Location, warning.Date, warning.Kind, warning.Text)
	}
	if len(warnings) > maxNotes {
		a.notef("And %d more; --format json lists all.", len(warnings)-maxNotes)
	}
}

// noteTotal warns of a total that is not the sum of its parts.
func (a *app) noteTotal(snapshot *data.Snapshot, l *data.Location, date data.Date) {
	for _, oddity := range snapshot.Oddities(l, date) {
		if oddity.Kind == "total" {
			a.note(l.Title() + ", " + oddity.Text + ".")
		}
	}
}

// noteLatePrior warns of a prior that has seen data from after the forecast date.
func (a *app) noteLatePrior(settings model.Settings, date data.Date) {
	if settings.PriorUntil > date && !study.IsSeasonal(settings) {
		a.notef("The prior was estimated on data up to %s, later than the forecast of %s.", settings.PriorUntil, date)
	}
}

// interval95 spells the central 95% interval.
func interval95(q model.Quantiles, spell func(float64) string) string {
	return spell(q[model.Low95]) + " to " + spell(q[model.High95])
}

// forecastTables returns a table of all locations for each measure.
func (a *app) forecastTables(s *study.Study, forecasts []model.Forecast, path string) *sheet {
	text := a.newSheet(path)
	for _, m := range measuresOf(s.Snapshot()) {
		text.title(fmt.Sprintf("Weekly %s, by the week's end: medians forecast on %s with %s",
			study.Label(s.Snapshot(), m), s.Date, study.NameOf(s.Settings)))

		table := mediansTable(forecasts, m, s.Snapshot().Unit())
		table, leftOut := narrowed(table, a.roomFor(path), lastIntervalHeader, firstIntervalHeader)
		text.table(table)
		text.sayLeftOut(leftOut)
	}

	addBasis(text, s)
	return text
}

// mediansTable has a row for each location. One whose weeks end earlier than the header's says so in a last column.
func mediansTable(forecasts []model.Forecast, m data.Measure, unit data.Unit) *figure.Table {
	ends := latestEnds(forecasts)

	table := &figure.Table{Header: []string{"location"}}
	for _, end := range ends {
		table.Header = append(table.Header, end.Format("Jan 2"))
	}
	table.Header = append(table.Header, firstIntervalHeader, lastIntervalHeader, "")
	table.Left = []int{len(table.Header) - 1}

	for i := range forecasts {
		f := &forecasts[i]
		if f.Outlooks[m].Missing != "" {
			continue
		}

		weeks := &f.Outlooks[m].Weekly
		row := []string{f.Location.Code}
		for _, q := range weeks {
			row = append(row, figure.InFull(unit)(q[model.Median]))
		}
		row = append(row, interval95(weeks[0], figure.Rough), interval95(weeks[model.Horizons-1], figure.Rough))
		if f.Ends != ends {
			row = append(row, "week 1 ends "+f.Ends[0].Format("Jan 2"))
		}
		table.Add(row...)
	}
	return table
}

// latestEnds returns the last days of the weeks of the forecast that reaches furthest.
func latestEnds(forecasts []model.Forecast) [model.Horizons]data.Date {
	var ends [model.Horizons]data.Date
	for i := range forecasts {
		if forecasts[i].Ends[0] > ends[0] {
			ends = forecasts[i].Ends
		}
	}
	return ends
}
