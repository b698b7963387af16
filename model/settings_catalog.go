package model

import (
	"slices"

	"epicovda/data"
	"epicovda/model/internal/field"
)

// currentVersion is the version of the model that the paper's forecasts used.
const currentVersion = 3

// The ranges of the prior. Rates are per day.
const (
	leastRate       = 0.001
	leastRateSD     = 0.0001
	mostRate        = 5
	mostCorrelation = 0.999 // at 1 the covariance has no inverse
)

var (
	needsICC      = &condition{"model=icc", func(s Settings) bool { return !s.isSeasonal() }}
	needsSeasonal = &condition{"model=seasonal", Settings.isSeasonal}

	needsCurrentVersion = &condition{"model_version=3", func(s Settings) bool { return !s.Fit.isEarlyVersion() }}
	needsEarlyVersion   = &condition{"model_version=1 or 2", func(s Settings) bool { return s.Fit.isEarlyVersion() }}
	needsSimplex        = &condition{"solver=simplex", func(s Settings) bool { return s.Fit.usesSimplex() }}
	needsCleaning       = &condition{"clean=true", func(s Settings) bool { return s.Fit.Clean }}
	needsTrending       = &condition{"trend above 0", func(s Settings) bool { return s.Trend.Share > 0 }}
	needsRegression     = &condition{"deaths=regression", func(s Settings) bool { return !s.Deaths.usesKernel() }}
	needsKernel         = &condition{"deaths=kernel", func(s Settings) bool { return s.Deaths.usesKernel() }}
	needsAugmenting     = &condition{"spread=augment", func(s Settings) bool { return !s.Spread.isRelative() }}
	needsRelative       = &condition{"spread=relative", func(s Settings) bool { return s.Spread.isRelative() }}
)

var catalog = slices.Concat(
	group("Assimilation", needsICC, assimilationSettings),
	group("Prior", needsICC, priorSettings),
	group("Smoothing", needsICC, smoothingSettings),
	group("Trend", needsICC, trendSettings),
	group("Deaths", needsICC, deathsSettings),
	group("Spread", needsICC, spreadSettings),
	group("Solver", needsICC, solverSettings),
	group("Regression", needsSeasonal, regressionSettings),
	group("Terms", needsSeasonal, termSettings),
	group("Weeks", needsSeasonal, weekSettings),
	group("Model", nil, modelSettings),
)

// ofEitherModel are the keys that have an effect on both models, whatever their group.
var ofEitherModel = []string{"seed", "skip_last"}

func group(name string, model *condition, settings []*Setting) []*Setting {
	for _, setting := range settings {
		setting.Group = name
		if !slices.Contains(ofEitherModel, setting.Key) {
			setting.model = model
		}
	}

	return settings
}

var modelSettings = []*Setting{
	{Key: "model", Label: "Model",
		Help:  "ICC curves fitted to one place's last days, or a regression over all places and weeks.",
		value: field.OneOf("icc seasonal", func(s *Settings) *string { return &s.Model })},
}

var assimilationSettings = []*Setting{
	{Key: "windows", Label: "Windows", Symbol: "K",
		Help:  "Days of recent data that the curves are fitted to; each window gets its own members.",
		value: field.Windows(func(s *Settings) []int { return s.Fit.Windows[:] })},
	{Key: "members", Label: "Members", Symbol: "n_o",
		Help:  "Curves fitted for each window, each to its own noisy copy of the data.",
		value: field.Between(1, 2000, 10, func(s *Settings) *int { return &s.Fit.Members })},
	{Key: "noise", Label: "Noise", Symbol: "σ²/S",
		Help:  "Variance of the noise in those copies, as a multiple of the smoothed count.",
		value: field.Between(0.01, 1000, 0.25, func(s *Settings) *float64 { return &s.Fit.Noise })},
	{Key: "anchored", Label: "Anchored", Symbol: "κ = 1", needs: needsCurrentVersion,
		Help:  "Share of the curves that must pass through the origin.",
		value: field.Between(0, 1, 0.1, func(s *Settings) *float64 { return &s.Fit.Anchored })},
	{Key: "weekly_windows", Label: "Weekly win.", Symbol: "K",
		Help:  "The windows for data that is not reported daily.",
		value: field.Windows(func(s *Settings) []int { return s.Fit.WeeklyWindows[:] })},
	{Key: "noise_floor", Label: "Noise floor",
		Help:  "Least variance of a day's count, so that a zero is not taken as certain.",
		value: field.Between(0.001, 1000, 0.05, func(s *Settings) *float64 { return &s.Fit.NoiseFloor })},
	{Key: "window_start", Label: "Window from", Symbol: "C(km−1)",
		Help:  "Whether the count before a window is the sum of smoothed or of reported days.",
		value: field.OneOf("smoothed reported", func(s *Settings) *string { return &s.Fit.WindowStart })},
	{Key: "forecast_start", Label: "Start from", Symbol: "C(kM)",
		Help:  "Whether the curves are followed from the sum of smoothed or of reported days.",
		value: field.OneOf("smoothed reported", func(s *Settings) *string { return &s.Trend.Start })},
	{Key: "seed", Label: "Seed",
		Help:  "Picks the random numbers; runs with one seed share them.",
		value: field.Between(0, 1e15, 1, func(s *Settings) *int { return &s.Fit.Seed })},
}

