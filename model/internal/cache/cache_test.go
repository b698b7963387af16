package cache

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTheLeastRecentlyUsedValueMakesRoom(t *testing.T) {
	c := New[string](90, func(size int) int { return size })

	var computed []string
	for _, key := range []string{"a", "b", "c", "a", "d", "a", "c", "b"} {
		_, _ = c.Get(key, func() (int, error) {
			computed = append(computed, key)
			return 30, nil
		})
	}

	// Three values fill it exactly, and d pushes out b.
	assert.Equal(t, []string{"a", "b", "c", "d", "b"}, computed)
	assert.Equal(t, 90, c.size)
}
