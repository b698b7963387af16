package model

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"epicovda/data"
)

var X = [24]float64{0.5, 0.5, 1, 2, 3, 1, 1, 0.5, 0, 0}

func reachFactor(lead float64) float64 { return X[0] + (1-X[0])*lead/14 }

func (j *job) spreadAroundCentres(outlooks *[2]Outlook) {
	for m, centre := range j.centres() {
		if centre == nil {
			continue
		}
		scale, o := j.recentScale(data.Measure(m)), &outlooks[m]
		over := func(from, to int) (q Quantiles) {
			from = max(from, 0)
			sum, s := floats.Sum(centre[from:to]), scale*reachFactor(float64(from+to)/2)
			width := math.Sqrt(s*s + X[5]/(sum+X[4]))
			for i, t := range j.tQuantiles {
				q[i] = positive((sum+X[1])*math.Exp(t*width) - X[1])
			}
			return q
		}
		for week := range Horizons {
			o.Cumulative[week], o.Weekly[week] = over(0, j.lead(week)), over(j.lead(week)-7, j.lead(week))
		}
		for day := 0; day < j.lead(Horizons-1) && j.detail != nil; day++ {
			o.Running, o.Daily = append(o.Running, over(0, day+1)), append(o.Daily, over(day, day+1))
		}
	}
}

func (j *job) recentScale(m data.Measure) float64 {
	s, counts := &j.settings.Spread, j.reports[m].Cleaned
	sum, weights := X[2]*s.Scale, X[2]
	for back := 1; back <= s.Memory && 7*back < len(counts); back++ {
		centre := j.hindcast(j.location, j.Date-data.Date(7*back))[m]
		since := counts[len(counts)-7*back:]
		for week := 1; week <= min(back, Horizons) && centre != nil; week++ {
			days := 7 * week
			predicted, observed := floats.Sum(centre[:days]), positive(floats.Sum(since[:days]))
			miss := math.Log((observed + X[4]) / (predicted + X[4]))
			noise := X[5] / (predicted + X[4])
			r := reachFactor(float64(days) / 2)
			w := math.Exp2(-float64(back-week)/X[3]) / 4 * (s.Scale * s.Scale * r * r) / (s.Scale*s.Scale*r*r + noise)
			sum, weights = sum+w*X[6]*math.Sqrt(positive(miss*miss-X[7]*noise))/r, weights+w
		}
	}
	return sum / weights
}
