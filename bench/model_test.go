package bench

import (
	"context"
	"math"
	"runtime"
	"testing"

	"epicovda/data"
	"epicovda/internal/testkit/oracle"
	"epicovda/internal/testkit/realdata"
	"epicovda/model"
	"epicovda/model/backtest"
	"epicovda/model/icc"
)

// sink takes results, so that the compiler cannot drop the work.
var sink float64

func preset(b *testing.B, name string) model.Settings {
	b.Helper()
	settings, err := model.Preset(name)
	check(b, err)
	return settings
}

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

// BenchmarkYardstick is 50 million calls of math.Log on one core.
func BenchmarkYardstick(b *testing.B) {
	for b.Loop() {
		sum := 0.0
		for i := range 50_000_000 {
			sum += math.Log(float64(i + 1))
		}
		sink = sum
	}
	remember(b, "yardstick")
}

type realFit struct {
	problem icc.Problem
	start   icc.Simplex
}

// realFits returns problems from across the paper's backtest: every state, window and month, with κ free.
func realFits(b *testing.B) (fits []realFit) {
	b.Helper()
	const paperWeeks = 20

	settings := preset(b, "fast")
	settings.Fit.Members = 1
	settings.Fit.Anchored = 0

	snapshot := realdata.Load(b, "paper/ctp")
	forecaster := model.NewForecaster(snapshot)
	for i, l := range snapshot.Parts() {
		date := realdata.PaperFrom + data.Date(7*(i%paperWeeks))
		detail, err := forecaster.Explain(context.Background(), settings, l, date)
		check(b, err)

		papersStart := icc.Simplex{
			Beta:        settings.Fit.Prior.Beta,
			Gamma:       settings.Fit.Prior.Gamma,
			N:           l.Population / 3,
			C0:          -100,
			Tolerance:   1e-7,
			Evaluations: 100_000,
		}
		for _, member := range detail.Members {
			fits = append(fits, realFit{problem: member.Problem, start: papersStart})
		}
	}
	return fits
}

// BenchmarkFit times each solver on the same 156 real fits.
func BenchmarkFit(b *testing.B) {
	fits := realFits(b)
	for _, solver := range []struct {
		name  string
		solve func(*realFit) icc.Curve
	}{
		{"gonum", func(f *realFit) icc.Curve { return oracle.NelderMead(&f.problem, f.start) }},
		{"simplex", func(f *realFit) icc.Curve { return f.start.Solve(&f.problem) }},
		{"exact", func(f *realFit) icc.Curve { return f.problem.Exact() }},
	} {
		b.Run(solver.name, func(b *testing.B) {
			for b.Loop() {
				for i := range fits {
					sink = solver.solve(&fits[i]).N
				}
			}

			b.ReportMetric(seconds(b)*1e6/float64(len(fits)), "µs/fit")
			remember(b, solver.name)
			reportSpeedup(b, "gonum", "×gonum")
		})
	}
}

// BenchmarkForecast times one location's forecast with all its detail, from an empty cache.
func BenchmarkForecast(b *testing.B) {
	snapshot := realdata.Load(b, "paper/ctp")
	date := data.NewDate(2020, 6, 14)

	for _, name := range model.Presets() {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				forecaster := model.NewForecaster(snapshot)
				_, err := forecaster.Explain(context.Background(), preset(b, name), snapshot.Lookup("AZ"), date)
				check(b, err)
			}
		})
	}
}

func runBacktest(b *testing.B, f *model.Forecaster, settings model.Settings) {
	b.Helper()
	dates, err := backtest.Dates(f.Snapshot(), realdata.PaperFrom, realdata.PaperTo)
	check(b, err)
	_, err = backtest.Run(context.Background(), f, settings, backtest.Plan{Dates: dates})
	check(b, err)
}

// BenchmarkBacktest times the paper's backtest with its baseline, from an empty cache.
func BenchmarkBacktest(b *testing.B) {
	snapshot := realdata.Load(b, "paper/ctp")
	for _, name := range []string{"fast", "blend", "paper"} {
		for _, cores := range []string{"one", "all"} {
			b.Run(name+"/"+cores, func(b *testing.B) {
				if cores == "one" {
					before := runtime.GOMAXPROCS(1)
					defer runtime.GOMAXPROCS(before)
				}
				for b.Loop() {
					runBacktest(b, model.NewForecaster(snapshot), preset(b, name))
				}

				remember(b, name+"/"+cores)
				reportCost(b, "yardstick", "yardsticks")
				reportSpeedup(b, name+"/one", "×one-core")
				reportCost(b, "fast/"+cores, "×fast")
			})
		}
	}
}
