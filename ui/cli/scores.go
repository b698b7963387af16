package cli

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"epicovda/data"
	"epicovda/internal/safe"
	"epicovda/model/backtest"
	"epicovda/model/score"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// scoreListing is what backtest and score print.
type scoreListing struct {
	verdict   *verdict // or nil
	rivalry   []string // a sentence on each model of --compare
	heading   string
	versions  string   // a sentence on which versions of the data count; "" if it has one
	caveats   []string // sentences on scores that do not compare
	snapshot  *data.Snapshot
	models    []backtest.Scores
	tally     *backtest.Tally // if set, it stands for the models' rows
	reference int             // the model that WIS is relative to, or −1
	withParts bool            // the table shows the three parts of WIS
}

// scoreRow is a row of the score CSV, and an element of the JSON.
type scoreRow struct {
	Model           string      `json:"model"`
	Target          data.Target `json:"target"`
	Horizon         string      `json:"horizon"`
	N               int         `json:"n"`
	MAE             measured    `json:"mae"`
	MedAE           measured    `json:"medae"`
	IntervalScore   measured    `json:"interval_score"`
	WIS             measured    `json:"wis"`
	Coverage50      measured    `json:"coverage_50"`
	Coverage95      measured    `json:"coverage_95"`
	Dispersion      measured    `json:"dispersion"`
	Overprediction  measured    `json:"overprediction"`
	Underprediction measured    `json:"underprediction"`
	RelativeWIS     measured    `json:"relative_wis"`
	Unit            string      `json:"unit"`
	LogWIS          measured    `json:"log_wis"`
	Shared          int         `json:"n_shared"`
	Baseline        string      `json:"baseline"`
}

var scoreColumns = []string{
	"model", "target", "horizon", "n", "mae", "medae", "interval_score", "wis", "coverage_50", "coverage_95",
	"dispersion", "overprediction", "underprediction", "relative_wis", "unit", "log_wis", "n_shared", "baseline",
}

// cells returns the row in the order of scoreColumns.
func (r scoreRow) cells() []string {
	return []string{
		safe.Cell(r.Model), r.Target.String(), r.Horizon, strconv.Itoa(r.N),
		r.MAE.String(), r.MedAE.String(), r.IntervalScore.String(), r.WIS.String(),
		r.Coverage50.String(), r.Coverage95.String(),
		r.Dispersion.String(), r.Overprediction.String(), r.Underprediction.String(),
		r.RelativeWIS.String(), r.Unit, r.LogWIS.String(), strconv.Itoa(r.Shared), safe.Cell(r.Baseline),
	}
}

// unsharedMark stands before the n of a row that is not over the same forecasts as those that it stands beside.
const unsharedMark = "*"

func (r scoreRow) isUnshared() bool { return r.N != r.Shared }

// baseline returns the name of the model that WIS is relative to, or "".
func (l scoreListing) baseline() string {
	if l.reference < 0 {
		return ""
	}
	return l.models[l.reference].Model
}

func (l scoreListing) lines() []backtest.Line {
	if l.tally != nil {
		return l.tally.Table(l.reference)
	}
	return backtest.Table(l.models, l.reference)
}

func (l scoreListing) rows() []scoreRow {
	unit := "counts"
	if l.models[0].PerCapita {
		unit = "per_100k"
	}
	if own := l.models[0].DataUnit; own.IsRate() {
		unit = own.String()
	}

	var rows []scoreRow
	for _, line := range l.lines() {
		horizon := strconv.Itoa(line.Horizon)
		if line.Horizon == 0 {
			horizon = "all"
		}

		rows = append(rows, scoreRow{
			Model:           line.Model,
			Target:          line.Target,
			Horizon:         horizon,
			N:               line.N,
			MAE:             measured(line.MAE),
			MedAE:           measured(line.MedAE),
			IntervalScore:   measured(line.IntervalScore),
			WIS:             measured(line.WIS.Sum()),
			Coverage50:      measured(line.Coverage[score.Central50]),
			Coverage95:      measured(line.Coverage[score.Central95]),
			Dispersion:      measured(line.WIS.Dispersion),
			Overprediction:  measured(line.WIS.Overprediction),
			Underprediction: measured(line.WIS.Underprediction),
			RelativeWIS:     measured(line.RelativeWIS),
			Unit:            unit,
			LogWIS:          measured(line.LogWIS),
			Shared:          line.Shared,
			Baseline:        l.baseline(),
		})
	}
	return rows
}

