package cli

import (
	"bytes"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/model/tune"
)

// The clock of synctest is not the real one.
func TestAnInterruptedCommandIsLeftBehindUnlessItHolds(t *testing.T) {
	for holds, want := range map[bool]time.Duration{false: grace, true: time.Minute} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			a := &app{ctx: ctx}
			start := time.Now()

			hasEnded, _ := a.untilInterrupted(func() error {
				if holds {
					a.hold()
				}
				cancel()
				time.Sleep(time.Minute)
				return nil
			})

			assert.Equal(t, holds, hasEnded)
			assert.Equal(t, want, time.Since(start))
			time.Sleep(time.Minute)
		})
	}
}

func TestAnInterruptedWriteLeavesTheOlderFile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	path := filepath.Join(t.TempDir(), "kept.csv")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))

	err := (&app{ctx: ctx}).write(path, func(w io.Writer) error {
		cancel()
		_, err := io.WriteString(w, "new")
		return err
	})

	assert.ErrorIs(t, err, context.Canceled)
	kept, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "old", string(kept))
}

// listener is standard error, and tells of each note.
type listener struct {
	lock sync.Mutex
	hear func(note string)
}

func (l *listener) Write(p []byte) (int, error) {
	l.lock.Lock()
	defer l.lock.Unlock()

	l.hear(string(p))
	return len(p), nil
}

func TestAStoppedSearchSavesItsBestBeforeItsCheck(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	path := filepath.Join(t.TempDir(), "best.toml")

	var stdout bytes.Buffer
	var stopNote string
	var savedByThen []byte
	stderr := &listener{hear: func(note string) {
		if strings.Contains(note, " backtests: best ") {
			cancel()
		}
		if strings.HasPrefix(note, "Stopped.") {
			stopNote = note
			savedByThen, _ = os.ReadFile(path)
		}
	}}

	args := []string{"tune", "--data", "sample", "--set", "members=2", "--budget", "500", "--format", "json", "-o", path}
	require.Zero(t, Run(ctx, args, nil, &stdout, stderr))

	assert.Regexp(t, `^Stopped. The best so far: \w+=.*, saved in .*best.toml. Checking it`, stopNote)
	assert.Contains(t, stdout.String(), `"cancelled": true`)
	saved, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, string(saved), string(savedByThen))
}

func TestAStoppedSearchSaysThatItCouldNotSave(t *testing.T) {
	var stderr bytes.Buffer
	a := &app{ctx: t.Context(), stderr: &stderr}

	a.keepBest(&tune.Outcome{}, filepath.Join(t.TempDir(), "absent", "best.toml"))

	assert.Contains(t, stderr.String(), "cannot write ")
	assert.NotContains(t, stderr.String(), "saved in")
}
