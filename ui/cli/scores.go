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
)

// scoreReport is what backtest and score print.
type scoreReport struct {
	heading   string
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
}

var scoreColumns = []string{
	"model", "target", "horizon", "n", "mae", "medae", "interval_score", "wis", "coverage_50", "coverage_95",
	"dispersion", "overprediction", "underprediction", "relative_wis", "unit",
}

func (r scoreRow) cells() []string {
	cells := []string{safe.Cell(r.Model), r.Target.String(), r.Horizon, strconv.Itoa(r.N)}
	for _, value := range []measured{r.MAE, r.MedAE, r.IntervalScore, r.WIS, r.Coverage50, r.Coverage95, r.Dispersion, r.Overprediction, r.Underprediction, r.RelativeWIS} {
		cells = append(cells, value.String())
	}
	return append(cells, r.Unit)
}

func (r scoreReport) rows() (rows []scoreRow) {
	unit := "counts"
	if r.models[0].PerCapita {
		unit = "per_100k"
	}
	for _, line := range backtest.Table(r.models, r.reference) {
		horizon := strconv.Itoa(line.Horizon)
		if line.Horizon == 0 {
			horizon = "all"
		}
		rows = append(rows, scoreRow{
			line.Model, line.Target, horizon, line.N, measured(line.MAE), measured(line.MedAE), measured(line.IntervalScore), measured(line.WIS.Sum()),
			measured(line.Coverage[score.Central50]), measured(line.Coverage[score.Central95]),
			measured(line.WIS.Dispersion), measured(line.WIS.Overprediction), measured(line.WIS.Underprediction), measured(line.RelativeWIS), unit,
		})
	}
	return rows
}

func (a *app) writeScores(report scoreReport, out *output) error {
	rows := report.rows()
	switch out.format {
	case "json":
		return writeJSON(a, out.path, rows)
	case "csv":
		records := [][]string{scoreColumns}
		for _, row := range rows {
			records = append(records, row.cells())
		}
		return a.write(out.path, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(records) })
	}
	text := a.newSheet(out.path)
	text.title(report.heading)
	legend := "Scores are " + report.models[0].Unit() + "; lower is better."
	if report.reference >= 0 {
		legend += " rel. is WIS over " + report.models[report.reference].Model + "'s."
	} else if len(report.models) > 1 {
		legend += " rel. is WIS over all models' on the forecasts that they share."
	}
	text.say(figure.Muted, legend)
	for target := data.CumulativeCases; target <= data.IncidentDeaths; target++ {
		if table := report.table(rows, target); table.Rows != nil {
			text.title(target.String() + ": " + report.snapshot.TargetName(target))
			text.table(table)
		}
	}
	return a.writeText(out.path, text.String())
}

func (r scoreReport) table(rows []scoreRow, target data.Target) *figure.Table {
	table := &figure.Table{Header: []string{"model", "week", "n", "MAE", "MedAE", "IS 95", "WIS", "in 50%", "in 95%", "rel."}}
	if r.withParts {
		table.Header = append(table.Header, "width", "over", "under")
	}
	number := func(m measured) string { return figure.Digits(float64(m), 4) }
	previous := ""
	for _, row := range rows {
		if row.Target != target {
			continue
		}
		name := row.Model
		if name == previous {
			name = ""
		}
		previous = row.Model
		table.Add(name, row.Horizon, strconv.Itoa(row.N), number(row.MAE), number(row.MedAE), number(row.IntervalScore), number(row.WIS),
			figure.Percent(float64(row.Coverage50)), figure.Percent(float64(row.Coverage95)), figure.Number(float64(row.RelativeWIS)),
			number(row.Dispersion), number(row.Overprediction), number(row.Underprediction))
	}
	return table
}
