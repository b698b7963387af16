package model

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/model/icc"
	"epicovda/model/internal/step/delay"
	"epicovda/model/internal/step/fit"
	"epicovda/model/internal/step/kernel"
	"epicovda/model/internal/step/perturb"
	"epicovda/model/internal/step/quantile"
	"epicovda/model/internal/step/smooth"
	"epicovda/model/internal/step/trend"
	"epicovda/model/internal/step/widen"
)

// These tests follow each key to its step. Within a step no two values are alike, so that a mix-up shows.

// stepsWith returns the steps' settings after some words of the form key=value.
func stepsWith(t *testing.T, words string) stepSettings {
	s := fastPreset()
	for word := range strings.FieldsSeq(words) {
		key, value, _ := strings.Cut(word, "=")
		require.NoError(t, s.Set(key, value))
	}

	return newStepSettings(s)
}

const priorWords = " prior_beta=0.31 prior_gamma=0.12 prior_beta_sd=0.03 prior_gamma_sd=0.04 prior_correlation=0.5 "

var priorOfWords = icc.Prior{Beta: 0.31, Gamma: 0.12, BetaSD: 0.03, GammaSD: 0.04, Correlation: 0.5}

func TestSmoothGetsItsSettings(t *testing.T) {
	got := stepsWith(t, "smooth_days=9 smooth_passes=3 smooth_edges=supplement").smooth

	assert.Equal(t, smooth.Settings{Days: 9, Passes: 3, Edges: "supplement"}, got)
}

func TestPerturbGetsItsSettings(t *testing.T) {
	words := priorWords + "members=7 noise=2 noise_floor=3 anchored=0.4 n_min=5 n_max=6 r0_max=8 kappa_limit=9"
	want := perturb.Settings{
		Members: 7, Noise: 2, NoiseFloor: 3, Prior: priorOfWords, Anchored: 0.4,
		MinN: 5, MaxN: 6, MaxR0: 8, MaxLogKappa: 9,
	}
	assert.Equal(t, want, stepsWith(t, words).perturb)

	want.Anchored = 1
	assert.Equal(t, want, stepsWith(t, words+" model_version=2").perturb)
}

func TestFitGetsItsSettings(t *testing.T) {
	words := priorWords + "prior_n=4 prior_n_sd=5 n_min=6 start_n=0.25 start_c0=-7 tolerance=0.01 evaluations=800"
	want := fit.Settings{
		Exact:   true,
		Version: 3,
		Early:   fit.EarlyPrior{Rates: priorOfWords, N: 4, NSD: 5, MinN: 6},
		Simplex: icc.Simplex{Beta: 0.31, Gamma: 0.12, N: 250, C0: -7, Tolerance: 0.01, Evaluations: 800},
	}
	assert.Equal(t, want, stepsWith(t, words).fitFor(1000), "the simplex starts from the prior's mean")

	want.Exact = false
	want.Version = 2
	want.Simplex.Beta = 0.9
	want.Simplex.Gamma = 0.8
	assert.Equal(t, want, stepsWith(t, words+" model_version=2 start_beta=0.9 start_gamma=0.8").fitFor(1000))
}

func TestTrendGetsItsSettings(t *testing.T) {
	got := stepsWith(t, "trend=0.1 trend_days=9 trend_gain=0.2 trend_limit=0.3 trend_damping=0.4").trend

	assert.Equal(t, trend.Settings{Share: 0.1, Days: 9, Gain: 0.2, Limit: 0.3, Damping: 0.4}, got)
}

func TestDelayGetsItsSettings(t *testing.T) {
	steps := stepsWith(t, "death_days=11 death_days_sparse=12 death_days_at=x:13 delay_min=2 delay_max=14 "+
		"ratio_max=0.5 few_deaths=15 few_ratio=0.1 fallback_delay=16 fallback_ratio=0.2")
	want := delay.Settings{
		Days: 11, SparseDays: 12, MinDelay: 2, MaxDelay: 14, MaxRatio: 0.5,
		Few: 15, FewRatio: 0.1, FallbackDelay: 16, FallbackRatio: 0.2,
	}
	assert.Equal(t, want, steps.delayFor("y"))

	want.Days = 13
	want.SparseDays = 13
	assert.Equal(t, want, steps.delayFor("x"))
}

func TestKernelGetsItsSettings(t *testing.T) {
	words := "kernel_mean=11 kernel_shape=5 ratio_half_life=6 ratio_drift=0.01 deaths_flat=0.3"
	want := kernel.Settings{Mean: 11, Shape: 5, Short: true, HalfLife: 6, Drift: 0.01, FlatShare: 0.3}
	assert.Equal(t, kernel.NewDelays(want), stepsWith(t, words).delays)

	want.Short = false
	assert.Equal(t, kernel.NewDelays(want), stepsWith(t, words+" kernel_short=false").delays)
}

func TestWidenGetsItsSettings(t *testing.T) {
	got := stepsWith(t, "augment=2 augment_centre=median augment_variance=poisson zeta_min=3 zeta_days=4").widen

	assert.Equal(t, widen.Settings{Added: 2, Centre: "median", Variance: "poisson", MinZeta: 3, ZetaDays: 4}, got)
}

func TestSpreadGetsItsSettings(t *testing.T) {
	got := stepsWith(t, "spread=relative spread_scale=0.4 spread_tails=10").spread

	assert.Equal(t, 0.4, got.Scale)
	assert.InDelta(t, 2.228, got.Tails[quantile.High95], 1e-3, "from a table of Student's t")
	assert.True(t, got.Surge)
	assert.False(t, stepsWith(t, "spread=relative spread_surge=false").spread.Surge)
}
