package model

import (
	"fmt"
	"math"
	"strings"

	"epicovda/data"
	"epicovda/model/icc"
)

// Settings are all that a forecast depends on besides its data. Start from
// [Preset]; [Catalog] says what each field means and which values it takes.
// Settings can be compared with ==.
type Settings struct {
	Preset     string    // the preset that these started from
	PriorUntil data.Date // the last day of the data behind the prior; no forecast depends on it

	Fit    FitSettings
	Trend  TrendSettings
	Deaths DeathSettings
	Spread SpreadSettings
}

// Windows are numbers of days. Zeros fill the unused places at the end.
type Windows [6]int

// Days returns the windows in use.
func (w Windows) Days() []int {
	n := 0
	for n < len(w) && w[n] != 0 {
		n++
	}
	return w[:n]
}

// FitSettings decide the fitted curves. No other setting makes a curve be fitted again.
type FitSettings struct {
	Seed int

	Clean        bool
	CleanFactor  float64
	FirstRow     bool
	SmoothDays   int
	SmoothPasses int
	SmoothEdges  string

	Windows       Windows
	WeeklyWindows Windows
	Members       int
	Noise         float64
	NoiseFloor    float64
	WindowStart   string
	Anchored      float64

	Prior    icc.Prior
	Version  int
	PriorN   float64
	PriorNSD float64

	Solver      string
	MaxR0       float64
	MinN        float64
	MaxN        float64
	UnknownN    float64
	MaxLogKappa float64
	StartBeta   float64
	StartGamma  float64
	StartN      float64
	StartC0     float64
	Tolerance   float64
	Evaluations int
}

// TrendSettings lead from the fitted curves to daily cases.
type TrendSettings struct {
	Start    string
	Share    float64
	Days     int
	Gain     float64
	Limit    float64
	Damping  float64
	Weekdays bool
}

// DeathSettings lead from cases to deaths.
type DeathSettings struct {
	Model string

	Days          int
	SparseDays    int
	DaysAt        string
	MinDelay      int
	MaxDelay      int
	Few           int
	FewRatio      float64
	MaxRatio      float64
	FallbackDelay int
	FallbackRatio float64

	KernelMean  float64
	KernelShape float64
	ShortKernel bool
	HalfLife    float64
	Drift       float64
	FlatShare   float64
}

// SpreadSettings lead from daily paths to quantiles.
type SpreadSettings struct {
	Model string

	Added        float64
	Centre       string
	Variance     string
	MinZeta      float64
	ZetaDays     int
	QuantileDays int

	Scale      float64
	DeathScale float64
	Freedom    float64
	Surge      bool
	Memory     int
}

// DefaultPreset is the preset in force when none is named.
const DefaultPreset = "fast"

// Presets returns the names of the presets.
func Presets() []string { return []string{"paper", "fast", "blend"} }

// Preset returns the settings of "paper", which reproduces the paper; "fast",
// the same model with an exact solver; or "blend", which forecasts best.
func Preset(name string) (Settings, error) {
	// The covariance of (β, γ) over 22 states, which the paper's forecasts used.
	const betaVariance, gammaVariance, covariance = 0.00168475, 0.0004184, 0.00075043
	round := func(x float64) float64 { return math.Round(x*1e8) / 1e8 }
	s := Settings{
		Preset:     strings.ToLower(name),
		PriorUntil: data.NewDate(2020, 4, 26),
		Fit: FitSettings{
			Seed: 1, CleanFactor: 4, SmoothDays: 7, SmoothPasses: 2, SmoothEdges: "shrink",
			Windows: Windows{3, 5, 14}, WeeklyWindows: Windows{7, 14, 28}, Members: 50, Noise: 1, NoiseFloor: 0.05, WindowStart: "smoothed",
			Prior: icc.Prior{
				Beta: 0.23741738, Gamma: 0.13302872, BetaSD: round(math.Sqrt(betaVariance)), GammaSD: round(math.Sqrt(gammaVariance)),
				Correlation: round(covariance / math.Sqrt(betaVariance*gammaVariance)),
			},
			Version: 3, PriorN: 3, PriorNSD: 1,
			Solver: "simplex", MaxR0: 20, MinN: 1, MaxN: 1, UnknownN: 100, StartN: round(1.0 / 3), StartC0: -100, Tolerance: 1e-7, Evaluations: 100_000,
		},
		Trend: TrendSettings{Start: "smoothed", Days: 14, Gain: 0.7, Limit: 0.05, Damping: 0.95},
		Deaths: DeathSettings{
			Model: "regression", Days: 10, SparseDays: 20, DaysAt: "AK:20,HI:20,VT:50", MaxDelay: 21,
			Few: 10, FewRatio: 1.0 / 40, MaxRatio: round(1.0 / 3), FallbackDelay: 7, FallbackRatio: round(1.0 / 60),
			KernelMean: 20, KernelShape: 4, ShortKernel: true, HalfLife: 2, Drift: 0.005, FlatShare: 0.2,
		},
		Spread: SpreadSettings{
			Model: "augment", Added: 1, Centre: "mean", Variance: "larger", MinZeta: 1, ZetaDays: 10, QuantileDays: 5,
			Scale: 0.3, DeathScale: 0.2, Freedom: 3, Memory: 6, Surge: true,
		},
	}
	switch s.Preset {
	case "paper":
	case "blend":
		s.Fit.Clean, s.Trend.Share, s.Trend.Weekdays, s.Deaths.Model, s.Spread.Model = true, 0.5, true, "kernel", "relative"
		fallthrough
	case "fast":
		s.Fit.Solver, s.Fit.Anchored, s.Fit.FirstRow = "exact", 0.5, true
	default:
		return Settings{}, fmt.Errorf("there is no preset %q; use %s", name, strings.Join(Presets(), ", "))
	}
	return s, nil
}

// Set changes the setting with that key, from text such as "0.5" or "3,5,14".
// The key "preset" starts afresh from a preset.
func (s *Settings) Set(key, value string) error {
	if strings.EqualFold(strings.TrimSpace(key), "preset") {
		preset, err := Preset(strings.TrimSpace(value))
		if err == nil {
			*s = preset
		}
		return err
	}
	setting, err := Lookup(key)
	if err != nil {
		return err
	}
	return setting.Set(s, value)
}

// Validate reports the first setting that is out of range or at odds with another.
func (s Settings) Validate() error {
	for _, setting := range catalog {
		if err := setting.Set(new(Settings), setting.Get(s)); err != nil {
			return err
		}
	}
	if s.Deaths.MinDelay > s.Deaths.MaxDelay {
		return fmt.Errorf("delay_min is %d, above delay_max, which is %d; lower one or raise the other", s.Deaths.MinDelay, s.Deaths.MaxDelay)
	}
	return nil
}

// Differences returns the settings in which s differs from other.
func (s Settings) Differences(other Settings) []*Setting {
	var different []*Setting
	for _, setting := range catalog {
		if setting.Get(s) != setting.Get(other) {
			different = append(different, setting)
		}
	}
	return different
}

// Original returns the preset that s started from, unchanged.
func (s Settings) Original() Settings {
	preset, err := Preset(s.Preset)
	if err != nil {
		preset, _ = Preset(DefaultPreset)
	}
	return preset
}
