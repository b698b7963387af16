package source

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"epicovda/data/internal/table"
)

// FetchOptions adjust a download.
type FetchOptions struct {
	Mirror   string              // a URL to use instead of the publisher's: the folder of the files, or a source's one file
	Patience time.Duration       // how long the server may stay silent; 0 for 20 s
	Progress func(share float64) // optional; from 0 to 1, called by one goroutine at a time
}

// Fetch downloads a source, trying each file three times. It honours the proxy
// variables. The copy in the cache is replaced only by a whole one that reads as data.
func (c Cache) Fetch(ctx context.Context, r Remote, options FetchOptions) error {
	if err := c.fetch(ctx, r, options); err != nil {
		kept := "nothing was stored"
		if _, downloaded := c.Fetched(r); downloaded {
			kept = "the earlier copy is unchanged"
		}
		return fmt.Errorf("cannot download %s: %w; %s. Check the connection and try again, or name a mirror with `epicovda data fetch %s --from URL`", r.Name, err, kept, r.Name)
	}
	return nil
}

func (c Cache) fetch(ctx context.Context, r Remote, options FetchOptions) error {
	if err := os.MkdirAll(c.Folder, 0o755); err != nil {
		return err
	}
	folder, err := os.MkdirTemp(c.Folder, r.Name+"-")
	if err != nil {
		return err
	}
	obsolete := folder
	defer func() { _ = os.RemoveAll(obsolete) }() // at worst a folder is left that nothing reads
	d := download{FetchOptions: options, shares: make([]float64, len(r.files))}
	digests := make([]string, len(r.files))
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(4)
	for i, name := range r.files {
		address := strings.TrimSuffix(cmp.Or(options.Mirror, r.base), "/") + "/" + name
		if mirror, err := url.Parse(options.Mirror); err == nil && len(r.files) == 1 && strings.Contains(filepath.Base(mirror.Path), ".csv") {
			address = options.Mirror
		}
		group.Go(func() error {
			digest, err := d.withRetries(running, i, address, filepath.Join(folder, name))
			digests[i] = fmt.Sprintf("%x  %s\n", digest, name)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	if digest := fmt.Sprintf("%x", sha256.Sum256([]byte(strings.Join(digests, "")))); r.digest != "" && digest != r.digest {
		return errors.New("the files do not have the expected SHA-256 checksum")
	}
	if _, err := Load([]string{folder}, Options{}); err != nil {
		return fmt.Errorf("the server sent something else than the data (%s)", strings.ReplaceAll(err.Error(), folder+string(filepath.Separator), ""))
	}
	earlier, missing := c.readManifest(r)
	if err := c.writeManifest(r, filepath.Base(folder)); err != nil {
		return err
	}
	if obsolete = ""; missing == nil {
		obsolete = filepath.Join(c.Folder, earlier.Folder)
	}
	return nil
}

type download struct {
	FetchOptions
	mutex  sync.Mutex
	shares []float64 // of each file
}

func (d *download) report(file int, share float64) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.shares[file], share = share, 0
	for _, s := range d.shares {
		share += s
	}
	if d.Progress != nil {
		d.Progress(share / float64(len(d.shares)))
	}
}

// refusal is an answer that trying again will not change.
type refusal struct{ error }

func (d *download) withRetries(ctx context.Context, file int, address, path string) (digest []byte, err error) {
	const tries = 3
	patience := cmp.Or(d.Patience, 20*time.Second)
	for try := 1; ; try++ {
		digest, err = d.once(ctx, file, address, path, patience)
		if _, final := errors.AsType[refusal](err); err == nil || final || try == tries {
			return digest, err
		}
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-time.After(time.Duration(try) * patience / 50):
		}
	}
}

func (d *download) once(ctx context.Context, file int, address, path string, patience time.Duration) ([]byte, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	silence := time.AfterFunc(patience, func() { cancel(fmt.Errorf("timed out: the server was silent for %s", patience)) })
	defer silence.Stop()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil || !strings.HasPrefix(request.URL.Scheme, "http") {
		return nil, refusal{fmt.Errorf("%q is no http or https address", address)}
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if status := response.StatusCode; status != http.StatusOK {
		if err = fmt.Errorf("%s answered %d %s", address, status, http.StatusText(status)); status < 500 && status != http.StatusTooManyRequests {
			return nil, refusal{err}
		}
		return nil, err
	}
	out, err := os.Create(path)
	if err != nil {
		return nil, refusal{err}
	}
	defer out.Close()
	hash, size, piece := sha256.New(), int64(0), make([]byte, 64<<10)
	for size <= table.MaxBytes {
		n, err := response.Body.Read(piece)
		silence.Reset(patience)
		if _, err := io.MultiWriter(out, hash).Write(piece[:n]); err != nil {
			return nil, refusal{err}
		}
		if size += int64(n); errors.Is(err, io.EOF) {
			d.report(file, 1)
			return hash.Sum(nil), out.Sync()
		} else if err != nil {
			return nil, fmt.Errorf("%s was cut short: %w", address, cmp.Or(context.Cause(ctx), err))
		}
		// A compressed answer does not tell its length; the share then only creeps toward 1.
		d.report(file, float64(size)/float64(cmp.Or(max(response.ContentLength, 0), size+1<<20)))
	}
	return nil, refusal{fmt.Errorf("%s is past the limit of %d MiB", address, table.MaxBytes>>20)}
}
