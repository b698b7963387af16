package model

import (
	"math"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"
)

// cache keeps the most recently used values, up to a number of bytes.
type cache[K comparable, V any] struct {
	mutex   sync.Mutex
	entries *simplelru.LRU[K, V]
	sizeOf  func(V) int
	size    int
	limit   int
}

func newCache[K comparable, V any](limit int, sizeOf func(V) int) *cache[K, V] {
	c := &cache[K, V]{sizeOf: sizeOf, limit: limit}
	c.entries, _ = simplelru.NewLRU(math.MaxInt, func(_ K, evicted V) { c.size -= sizeOf(evicted) }) // fails only for a size under 1
	return c
}

// get returns the value for a key, computing it if need be. Two goroutines may both compute it.
func (c *cache[K, V]) get(key K, compute func() V) V {
	c.mutex.Lock()
	value, found := c.entries.Get(key)
	c.mutex.Unlock()
	if found {
		return value
	}
	value = compute()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.entries.Contains(key) {
		c.entries.Add(key, value)
		for c.size += c.sizeOf(value); c.size > c.limit; {
			c.entries.RemoveOldest()
		}
	}
	return value
}
