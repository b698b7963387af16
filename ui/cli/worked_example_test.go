package cli_test

import (
	"context"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/ui/cli"
)

// leftOut is the line that stands for one or more lines of output.
const leftOut = "..."

// shownCommand is a command of the worked example, and the lines that the page shows under it.
type shownCommand struct {
	line   string
	output []string
}

func TestTheWorkedExampleShowsWhatItsCommandsPrint(t *testing.T) {
	commands := commandsOn(t, contentOf(t, "../../docs/example.md"))
	require.NotEmpty(t, commands)

	t.Chdir(t.TempDir())
	for _, c := range commands {
		printed := printedBy(t, c.line)
		assert.True(t, c.pattern().MatchString(printed),
			"$ %s\nprints\n%s\nbut the page shows\n%s", c.line, printed, strings.Join(c.output, "\n"))
	}
}

// commandsOn returns a page's commands in order. It refuses a block that it would not run.
func commandsOn(t *testing.T, page string) (commands []shownCommand) {
	inBlock := false
	for line := range strings.Lines(page) {
		line = strings.TrimRight(line, "\r\n")
		command, isCommand := strings.CutPrefix(line, "$ ")

		switch {
		case line == "```console":
			inBlock = true
		case inBlock && line == "```":
			inBlock = false
		case !inBlock:
			require.NotRegexp(t, "^(```|    |\t)", line, "code belongs in a console block")
		case isCommand:
			commands = append(commands, shownCommand{line: command})
		default:
			require.NotEmpty(t, commands, "output before any command")
			last := &commands[len(commands)-1]
			last.output = append(last.output, line)
		}
	}
	return commands
}

// pattern matches all that the command prints, from its first line to its last.
func (c shownCommand) pattern() *regexp.Regexp {
	var lines strings.Builder
	for _, line := range c.output {
		if line == leftOut {
			lines.WriteString(`(.*\n)+`)
		} else {
			lines.WriteString(regexp.QuoteMeta(line) + `\n`)
		}
	}
	return regexp.MustCompile(`\A` + lines.String() + `\z`)
}

// printedBy runs a command line, and returns its results and notes together, as a terminal shows them.
func printedBy(t *testing.T, line string) string {
	require.NotRegexp(t, `["'|<>$*\\]`, line, "there is no shell to read this")
	words := strings.Fields(line)

	if words[0] == "head" {
		require.Len(t, words, 3, line)
		count, err := strconv.Atoi(strings.TrimPrefix(words[1], "-"))
		require.NoError(t, err, line)
		return strings.Join(strings.SplitAfter(contentOf(t, words[2]), "\n")[:count], "")
	}

	require.Equal(t, "epicovda", words[0])
	var printed strings.Builder
	code := cli.Run(context.Background(), words[1:], strings.NewReader(""), &printed, &printed)
	require.Zero(t, code, "%s: %s", line, printed.String())
	return printed.String()
}
