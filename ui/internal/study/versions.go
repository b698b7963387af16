package study

import (
	"context"
	"slices"

	"epicovda/data"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/score"
)

// Basis says which versions of the data the forecasts see. Its values are the words on screen.
type Basis string

// The bases.
const (
	OneVersion Basis = ""
	RealTime   Basis = "real time"
	Revised    Basis = "revised"
)

// Line says in a sentence what the basis means. It is "" for data with one version.
func (b Basis) Line() string {
	switch b {
	case RealTime:
		return "Real time: each forecast sees only what had been published by then."
	case Revised:
		return "Revised data: each forecast sees the latest values, which nobody had then."
	}
	return ""
}

// forecasters are the two ways to forecast some data. Each keeps its own fitted curves.
type forecasters struct {
	realTime *model.Forecaster // of the data as it was read
	revised  *model.Forecaster // nil if that has no versions
}

func newForecasters(snapshot *data.Snapshot) forecasters {
	both := forecasters{realTime: model.NewForecaster(snapshot)}
	if snapshot.HasVersions() {
		both.revised = model.NewForecaster(snapshot.Revised())
	}
	return both
}

func (f forecasters) choose(revised bool) *model.Forecaster {
	if revised && f.revised != nil {
		return f.revised
	}
	return f.realTime
}

// Basis returns the one in force.
func (s *Study) Basis() Basis {
	switch {
	case s.forecasters.revised == nil:
		return OneVersion
	case s.Source.Revised:
		return Revised
	}
	return RealTime
}

// AsRead returns the data with all its versions, whichever basis is in force.
func (s *Study) AsRead() *data.Snapshot { return s.forecasters.realTime.Snapshot() }

// SetRevised turns to the latest values, or back to real time.
func (s *Study) SetRevised(revised bool) {
	s.Source.Revised = revised
	s.Forecaster = s.forecasters.choose(revised)

	// Each snapshot has its own locations.
	s.Location = s.Snapshot().Lookup(s.Location.Code)
	others := s.Others
	s.Others = nil
	for _, other := range others {
		s.Others = append(s.Others, newOther(other.Model, s.Snapshot()))
	}
}

// KnownOn returns [model.Forecaster.Known] for many locations on one date. Those with one cut-off share a snapshot.
func (s *Study) KnownOn(date data.Date) func(*data.Location) model.Known {
	cutOffs := s.Snapshot().CutOffs(date)
	snapshots := map[data.CutOff]*data.Snapshot{}

	indexOf := map[*data.Location]int{}
	for i, l := range s.Snapshot().All() {
		indexOf[l] = i
	}

	return func(l *data.Location) model.Known {
		i := indexOf[l]
		cutOff := cutOffs[i]
		if snapshots[cutOff] == nil {
			snapshots[cutOff] = s.Forecaster.Known(l, date).Snapshot
		}
		return model.Known{CutOff: cutOff, Snapshot: snapshots[cutOff], Location: &snapshots[cutOff].Locations[i]}
	}
}

// LastInTime returns a date if a location reported it in time for a forecast, and otherwise
// the last earlier one that it did. If there is none, it returns the date.
func (s *Study) LastInTime(l *data.Location, date data.Date) data.Date {
	if isInTime(s.Snapshot(), l, date) {
		return date
	}

	for _, earlier := range slices.Backward(backtest.Calendar(s.Snapshot())) {
		if earlier < date && isInTime(s.Snapshot(), l, earlier) {
			return earlier
		}
	}
	return date
}

func isInTime(snapshot *data.Snapshot, l *data.Location, date data.Date) bool {
	return snapshot.CutOffs(date)[slices.Index(snapshot.All(), l)].Missing == ""
}

// hindsight returns how the WIS of a backtest on revised data, B, differs from that of the same forecasts in real time.
func (s Study) hindsight(
	ctx context.Context, revised *Backtest, plan backtest.Plan,
) (byTarget [Targets]backtest.Difference, err error) {
	// Scores pair up by the truth's locations. With a truth of its own, the judge can align by the totals of the time.
	source := s.Snapshot()
	if plan.Truth != nil {
		source = s.forecasters.realTime.Snapshot()
	}
	judge := plan.Judge(source)

	var realTime backtest.Scores
	plan.Keep = backtest.KeepNothing
	plan.Visit = func(part *backtest.Result) error {
		var predictions []data.Prediction
		for i := range part.Forecasts {
			predictions = append(predictions, part.Forecasts[i].Predictions()...)
		}

		scores := revised.keeping.scoresOf(judge.Score(string(RealTime), predictions))
		realTime.Rows = append(realTime.Rows, scores.Rows...)
		return nil
	}
	if _, err := backtest.RunModel(ctx, s.forecasters.realTime, s.Settings, plan); err != nil {
		return byTarget, err
	}

	for target := range Targets {
		byTarget[target] = backtest.Compare(&realTime, &revised.Model, backtest.Filter{Target: target}, score.WIS)
	}
	return byTarget, nil
}
