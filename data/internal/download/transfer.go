package download

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"epicovda/data/internal/table"
	"epicovda/internal/safe"
)

// transfer is one file to fetch.
type transfer struct {
	address string
	path    string
	report  func(share float64)
}

// fetchOnce makes one request. The file appears at its path only when it is whole.
func (c *client) fetchOnce(ctx context.Context, t transfer) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)

	silence := time.AfterFunc(c.patience, func() {
		cancel(fmt.Errorf("timed out: the server was silent for %s", c.patience))
	})
	defer silence.Stop()

	request, err := http.NewRequestWithContext(ctx, http.MethodGet, t.address, nil)
	if err != nil || !strings.HasPrefix(request.URL.Scheme, "http") {
		return refusal{fmt.Errorf("%q is no http or https address", t.address)}
	}

	response, err := c.http.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()

	if response.StatusCode != http.StatusOK {
		return c.failure(t.address, response)
	}

	length := response.ContentLength
	body := &watchedBody{from: response.Body, onRead: func(size int64) {
		silence.Reset(c.patience)
		t.report(shareOf(size, length))
	}}
	err = safe.WriteFile(t.path, func(file io.Writer) error {
		_, err := io.Copy(file, body)
		return err
	})

	switch {
	case body.size > table.MaxBytes:
		return refusal{fmt.Errorf("%s is past the limit of %d MiB", t.address, table.MaxBytes>>20)}
	case body.err != nil:
		return fmt.Errorf("%s was cut short: %w", t.address, cmp.Or(context.Cause(ctx), body.err))
	case err != nil:
		return refusal{err}
	}

	t.report(1)
	return nil
}

// shareOf returns how much of a file has come. A compressed answer does not
// tell its length; the share then only creeps toward 1.
func shareOf(size, length int64) float64 {
	const guessedRest = 1 << 20

	if length <= 0 {
		length = size + guessedRest
	}
	return float64(size) / float64(length)
}

// watchedBody reads an answer up to the limit on a table. It keeps its own
// error, which tells a fault of the network from one of the disk.
type watchedBody struct {
	from   io.Reader
	onRead func(size int64)

	size int64 // read so far
	err  error
}

func (b *watchedBody) Read(piece []byte) (int, error) {
	n, err := b.from.Read(piece)
	b.size += int64(n)
	b.onRead(b.size)

	if b.size > table.MaxBytes {
		err = errors.New("too long")
	}
	if !errors.Is(err, io.EOF) {
		b.err = err
	}
	return n, err
}
