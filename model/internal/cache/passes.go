package cache

import (
	"container/list"
	"sync"
)

// Passes is a cache for work that goes over the same keys again and again. It is safe for concurrent use.
//
// Of a pass too large for it, a [Cache] would drop each value just before the next pass asks for it, and
// so save nothing. Passes drops the end of the oldest pass, and keeps as much of the newest as fits.
type Passes[K comparable, V any] struct {
	sizeOf func(V) int
	limit  int

	mutex   sync.Mutex
	entries map[K]*list.Element
	order   *list.List    // the newest pass first, each from its start to its end
	passEnd *list.Element // of the newest pass; it holds no entry
	size    int
}

type entry[K comparable, V any] struct {
	key   K
	value V
}

// NewPasses returns a cache that holds values until their sizes add up to the limit.
func NewPasses[K comparable, V any](limit int, sizeOf func(V) int) *Passes[K, V] {
	order := list.New()

	return &Passes[K, V]{
		sizeOf:  sizeOf,
		limit:   limit,
		entries: map[K]*list.Element{},
		order:   order,
		passEnd: order.PushFront(nil),
	}
}

// Begin starts a new pass.
func (c *Passes[K, V]) Begin() {
	c.mutex.Lock()
	defer c.mutex.Unlock()

	c.order.MoveToFront(c.passEnd)
}

// Get is as [Cache.Get].
func (c *Passes[K, V]) Get(key K, compute func() (V, error)) (V, error) {
	value, found := c.find(key)
	if found {
		return value, nil
	}

	value, err := compute()
	if err == nil {
		c.add(key, value)
	}

	return value, err
}

func (c *Passes[K, V]) find(key K) (value V, found bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()

	element := c.entries[key]
	if element == nil {
		return value, false
	}
	c.order.MoveBefore(element, c.passEnd)

	return element.Value.(entry[K, V]).value, true
}

func (c *Passes[K, V]) add(key K, value V) {
	c.mutex.Lock()
	defer c.mutex.Unlock()

	if c.entries[key] != nil {
		return
	}

	for c.size+c.sizeOf(value) > c.limit {
		last := c.order.Back()
		if last == c.passEnd {
			return // this pass fills the cache
		}

		dropped := c.order.Remove(last).(entry[K, V])
		delete(c.entries, dropped.key)
		c.size -= c.sizeOf(dropped.value)
	}

	c.entries[key] = c.order.InsertBefore(entry[K, V]{key: key, value: value}, c.passEnd)
	c.size += c.sizeOf(value)
}