var priorSettings = []*Setting{
	{Key: "prior_beta", Label: "β mean", Symbol: "<βo>",
		Help:  "Expected contact rate, per day.",
		value: field.Between(leastRate, mostRate, 0.01, func(s *Settings) *float64 { return &s.Fit.Prior.Beta })},
	{Key: "prior_gamma", Label: "γ mean", Symbol: "<γo>",
		Help:  "Expected removal rate, per day.",
		value: field.Between(leastRate, mostRate, 0.01, func(s *Settings) *float64 { return &s.Fit.Prior.Gamma })},
	{Key: "prior_beta_sd", Label: "β spread", Symbol: "B0",
		Help:  "Standard deviation of the prior on β.",
		value: field.Between(leastRateSD, mostRate, 0.005, func(s *Settings) *float64 { return &s.Fit.Prior.BetaSD })},
	{Key: "prior_gamma_sd", Label: "γ spread", Symbol: "B0",
		Help:  "Standard deviation of the prior on γ.",
		value: field.Between(leastRateSD, mostRate, 0.005, func(s *Settings) *float64 { return &s.Fit.Prior.GammaSD })},
	{Key: "prior_correlation", Label: "Correlation", Symbol: "B0",
		Help:  "How closely β and γ move together in the prior.",
		value: field.Between(-mostCorrelation, mostCorrelation, 0.05, func(s *Settings) *float64 { return &s.Fit.Prior.Correlation })},
	{Key: "prior_until", Label: "Data until",
		Help:  "Last day of the data behind the prior; earlier forecasts are marked as hindsight.",
		value: field.Date(func(s *Settings) *data.Date { return &s.PriorUntil })},
	{Key: "model_version", Label: "Version",
		Help:  "Prior on β, γ and N (1), on R0 and βN (2), or on β and γ (3); 1 and 2 fix κ at 1.",
		value: field.Between(1, currentVersion, 1, func(s *Settings) *int { return &s.Fit.Version })},
	{Key: "prior_n", Label: "N mean", needs: needsEarlyVersion,
		Help:  "Expected N, as a multiple of the cases so far.",
		value: field.Between(1, 1000, 0.25, func(s *Settings) *float64 { return &s.Fit.PriorN })},
	{Key: "prior_n_sd", Label: "N spread", needs: needsEarlyVersion,
		Help:  "Standard deviation of N, as a multiple of the cases so far.",
		value: field.Between(0.01, 1000, 0.25, func(s *Settings) *float64 { return &s.Fit.PriorNSD })},
}

