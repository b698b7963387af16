//go:build linux

package bench

import (
	"bufio"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"syscall"
	"testing"

	"epicovda/data"
	"epicovda/internal/testkit/realdata"
	"epicovda/internal/testkit/terminal"
)

func build(b *testing.B) string {
	binary, err := terminal.Build(b.TempDir())
	check(b, err)
	return binary
}

// timeProcess runs the program from start to exit, and reports its peak memory.
func timeProcess(b *testing.B, binary string, env []string, args ...string) {
	debug.FreeOSMemory() // or this process would go on tidying up beside it

	var kilobytes int64
	for b.Loop() {
		command := exec.Command(binary, args...)
		command.Env = env
		check(b, command.Run())
		kilobytes = max(kilobytes, peakMemory(command))
	}

	b.ReportMetric(float64(kilobytes)/1024, "peak-MB")
	reportCost(b, "yardstick", "yardsticks")
}

func peakMemory(command *exec.Cmd) int64 {
	return command.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
}

// BenchmarkProcess times the paper's backtest as a user runs it.
func BenchmarkProcess(b *testing.B) {
	binary := build(b)
	for _, cores := range []struct{ name, env string }{{"one", "GOMAXPROCS=1"}, {"all", "GOMAXPROCS="}} {
		b.Run(cores.name, func(b *testing.B) {
			timeProcess(b, binary, []string{cores.env}, "backtest",
				"--data", realdata.Path(b, "paper/ctp"),
				"--from", realdata.PaperFrom.String(),
				"--to", realdata.PaperTo.String())

			remember(b, "process/"+cores.name)
			reportSpeedup(b, "process/one", "×one-core")
		})
	}
}

const fluSight = "clones/flusight/target-data/time-series.csv"

// BenchmarkSeason times a season of FluSight in real time, as a user runs it.
func BenchmarkSeason(b *testing.B) {
	timeProcess(b, build(b), nil, "backtest", "--preset", "seasonal",
		"--data", realdata.Path(b, fluSight), "--from", "2024-11-16", "--to", "2025-05-24")
}

// firstWeek matches the first row of the forecast on screen.
const firstWeek = `Jul 11 +[\d,]+ +[\d,]+ to [\d,]+`

// BenchmarkExplorer times the real program, up to what an emulated terminal shows.
func BenchmarkExplorer(b *testing.B) {
	binary := build(b)
	start := func(b *testing.B) *terminal.Terminal {
		term := terminal.Start(b, 80, 24, exec.Command(binary, "--data", realdata.Path(b, "paper/ctp")))
		term.Await(firstWeek)
		return term
	}

	b.Run("start-to-forecast", func(b *testing.B) {
		for b.Loop() {
			check(b, start(b).Command.Process.Kill())
		}
		b.ReportMetric(seconds(b)*1e3, "ms")
	})

	b.Run("key-to-forecast", func(b *testing.B) {
		// Each new seed needs new fits, and starts a backtest that the next key interrupts.
		const rowsToSeed = 11

		term := start(b)
		for range rowsToSeed {
			term.Press(terminal.Down)
		}
		term.Await(`›Seed`)

		for b.Loop() {
			before := term.Await(firstWeek)
			term.Press(terminal.Right)
			term.Until("a new forecast", func() bool { return term.Await(firstWeek) != before })
		}
		b.ReportMetric(seconds(b)*1e3, "ms")
	})
}

// BenchmarkSeasonalKey times a key that fits the seasonal model again, on FluSight, while its backtest runs.
func BenchmarkSeasonalKey(b *testing.B) {
	const (
		fourthWeek = `Feb +1 +[\d,]+ +[\d,]+ to [\d,]+`
		steps      = 40 // that the setting goes up, before it comes down again
	)

	term := terminal.Start(b, 80, 24, exec.Command(build(b), "--preset", "seasonal",
		"--data", realdata.Path(b, fluSight), "--location", "CA", "--date", "2025-01-04"))
	term.Await(fourthWeek)
	for selected := ""; selected != "│›Widen"; {
		before := term.Await(`│›\S+`)
		term.Press(terminal.Down)
		term.Until("the next setting", func() bool { return term.Await(`│›\S+`) != before })
		selected = term.Await(`│›\S+`)
	}

	for press := 0; b.Loop(); press++ {
		before := term.Await(fourthWeek)
		term.Press([]string{terminal.Right, terminal.Left}[press/steps%2])
		term.Until("a new forecast", func() bool { return term.Await(fourthWeek) != before })
	}
	b.ReportMetric(seconds(b)*1e3, "ms")
}

// countyFile writes waves of cases in the layout of the New York Times's county file.
func countyFile(b *testing.B, counties, days int) string {
	const (
		states        = 53 // as many as the paper has places
		firstFIPS     = 1001
		casesPerDeath = 60
	)

	path := filepath.Join(b.TempDir(), "counties.csv")
	file, err := os.Create(path)
	check(b, err)
	defer file.Close()

	w := bufio.NewWriter(file)
	fmt.Fprintln(w, "date,county,state,fips,cases,deaths")

	totals := make([]int, counties)
	for day := range days {
		date := (data.NewDate(2020, 3, 1) + data.Date(day)).String()
		for county := range totals {
			state := county % states
			wave := float64(10+state) * (1.2 + math.Sin(float64(day+state)/25))
			jitter := (day*7 + county) % 5
			totals[county] += int(wave) + jitter

			fmt.Fprintf(w, "%s,County %d,State %d,%05d,%d,%d\n",
				date, county, state, firstFIPS+county, totals[county], totals[county]/casesPerDeath)
		}
	}

	check(b, w.Flush())
	return path
}

// BenchmarkScale times a backtest of 53 locations, of ten times as many and of all US counties, and reading 2.5 million rows.
func BenchmarkScale(b *testing.B) {
	binary := build(b)
	for _, locations := range []int{53, 530} {
		b.Run(fmt.Sprint("backtest-", locations), func(b *testing.B) {
			file := countyFile(b, locations, 180)
			timeProcess(b, binary, nil, "backtest", "--data", file, "--location-column", "county")
			remember(b, fmt.Sprint(locations))
			reportCost(b, "53", "×53")
		})
	}

	b.Run("blend-3200", func(b *testing.B) {
		const days = 250 // which give a backtest its usual 30 dates

		file := countyFile(b, 3200, days)
		timeProcess(b, binary, nil, "backtest", "--data", file, "--location-column", "county", "--preset", "blend")
	})

	b.Run("read-3200", func(b *testing.B) {
		file := countyFile(b, 3200, 782)
		timeProcess(b, binary, nil, "data", "show", "--data", file, "--location-column", "county")
	})
}
