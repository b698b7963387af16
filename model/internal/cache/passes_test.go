package cache

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
)

// pass asks for each letter of the keys, and returns those that had to be computed. Each takes 10 bytes.
func pass(c *Passes[rune, int], keys string) (computed string) {
	c.Begin()
	for _, key := range keys {
		_, _ = c.Get(key, func() (int, error) {
			computed += string(key)
			return 10, nil
		})
	}

	return computed
}

func roomFor(values int) *Passes[rune, int] {
	return NewPasses[rune](10*values, func(size int) int { return size })
}

func TestAPassTooLargeComputesOnlyWhatDoesNotFit(t *testing.T) {
	const keys = "abcdefgh"

	for room := range len(keys) + 1 {
		c := roomFor(room)

		assert.Equal(t, keys, pass(c, keys))
		assert.Equal(t, keys[room:], pass(c, keys))
		assert.Equal(t, keys[room:], pass(c, keys))
		assert.Equal(t, 10*room, c.size)
	}
}

func TestANewPassTakesTheRoomOfTheOldestOnesEnd(t *testing.T) {
	c := roomFor(6)
	pass(c, "abc")
	pass(c, "def")

	assert.Equal(t, "gh", pass(c, "gh"))
	assert.Empty(t, pass(c, "ghdefa"))
	assert.Equal(t, "bc", pass(c, "bc"))
}

func TestAValueThatAPassFindsBelongsToThatPass(t *testing.T) {
	c := roomFor(3)
	pass(c, "abc")

	assert.Equal(t, "de", pass(c, "cde"))
	assert.Empty(t, pass(c, "cde"))
}

func TestAFailureIsNotRemembered(t *testing.T) {
	c := roomFor(3)
	failure := errors.New("cancelled")

	_, err := c.Get('a', func() (int, error) { return 0, failure })

	assert.Equal(t, failure, err)
	assert.Equal(t, "a", pass(c, "a"))

	recent := New[rune](30, func(size int) int { return size })
	_, err = recent.Get('a', func() (int, error) { return 0, failure })
	assert.Equal(t, failure, err)

	value, _ := recent.Get('a', func() (int, error) { return 10, nil })
	assert.Equal(t, 10, value)
}
