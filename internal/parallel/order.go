package parallel

import (
	"cmp"
	"context"
	"sync"
)

// InOrder produces the results 0 to n−1 in the background, so many at once, and consumes them in order on the
// caller's goroutine. It produces no further ahead than that. The first error in that order ends all the work.
func InOrder[T any](
	ctx context.Context, n, atOnce int,
	produce func(ctx context.Context, i int) (T, error), consume func(i int, result T) error,
) error {
	type outcome struct {
		result T
		err    error
	}

	var running sync.WaitGroup
	defer running.Wait()

	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	outcomes := make([]chan outcome, n)
	start := func(i int) {
		outcomes[i] = make(chan outcome, 1)

		running.Go(func() {
			var o outcome
			stopped := For(ctx, 1, nil, func(int) { o.result, o.err = produce(ctx, i) }) // which catches a panic
			o.err = cmp.Or(o.err, stopped)
			outcomes[i] <- o
		})
	}

	for i := range min(atOnce, n) {
		start(i)
	}

	for i := range n {
		o := <-outcomes[i]
		if o.err != nil {
			return o.err
		}

		if i+atOnce < n {
			start(i + atOnce)
		}
		if err := consume(i, o.result); err != nil {
			return err
		}
	}

	return ctx.Err()
}
