package model

import (
	"fmt"
	"math"
	"strings"

	"epicovda/model/icc"
)

// DefaultPreset is the preset in force when none is named.
const DefaultPreset = "fast"

var presets = []struct {
	name     string
	settings func() Settings
}{
	{"paper", paperPreset},
	{"fast", fastPreset},
	{"blend", blendPreset},
	{"seasonal", seasonalPreset},
}

// Presets returns the names of the presets.
func Presets() []string {
	var names []string
	for _, preset := range presets {
		names = append(names, preset.name)
	}

	return names
}

// Preset returns the settings of "paper", which reproduces the paper; "fast",
// the same model with an exact solver; "blend", which adds a trend and better intervals;
// or "seasonal", which learns from earlier seasons and from other places.
func Preset(name string) (Settings, error) {
	for _, preset := range presets {
		if preset.name == strings.ToLower(name) {
			s := preset.settings()
			s.Preset = preset.name

			return s, nil
		}
	}

	return Settings{}, fmt.Errorf("there is no preset %q; use %s", name, strings.Join(Presets(), ", "))
}

func fastPreset() Settings {
	s := paperPreset()
	s.Fit.Solver = "exact"
	s.Fit.Anchored = 0.5
	s.Fit.FirstRow = true

	return s
}

func blendPreset() Settings {
	s := fastPreset()
	s.Fit.Clean = true
	s.Trend.Share = 0.5
	s.Trend.Weekdays = true
	s.Deaths.Model = "kernel"
	s.Spread.Model = "relative"

	return s
}

func seasonalPreset() Settings {
	s := blendPreset()
	s.Model = "seasonal"

	return s
}

// paperPreset also gives a value to each setting of the steps that the paper does not take.
func paperPreset() Settings {
	return Settings{
		Model:      "icc",
		Seasonal:   seasonalDefaults(),
		PriorUntil: paperPriorUntil,
		Fit: FitSettings{
			Seed: 1,

			CleanFactor:  4,
			SmoothDays:   7,
			SmoothPasses: 2,
			SmoothEdges:  "shrink",

			Windows:       Windows{3, 5, 14},
			WeeklyWindows: Windows{7, 14, 28},
			Members:       50,
			Noise:         1,
			NoiseFloor:    0.05,
			WindowStart:   "smoothed",

			Prior:    paperPrior(),
			Version:  currentVersion,
			PriorN:   3,
			PriorNSD: 1,

			Solver:      "simplex",
			MaxR0:       20,
			MinN:        1,
			MaxN:        1,
			UnknownN:    100,
			StartN:      eightDecimals(1.0 / 3),
			StartC0:     -100,
			Tolerance:   1e-7,
			Evaluations: 100_000,
		},
		Trend: TrendSettings{
			Start:   "smoothed",
			Days:    14,
			Gain:    0.7,
			Limit:   0.05,
			Damping: 0.95,
		},
		Deaths: DeathSettings{
			Model: "regression",

			Days:          10,
			SparseDays:    20,
			DaysAt:        "AK:20,HI:20,VT:50",
			MaxDelay:      21,
			Few:           10,
			FewRatio:      1.0 / 40,
			MaxRatio:      eightDecimals(1.0 / 3),
			FallbackDelay: 7,
			FallbackRatio: eightDecimals(1.0 / 60),

			KernelMean:  20,
			KernelShape: 4,
			ShortKernel: true,
			HalfLife:    2,
			Drift:       0.005,
			FlatShare:   0.2,
		},
		Spread: SpreadSettings{
			Model: "augment",

			Added:        1,
			Centre:       "mean",
			Variance:     "larger",
			MinZeta:      1,
			ZetaDays:     10,
			QuantileDays: 5,

			Scale:      0.3,
			DeathScale: 0.2,
			Freedom:    3,
			Surge:      true,
			Memory:     6,
		},
	}
}

// paperPrior is the mean and covariance of (β, γ) over 22 states, which the paper's forecasts used.
func paperPrior() icc.Prior {
	const (
		betaVariance  = 0.00168475
		gammaVariance = 0.0004184
		covariance    = 0.00075043
	)

	return icc.Prior{
		Beta:        0.23741738,
		Gamma:       0.13302872,
		BetaSD:      eightDecimals(math.Sqrt(betaVariance)),
		GammaSD:     eightDecimals(math.Sqrt(gammaVariance)),
		Correlation: eightDecimals(covariance / math.Sqrt(betaVariance*gammaVariance)),
	}
}

// eightDecimals keeps a value short in a settings file.
func eightDecimals(x float64) float64 { return math.Round(x*1e8) / 1e8 }
