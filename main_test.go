//go:build linux

package main

import (
	"bufio"
	"encoding/base64"
	"fmt"
	"log"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/testkit/realdata"
	"epicovda/internal/testkit/terminal"
)

const (
	up, down, right, left = terminal.Up, terminal.Down, terminal.Right, terminal.Left
	enter, tab, escape    = terminal.Enter, terminal.Tab, terminal.Escape

	scored    = `WIS [\d.]+ \(`
	firstWeek = `\w{3} \d+( +[\d,]+){1,2} +[\d,]+ to [\d,]+`
)

var binary string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "epicovda")
	if err == nil {
		binary, err = terminal.Build(folder)
	}
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	m.Run()
}

func command(env []string, args ...string) *exec.Cmd {
	c := exec.Command(binary, args...)
	c.Env = env
	return c
}

func start(t *testing.T, args ...string) *terminal.Terminal {
	t.Parallel()
	return terminal.Start(t, 80, 24, command(nil, args...))
}

// The terminal answers no queries, here and in most tests below.
func TestAChangeReachesTheForecastAndTheScore(t *testing.T) {
	term := start(t, "--data", realdata.Path(t, "paper/ctp"))
	term.Await(`Georgia · weekly cases · forecast of Sun 2020-07-05`)
	scoreBefore := strings.Fields(term.Await(scored))[1]
	term.Press("/", "utah", enter)
	term.Await(`Utah · weekly cases`)
	term.Settle()
	weekBefore := term.Await(firstWeek)

	term.Press(down, down, down, enter, "7,21,28", enter)
	assert.NotContains(t, term.Await(`WIS [\d.]+ \(was `+scoreBefore+`, baseline`), "WIS "+scoreBefore)
	assert.Regexp(t, `Windows +\[7\] 21 28\*`, term.Settle())
	assert.NotEqual(t, weekBefore, term.Await(firstWeek))

	term.Press("u")
	term.Await(weekBefore)
	term.Press("q")
	assert.Zero(t, term.Wait())
	term.AwaitRestored()
}

func TestTheClassroomFromFirstToLast(t *testing.T) {
	term := start(t, "learn")
	for number := 1; number <= 8; number++ {
		term.Await(fmt.Sprintf(`Lesson %d of 8`, number))
		before := term.Settle()
		term.Press(right, right)
		term.Until("the picture to answer", func() bool { return term.Screen() != before })
		term.Press("a")
		term.Await(`Answer: `)
		term.Press("n")
	}
	term.Press(strings.Repeat("b", 7), " ")
	term.Await(`(?s)day ‹2[5-9]›.*pause|day ‹[3-8]\d›`)
	term.Press(" ", "x")
	term.Await(`day ‹20›`)
	requireIdle(t, term)
}

func requireIdle(t *testing.T, term *terminal.Terminal) {
	term.Settle()
	before := len(term.Received())
	time.Sleep(1200 * time.Millisecond)
	require.Empty(t, term.Received()[before:], "an idle screen sends nothing")
}

func TestTheHeatMapsCursorIsCheapAndOpensAForecast(t *testing.T) {
	t.Parallel()
	term := terminal.Start(t, 140, 40, command(nil, "--data", realdata.Path(t, "paper/ctp")))
	term.Await(scored)
	term.Press("3", tab)
	term.Await(`(?s)Georgia, Jul 5, week 1.*enter open`)
	for _, move := range [][2]string{{right, "Georgia, Jul 12"}, {down, "Hawaii, Jul 12"}, {left, "Hawaii, Jul 5"}} {
		term.Settle()
		before := len(term.Received())
		term.Press(move[0])
		term.Await(move[1])
		term.Settle()
		assert.Less(t, len(term.Received())-before, 4096)
	}
	term.Press(enter)
	term.Await(`Hawaii · weekly cases · forecast of Sun 2020-07-05`)
	term.Press("/")
	term.Await(`enter pick`)
	requireIdle(t, term)
}

func TestSignalsLeaveTheTerminalSane(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP} {
		t.Run(signal.String(), func(t *testing.T) {
			term := start(t, "--preset", "paper") // a long backtest is under way
			term.Await(firstWeek)
			require.NoError(t, term.Command.Process.Signal(signal))
			assert.Equal(t, 1, term.Wait())
			term.AwaitRestored()
		})
	}
}

func TestADroppedConnectionEndsTheProgram(t *testing.T) {
	term := start(t)
	term.Await(firstWeek)
	term.Hangup()
	assert.NotEqual(t, 2, term.Wait(), "2 is a panic's")
}

func TestSuspendAndResume(t *testing.T) {
	t.Parallel()
	shell := exec.Command("bash", "--norc", "--noediting", "-i")
	shell.Env = []string{"PS1=ready>"}
	term := terminal.Start(t, 80, 24, shell)
	term.Press(binary, enter)
	term.Await(scored)
	term.Press("\x1a")
	term.Await(`Stopped`)
	term.AwaitRestored()
	term.Press("fg", enter)
	term.Await(scored)
	term.Press("2")
	term.Await(`ICC curves`)
	term.Press("q")
	term.AwaitRestored()
}

