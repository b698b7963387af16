package explorer

import (
	"flag"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	tea "charm.land/bubbletea/v2"
	"github.com/charmbracelet/colorprofile"
	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/require"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/study"
)

var stormSeed = flag.Uint64("storm", 1, "the seed of the storm")

// stormKeys leave out files and downloads, so that no random name is ever written to.
var stormKeys = strings.Fields(`1 2 3 4 5 6 7 8 7 2 / [ ] c t p u U x X y i r N M P R ?
	a a v L m w K C , . - + A d f F g n b 0.5 東
	up down down down left right right enter enter esc esc esc tab space pgup pgdown backspace`)

// thinData has too few reports for most views, and a name of wide characters.
const thinData = `date,place,total_deaths
2020-03-01,東京都の長い名前の場所ですよ,0
2020-03-09,東京都の長い名前の場所ですよ,3
2020-03-20,東京都の長い名前の場所ですよ,2
2020-03-20,b,0
`

func TestAStormOfKeysAndResizes(t *testing.T) {
	path := filepath.Join(t.TempDir(), "thin.csv")
	require.NoError(t, os.WriteFile(path, []byte(thinData), 0o600))
	thin := study.Source{Paths: []string{path}}

	events := 700
	if testing.Short() {
		events = 250 // the race detector is ten times slower
	}

	for i, from := range []study.Source{sample, sample, sample, thin, thin} {
		t.Run("", func(t *testing.T) {
			profile := colorprofile.TrueColor - colorprofile.Profile(i%4)
			style := chart.Style{Profile: profile, Glyphs: chart.Glyphs(i % 3)}
			drive(t, style, from).storm(rand.New(rand.NewPCG(uint64(i), *stormSeed)), events)
		})
	}

	t.Run("versions", func(t *testing.T) {
		d := driveVersions(t)
		d.after("P")
		d.after("enter")
		d.storm(rand.New(rand.NewPCG(0, *stormSeed)), events)
	})
}

func (d *driver) storm(random *rand.Rand, events int) {
	const keysRemembered = 20

	var history []string
	for range events {
		switch roll := random.IntN(20); {
		case roll == 0:
			d.Update(tea.WindowSizeMsg{Width: 30 + random.IntN(170), Height: 9 + random.IntN(50)})
		case roll == 1:
			d.Update(tea.MouseClickMsg{X: random.IntN(d.width), Y: random.IntN(d.height), Button: tea.MouseLeft})
		case roll < 6 && d.hasQuickWork():
			d.Update(<-d.inbox)
		default:
			key := stormKeys[random.IntN(len(stormKeys))]
			history = append(lastLines(history, keysRemembered), key)
			d.send(key)
		}

		select {
		case msg := <-d.inbox:
			d.Update(msg)
		default:
		}
		d.requireWholeFrame(history)
	}
}

// hasQuickWork tells whether a result is on its way that is worth waiting for.
func (d *driver) hasQuickWork() bool {
	isQuick := d.Settings.Fit.Solver == "exact" && d.Settings.Fit.Version == 3
	return d.forecasting.Running || (d.backtesting.Running && isQuick)
}

func (d *driver) requireWholeFrame(history []string) {
	content := d.View().Content
	if d.isTiny() {
		return
	}

	lines := strings.Split(content, "\n")
	require.Len(d.t, lines, d.height, "%q\n%s", history, content)
	for _, line := range lines {
		require.Equal(d.t, d.width, ansi.StringWidth(line), "%q\n%s\n%s", history, line, content)
	}
	require.NotRegexp(d.t, `NaN|Inf\b|%!|fault in`, content, "%q", history)
}
