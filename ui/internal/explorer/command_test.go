package explorer_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/charmbracelet/colorprofile"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/ui/cli"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/explorer"
	"epicovda/ui/internal/view"
)

// The room is small, since a large page shows everything at once and so hides what some options do.
const width, height = 76, 22

// A step presses keys, or types a value into a row of the pane.
type step struct{ keys, group, label, text string }

// furtherSteps reach the options that have no key of their own, and pages that differ in more than an option.
var furtherSteps = map[string][]step{
	"overview": {{keys: "["}, {keys: "F p1 enter"}, {keys: "F backspace backspace enter"}},
	"forecast": {{keys: "right"}, {keys: "["}, {keys: "c"}, {keys: "+ ."}, {keys: "z"}},
	"icc":      {{keys: "L"}, {keys: "a a"}, {keys: ","}, {keys: "K"}, {keys: "- -"}},
	"scores": {
		{keys: "a b"}, {keys: "b"}, {keys: "w"}, {keys: "a"},
		{keys: "t"}, {keys: "p"}, {group: "Backtest", label: "From", text: "2021-04-04"}, {keys: "X"},
	},
	"priors": {
		{keys: "d"},
		{group: "Estimate", label: "Until", text: "2021-05-10"},
		{group: "Estimate", label: "On", text: "2021-03-28"},
		{group: "Estimate", label: "Threshold", text: "3000"},
	},
	"tune": {
		{group: "Sweep", label: "Stride", text: "2"},
		{keys: "f clean enter"},
		{keys: "F weekdays enter"},
		{group: "Goal", label: "Weeks", text: "1,3"},
		{group: "Goal", label: "Places", text: "p1,p2"},
		{group: "Goal", label: "To", text: "2021-05-23"}, // a search needs seven forecast dates
		{group: "Goal", label: "From", text: "2021-03-14"},
		{keys: "a"},
		{group: "Search", label: "Budget", text: "3"},
		{group: "Search", label: "Settings", text: "noise"},
	},
	"learn": {{keys: "right"}, {keys: "n"}},
}

func TestTheCommandOfYDrawsTheSamePage(t *testing.T) {
	for _, v := range view.All {
		t.Run(v.Name, func(t *testing.T) {
			d := explorer.DriveOutbreaks(t)
			options := v.New(&view.Session{}).Options()
			steps := slices.Concat([]step{{keys: v.Digit}}, furtherSteps[v.Name], stepsThrough(options))

			var commands [][]string
			for _, s := range steps {
				if s.keys != "" {
					d.Press(s.keys)
				} else {
					d.Enter(s.group, s.label, s.text)
				}

				if strings.Contains(d.Command(), "--show search") {
					d.Press("g") // the search has a page to compare only once it has run
				}
				commands = append(commands, requireSamePage(t, d))
			}

			for _, option := range options {
				assert.True(t, varies(commands, option.Flag), "no step changes --%s", option.Name)
			}
		})
	}
}

func TestTheCommandOfYDrawsTheSamePageOfAHub(t *testing.T) {
	d := explorer.DriveHub(t)
	for _, keys := range []string{"3", "m", "p", "p a", "a tab pgup enter", "N team02 enter", "R", "3", "a"} {
		d.Press(keys)
		requireSamePage(t, d)
	}

	d.Press("a")
	d.Enter("Backtest", "From", "2024-11-30")
	requireSamePage(t, d)
}

// stepsThrough presses each option's key once for each of its values, or twice if it lists none.
func stepsThrough(options []view.Option) []step {
	var steps []step
	for _, option := range options {
		if option.Key.Do == nil {
			continue
		}
		for range max(len(option.Values), 2) {
			steps = append(steps, step{keys: option.Key.Names[0]})
		}
	}
	return steps
}

// requireSamePage runs the command that y shows, and returns its words.
func requireSamePage(t *testing.T, d explorer.Driver) []string {
	page := d.Page(width, height)
	drawing := chart.Draw(&page, width, height, chart.Style{Profile: colorprofile.NoTTY})
	want := append([]string{chart.FitTitle(page.Title, width)}, drawing.Lines...)

	command := d.Command()
	words := strings.Fields(strings.ReplaceAll(command, "'", ""))[1:]
	size := fmt.Sprintf("%dx%d", width, height+1) // with the title

	var stdout, stderr strings.Builder
	args := slices.Concat(words, []string{"--size", size, "--glyphs", "braille"})
	code := cli.Run(t.Context(), args, strings.NewReader(""), &stdout, &stderr)
	require.Zero(t, code, "%s\n%s", command, &stderr)

	require.Equal(t, trimmed(want), trimmed(strings.Split(stdout.String(), "\n")), command)
	return words
}

func trimmed(lines []string) string {
	var text strings.Builder
	for _, line := range lines {
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return strings.TrimSpace(text.String())
}

// varies tells whether some commands differ in a flag.
func varies(commands [][]string, flag view.Flag) bool {
	seen := map[string]bool{}
	for _, words := range commands {
		given := ""
		for i, word := range words {
			if word != "--"+flag.Name {
				continue
			}

			given += word
			if flag.Kind != view.SwitchFlag {
				given += words[i+1]
			}
		}
		seen[given] = true
	}
	return len(seen) > 1
}
