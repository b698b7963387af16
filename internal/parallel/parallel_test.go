package parallel_test

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/parallel"
)

// useCores sets the number of workers for the rest of the test.
func useCores(t *testing.T, cores int) {
	before := runtime.GOMAXPROCS(cores)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
}

func TestEachPieceIsDoneOnce(t *testing.T) {
	useCores(t, 4)

	for _, n := range []int{0, 1, 3, 1000} {
		calls := make([]int, n)
		require.NoError(t, parallel.For(t.Context(), n, nil, func(i int) { calls[i]++ }))
		assert.Equal(t, slices.Repeat([]int{1}, n), calls)
	}
}

func TestProgressCountsFinishedPieces(t *testing.T) {
	useCores(t, 4)

	var mutex sync.Mutex
	var reported []int
	finished := 0

	work := func(int) {
		mutex.Lock()
		defer mutex.Unlock()
		finished++
	}
	progress := func(done, total int) {
		mutex.Lock()
		defer mutex.Unlock()
		assert.Equal(t, 5, total)
		assert.LessOrEqual(t, done, finished)
		reported = append(reported, done)
	}

	require.NoError(t, parallel.For(t.Context(), 5, progress, work))
	assert.ElementsMatch(t, []int{1, 2, 3, 4, 5}, reported)
}

func TestOnePieceRunsOnEachCore(t *testing.T) {
	useCores(t, 3)

	synctest.Test(t, func(t *testing.T) {
		started := make(chan int, 10)
		release := make(chan struct{})
		go func() {
			assert.NoError(t, parallel.For(t.Context(), 10, nil, func(i int) {
				started <- i
				<-release
			}))
		}()

		synctest.Wait() // until every worker is blocked
		assert.Len(t, started, 3)

		close(release)
		synctest.Wait()
		assert.Len(t, started, 10)
	})
}

func TestNoPieceStartsAfterCancelling(t *testing.T) {
	useCores(t, 1)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()

	var started []int
	err := parallel.For(ctx, 10, nil, func(i int) {
		started = append(started, i)
		if i == 2 {
			cancel()
		}
	})

	assert.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, []int{0, 1, 2}, started)
}

func TestAPanicBecomesAnErrorAndStopsTheOtherWorkers(t *testing.T) {
	useCores(t, 2)

	synctest.Test(t, func(t *testing.T) {
		started := make(chan int, 10)
		release := make(chan struct{})
		result := make(chan error)
		go func() {
			result <- parallel.For(t.Context(), 10, nil, func(i int) {
				started <- i
				if i == 1 {
					panic("out of range")
				}
				<-release
			})
		}()

		synctest.Wait() // until one worker has panicked and the other is blocked
		close(release)

		assert.EqualError(t, <-result, "a fault in epicovda itself: out of range")
		assert.LessOrEqual(t, len(started), 2)
	})
}
