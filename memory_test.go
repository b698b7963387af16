package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestALargeHeapMayGrowByASmallerShare(t *testing.T) {
	const megabyte = 1 << 20

	for live, want := range map[uint64]int{0: 400, 10 * megabyte: 400, 80 * megabyte: 100, 1000 * megabyte: 20} {
		assert.Equal(t, want, growthOf(live))
	}
}
