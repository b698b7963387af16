// Package grow builds a long slice from parts of about one size.
package grow

import "slices"

// Append appends a part, of which so many are left with this one.
// It makes room for them all at once, since each growth holds two copies for a while.
func Append[T any](all, part []T, partsLeft int) []T {
	if len(all)+len(part) > cap(all) {
		all = slices.Grow(all, partsLeft*len(part))
	}

	return append(all, part...)
}
