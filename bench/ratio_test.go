// Package bench holds the benchmarks. They run in one process, so that each can
// be stated as a ratio to an earlier one.
package bench

import "testing"

// measured holds the seconds that one round took, by the name of its benchmark.
var measured = map[string]float64{}

func seconds(b *testing.B) float64 { return b.Elapsed().Seconds() / float64(b.N) }

func remember(b *testing.B, name string) { measured[name] = seconds(b) }

// reportCost reports how many times as long this benchmark took as an earlier one, if that ran.
func reportCost(b *testing.B, earlier, unit string) {
	if base, ran := measured[earlier]; ran && base != seconds(b) {
		b.ReportMetric(seconds(b)/base, unit)
	}
}

// reportSpeedup reports how many times as fast this benchmark was as an earlier one, if that ran.
func reportSpeedup(b *testing.B, earlier, unit string) {
	if base, ran := measured[earlier]; ran && base != seconds(b) {
		b.ReportMetric(base/seconds(b), unit)
	}
}
