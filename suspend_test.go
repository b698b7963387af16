//go:build linux

package main

import (
	"os/exec"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/internal/testkit/terminal"
)

const ctrlZ = "\x1a"

// startInShell types a line into a shell with job control, in which $E is the program.
func startInShell(t *testing.T, line string) *terminal.Terminal {
	shell := exec.Command("bash", "--norc", "--noediting", "-i")
	shell.Env = []string{"PS1=ready>", "E=" + binary}
	term := terminal.Start(t, 80, 24, shell)
	term.Press(line, enter)
	return term
}

func requireToGoOnAfterCtrlZ(term *terminal.Terminal) {
	term.Await(scored)
	term.Press(ctrlZ)
	term.Await(`no shell to return to`)
	term.Press("2")
	term.Await(`ICC curves`)
	term.Press("q")
}

// Both are how `ssh -t host COMMAND` starts a program.
func TestCtrlZWithoutAShellSaysSoAndGoesOn(t *testing.T) {
	for name, script := range map[string]string{"alone": `exec "$0"`, "in a script": `"$0"; exit $?`} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			term := terminal.Start(t, 80, 24, exec.Command("sh", "-c", script, binary))
			requireToGoOnAfterCtrlZ(term)
			assert.Zero(t, term.Wait())
			term.AwaitRestored()
		})
	}
}

func TestCtrlZGoesOnWhereItsSignalIsIgnored(t *testing.T) {
	t.Parallel()
	requireToGoOnAfterCtrlZ(startInShell(t, `sh -c 'trap "" TSTP; exec "$E"'`))
}

func TestCtrlZSuspendsAScriptUnderAShell(t *testing.T) {
	t.Parallel()
	term := startInShell(t, `sh -c '"$E"; exit $?'`)
	term.Await(scored)
	term.Press(ctrlZ)
	term.Await(`Stopped`)
	term.Press("fg", enter)
	term.Await(scored)
	term.Press("q")
	term.AwaitRestored()
}