func TestResizing(t *testing.T) {
	term := start(t)
	term.Await(scored)
	term.Resize(20, 5)
	term.Await(`Too small`)
	term.Resize(250, 70)
	term.Await(`epicovda +0 Overview ›1 Forecast`)
	term.Resize(60, 18)
	term.Press(tab)
	term.Await(`╭ Juniper Flats · weekly cases.*╮`)
	term.Resize(3, 2)
	term.Await(`Too\s+sma`)
	term.Press("?", "q")
	assert.Zero(t, term.Wait())
}

func TestColoursAndGlyphsFollowTheTerminal(t *testing.T) {
	for _, c := range []struct{ env, has, lacks string }{
		{"TERM=xterm-256color", `38;2;`, `\x00`},
		{"COLORTERM=", `38;5;`, `[34]8;2;`},
		{"COLORTERM= TERM=xterm", `\[[\d;]*3[1-7]m`, `[34]8;[25];`},
		{"NO_COLOR=1", `░`, `\[(\d+;)*([34]8;[\d;]+|[349][0-7])m`},
		{"LC_ALL=C", `Settings .*-----`, `[^\x00-\x7f]`},
		{"TERM=linux", `Settings .*-----`, `[^\x00-\x7f]`},
	} {
		t.Run(c.env, func(t *testing.T) {
			t.Parallel()
			term := terminal.Start(t, 80, 24, command(strings.Fields(c.env)))
			term.Await(scored)
			term.Press("3")
			term.Await(`interval score`)
			assert.Regexp(t, c.has, term.Received())
			assert.NotRegexp(t, c.lacks, term.Received())
		})
	}
}

func TestALightBackgroundIsNoticed(t *testing.T) {
	term := start(t)
	term.Await(scored)
	const lightThemesBlue = "38;2;0;114;178"
	require.Contains(t, term.Received(), "\x1b]11;?")
	require.NotContains(t, term.Received(), lightThemesBlue)
	term.Press("\x1b]11;rgb:ffff/ffff/ffff\a")
	term.Until("the light theme", func() bool { return strings.Contains(term.Received(), lightThemesBlue) })
}

func TestADumbTerminalGetsPlainText(t *testing.T) {
	term := terminal.Start(t, 80, 24, command([]string{"TERM=dumb"}))
	assert.Zero(t, term.Wait())
	term.Await(`epicovda --help`)
	assert.NotContains(t, term.Received(), "\x1b")
}

func TestTheMouse(t *testing.T) {
	term := start(t)
	click := func(button, x, y int) { term.Press(fmt.Sprintf("\x1b[<%d;%d;%dM", button, x+1, y+1)) }
	term.Await(scored)
	click(0, 72, 8)
	term.Await(`(median|later) at 2031-07-\d\d: [\d,]+ \(95%: `)
	click(0, 5, 8)
	term.Await(`›Members`)
	click(65, 5, 8)
	term.Await(`›Noise`)
	click(0, 26, 0)
	term.Await(`interval score`)
	click(0, 50, 6)
	term.Await(`Location Dunmarrow`)
	term.Press("M")
	term.Until("the mouse to be let go", func() bool { return strings.Contains(term.Received(), "\x1b[?1002l") })
}

func TestSavingAsksBeforeItOverwrites(t *testing.T) {
	term := start(t)
	path := filepath.Join(term.Command.Dir, "epicovda.toml")
	require.NoError(t, os.WriteFile(path, []byte("mine"), 0o600))
	saved := func() string {
		content, err := os.ReadFile(path)
		require.NoError(t, err)
		return string(content)
	}
	term.Await(scored)
	term.Press(down, down, down, down, right, "s", enter)
	term.Await(`epicovda.toml exists`)
	term.Press(enter, "?")
	term.Await(`Help`)
	assert.Equal(t, "mine", saved())
	term.Press(escape, "s", enter, "y")
	term.Await(`Saved epicovda.toml`)
	assert.Contains(t, saved(), "\nmembers = 60\n")

	term.Settle()
	term.Press("e", "fan.svg", enter)
	term.Await(`Saved fan.svg`)
	assert.FileExists(t, filepath.Join(term.Command.Dir, "fan.svg"))
}

