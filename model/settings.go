package model

import (
	"fmt"
	"slices"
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

	Model    string // "icc", which the settings above describe, or "seasonal"
	Seasonal SeasonalSettings
}

func (s Settings) isSeasonal() bool { return s.Model == "seasonal" }

// Windows are numbers of days. Zeros fill the unused places at the end.
type Windows [6]int

// Days returns the windows in use.
func (w Windows) Days() []int {
	if unused := slices.Index(w[:], 0); unused >= 0 {
		return w[:unused]
	}

	return w[:]
}

// FitSettings decide the fitted curves. No other setting makes a curve be fitted again.
type FitSettings struct {
	Seed int

	SkipLast     int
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

// isEarlyVersion tells whether the prior is one of those in the paper's supplement.
func (s *FitSettings) isEarlyVersion() bool { return s.Version < currentVersion }

func (s *FitSettings) usesSimplex() bool { return s.Solver == "simplex" || s.isEarlyVersion() }

// TrendSettings lead from the fitted curves to daily cases.
type TrendSettings struct {
	Start    string // whether the curves start from the sum of the "smoothed" or of the "reported" days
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

func (s *DeathSettings) usesKernel() bool { return s.Model == "kernel" }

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
	Memory     int // weeks of the model's own errors that the spread follows
}

func (s *SpreadSettings) isRelative() bool { return s.Model == "relative" }

// Set changes the setting with that key, from text such as "0.5" or "3,5,14".
// The key "preset" starts afresh from a preset.
func (s *Settings) Set(key, value string) error {
	if strings.EqualFold(strings.TrimSpace(key), "preset") {
		preset, err := Preset(strings.TrimSpace(value))
		if err != nil {
			return err
		}

		*s = preset

		return nil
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
		return fmt.Errorf("delay_min is %d, above delay_max, which is %d; lower one or raise the other",
			s.Deaths.MinDelay, s.Deaths.MaxDelay)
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
