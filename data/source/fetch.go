package source

import (
	"context"
	"time"

	"epicovda/data/internal/download"
)

// FetchOptions adjust a download.
type FetchOptions struct {
	Mirror   string              // replaces the publisher's URL: the folder of the files, or a source's one file
	Patience time.Duration       // how long the server may stay silent; 0 for 20 s
	Progress func(share float64) // optional; from 0 to 1, called by one goroutine at a time
}

// Fetch downloads a source, trying each file three times. It honours the proxy
// variables and Retry-After. The copy in the cache is replaced only by a whole
// one that reads as data. If some files fail, the others are kept for the next call.
func (c Cache) Fetch(ctx context.Context, r Remote, options FetchOptions) error {
	origin := r.origin
	origin.Name = r.Name // a caller may store it under another name

	return download.Cache(c).Fetch(ctx, origin, download.Options{
		Mirror:   options.Mirror,
		Patience: options.Patience,
		Progress: options.Progress,
		Check: func(folder string) error {
			_, err := Load([]string{folder}, r.withTarget(Options{}))
			return err
		},
	})
}