var smoothingSettings = []*Setting{
	{Key: "smooth_days", Label: "Days",
		Help:  "Width of the centred mean that smooths the daily counts.",
		value: field.Odd(1, 29, func(s *Settings) *int { return &s.Fit.SmoothDays })},
	{Key: "smooth_passes", Label: "Passes",
		Help:  "How many times that mean is applied.",
		value: field.Between(0, 6, 1, func(s *Settings) *int { return &s.Fit.SmoothPasses })},
	{Key: "smooth_edges", Label: "Edges",
		Help:  "At the ends, shrink the mean's window as the paper's forecasts did, or cut it as its supplement says.",
		value: field.OneOf("shrink supplement", func(s *Settings) *string { return &s.Fit.SmoothEdges })},
	{Key: "first_row", Label: "First row",
		Help:  "Count the total in the data's first row among the cumulative cases.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Fit.FirstRow })},
	{Key: "clean", Label: "Clean",
		Help:  "Replace negative days and backlogs with the level around them.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Fit.Clean })},
	{Key: "clean_factor", Label: "Backlog at", needs: needsCleaning,
		Help:  "A day this many times the level around it is a backlog.",
		value: field.Between(1, 100, 0.5, func(s *Settings) *float64 { return &s.Fit.CleanFactor })},
	{Key: "skip_last", Label: "Skip last",
		Help:  "Last days of a place's reports to leave out, as incomplete or wrong; the same weeks are forecast.",
		value: field.Between(0, data.MostSkippedDays, 1, func(s *Settings) *int { return &s.Fit.SkipLast })},
}

var trendSettings = []*Setting{
	{Key: "trend", Label: "Share",
		Help:  "Share of a damped trend in the forecast of cases; the curves have the rest.",
		value: field.Between(0, 1, 0.1, func(s *Settings) *float64 { return &s.Trend.Share })},
	{Key: "trend_days", Label: "Days", needs: needsTrending,
		Help:  "The trend's growth compares the last week with the week this many days earlier.",
		value: field.Between(1, 60, 1, func(s *Settings) *int { return &s.Trend.Days })},
	{Key: "trend_gain", Label: "Gain", needs: needsTrending,
		Help:  "Share of that growth which carries on.",
		value: field.Between(0, 2, 0.1, func(s *Settings) *float64 { return &s.Trend.Gain })},
	{Key: "trend_limit", Label: "Limit", needs: needsTrending,
		Help:  "Fastest daily growth or decline of the trend.",
		value: field.Between(0, 0.5, 0.01, func(s *Settings) *float64 { return &s.Trend.Limit })},
	{Key: "trend_damping", Label: "Damping", needs: needsTrending,
		Help:  "What is left of the growth rate after each day.",
		value: field.Between(0, 1, 0.01, func(s *Settings) *float64 { return &s.Trend.Damping })},
	{Key: "weekdays", Label: "Weekdays",
		Help:  "Allow for the weekdays on which a place reports more or fewer cases.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Trend.Weekdays })},
}

var deathsSettings = []*Setting{
	{Key: "deaths", Label: "Model",
		Help:  "Deaths follow cases after one fitted delay, or spread over a range of delays.",
		value: field.OneOf("regression kernel", func(s *Settings) *string { return &s.Deaths.Model })},
	{Key: "death_days", Label: "Days", Symbol: "N_c", needs: needsRegression,
		Help:  "Days in the regression of deaths on earlier cases.",
		value: field.Between(2, 120, 2, func(s *Settings) *int { return &s.Deaths.Days })},
	{Key: "death_days_sparse", Label: "If sparse", Symbol: "N_c", needs: needsRegression,
		Help:  "Days in that regression when over five of the last ten had no deaths.",
		value: field.Between(2, 120, 2, func(s *Settings) *int { return &s.Deaths.SparseDays })},
	{Key: "death_days_at", Label: "By place", Symbol: "N_c", needs: needsRegression,
		Help:  "Days in that regression for particular locations.",
		value: field.DaysByPlace(func(s *Settings) *string { return &s.Deaths.DaysAt })},
	{Key: "delay_min", Label: "Least delay", Symbol: "τ", needs: needsRegression,
		Help:  "Shortest delay tried from a case to a death, in days.",
		value: field.Between(0, 60, 1, func(s *Settings) *int { return &s.Deaths.MinDelay })},
	{Key: "delay_max", Label: "Most delay", Symbol: "τ", needs: needsRegression,
		Help:  "Longest delay tried from a case to a death, in days.",
		value: field.Between(0, 60, 1, func(s *Settings) *int { return &s.Deaths.MaxDelay })},
	{Key: "few_deaths", Label: "Few deaths", needs: needsRegression,
		Help:  "With fewer deaths than this in all, no regression is tried.",
		value: field.Between(0, 1000, 2, func(s *Settings) *int { return &s.Deaths.Few })},
	{Key: "few_ratio", Label: "Ratio if few", Symbol: "a", needs: needsRegression,
		Help:  "Deaths per case when there are too few for a regression.",
		value: field.Between(0, 1, 0.005, func(s *Settings) *float64 { return &s.Deaths.FewRatio })},
	{Key: "ratio_max", Label: "Most ratio", Symbol: "a", needs: needsRegression,
		Help:  "A fitted ratio of deaths to cases above this is not believed.",
		value: field.Between(0.001, 1, 0.05, func(s *Settings) *float64 { return &s.Deaths.MaxRatio })},
	{Key: "fallback_delay", Label: "Else delay", Symbol: "τ", needs: needsRegression,
		Help:  "The delay when no regression is believed.",
		value: field.Between(0, 60, 1, func(s *Settings) *int { return &s.Deaths.FallbackDelay })},
	{Key: "fallback_ratio", Label: "Else ratio", Symbol: "a", needs: needsRegression,
		Help:  "Deaths per case when no regression is believed.",
		value: field.Between(0, 1, 0.005, func(s *Settings) *float64 { return &s.Deaths.FallbackRatio })},
	{Key: "kernel_mean", Label: "Mean delay", needs: needsKernel,
		Help:  "Mean of the gamma distribution of days from a case to a death.",
		value: field.Between(1, 40, 2, func(s *Settings) *float64 { return &s.Deaths.KernelMean })},
	{Key: "kernel_shape", Label: "Delay shape", needs: needsKernel,
		Help:  "Shape of that distribution; larger is narrower.",
		value: field.Between(1, 50, 1, func(s *Settings) *float64 { return &s.Deaths.KernelShape })},
	{Key: "kernel_short", Label: "Short too", needs: needsKernel,
		Help:  "Mix in a delay half as long, as far as it explains recent deaths better.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Deaths.ShortKernel })},
	{Key: "ratio_half_life", Label: "Half-life", needs: needsKernel,
		Help:  "Days over which a week's weight in the ratio of deaths to cases halves.",
		value: field.Between(0.5, 120, 1, func(s *Settings) *float64 { return &s.Deaths.HalfLife })},
	{Key: "ratio_drift", Label: "Drift", needs: needsKernel,
		Help:  "Daily fall of that ratio over the forecast.",
		value: field.Between(-0.05, 0.05, 0.0025, func(s *Settings) *float64 { return &s.Deaths.Drift })},
	{Key: "deaths_flat", Label: "Flat share", needs: needsKernel,
		Help:  "Share of the last two weeks' mean in the forecast of deaths.",
		value: field.Between(0, 1, 0.1, func(s *Settings) *float64 { return &s.Deaths.FlatShare })},
}

var spreadSettings = []*Setting{
	{Key: "spread", Label: "Model",
		Help:  "Quantiles of the members plus added noise, or a relative spread around their mean.",
		value: field.OneOf("augment relative", func(s *Settings) *string { return &s.Spread.Model })},
	{Key: "augment", Label: "Added", Symbol: "n_f/N_f", needs: needsAugmenting,
		Help:  "Random paths added for each member.",
		value: field.Between(0, 4, 0.25, func(s *Settings) *float64 { return &s.Spread.Added })},
	{Key: "augment_centre", Label: "Centre", Symbol: "μt", needs: needsAugmenting,
		Help:  "What the added paths scatter around.",
		value: field.OneOf("mean median", func(s *Settings) *string { return &s.Spread.Centre })},
	{Key: "augment_variance", Label: "Variance", Symbol: "σ²(t)", needs: needsAugmenting,
		Help:  "Their variance before ζ: the members', a Poisson count's, or the larger of the two.",
		value: field.OneOf("members poisson larger", func(s *Settings) *string { return &s.Spread.Variance })},
	{Key: "zeta_min", Label: "Least ζ", Symbol: "ζ", needs: needsAugmenting,
		Help:  "Least inflation of that variance.",
		value: field.Between(0, 1000, 0.5, func(s *Settings) *float64 { return &s.Spread.MinZeta })},
	{Key: "zeta_days", Label: "ζ days", Symbol: "ζ", needs: needsAugmenting,
		Help:  "Days of scatter in the reports that can raise ζ; 0 holds it at its least.",
		value: field.Between(0, 120, 2, func(s *Settings) *int { return &s.Spread.ZetaDays })},
	{Key: "quantile_days", Label: "Smoothing", needs: needsAugmenting,
		Help:  "Width of the centred mean that smooths each quantile over time.",
		value: field.Odd(1, 9, func(s *Settings) *int { return &s.Spread.QuantileDays })},
	{Key: "spread_scale", Label: "Scale", needs: needsRelative,
		Help:  "Relative error expected two weeks ahead, before any is seen.",
		value: field.Between(0.01, 2, 0.025, func(s *Settings) *float64 { return &s.Spread.Scale })},
	{Key: "spread_deaths", Label: "For deaths", needs: needsRelative,
		Help:  "The same for deaths, which cases already reported foretell in part.",
		value: field.Between(0.01, 2, 0.025, func(s *Settings) *float64 { return &s.Spread.DeathScale })},
	{Key: "spread_surge", Label: "Surge", needs: needsRelative,
		Help:  "Make the 95% interval reach as high as the latest growth would lead.",
		value: field.Toggle(func(s *Settings) *bool { return &s.Spread.Surge })},
	{Key: "spread_tails", Label: "Tails", needs: needsRelative,
		Help:  "Degrees of freedom of Student's t; fewer give wider outer intervals.",
		value: field.Between(2, 100, 1, func(s *Settings) *float64 { return &s.Spread.Freedom })},
	{Key: "spread_memory", Label: "Memory", needs: needsRelative,
		Help:  "Weeks of the model's own errors that the spread follows; 0 holds it at the scale.",
		value: field.Between(0, 20, 1, func(s *Settings) *int { return &s.Spread.Memory })},
}

var solverSettings = []*Setting{
	{Key: "solver", Label: "Solver", needs: needsCurrentVersion,
		Help:  "The true minimum, or the paper's Nelder–Mead search, which is far slower.",
		value: field.OneOf("exact simplex", func(s *Settings) *string { return &s.Fit.Solver })},
	{Key: "r0_max", Label: "Most R0", Symbol: "R0",
		Help:  "Largest β/γ of a curve.",
		value: field.Between(1.1, 100, 1, func(s *Settings) *float64 { return &s.Fit.MaxR0 })},
	{Key: "n_min", Label: "Least N", Symbol: "a",
		Help:  "Smallest N, as a multiple of the cases so far.",
		value: field.Between(1, 100, 0.05, func(s *Settings) *float64 { return &s.Fit.MinN })},
	{Key: "n_max", Label: "Most N", Symbol: "a",
		Help:  "Largest N, as a share of the population.",
		value: field.Between(0.001, 100, 0.1, func(s *Settings) *float64 { return &s.Fit.MaxN })},
	{Key: "n_unknown", Label: "If no pop.", Symbol: "a",
		Help:  "Stands for an unknown population, as a multiple of the cases so far.",
		value: field.Between(2, 1e6, 10, func(s *Settings) *float64 { return &s.Fit.UnknownN })},
	{Key: "kappa_limit", Label: "Most |ln κ|", Symbol: "b", needs: needsCurrentVersion,
		Help:  "Bound on the size of ln κ; 0 is no bound.",
		value: field.Between(0, 1000, 0.05, func(s *Settings) *float64 { return &s.Fit.MaxLogKappa })},
	{Key: "start_beta", Label: "Start β", Symbol: "β0", needs: needsSimplex,
		Help:  "Where the search starts in β; 0 is the prior's mean.",
		value: field.Between(0, 5, 0.05, func(s *Settings) *float64 { return &s.Fit.StartBeta })},
	{Key: "start_gamma", Label: "Start γ", Symbol: "γ0", needs: needsSimplex,
		Help:  "Where the search starts in γ; 0 is the prior's mean.",
		value: field.Between(0, 5, 0.05, func(s *Settings) *float64 { return &s.Fit.StartGamma })},
	{Key: "start_n", Label: "Start N", Symbol: "N0", needs: needsSimplex,
		Help:  "Where the search starts in N, as a share of the population.",
		value: field.Between(0.0001, 1, 0.05, func(s *Settings) *float64 { return &s.Fit.StartN })},
	{Key: "start_c0", Label: "Start C0", Symbol: "κ0", needs: needsSimplex,
		Help:  "Where the search starts in C0 = N(1 − κ).",
		value: field.Between(-1e6, 1e6, 50, func(s *Settings) *float64 { return &s.Fit.StartC0 })},
	{Key: "tolerance", Label: "Tolerance", needs: needsSimplex,
		Help:  "The search may stop when its losses differ by less than this.",
		value: field.Between(1e-12, 1, 0, func(s *Settings) *float64 { return &s.Fit.Tolerance })},
	{Key: "evaluations", Label: "Evaluations", needs: needsSimplex,
		Help:  "Most losses that one search computes.",
		value: field.Between(100, 1e6, 0, func(s *Settings) *int { return &s.Fit.Evaluations })},
}
