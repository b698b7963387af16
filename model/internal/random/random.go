// Package random gives each member of an ensemble its standard normal numbers.
//
// A member reads a run of numbers from one fixed pool. Where the run starts is a
// hash of the seed, location, date, purpose and member. So no result depends on
// the order of the work, and a member keeps its numbers when a setting changes,
// which makes two runs comparable.
package random

import (
	"hash/fnv"
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/stat"

	"epicovda/data"
)

// poolSize is large enough that two members seldom share a run, and small enough to stay in the cache.
const poolSize = 1 << 15

// Run is one member's numbers: enough for the longest window, and indexable by a byte without a bounds check.
type Run [256]float64

// pool has a mean of exactly 0 and a variance of exactly 1. Its start is repeated at its end, so that runs wrap.
var pool = sync.OnceValue(func() []float64 {
	generator := rand.New(rand.NewPCG(1, 2))
	normals := make([]float64, poolSize, poolSize+len(Run{}))
	for i := range normals {
		normals[i] = generator.NormFloat64()
	}

	mean, deviation := stat.MeanStdDev(normals, nil)
	for i := range normals {
		normals[i] = (normals[i] - mean) / deviation
	}

	return append(normals, normals[:len(Run{})]...)
})

// Stream names a source of random numbers.
type Stream uint64

// For returns the stream of one forecast.
func For(seed int, location string, date data.Date) Stream {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(location)) // it cannot fail

	return Stream(hash.Sum64()).Branch(seed).Branch(int(date))
}

// Branch returns an unrelated stream for each number, by SplitMix64's mixing function.
func (s Stream) Branch(number int) Stream {
	s += Stream(number+1) * 0x9e3779b97f4a7c15
	s = (s ^ s>>30) * 0xbf58476d1ce4e5b9
	s = (s ^ s>>27) * 0x94d049bb133111eb

	return s ^ s>>31
}

// Normals returns a member's numbers, which must not be changed.
func (s Stream) Normals(member int) *Run {
	return (*Run)(pool()[s.Branch(member)%poolSize:])
}
