package cli

import (
	"fmt"

	"epicovda/data"
	"epicovda/data/source"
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
	if err := study.CheckUnits(madeOn, truth); err != nil {
		return nil, nil, err
	}

	a.doubts.all = study.DoubtsOf(truth, madeOn)
	return truth, madeOn, a.checkSameSubject(madeOn, truth)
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

// checkSameSubject refuses a truth of another disease than the data. Another event is only a doubt,
// since people call a column of anything "cases".
func (a *app) checkSameSubject(madeOn, truth *data.Snapshot) error {
	own, other := source.SubjectOf(madeOn.Topic), source.SubjectOf(truth.Topic)

	if own.Disease != "" && other.Disease != "" && own.Disease != other.Disease {
		return fmt.Errorf("%s holds %s, but %s holds %s; give --truth of the same disease",
			madeOn.Name, own.Disease, truth.Name, other.Disease)
	}
	if own.Event != "" && other.Event != "" && own.Event != other.Event {
		a.doubts.all = append(a.doubts.all, fmt.Sprintf("%s holds %s, but %s holds %s (--truth names other data)",
			madeOn.Name, own.Event, truth.Name, other.Event))
	}
	return nil
}
