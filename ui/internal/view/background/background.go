// Package background runs work off the main goroutine, and brings its results back to it.
package background

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"
)

// progressInterval is short enough for a bar to look alive, and long enough that short work shows none.
const progressInterval = 150 * time.Millisecond

// Work runs off the main goroutine. It returns what to do with its result on the main one.
type Work func(ctx context.Context, r *Reporter) (apply func(), err error)

// Job is a place for one piece of work. Starting it again cancels the run before, whose late updates are dropped.
type Job struct {
	Label   string
	Running bool
	Share   float64 // how much is done; 0 until the work has proved long

	run    int // counts the runs, so that an update can tell whether its own is the current one
	cancel context.CancelFunc
}

// Stop asks the work to end. What it still reports is delivered.
func (j *Job) Stop() {
	if j.Running {
		j.cancel()
	}
}

// Drop stops the work, and ignores whatever it still reports.
func (j *Job) Drop() {
	j.Stop()

	j.run++
	j.Running = false
	j.Share = 0
}

// Update carries a result, or part of one, back to the main goroutine.
type Update struct {
	OnlyProgress bool // it changes nothing but the job's Share

	job   *Job
	run   int
	apply func()
}

// Deliver applies the update, unless its run was dropped. Only the main goroutine may call it.
func (u Update) Deliver() {
	if u.run == u.job.run {
		u.apply()
	}
}

// Runner starts jobs.
type Runner struct {
	Context context.Context
	Send    func(Update) // passes an update to the main goroutine
	Fail    func(error)  // is called there with a job's error or panic
	Latest  *Job         // the last one started
}

// Start runs work in the background, in place of whatever the job was running.
func (r *Runner) Start(job *Job, label string, work Work) {
	job.Drop()

	ctx, cancel := context.WithCancel(r.Context)
	job.Label = label
	job.Running = true
	job.cancel = cancel
	r.Latest = job

	reporter := &Reporter{send: r.Send, job: job, run: job.run, started: time.Now()}
	go func() {
		defer cancel()
		apply, err := runRecovering(ctx, work, reporter)
		reporter.Partial(func() { r.finish(job, apply, err) })
	}()
}

func (r *Runner) finish(job *Job, apply func(), err error) {
	job.Running = false
	job.Share = 0

	if err == nil {
		apply()
	} else if !errors.Is(err, context.Canceled) {
		r.Fail(err)
	}
}

// runRecovering turns a panic into an error, so that the terminal is not left in raw mode.
func runRecovering(ctx context.Context, work Work, r *Reporter) (apply func(), err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("a fault in epicovda itself: %v", fault)
		}
	}()
	return work(ctx, r)
}

// Reporter is how work sends updates before it ends. It is safe for concurrent use.
type Reporter struct {
	send      func(Update)
	job       *Job
	run       int
	started   time.Time
	intervals atomic.Int64 // that had passed when progress was last sent
}

// Partial sends part of a result.
func (r *Reporter) Partial(apply func()) {
	r.send(Update{job: r.job, run: r.run, apply: apply})
}

// Share sends progress from 0 to 1, at most once in each interval and not in the first.
func (r *Reporter) Share(share float64) {
	last := r.intervals.Load()
	now := int64(time.Since(r.started) / progressInterval)
	if now <= last {
		return
	}

	isFirst := r.intervals.CompareAndSwap(last, now)
	if isFirst {
		r.send(Update{OnlyProgress: true, job: r.job, run: r.run, apply: func() { r.job.Share = share }})
	}
}

// HasProvedLong tells whether the work has run for so long that part of its result is worth showing.
func (r *Reporter) HasProvedLong() bool { return time.Since(r.started) > 3*progressInterval }

// Count is Share for work that counts its pieces.
func (r *Reporter) Count(done, total int) { r.Share(float64(done) / float64(total)) }

// Keyed is a job that runs once for each input. Input must hold everything that the result depends on.
type Keyed[Input comparable] struct {
	Job
	Started bool // on the current input

	input Input
}

// SetInput says what the result is wanted for. A run on another input is dropped.
func (k *Keyed[Input]) SetInput(input Input) {
	if input != k.input {
		k.Drop()
		k.input = input
		k.Started = false
	}
}

// Start runs the work for the current input.
func (k *Keyed[Input]) Start(r *Runner, label string, work Work) {
	k.Started = true
	r.Start(&k.Job, label, work)
}

// Pause drops unfinished work, so that it starts again when it is next wanted.
func (k *Keyed[Input]) Pause() {
	if k.Running {
		k.Drop()
		k.Started = false
	}
}