func (a *app) writeScores(listing scoreListing, out *output) error {
	rows := listing.rows()
	if out.format != "table" {
		a.noteBesideRows(listing, rows)
	}

	switch out.format {
	case "json":
		return writeJSON(a, out.path, rows)
	case "csv":
		return a.write(out.path, func(w io.Writer) error { return writeScoreCSV(w, rows) })
	}

	text := a.newSheet(out.path)
	if listing.verdict != nil {
		listing.verdict.addTo(text)
	}
	text.title(listing.heading)
	text.say(figure.Muted, listing.legend())
	if listing.versions != "" {
		text.say(figure.Muted, listing.versions)
	}

	if slices.ContainsFunc(rows, scoreRow.isUnshared) {
		text.say(figure.Warning, unsharedMark+" includes forecasts that another model lacks. "+
			"Compare such rows only by rel., which is over the forecasts that two models share.")
	}
	for _, caveat := range listing.caveats {
		text.say(figure.Warning, caveat)
	}

	for _, line := range listing.rivalry {
		text.say(figure.Plain, line)
	}

	listing.addTables(text, rows, a.roomFor(out.path))
	return a.writeSheet(out.path, text)
}

// spareScores are the columns that a narrow terminal does without, the least needed first.
var spareScores = []string{"MedAE", "IS 95", "in 50%", "MAE", "width", "over", "under"}

// addTables adds one for each target that has rows.
func (l scoreListing) addTables(text *sheet, rows []scoreRow, room int) {
	var mostLeftOut []string
	for target := range study.Targets {
		table := l.table(rows, target)
		if table.Rows == nil {
			continue
		}

		table, leftOut := narrowed(table, room, spareScores...)
		if len(leftOut) > len(mostLeftOut) {
			mostLeftOut = leftOut
		}
		text.title(target.String() + ": " + study.TargetName(l.snapshot, target))
		text.table(table)
	}
	text.sayLeftOut(mostLeftOut)
}

// noteBesideRows says on standard error what a table would say above its rows.
func (a *app) noteBesideRows(listing scoreListing, rows []scoreRow) {
	if listing.versions != "" {
		a.note(listing.versions)
	}
	if slices.ContainsFunc(rows, scoreRow.isUnshared) {
		a.note("Where n is above n_shared, the models did not make the same forecasts; compare them only by relative_wis.")
	}
	for _, caveat := range listing.caveats {
		a.note(caveat)
	}
}

func writeScoreCSV(w io.Writer, rows []scoreRow) error {
	records := [][]string{scoreColumns}
	for _, row := range rows {
		records = append(records, row.cells())
	}
	return csv.NewWriter(w).WriteAll(records)
}

// legend says how to read the tables.
func (l scoreListing) legend() string {
	legend := "Scores are " + l.models[0].Unit() + "; lower is better."
	switch {
	case l.reference >= 0:
		legend += " rel. is WIS over " + l.baseline() + "'s."
	case len(l.models) > 1:
		legend += " rel. is WIS over all models' on the forecasts that they share."
	}
	return legend
}

// table returns one target's rows, with each model named on its first.
func (l scoreListing) table(rows []scoreRow, target data.Target) *figure.Table {
	table := &figure.Table{
		Header: []string{"model", "week", "n", "MAE", "MedAE", "IS 95", "WIS", "in 50%", "in 95%", "rel."},
	}
	if l.withParts {
		table.Header = append(table.Header, "width", "over", "under")
	}

	previousModel := ""
	for _, row := range rows {
		if row.Target != target {
			continue
		}

		name := row.Model
		if name == previousModel {
			name = ""
		}
		previousModel = row.Model

		n := strconv.Itoa(row.N)
		if row.isUnshared() {
			n = unsharedMark + n
		}

		// A table shows no cells beyond its header, so the parts of WIS can always be added.
		table.Add(
			name, row.Horizon, n,
			row.MAE.digits(), row.MedAE.digits(), row.IntervalScore.digits(), row.WIS.digits(),
			row.Coverage50.percent(), row.Coverage95.percent(),
			figure.Number(float64(row.RelativeWIS)),
			row.Dispersion.digits(), row.Overprediction.digits(), row.Underprediction.digits(),
		)
	}
	return table
}
