// Package cache keeps the results of a computation, up to a number of bytes.
package cache

import (
	"math"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"
)

// Cache keeps the most recently used values. It is safe for concurrent use.
type Cache[K comparable, V any] struct {
	sizeOf func(V) int
	limit  int

	mutex   sync.Mutex
	entries *simplelru.LRU[K, V]
	size    int
}

// New returns a cache that holds values until their sizes add up to the limit.
func New[K comparable, V any](limit int, sizeOf func(V) int) *Cache[K, V] {
	c := &Cache[K, V]{sizeOf: sizeOf, limit: limit}
	evicted := func(_ K, value V) { c.size -= sizeOf(value) }
	c.entries, _ = simplelru.NewLRU(math.MaxInt, evicted) // fails only for a size under 1

	return c
}

// Get returns the value for a key, computing it if need be. Two goroutines may both compute it.
// What ends in an error is not kept.
func (c *Cache[K, V]) Get(key K, compute func() (V, error)) (V, error) {
	c.mutex.Lock()
	value, found := c.entries.Get(key)
	c.mutex.Unlock()

	if found {
		return value, nil
	}

	value, err := compute()
	if err == nil {
		c.add(key, value)
	}

	return value, err
}

func (c *Cache[K, V]) add(key K, value V) {
	c.mutex.Lock()
	defer c.mutex.Unlock()

	if c.entries.Contains(key) {
		return
	}

	c.entries.Add(key, value)
	c.size += c.sizeOf(value)
	for c.size > c.limit {
		c.entries.RemoveOldest()
	}
}
