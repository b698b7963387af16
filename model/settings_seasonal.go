package model

import (
	"epicovda/model/internal/field"
	"epicovda/model/internal/step/late"
	"epicovda/model/internal/step/regress"
	"epicovda/model/internal/step/terms"
)

// SeasonalSettings are those of the seasonal model.
type SeasonalSettings struct {
	// Whether each term is in the regression.
	CommonTrend bool
	OwnTrend    bool
	SmallCounts bool
	Level       bool
	CommonLevel bool
	Wave        bool
	Year        bool
	Holiday     bool
	Cases       bool

	SmallCount  float64
	MeanWeeks   int
	WaveWeeks   int
	HolidayDay  int
	HolidayDays int
	RateCount   float64

	LateWeeks  int
	LateWeight float64
	LateMost   float64
	Outlier    float64

	Ridge       float64
	FitFrom     int
	FitFull     int
	GrowthLimit float64
	LeastSpread float64
	Widen       float64
	MostAbove   float64
	ICCShare    float64
}

func seasonalDefaults() SeasonalSettings {
	return SeasonalSettings{
		CommonTrend: true,
		OwnTrend:    true,
		SmallCounts: true,
		Level:       true,
		CommonLevel: true,
		Wave:        true,
		Year:        true,
		Holiday:     true,
		Cases:       true,

		SmallCount:  20,
		MeanWeeks:   3,
		WaveWeeks:   26,
		HolidayDays: 14,
		RateCount:   150,

		LateWeeks:  8,
		LateWeight: 50,
		LateMost:   1.5,
		Outlier:    4,

		Ridge:       0.003,
		FitFrom:     39,
		FitFull:     78,
		GrowthLimit: 2.5,
		LeastSpread: 0.05,
		Widen:       1.1,
		MostAbove:   8,
		ICCShare:    0.5,
	}
}

func (s *SeasonalSettings) forLate() late.Settings {
	return late.Settings{Weeks: s.LateWeeks, Weight: s.LateWeight, Most: s.LateMost}
}

func (s *SeasonalSettings) forRegress() regress.Settings {
	return regress.Settings{
		Terms: terms.Settings{
			SmallCount:  s.SmallCount,
			MeanWeeks:   s.MeanWeeks,
			WaveWeeks:   s.WaveWeeks,
			HolidayDay:  s.HolidayDay,
			HolidayDays: s.HolidayDays,
		},
		Used: [terms.Count]bool{
			terms.Constant:    true,
			terms.Common1:     s.CommonTrend,
			terms.Common2:     s.CommonTrend,
			terms.Own1:        s.OwnTrend,
			terms.Own2:        s.OwnTrend,
			terms.Small1:      s.SmallCounts,
			terms.Small2:      s.SmallCounts,
			terms.Level:       s.Level,
			terms.CommonLevel: s.CommonLevel,
			terms.ICC:         s.Wave,
			terms.Cos:         s.Year,
			terms.Sin:         s.Year,
			terms.Holiday:     s.Holiday,
			terms.Cases1:      s.Cases,
			terms.Cases2:      s.Cases,
		},
		Ridge:       s.Ridge,
		FitFrom:     s.FitFrom,
		FitFull:     s.FitFull,
		GrowthLimit: s.GrowthLimit,
		LeastSpread: s.LeastSpread,
		Widen:       s.Widen,
		MostAbove:   s.MostAbove,
	}
}

var (
	needsHoliday = &condition{"term_holiday=true", func(s Settings) bool { return s.Seasonal.Holiday }}
	needsWave    = &condition{"term_wave=true", func(s Settings) bool { return s.Seasonal.Wave }}
	needsLate    = &condition{"late_weeks above 0", func(s Settings) bool { return s.Seasonal.LateWeeks > 0 }}
)

