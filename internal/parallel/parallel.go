// Package parallel spreads numbered pieces of work over all cores.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// For calls work for 0 to n−1 until the context ends. A panic in work comes back
// as an error. progress, if not nil, is called from several goroutines.
func For(ctx context.Context, n int, progress func(done, total int), work func(i int)) error {
	var started, done atomic.Int64
	group, running := errgroup.WithContext(ctx)

	worker := func() (err error) {
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("a fault in epicovda itself: %v", fault)
			}
		}()

		for {
			i := int(started.Add(1)) - 1
			if i >= n || running.Err() != nil {
				return nil
			}

			work(i)
			if progress != nil {
				progress(int(done.Add(1)), n)
				runtime.Gosched() // someone is watching: let their input and drawing in
			}
		}
	}

	for range min(n, runtime.GOMAXPROCS(0)) {
		group.Go(worker)
	}
	if err := group.Wait(); err != nil {
		return err
	}

	return ctx.Err()
}
