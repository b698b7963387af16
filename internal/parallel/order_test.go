package parallel_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/parallel"
)

func TestResultsComeInOrderAndNotTooFarAhead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const n, atOnce = 7, 3

		var started atomic.Int64
		slowestFirst := func(_ context.Context, i int) (int, error) {
			started.Add(1)
			time.Sleep(time.Duration(n-i) * time.Second)
			return i * i, nil
		}

		var squares, startedBy []int
		err := parallel.InOrder(t.Context(), n, atOnce, slowestFirst, func(_, square int) error {
			synctest.Wait()
			squares = append(squares, square)
			startedBy = append(startedBy, int(started.Load()))
			return nil
		})

		require.NoError(t, err)
		assert.Equal(t, []int{0, 1, 4, 9, 16, 25, 36}, squares)
		assert.Equal(t, []int{4, 5, 6, 7, 7, 7, 7}, startedBy)
	})
}

// A producer that was left running would make the bubble of synctest fail.
func TestAnErrorOrAPanicEndsAllThatIsProduced(t *testing.T) {
	broken := errors.New("broken")
	accept := func(int, int) error { return nil }

	run := func(first func() (int, error), consume func(i, result int) error) (err error) {
		produce := func(ctx context.Context, i int) (int, error) {
			if i == 0 {
				return first()
			}
			<-ctx.Done()
			return 0, ctx.Err()
		}

		synctest.Test(t, func(*testing.T) { err = parallel.InOrder(context.Background(), 5, 3, produce, consume) })
		return err
	}

	assert.ErrorIs(t, run(func() (int, error) { return 0, broken }, accept), broken)
	assert.ErrorIs(t, run(func() (int, error) { return 0, nil }, func(int, int) error { return broken }), broken)
	assert.ErrorContains(t, run(func() (int, error) { panic("spilt") }, accept), "spilt")
}

func TestAContextThatEndsWithTheLastResultIsReported(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	produce := func(context.Context, int) (int, error) { return 0, nil }

	err := parallel.InOrder(ctx, 1, 1, produce, func(int, int) error {
		cancel()
		return nil
	})

	assert.ErrorIs(t, err, context.Canceled)
}
