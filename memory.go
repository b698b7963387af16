package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// paceCollector lets a small heap grow fivefold between collections, which spares time, and a large one grow
// by a fifth, which spares memory. It sets the pace again after each collection, unless GOGC does.
func paceCollector() {
	if os.Getenv("GOGC") != "" {
		return
	}

	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(growthOf(live[0].Value.Uint64()))

	type garbage struct{ _ *int } // with a pointer, it shares its memory with nothing
	runtime.AddCleanup(new(garbage), func(struct{}) { paceCollector() }, struct{}{})
}

// growthOf returns the percentage by which a heap of some live bytes may grow.
func growthOf(live uint64) int {
	const (
		room        = 80 << 20
		least, most = 20, 400
	)

	return int(min(max(100*room/max(live, 1), least), most))
}
