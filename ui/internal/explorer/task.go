package explorer

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"
)

// task is a place for one piece of background work. Starting it again cancels
// the run before, whose late results are then dropped by their id.
type task struct {
	id      int
	label   string
	cancel  context.CancelFunc
	running bool
	share   float64 // how much is done; 0 until the work has proved long
}

// work runs off the main goroutine. It returns what to do with its result on the main one.
type work func(ctx context.Context, r *reporter) (apply func(), err error)

// report carries a result, or part of one, back to the main goroutine.
type report struct {
	task  *task
	id    int
	apply func()
}

// progress is a report that changes only the status line.
type progress struct{ report }

func (r report) deliver() {
	if r.id == r.task.id {
		r.apply()
	}
}

// reporter is how work speaks before it ends. It is safe for concurrent use.
type reporter struct {
	session *session
	task    *task
	id      int
	started time.Time
	ticks   atomic.Int64
}

func (r *reporter) partial(apply func()) { r.session.send(report{r.task, r.id, apply}) }

// share reports progress, a few times a second and not at all for short work.
func (r *reporter) share(share float64) {
	const interval = 150 * time.Millisecond
	if last, now := r.ticks.Load(), int64(time.Since(r.started)/interval); now > last && r.ticks.CompareAndSwap(last, now) {
		r.session.send(progress{report{r.task, r.id, func() { r.task.share = share }}})
	}
}

func (r *reporter) count(done, total int) { r.share(float64(done) / float64(total)) }

// drop cancels the work, and ignores whatever it still reports.
func (t *task) drop() {
	if t.running {
		t.cancel()
	}
	t.id, t.running, t.share = t.id+1, false, 0
}

// start runs work in the background. Its error or panic becomes a message.
func (s *session) start(t *task, label string, w work) {
	t.drop()
	ctx, cancel := context.WithCancel(s.ctx)
	t.label, t.cancel, t.running, s.latest = label, cancel, true, t
	r := &reporter{session: s, task: t, id: t.id, started: time.Now()}
	go func() {
		defer cancel()
		apply, err := guarded(ctx, w, r)
		r.partial(func() {
			if t.running, t.share = false, 0; err == nil {
				apply()
			} else if !errors.Is(err, context.Canceled) {
				s.fail(err)
			}
		})
	}()
}

func guarded(ctx context.Context, w work, r *reporter) (apply func(), err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("a fault in epicovda itself: %v", fault)
		}
	}()
	return w(ctx, r)
}

// derived is a task whose result depends only on an input.
type derived[Input comparable] struct {
	task
	input   Input
	started bool
}

// outdated tells whether the work has yet to be started on this input. A run on another is dropped.
func (d *derived[Input]) outdated(input Input) bool {
	if input != d.input {
		d.drop()
		d.input, d.started = input, false
	}
	return !d.started
}

func (d *derived[Input]) start(s *session, label string, w work) {
	d.started = true
	s.start(&d.task, label, w)
}

// pause drops unfinished work, so that it starts again when it is next wanted.
func (d *derived[Input]) pause() {
	if d.running {
		d.drop()
		d.started = false
	}
}