var termSettings = []*Setting{
	{Key: "term_common_trend", Label: "All's trend", Symbol: "G",
		Help:  "Go by the last two weeks' growth in the median place.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Seasonal.CommonTrend })},
	{Key: "term_own_trend", Label: "Own trend", Symbol: "r",
		Help:  "Go by how much faster or slower the place itself grew.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Seasonal.OwnTrend })},
	{Key: "term_small_counts", Label: "Small counts", Symbol: "s·r",
		Help:  "Allow for a place's own growth being noise where its counts are small.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Seasonal.SmallCounts })},
	{Key: "term_level", Label: "Own level", Symbol: "z",
		Help:  "Go by how far the place is above or below its mean.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Seasonal.Level })},
	{Key: "term_common_level", Label: "All's level", Symbol: "Z",
		Help:  "Go by how far the median place is above or below its mean.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Seasonal.CommonLevel })},
	{Key: "term_wave", Label: "Wave so far", Symbol: "ln C/I",
		Help:  "Go by the place in the ICC plane: the wave's count so far, against the last week's.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Seasonal.Wave })},
	{Key: "term_year", Label: "Time of year", Symbol: "θ",
		Help:  "Go by the time of year, once there is a year of history.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Seasonal.Year })},
	{Key: "term_holiday", Label: "Holiday", Symbol: "H",
		Help:  "Allow for a bump or a dip at the turn of the year.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Seasonal.Holiday })},
	{Key: "term_cases", Label: "Cases lead",
		Help:  "For deaths, go by the last three weeks' growth in cases.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Seasonal.Cases })},
	{Key: "small_count", Label: "Small is", Symbol: "s",
		Help:  "The weekly count at which chance and trend are taken to matter equally.",
		value: field.Between(0.5, 10000, 5, func(s *Settings) *float64 { return &s.Seasonal.SmallCount })},
	{Key: "mean_weeks", Label: "Mean over", Symbol: "m",
		Help:  "Weeks in the mean that says whether counts are small, and where a wave began.",
		value: field.Between(1, 13, 1, func(s *Settings) *int { return &s.Seasonal.MeanWeeks })},
	{Key: "wave_weeks", Label: "Wave weeks", needs: needsWave,
		Help:  "How many weeks back a wave may have begun.",
		value: field.Between(2, 104, 2, func(s *Settings) *int { return &s.Seasonal.WaveWeeks })},
	{Key: "holiday_day", Label: "Holiday at", needs: needsHoliday,
		Help:  "Days from 30 December to the holiday's peak.",
		value: field.Between(-182, 182, 1, func(s *Settings) *int { return &s.Seasonal.HolidayDay })},
	{Key: "holiday_days", Label: "Holiday days", needs: needsHoliday,
		Help:  "Days from the holiday's peak to its end.",
		value: field.Between(1, 90, 2, func(s *Settings) *int { return &s.Seasonal.HolidayDays })},
}

var regressionSettings = []*Setting{
	{Key: "ridge", Label: "Ridge", Symbol: "λ",
		Help:  "How hard the weights are drawn toward 0.",
		value: field.Between(1e-6, 100, 0.002, func(s *Settings) *float64 { return &s.Seasonal.Ridge })},
	{Key: "widen", Label: "Widen",
		Help:  "Factor on the past errors that make up the intervals.",
		value: field.Between(0.1, 5, 0.05, func(s *Settings) *float64 { return &s.Seasonal.Widen })},
	{Key: "least_spread", Label: "Least error", Symbol: "σ",
		Help:  "Least mean error that is expected, in logarithms.",
		value: field.Between(0.001, 2, 0.025, func(s *Settings) *float64 { return &s.Seasonal.LeastSpread })},
	{Key: "most_above", Label: "Most above",
		Help:  "Largest 99% quantile of week 1, as a multiple of its median; that of week 4 is the square.",
		value: field.Between(1, 1000, 1, func(s *Settings) *float64 { return &s.Seasonal.MostAbove })},
	{Key: "growth_limit", Label: "Most growth",
		Help:  "Largest factor of weekly growth or decline that a forecast goes by.",
		value: field.Between(1, 100, 0.25, func(s *Settings) *float64 { return &s.Seasonal.GrowthLimit })},
	{Key: "fit_from", Label: "Fit from",
		Help:  "Weeks of history at which fitted weights begin to replace the rules of thumb.",
		value: field.Between(0, 520, 13, func(s *Settings) *int { return &s.Seasonal.FitFrom })},
	{Key: "fit_full", Label: "Fit fully at",
		Help:  "Weeks of history at which they have replaced them.",
		value: field.Between(0, 520, 13, func(s *Settings) *int { return &s.Seasonal.FitFull })},
	{Key: "blend_share", Label: "Blend's share",
		Help:  "Share of the preset blend in a forecast from daily data or from a short history.",
		value: field.Between(0, 1, 0.1, func(s *Settings) *float64 { return &s.Seasonal.ICCShare })},
}

var weekSettings = []*Setting{
	{Key: "late_weeks", Label: "Late: weeks",
		Help:  "Weeks whose revisions say how much of the last is still to be reported; 0 allows for none.",
		value: field.Between(0, 52, 2, func(s *Settings) *int { return &s.Seasonal.LateWeeks })},
	{Key: "late_weight", Label: "Late: pool", needs: needsLate,
		Help:  "The count at which a place's own revisions weigh as much as those of all places.",
		value: field.Between(1, 1e6, 25, func(s *Settings) *float64 { return &s.Seasonal.LateWeight })},
	{Key: "late_most", Label: "Late: most", needs: needsLate,
		Help:  "Largest factor by which the last week is raised.",
		value: field.Between(1, 10, 0.1, func(s *Settings) *float64 { return &s.Seasonal.LateMost })},
	{Key: "outlier_factor", Label: "Outlier at",
		Help:  "A week this many times above or below those around it is not believed; 0 believes all.",
		value: field.Between(0, 100, 1, func(s *Settings) *float64 { return &s.Seasonal.Outlier })},
	{Key: "rate_count", Label: "Rate as",
		Help:  "The weekly count that the mean of a rate stands for.",
		value: field.Between(1, 1e6, 50, func(s *Settings) *float64 { return &s.Seasonal.RateCount })},
}