func TestTheCommandLineOnScreenDrawsTheSameView(t *testing.T) {
	term := start(t, "--set", "members=4", "--from", "2031-06-01", "--to", "2031-07-20")
	term.Await(scored)
	term.Press("p", down, down, down, right, "c", "/", "isle", enter)
	copied := regexp.MustCompile(`\x1b\]52;c;([\w+/=]+)`)
	for _, view := range [][2]string{
		{"1vL", firstWeek}, {"2aa,K.", `Jun 22 +[\d.]+ +[\d.]+`}, {"3mw", `B +[\d.]+ +[\d.]+`}, {"4w", `locations +\d+/\d+`}, {"5", `τ = .*%`},
		{"6d", `estimate +[\d.]+ ±[\d.]+`}, {"7mfclean" + enter, `lowest +\w+ +[\d.]+`}, {"8nn" + right, `peak \d+ a day`},
	} {
		term.Press(view[0], "?") // once the help shows, the keys before it have been handled
		term.Await(`╭ Help`)
		term.Press(escape)
		term.Until("the help to close", func() bool { return !strings.Contains(term.Screen(), "╭ Help") })
		term.Await(view[1])
		term.Settle()
		onScreen, before := term.Await(view[1]), len(term.Received())
		term.Press("y")
		term.Until("the clipboard", func() bool { return copied.MatchString(term.Received()[before:]) })
		term.Press(escape)
		line, err := base64.StdEncoding.DecodeString(copied.FindStringSubmatch(term.Received()[before:])[1])
		require.NoError(t, err)
		shell := exec.Command("sh", "-c", string(line))
		shell.Env = []string{"PATH=" + filepath.Dir(binary), "LANG=C.UTF-8"}
		drawn, err := shell.CombinedOutput()
		require.NoError(t, err, "%s: %s", line, drawn)
		assert.Contains(t, strings.Join(strings.Fields(string(drawn)), " "), strings.Join(strings.Fields(onScreen), " "), string(line))
	}
}

func TestADownloadGoesThroughTheProxy(t *testing.T) {
	proxy := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		assert.Equal(t, "http://mirror.invalid/us-states.csv", r.RequestURI)
		fmt.Fprint(w, countsFile(9, "2020-05-%02d"))
	}))
	defer proxy.Close()
	env := []string{"HOME=" + t.TempDir(), "HTTP_PROXY=" + proxy.URL}
	for _, step := range [][2]string{{"data fetch nyt --from http://mirror.invalid", "Credit: The New York Times"}, {"data list", "Downloaded on"}, {"data export", "2020-05-09,900"}} {
		output, err := command(env, strings.Fields(step[0])...).CombinedOutput()
		require.NoError(t, err, string(output))
		assert.Contains(t, string(output), step[1])
	}
}

func countsFile(days int, format string) string {
	text := "date,place,total_cases\n"
	for day := range days {
		text += fmt.Sprintf(format+",東京,%d\n", day+1, 100*(day+1))
	}
	return text
}

func TestAnAmbiguousFileIsAskedAboutEvenOnStandardInput(t *testing.T) {
	t.Parallel()
	c := command(nil, "-")
	c.Stdin = strings.NewReader("date,total_cases\n3/4/2020,1\n4/5/2020,2\n5/6/2020,3\n")
	term := terminal.Start(t, 80, 24, c)
	term.Await(`How should this be read`)
	term.Press(down, enter)
	term.Await(`Date +2020-05-06`)
}

func TestOpenReloadAndDownload(t *testing.T) {
	t.Parallel()
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, countsFile(25, "2020-05-%02d")) }))
	defer server.Close()
	term := terminal.Start(t, 80, 24, command([]string{"EPICOVDA_MIRROR=" + server.URL}))
	write := func(days int) {
		require.NoError(t, os.WriteFile(filepath.Join(term.Command.Dir, "mine.csv"), []byte(countsFile(days, "2020-03-%02d")), 0o600))
	}
	term.Await(`(?s)simulated.*D real data`)
	term.Press("o", "absent.csv", enter)
	term.Await(`cannot open absent.csv`)
	write(20)
	term.Press(escape, "o", "mine.csv", enter)
	term.Await(`東京 · weekly cases · forecast of Fri 2020-03-20`)
	write(22)
	term.Press("r")
	term.Await(`forecast of Sun 2020-03-22`)
	term.Press("5")
	term.Await(`This data has no deaths`)
	term.Press("1", "D", "nyt")
	term.Await(`Credit: The New York Times`)
	term.Press(enter)
	term.Await(`(?s)nyt.*forecast of Mon 2020-05-25`)
	term.Press(up, "q")
	assert.Zero(t, term.Wait())
}

func TestAClosedPipeEndsQuietly(t *testing.T) {
	var complaints strings.Builder
	c := command([]string{"HOME=" + t.TempDir()}, "forecast", "--format", "csv", "--data", "data/sample/sample.csv")
	c.Stderr = &complaints
	pipe, err := c.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, c.Start())
	header, _ := bufio.NewReader(pipe).ReadString('\n')
	require.NoError(t, pipe.Close())
	_ = c.Wait() // it ends by SIGPIPE, as other tools do
	assert.Contains(t, header, "location,forecast_date")
	assert.Empty(t, complaints.String())
}
