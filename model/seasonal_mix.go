package model

import (
	"context"
	"math"

	"epicovda/data"
	"epicovda/model/internal/daily"
)

// iccShare returns how much of a forecast is that of the ICC model.
func (m *seasonalModel) iccShare(prediction *prediction, p *place, measure data.Measure) float64 {
	most := m.settings.Seasonal.ICCShare
	doubt := 1 - prediction.lesson.leads[0].Trust

	switch {
	case most == 0:
		return 0
	case (prediction.isMended || prediction.doubt.Above > 0) && p.reports[measure].Sparse:
		return 0 // blend would follow the artefact: it can tell only those of single days
	case measure == data.Deaths && p.reports[data.Cases].Missing == "":
		return most + (1-most)*doubt // cases foretell deaths, which the regression has first to learn
	case !p.reports[measure].Sparse:
		return most // the last few days say more than their week's sum
	}

	return most * doubt
}

// mixInICC forecasts by the ICC model wherever it has a share, and averages the two models level by level.
func (m *seasonalModel) mixInICC(ctx context.Context, r Round, drafts []draft, wanted resolution) error {
	var mixed []*draft
	shared := Round{Date: r.Date, Known: r.Known}
	for i := range drafts {
		if drafts[i].iccShares != [measures]float64{} {
			mixed = append(mixed, &drafts[i])
			shared.Locations = append(shared.Locations, r.Locations[i])
		}
	}

	others, err := m.icc.forecastRound(ctx, shared, wanted)
	if err != nil {
		return err
	}

	for i, d := range mixed {
		for measure := range data.Measure(measures) {
			other := &others[i].Outlooks[measure]
			share := d.iccShares[measure]

			switch {
			case other.Missing != "" || share == 0:
				d.iccShares[measure] = 0
			case d.Outlooks[measure].Missing != "":
				d.Outlooks[measure] = *other
				d.predictions[measure] = nil
			default:
				m.mixerOf(d, measure).mixOutlook(&d.Outlooks[measure], other)
			}
		}
	}

	return nil
}

// mixer moves the regression's quantiles by a share of the way to blend's, within the regression's limits.
type mixer struct {
	share     float64
	factor    float64 // blend's median counts as at most so many times the regression's; 0 for no limit
	mostAbove float64
	one       float64 // a single count; for a rate, what stands for one
	isRate    bool

	keepsLow, keepsHigh bool // that end of the 95% interval was moved out to another reading, and stays there
}

func (m *seasonalModel) mixerOf(d *draft, measure data.Measure) mixer {
	p := d.predictions[measure]

	return mixer{
		share:     d.iccShares[measure],
		factor:    m.settings.Seasonal.Outlier,
		mostAbove: m.settings.Seasonal.MostAbove,
		one:       1 / p.lesson.scale,
		isRate:    d.Location.Series(measure).Unit.IsRate(),
		keepsLow:  p.doubt.Below > 0,
		keepsHigh: p.doubt.Above > 0 || p.isTakingOff,
	}
}

func (m mixer) mixOutlook(own, blends *Outlook) {
	for week := range Horizons {
		m.mix(&own.Weekly[week], &blends.Weekly[week], 0, week+1)
		m.mix(&own.Cumulative[week], &blends.Cumulative[week], own.Total, week+1)
	}
	for day := range own.Daily {
		m.mix(&own.Daily[day], &blends.Daily[day], 0, day/daily.Week+1)
	}
	for day := range own.Running {
		m.mix(&own.Running[day], &blends.Running[day], own.Total, day/daily.Week+1)
	}

	own.Total += m.share * (blends.Total - own.Total)
}

// mix mixes the quantiles of a period some weeks ahead. The limits are on what they add to a base.
func (m mixer) mix(own, blends *Quantiles, base float64, weeks int) {
	const fewCases = 25 // among fewer, a ratio says little

	size := func(value float64) float64 { return max(0, value-base) + fewCases*m.one }

	excess := 1.0
	if m.factor > 0 {
		excess = max(1, size(blends[Median])/size(own[Median])/m.factor)
	}

	var mixed Quantiles
	for level, value := range blends {
		held := min(value, base+(value-base)/excess)
		mixed[level] = (1-m.share)*own[level] + m.share*held
	}

	highest := base + (max(0, mixed[Median]-base)+m.one)*math.Pow(m.mostAbove, math.Sqrt(float64(weeks)))
	for level, value := range mixed {
		value = min(value, highest)

		if m.keepsLow && level <= Low95 {
			value = min(value, own[level])
		}
		if m.keepsHigh && level >= High95 {
			value = max(value, own[level])
		}
		if !m.isRate {
			value = math.Round(value)
		}
		own[level] = value
	}
}
