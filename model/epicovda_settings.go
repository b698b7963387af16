package model

import (
	"cmp"

	"epicovda/model/icc"
	"epicovda/model/internal/field"
	"epicovda/model/internal/step/delay"
	"epicovda/model/internal/step/fit"
	"epicovda/model/internal/step/kernel"
	"epicovda/model/internal/step/perturb"
	"epicovda/model/internal/step/smooth"
	"epicovda/model/internal/step/spread"
	"epicovda/model/internal/step/trend"
	"epicovda/model/internal/step/widen"
)

// stepSettings is each step's part of the [Settings].
type stepSettings struct {
	smooth  smooth.Settings
	perturb perturb.Settings
	trend   trend.Settings
	widen   widen.Settings
	delays  kernel.Delays
	spread  spread.Settings

	// These two differ by place.
	fitFor   func(population float64) fit.Settings
	delayFor func(code string) delay.Settings
}

func newStepSettings(s Settings) stepSettings {
	return stepSettings{
		smooth:   smooth.Settings{Days: s.Fit.SmoothDays, Passes: s.Fit.SmoothPasses, Edges: s.Fit.SmoothEdges},
		perturb:  s.Fit.forPerturb(),
		trend:    s.Trend.forTrend(),
		widen:    s.Spread.forWiden(),
		delays:   kernel.NewDelays(s.Deaths.forKernel()),
		spread:   s.Spread.forSpread(),
		fitFor:   s.Fit.forFit,
		delayFor: s.Deaths.forDelay,
	}
}

func (s *FitSettings) forPerturb() perturb.Settings {
	anchored := s.Anchored
	if s.isEarlyVersion() {
		anchored = 1
	}

	return perturb.Settings{
		Members:     s.Members,
		Noise:       s.Noise,
		NoiseFloor:  s.NoiseFloor,
		Prior:       s.Prior,
		Anchored:    anchored,
		MinN:        s.MinN,
		MaxN:        s.MaxN,
		MaxR0:       s.MaxR0,
		MaxLogKappa: s.MaxLogKappa,
	}
}

func (s *FitSettings) forFit(population float64) fit.Settings {
	return fit.Settings{
		Exact:   !s.usesSimplex(),
		Version: s.Version,
		Early:   fit.EarlyPrior{Rates: s.Prior, N: s.PriorN, NSD: s.PriorNSD, MinN: s.MinN},
		Simplex: icc.Simplex{
			Beta:        cmp.Or(s.StartBeta, s.Prior.Beta),
			Gamma:       cmp.Or(s.StartGamma, s.Prior.Gamma),
			N:           s.StartN * population,
			C0:          s.StartC0,
			Tolerance:   s.Tolerance,
			Evaluations: s.Evaluations,
		},
	}
}

func (s *TrendSettings) forTrend() trend.Settings {
	return trend.Settings{Share: s.Share, Days: s.Days, Gain: s.Gain, Limit: s.Limit, Damping: s.Damping}
}

func (s *DeathSettings) forDelay(code string) delay.Settings {
	settings := delay.Settings{
		Days:          s.Days,
		SparseDays:    s.SparseDays,
		MinDelay:      s.MinDelay,
		MaxDelay:      s.MaxDelay,
		MaxRatio:      s.MaxRatio,
		Few:           s.Few,
		FewRatio:      s.FewRatio,
		FallbackDelay: s.FallbackDelay,
		FallbackRatio: s.FallbackRatio,
	}

	if days, listed := field.DaysAt(s.DaysAt, code); listed {
		settings.Days = days
		settings.SparseDays = days
	}

	return settings
}

func (s *DeathSettings) forKernel() kernel.Settings {
	return kernel.Settings{
		Mean:      s.KernelMean,
		Shape:     s.KernelShape,
		Short:     s.ShortKernel,
		HalfLife:  s.HalfLife,
		Drift:     s.Drift,
		FlatShare: s.FlatShare,
	}
}

func (s *SpreadSettings) forWiden() widen.Settings {
	return widen.Settings{
		Added:    s.Added,
		Centre:   s.Centre,
		Variance: s.Variance,
		MinZeta:  s.MinZeta,
		ZetaDays: s.ZetaDays,
	}
}

func (s *SpreadSettings) forSpread() spread.Settings {
	if !s.isRelative() {
		return spread.Settings{}
	}

	return spread.Settings{Scale: s.Scale, Tails: spread.StudentsT(s.Freedom), Surge: s.Surge}
}
