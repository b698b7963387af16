package model

import (
	"hash/fnv"
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/stat"

	"epicovda/data"
)

// Each member reads a run of numbers from one fixed pool of standard normal
// draws. Where the run starts is a hash of the seed, location, date, purpose and
// member. So no result depends on the order of the work, and a member keeps its
// numbers when a setting changes, which makes two runs comparable.
const poolSize, longestRun = 1 << 15, 256

var pool = sync.OnceValue(func() []float64 {
	random := rand.New(rand.NewPCG(1, 2))
	normals := make([]float64, poolSize, poolSize+longestRun)
	for i := range normals {
		normals[i] = random.NormFloat64()
	}
	mean, sd := stat.MeanStdDev(normals, nil)
	for i := range normals {
		normals[i] = (normals[i] - mean) / sd
	}
	return append(normals, normals[:longestRun]...)
})

// stream names a source of random numbers.
type stream uint64

// Purposes of random numbers. The windows take the numbers from 0 up.
const (
	forCases = iota + len(Windows{})
	forDeaths
	forEarlyDeaths
)

func streamOf(seed int, location string, date data.Date) stream {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(location)) // it cannot fail
	return stream(hash.Sum64()).branch(seed).branch(int(date))
}

// branch returns an unrelated stream for each number, by SplitMix64's mixing function.
func (s stream) branch(number int) stream {
	s += stream(number+1) * 0x9e3779b97f4a7c15
	s = (s ^ s>>30) * 0xbf58476d1ce4e5b9
	s = (s ^ s>>27) * 0x94d049bb133111eb
	return s ^ s>>31
}

// normals returns a member's standard normal numbers, which must not be changed.
func (s stream) normals(member int) *[longestRun]float64 {
	return (*[longestRun]float64)(pool()[s.branch(member)%poolSize:])
}
