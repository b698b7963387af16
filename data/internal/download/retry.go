package download

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"sync"
	"time"
)

const (
	mostTries = 3 // for each file

	// longestWait is the most that a server is waited for when it asks. Most rate limits last a minute.
	longestWait = 2 * time.Minute

	// pausesInPatience sets the pause after a first failure: 0.4 s at the usual patience.
	pausesInPatience = 50
)

// client fetches files from one server.
type client struct {
	http     http.Client
	patience time.Duration

	mutex     sync.Mutex
	notBefore time.Time // the server asked for no request until then
}

// refusal is a failure that trying again will not change.
type refusal struct{ error }

// fetch tries a transfer until it succeeds, is refused, or has no tries left.
func (c *client) fetch(ctx context.Context, t transfer) error {
	for try := 1; ; try++ {
		if err := c.awaitServer(ctx); err != nil {
			return err
		}

		err := c.fetchOnce(ctx, t)
		_, isRefused := errors.AsType[refusal](err)
		if err == nil || isRefused || try == mostTries {
			return err
		}

		if err := sleep(ctx, time.Duration(try)*c.patience/pausesInPatience); err != nil {
			return err
		}
	}
}

// failure returns the error for an answer other than 200. A wait that the server asks for holds up all files.
func (c *client) failure(address string, response *http.Response) error {
	status := response.StatusCode
	err := fmt.Errorf("%s answered %d %s", address, status, http.StatusText(status))

	isPassing := status == http.StatusTooManyRequests || status >= http.StatusInternalServerError
	wait, isAsked := retryAfter(response.Header, time.Now())
	switch {
	case !isAsked && isPassing:
		return err
	case !isAsked:
		return refusal{err}
	}

	err = fmt.Errorf("%w, and asks for a wait of %s", err, wait.Round(time.Second))
	if wait > longestWait {
		return refusal{err}
	}

	c.holdUntil(time.Now().Add(wait))
	return err
}

// retryAfter reads the header Retry-After, which holds seconds or a date. A date
// is compared with the server's own clock, if it sent that, since ours may be wrong.
func retryAfter(header http.Header, now time.Time) (wait time.Duration, isAsked bool) {
	value := header.Get("Retry-After")

	// A number past 32 bits gives the largest that fits, which cannot overflow a Duration.
	seconds, err := strconv.ParseUint(value, 10, 32)
	if err == nil || errors.Is(err, strconv.ErrRange) {
		return time.Duration(seconds) * time.Second, true
	}

	until, err := http.ParseTime(value)
	if err != nil {
		return 0, false
	}
	if sent, err := http.ParseTime(header.Get("Date")); err == nil {
		now = sent
	}
	return max(until.Sub(now), 0), true
}

func (c *client) holdUntil(moment time.Time) {
	c.mutex.Lock()
	defer c.mutex.Unlock()

	if moment.After(c.notBefore) {
		c.notBefore = moment
	}
}

// awaitServer sleeps until the server takes requests again. Another file's answer may put that off meanwhile.
func (c *client) awaitServer(ctx context.Context) error {
	for {
		c.mutex.Lock()
		wait := time.Until(c.notBefore)
		c.mutex.Unlock()

		if wait <= 0 {
			return ctx.Err()
		}
		if err := sleep(ctx, wait); err != nil {
			return err
		}
	}
}

func sleep(ctx context.Context, duration time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(duration):
		return nil
	}
}
