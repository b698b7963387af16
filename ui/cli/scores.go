package cli

import (
	"encoding/csv"
	"io"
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
	heading   string
	versions  string // a sentence on which versions of the data count; "" if it has one
	snapshot  *data.Snapshot
	models    []backtest.Scores
	reference int  // the model that WIS is relative to, or −1
	withParts bool // the table shows the three parts of WIS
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
}

var scoreColumns = []string{
	"model", "target", "horizon", "n", "mae", "medae", "interval_score", "wis", "coverage_50", "coverage_95",
	"dispersion", "overprediction", "underprediction", "relative_wis", "unit", "log_wis",
}

// cells returns the row in the order of scoreColumns.
func (r scoreRow) cells() []string {
	return []string{
		safe.Cell(r.Model), r.Target.String(), r.Horizon, strconv.Itoa(r.N),
		r.MAE.String(), r.MedAE.String(), r.IntervalScore.String(), r.WIS.String(),
		r.Coverage50.String(), r.Coverage95.String(),
		r.Dispersion.String(), r.Overprediction.String(), r.Underprediction.String(),
		r.RelativeWIS.String(), r.Unit, r.LogWIS.String(),
	}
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
	for _, line := range backtest.Table(l.models, l.reference) {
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
		})
	}
	return rows
}

func (a *app) writeScores(listing scoreListing, out *output) error {
	if listing.versions != "" && out.format != "table" {
		a.note(listing.versions)
	}

	rows := listing.rows()
	switch out.format {
	case "json":
		return writeJSON(a, out.path, rows)
	case "csv":
		return a.write(out.path, func(w io.Writer) error { return writeScoreCSV(w, rows) })
	}

	text := a.newSheet(out.path)
	text.title(listing.heading)
	text.say(figure.Muted, listing.legend())
	if listing.versions != "" {
		text.say(figure.Muted, listing.versions)
	}

	for target := range study.Targets {
		table := listing.table(rows, target)
		if table.Rows != nil {
			text.title(target.String() + ": " + study.TargetName(listing.snapshot, target))
			text.table(table)
		}
	}
	return a.writeSheet(out.path, text)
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
		legend += " rel. is WIS over " + l.models[l.reference].Model + "'s."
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

		// A table shows no cells beyond its header, so the parts of WIS can always be added.
		table.Add(
			name, row.Horizon, strconv.Itoa(row.N),
			row.MAE.digits(), row.MedAE.digits(), row.IntervalScore.digits(), row.WIS.digits(),
			row.Coverage50.percent(), row.Coverage95.percent(),
			figure.Number(float64(row.RelativeWIS)),
			row.Dispersion.digits(), row.Overprediction.digits(), row.Underprediction.digits(),
		)
	}
	return table
}
