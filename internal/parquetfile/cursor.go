package parquetfile

import (
	"errors"
	"io"

	"github.com/parquet-go/parquet-go"
)

// valueCursor walks the values of one column through its pages.
type valueCursor struct {
	pages  parquet.Pages
	page   parquet.Page
	values parquet.ValueReader // of page; nil between pages

	batch  [128]parquet.Value
	unread []parquet.Value // the end of batch
}

// next returns a value that holds until the next call.
func (c *valueCursor) next() (parquet.Value, error) {
	for len(c.unread) == 0 {
		if err := c.refill(); err != nil {
			return parquet.Value{}, err
		}
	}

	value := c.unread[0]
	c.unread = c.unread[1:]
	return value, nil
}

// refill reads a batch of values, which is empty at the end of a page.
func (c *valueCursor) refill() (err error) {
	if c.values == nil {
		parquet.Release(c.page)
		c.page, err = c.pages.ReadPage()
		if err != nil {
			return err
		}
		c.values = c.page.Values()
	}

	n, err := c.values.ReadValues(c.batch[:])
	c.unread = c.batch[:n]

	switch {
	case errors.Is(err, io.EOF):
		c.values = nil
		return nil
	case err == nil && n == 0:
		return io.ErrNoProgress
	}
	return err
}

func (c *valueCursor) close() {
	_ = c.pages.Close() // it only hands buffers back
}
