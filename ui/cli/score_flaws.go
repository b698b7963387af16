package cli

import (
	"fmt"

	"epicovda/data/hub"
)

// noteReading says what files were skipped.
func (a *app) noteReading(report hub.Report) {
	for _, err := range report.Broken {
		a.notef("Skipped a file: %v.", err)
	}
}

// noteFlaws says what in a model's files was left out, is given twice or is out of order.
func (a *app) noteFlaws(m hub.Model) {
	others := m.Skipped - m.Past
	for _, leftOut := range m.LeftOut {
		a.notef("%s: left out %d rows, as %s.", m.Name, leftOut.Rows, leftOut.Reason)
		others -= leftOut.Rows
	}

	for _, flaw := range []struct {
		count int
		text  string
	}{
		{others, "skipped %d rows that are no weekly quantiles"},
		{m.Past, "skipped %d rows about weeks before their round's first, as at horizon -1"},
		{m.Repeated, "%d rows say again what another does, and count once"},
		{m.Misdated, "%d forecasts do not end in the week that their target names; they are scored by target_end_date"},
		{m.Crossed(), "in %d forecasts the values fall as the level rises; they are scored as they stand"},
	} {
		if flaw.count > 0 {
			a.note(m.Name + ": " + fmt.Sprintf(flaw.text, flaw.count) + ".")
		}
	}
}
