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
	var next, done atomic.Int64
	group, running := errgroup.WithContext(ctx)
	for range min(n, runtime.GOMAXPROCS(0)) {
		group.Go(func() (err error) {
			defer func() {
				if fault := recover(); fault != nil {
					err = fmt.Errorf("a fault in epicovda itself: %v", fault)
				}
			}()
			for i := int(next.Add(1)) - 1; i < n && running.Err() == nil; i = int(next.Add(1)) - 1 {
				if work(i); progress != nil {
					progress(int(done.Add(1)), n)
					runtime.Gosched() // someone is watching: let their input and drawing in
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
