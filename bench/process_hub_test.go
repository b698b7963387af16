//go:build linux

package bench

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"epicovda/internal/testkit/fakehub"
	"epicovda/model"
)

// largeHub writes a hub of FluSight's size, and returns the bytes of its forecasts: 1.5 GB in 4,080 files.
// As there, over half of that is categories, samples and other targets.
func largeHub(b *testing.B) (h *fakehub.Hub, size int) {
	const (
		models = 48
		kinds  = 16 // models of one kind share their files, which spares writing them
	)

	levels := model.Levels()
	h = fakehub.Usual()
	h.Rounds, h.History, h.Levels, h.Places = 85, 90, levels[:], nil
	for place := range 53 {
		h.Places = append(h.Places, fmt.Sprintf("p%d", place))
	}
	h.Write(b)

	nameOf := func(m int) string { return fmt.Sprintf("Team%d-model", m) }
	for round := range h.Rounds {
		for kind := range kinds {
			content := fileOfKind(h, round, kind)
			first := h.WriteFile(b, h.FileName(nameOf(kind), round), content)

			for m := kind + kinds; m < models; m += kinds {
				same := filepath.Join(h.Dir, h.FileName(nameOf(m), round))
				check(b, os.MkdirAll(filepath.Dir(same), 0o750))
				check(b, os.Link(first, same))
			}
			size += len(content) * models / kinds
		}
	}

	return h, size
}

func fileOfKind(h *fakehub.Hub, round, kind int) string {
	// Most teams write all the digits of a number.
	quantiles := h.Rows(round, func(round, place, week int, level float64) float64 {
		return h.Flat(round, place, week, level) * math.Sqrt(float64(90+kind)/100)
	})
	header, rows, _ := strings.Cut(quantiles, "\n")
	others := func(kind string, perForecast int) string {
		row := fmt.Sprintf("%s,%s,0,%[1]s,p1,%[3]s\n", h.Round(round), h.Target, kind)
		return strings.Repeat(row, 4*len(h.Places)*perForecast)
	}

	file := header + "\n"
	if kind%2 == 0 {
		file += rows
	} else {
		file += others("pmf,increase,0.2718281828", 5)
	}
	if kind%4 == 1 {
		file += strings.ReplaceAll(rows, "hosp", "prop")
	}
	if kind == 2 {
		file += others("sample,7,3", 100)
	}

	return file
}

// BenchmarkLeague times a league over all rounds of a large hub, with our backtest, from start to exit.
func BenchmarkLeague(b *testing.B) {
	binary := build(b)
	h, size := largeHub(b)

	timeProcess(b, binary, nil, "hub", "league", h.Dir, "--from", h.Round(0).String(), "--baseline", "Team0-model")

	megabytes := float64(size) / 1e6
	b.ReportMetric(megabytes, "MB")
	if yardstick, ran := measured["yardstick"]; ran {
		b.ReportMetric(megabytes*yardstick/seconds(b), "MB/yardstick")
	}
}
