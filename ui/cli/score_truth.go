package cli

import (
	"fmt"
	"strings"

	"epicovda/data"
	"epicovda/data/source"
	"epicovda/model/backtest"
	"epicovda/ui/internal/study"
)

// loadTruthAndData returns the data to score against, and notes its doubts.
// Given both --truth and --data, it also returns the latter, on which the forecasts were made.
func (a *app) loadTruthAndData() (truth, madeOn *data.Snapshot, err error) {
	if a.truth == nil || a.source.Paths == nil {
		from := a.source
		if a.truth != nil {
			from = study.Source{Paths: a.truth, Options: a.source.Options}
		}

		truth, err = a.loadRowsOfTarget(from)
		if err == nil {
			a.doubts.all = study.DoubtsOf(truth, nil)
		}
		return truth, nil, err
	}

	madeOn, err = a.loadRowsOfTarget(a.source)
	if err != nil {
		return nil, nil, err
	}
	truth, err = a.loadTruth(a.source.Options)
	if err != nil {
		return nil, nil, err
	}
	doubts, err := checkTruth(madeOn, truth)
	if err != nil {
		return nil, nil, err
	}

	a.doubts.all = append(study.DoubtsOf(truth, madeOn), doubts...)
	return truth, madeOn, nil
}

// judgeOf aligns totals by the version of madeOn that the forecasts saw. That may be nil.
func (a *app) judgeOf(truth, madeOn *data.Snapshot) *backtest.Judge {
	if madeOn != nil && a.source.Revised {
		madeOn = madeOn.Revised()
	}
	return backtest.NewJudge(truth, madeOn, a.raw)
}

// describeVersions says which versions count in scores of files, or returns "" if the data has none.
func (a *app) describeVersions(truth, madeOn *data.Snapshot) string {
	var sentences []string
	if truth.HasVersions() {
		sentences = append(sentences, "The scores are against the latest values of "+truth.Name+".")
	}

	alignsByVersions := madeOn != nil && madeOn.HasVersions()
	switch {
	case alignsByVersions && a.source.Revised:
		sentences = append(sentences, "Any running totals are aligned by the latest values of "+madeOn.Name+".")
	case alignsByVersions:
		sentences = append(sentences, "Any running totals are aligned by "+madeOn.Name+" as it stood at each forecast; "+
			"pass --revised if the forecasts saw its latest values.")
	case truth.HasVersions():
		sentences = append(sentences, "The files do not say which version their forecasts saw, and --revised changes nothing.")
	}
	return strings.Join(sentences, " ")
}

// loadRowsOfTarget reads the rows of --target-name where the data has a column for targets, as a hub's does.
func (a *app) loadRowsOfTarget(from study.Source) (*data.Snapshot, error) {
	if a.targetName != "" && from.Paths != nil && from.Options.Where == nil && !from.IsHub() {
		narrowed := from
		narrowed.Options.Where = []string{"target=" + a.targetName}

		if snapshot, err := a.load(narrowed); err == nil {
			return snapshot, nil
		}
	}
	return a.load(from)
}

// checkTruth refuses a truth in another unit or of another disease than the data. Another event is only a doubt,
// since people call a column of anything "cases".
func checkTruth(madeOn, truth *data.Snapshot) (doubts []string, err error) {
	if err := study.CheckUnits(madeOn, truth); err != nil {
		return nil, err
	}

	own, other := source.SubjectOf(madeOn.Topic), source.SubjectOf(truth.Topic)
	if own.Disease != "" && other.Disease != "" && own.Disease != other.Disease {
		return nil, fmt.Errorf("%s holds %s, but %s holds %s; give --truth of the same disease",
			madeOn.Name, own.Disease, truth.Name, other.Disease)
	}
	if own.Event != "" && other.Event != "" && own.Event != other.Event {
		doubts = append(doubts, fmt.Sprintf("%s holds %s, but %s holds %s (--truth names other data)",
			madeOn.Name, own.Event, truth.Name, other.Event))
	}
	return doubts, nil
}
