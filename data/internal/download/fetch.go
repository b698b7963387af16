package download

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	usualPatience = 20 * time.Second
	filesAtOnce   = 4 // quick for many small files, and few enough for a public server
)

// Options adjust a download. Only Check is needed.
type Options struct {
	Mirror   string              // replaces the publisher's URL: the folder of the files, or a source's one file
	Patience time.Duration       // how long the server may stay silent
	Progress func(share float64) // from 0 to 1, called by one goroutine at a time

	// Check returns an error unless the files in a folder read as data.
	Check func(folder string) error

	transport http.RoundTripper // nil for the network
}

// Fetch downloads a source. The copy in the cache is replaced only by a whole
// one that passes the check. If some files fail, the others are kept for the next call.
func (c Cache) Fetch(ctx context.Context, s Source, options Options) error {
	kept, err := c.fetch(ctx, s, options)
	if err == nil {
		return nil
	}

	return fmt.Errorf("cannot download %s: %w; %s. Check the connection and try again, "+
		"or name a mirror with `epicovda data fetch %s --from URL`", s.Name, err, c.describeRemains(s, kept), s.Name)
}

// describeRemains says what the cache holds after a failure.
func (c Cache) describeRemains(s Source, kept int) string {
	var remains []string
	if _, err := c.Find(s.Name); err == nil {
		remains = append(remains, "the earlier copy is unchanged")
	}
	if kept > 0 {
		remains = append(remains, fmt.Sprintf("the next try keeps the files fetched, %d of %d", kept, len(s.files)))
	}
	return cmp.Or(strings.Join(remains, ", and "), "nothing was stored")
}

// fetch returns, with an error, the number of files that are kept for the next try.
func (c Cache) fetch(ctx context.Context, s Source, options Options) (kept int, err error) {
	if err := os.MkdirAll(c.Folder, 0o755); err != nil {
		return 0, err
	}
	folder, err := os.MkdirTemp(c.Folder, s.Name+"-")
	if err != nil {
		return 0, err
	}

	partial := c.partialFolder(s, options.Mirror)
	missing := takeKept(s, partial, folder)
	if err := fetchFiles(ctx, s, missing, folder, options); err != nil {
		return keep(folder, partial), err
	}

	err = verify(s, folder, options.Check)
	if err == nil {
		err = c.replace(s.Name, folder)
	}
	if err != nil {
		discard(folder) // any of the files may be the wrong one
		return 0, err
	}

	c.discardPartials(s)
	return 0, nil
}

// fetchFiles fetches some of a source's files into a folder, and stops at the first that fails.
func fetchFiles(ctx context.Context, s Source, files []string, folder string, options Options) error {
	client := &client{
		http:     http.Client{Transport: options.transport},
		patience: cmp.Or(options.Patience, usualPatience),
	}
	progress := &progress{report: options.Progress, shares: make([]float64, len(files)), all: len(s.files)}

	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(filesAtOnce)
	for i, file := range files {
		group.Go(func() error {
			return client.fetch(ctx, transfer{
				address: s.address(file, options.Mirror),
				path:    filepath.Join(folder, file),
				report:  func(share float64) { progress.set(i, share) },
			})
		})
	}
	return group.Wait()
}

// verify compares the files with the source's digest, if it has one, and has them read.
func verify(s Source, folder string, check func(folder string) error) error {
	if s.digest != "" {
		digest, err := digestOf(folder, s.files)
		if err != nil {
			return err
		}
		if digest != s.digest {
			return errors.New("the files do not have the expected SHA-256 checksum")
		}
	}

	if err := check(folder); err != nil {
		problem := strings.ReplaceAll(err.Error(), folder+string(filepath.Separator), "") // the folder will be gone
		return fmt.Errorf("the server sent something else than the data (%s)", problem)
	}
	return nil
}

// digestOf returns the SHA-256 of what sha256sum prints for the files.
func digestOf(folder string, files []string) (string, error) {
	listing := sha256.New()
	for _, file := range files {
		content, err := os.ReadFile(filepath.Join(folder, file))
		if err != nil {
			return "", err
		}
		fmt.Fprintf(listing, "%x  %s\n", sha256.Sum256(content), file)
	}
	return fmt.Sprintf("%x", listing.Sum(nil)), nil
}

// progress reports the mean share of all files. Those that were kept count as whole.
type progress struct {
	report func(share float64) // may be nil
	all    int                 // files

	mutex  sync.Mutex
	shares []float64 // of each file that is being fetched
}

func (p *progress) set(file int, share float64) {
	if p.report == nil {
		return
	}

	p.mutex.Lock()
	defer p.mutex.Unlock()

	p.shares[file] = share
	done := float64(p.all - len(p.shares))
	for _, share := range p.shares {
		done += share
	}
	p.report(done / float64(p.all))
}
