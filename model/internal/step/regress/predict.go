package regress

import (
	"math"

	"epicovda/model/internal/step/quantile"
	"epicovda/model/internal/step/terms"
)

// Terms returns the terms of a place's last week, as a forecast goes by them.
func (l *Lead) Terms(panel *Panel, place terms.Place, s Settings) (row terms.Row) {
	place.Fill(&row, 0, panel.Shared, terms.CalendarOf(panel.Date, l.Weeks, s.Terms))

	// A place that has only just begun has no mean to be above or below, so it is taken to be like the others.
	if len(place) < min(len(panel.Shared), s.FitFrom) {
		row[terms.Level] = row[terms.CommonLevel]
		row[terms.ICC] = l.Means[terms.ICC]
	}

	// A last week that was left out says nothing of the place's own growth.
	if !place[0].IsReported {
		row[terms.Own1] = 0
		row[terms.Small1] = 0
	}

	for term, value := range row {
		if math.IsNaN(value) {
			row[term] = 0
		}
	}

	// With few places the common growth is largely the place's own. Fitted weights know that, and rules of thumb do not.
	noise := (1 - l.Trust) * place[0].Smallness / float64(len(panel.Places))
	row[terms.Small1] += noise * row[terms.Common1]
	row[terms.Small2] += noise * row[terms.Common2]
	row[terms.Common1] *= max(0, 1-2*noise)
	row[terms.Common2] *= max(0, 1-2*noise)

	limit := math.Log(s.GrowthLimit)
	for _, term := range []int{terms.Common1, terms.Common2, terms.Cases1, terms.Cases2} {
		row[term] = min(max(row[term], -limit), limit)
	}

	return row
}

// Logs returns the quantiles of x some weeks ahead: its centre, plus the errors' shape at some size.
//
// Large errors in logarithms would make the highest counts absurd, so the upper half is drawn in where it must be.
func (l *Lead) Logs(centre, size float64, s Settings) (logs quantile.Values) {
	shape := &l.Spread.Shape
	size *= s.Widen

	reach := size * (shape[len(shape)-1] - shape[quantile.Median])
	allowed := math.Log(s.MostAbove) * math.Sqrt(float64(l.Weeks))

	for i := range logs {
		logs[i] = centre + size*shape[i]
		if i > quantile.Median && reach > allowed {
			logs[i] = logs[quantile.Median] + (logs[i]-logs[quantile.Median])*allowed/reach
		}
	}

	return logs
}
