package cli

import (
	"cmp"
	"slices"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/ui/internal/study"
)

// forecastReading returns how to read forecasts of some data, with those of the reading flags that apply to them.
func (a *app) forecastReading(truth *data.Snapshot) hub.Options {
	options := a.source.Options
	return hub.Options{
		DateOrder: options.DateOrder,
		Decimal:   options.Decimal,
		Encoding:  options.Encoding,
		Truth:     truth,
		Target:    a.targetName,
	}
}

// readForecasts reads forecast files to show beside a study's own.
// The explorer hides standard error, so what bears on their scores joins the doubts of the data.
func (a *app) readForecasts(paths []string, s *study.Study) ([]hub.Model, error) {
	var (
		models []hub.Model
		doubts []string
	)

	options := a.forecastReading(cmp.Or(s.Truth, s.Snapshot()))
	report, err := hub.ReadEach(a.ctx, paths, options, func(m hub.Model) {
		if len(m.Predictions) == 0 && m.LeftOut != nil {
			doubts = append(doubts, m.Name+" is left out, as "+m.LeftOut[0].Reason)
			return
		}

		models = append(models, m)
		doubts = append(doubts, study.LevelFlawsOf(m.Predictions).Sentences(m)...)
	})
	a.noteReading(report)
	if err != nil {
		return nil, err
	}

	if report.Broken != nil {
		doubts = append(doubts, "broken files of --compare are skipped, and named on standard error")
	}
	s.MatchDoubts = slices.Concat(s.MatchDoubts, report.Doubts, doubts)
	return models, nil
}
