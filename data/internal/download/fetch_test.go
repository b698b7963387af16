package download

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// server answers without a network, so that tests can run on the clock of synctest.
// Unless told otherwise, it sends each file's own name as its content.
type server struct {
	answer func(w http.ResponseWriter, file string) (answered bool)

	mutex    sync.Mutex
	start    time.Time
	requests []string // as "a at 1.5s"
}

func (s *server) RoundTrip(request *http.Request) (*http.Response, error) {
	file := path.Base(request.URL.Path)

	s.mutex.Lock()
	s.requests = append(s.requests, fmt.Sprintf("%s at %s", file, time.Since(s.start)))
	s.mutex.Unlock()

	w := httptest.NewRecorder()
	if s.answer == nil || !s.answer(w, file) {
		fmt.Fprint(w, file)
	}
	return w.Result(), nil
}

func (s *server) fetch(ctx context.Context, cache Cache, source Source, options Options) error {
	s.start = time.Now()
	options.transport = s
	if options.Check == nil {
		options.Check = func(string) error { return nil }
	}

	err := cache.Fetch(ctx, source, options)
	slices.Sort(s.requests)
	return err
}

func sourceOf(files ...string) Source {
	return Source{Name: "test", base: "http://127.0.0.1/", files: files}
}

// failing answers with a status, and with Retry-After unless that is empty.
func failing(status int, retryAfter string) *server {
	return &server{answer: func(w http.ResponseWriter, _ string) bool {
		if retryAfter != "" {
			w.Header().Set("Retry-After", retryAfter)
		}
		w.WriteHeader(status)
		return true
	}}
}

// lacking answers 404 for one file, once the others have had time to arrive.
func lacking(absent string) *server {
	return &server{answer: func(w http.ResponseWriter, file string) bool {
		if file == absent {
			time.Sleep(time.Second)
			w.WriteHeader(http.StatusNotFound)
		}
		return file == absent
	}}
}

func namesIn(t *testing.T, folder string) (names []string) {
	entries, err := os.ReadDir(folder)
	require.NoError(t, err)

	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}

func TestWhenAFileIsTriedAgain(t *testing.T) {
	for _, c := range []struct {
		status     int
		retryAfter string
		requests   []string
		message    string
	}{
		{404, "", []string{"a at 0s"}, "404 Not Found; nothing was stored"},
		{500, "", []string{"a at 0s", "a at 400ms", "a at 1.2s"}, "500 Internal Server Error; nothing"},
		{429, "soon", []string{"a at 0s", "a at 400ms", "a at 1.2s"}, "429 Too Many Requests; nothing"},
		{429, "7", []string{"a at 0s", "a at 7s", "a at 14s"}, "asks for a wait of 7s"},
		{403, "120", []string{"a at 0s", "a at 2m0s", "a at 4m0s"}, "asks for a wait of 2m0s"},
		{503, "121", []string{"a at 0s"}, "asks for a wait of 2m1s"},
		{503, "99999999999999999999999", []string{"a at 0s"}, "asks for a wait of 1193046h"},

		// The clock of synctest starts with the year 2000.
		{503, "Sat, 01 Jan 2000 00:00:30 GMT", []string{"a at 0s", "a at 30s", "a at 30.8s"}, "503"},
	} {
		synctest.Test(t, func(t *testing.T) {
			server := failing(c.status, c.retryAfter)
			err := server.fetch(t.Context(), Cache{t.TempDir()}, sourceOf("a"), Options{})

			assert.ErrorContains(t, err, c.message)
			assert.ElementsMatch(t, c.requests, server.requests, c)
		})
	}
}

func TestADateToWaitForIsOnTheServersClock(t *testing.T) {
	header := http.Header{
		"Date":        {"Mon, 01 Jan 2024 12:00:00 GMT"},
		"Retry-After": {"Mon, 01 Jan 2024 12:00:45 GMT"},
	}

	wait, isAsked := retryAfter(header, time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC))
	assert.True(t, isAsked)
	assert.Equal(t, 45*time.Second, wait)
}

func TestAWaitHoldsUpEveryFile(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		opens := time.Now().Add(30 * time.Second)
		server := &server{answer: func(w http.ResponseWriter, file string) bool {
			time.Sleep(time.Second)
			if file != "a" || time.Now().After(opens) {
				time.Sleep(time.Second)
				return false
			}

			w.Header().Set("Retry-After", "30")
			w.WriteHeader(http.StatusTooManyRequests)
			return true
		}}

		require.NoError(t, server.fetch(t.Context(), Cache{t.TempDir()}, sourceOf("a", "b", "c", "d", "e"), Options{}))
		assert.Equal(t, []string{"a at 0s", "a at 31s", "b at 0s", "c at 0s", "d at 0s", "e at 31s"}, server.requests)
	})
}

func TestAWaitCanBeInterrupted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Second)
		defer cancel()

		server := failing(http.StatusTooManyRequests, "60")
		assert.ErrorIs(t, server.fetch(ctx, Cache{t.TempDir()}, sourceOf("a"), Options{}), context.DeadlineExceeded)
		assert.Equal(t, 5*time.Second, time.Since(server.start))
	})
}

// From `printf a >a; printf b >b; sha256sum a b | sha256sum`.
const digestOfAB = "cb13f400dcb618e400d0f7d54f7cdb330d37a07272cb99a1016cda5830a10556"

func TestTheNextTryKeepsWhatWasFetched(t *testing.T) {
	onlyB := []string{"b at 0s"}
	both := []string{"a at 0s", "b at 0s"}

	for _, c := range []struct {
		name, digest, mirror string
		age                  time.Duration
		requests             []string
	}{
		{name: "fresh", age: 59 * time.Minute, requests: onlyB},
		{name: "stale", age: 61 * time.Minute, requests: both},
		{name: "old but fixed", age: 1000 * time.Hour, digest: digestOfAB, requests: onlyB},
		{name: "from elsewhere", mirror: "http://127.0.0.1/mirror", requests: both},
	} {
		synctest.Test(t, func(t *testing.T) {
			cache := Cache{t.TempDir()}
			source := sourceOf("a", "b")
			source.digest = c.digest

			err := lacking("b").fetch(t.Context(), cache, source, Options{})
			require.ErrorContains(t, err, "404 Not Found; the next try keeps the files fetched, 1 of 2.")
			_, err = cache.Find("test")
			require.ErrorContains(t, err, "not downloaded yet")

			written := time.Now().Add(-c.age)
			require.NoError(t, os.Chtimes(filepath.Join(cache.partialFolder(source, ""), "a"), written, written))

			var share float64
			options := Options{Mirror: c.mirror, Progress: func(s float64) { share = s }}
			server := new(server)
			require.NoError(t, server.fetch(t.Context(), cache, source, options))
			assert.Equal(t, c.requests, server.requests, c.name)
			assert.InDelta(t, 1, share, 0, c.name)

			stored, err := cache.Find("test")
			require.NoError(t, err)
			assert.Equal(t, []string{"a", "b"}, namesIn(t, stored.Folder), c.name)
			assert.Equal(t, []string{filepath.Base(stored.Folder), "test.json"}, namesIn(t, cache.Folder), c.name)
		})
	}
}

func TestAFileThatWasCutShortIsNotKept(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", "100")
		fmt.Fprint(w, "date,cases\n")
	}))
	defer server.Close()

	cache := Cache{t.TempDir()}
	err := cache.Fetch(t.Context(), sourceOf("a", "b"), Options{Mirror: server.URL, Patience: time.Second})
	assert.ErrorContains(t, err, "cut short")
	assert.Empty(t, namesIn(t, cache.Folder))
}

func TestFilesThatFailTheirChecksAreNotKept(t *testing.T) {
	cache := Cache{t.TempDir()}
	source := sourceOf("a", "c")

	unreadable := func(folder string) error { return errors.New(filepath.Join(folder, "c") + " is empty") }
	err := new(server).fetch(t.Context(), cache, source, Options{Check: unreadable})
	assert.ErrorContains(t, err, "something else than the data (c is empty); nothing was stored")

	source.digest = digestOfAB
	assert.ErrorContains(t, new(server).fetch(t.Context(), cache, source, Options{}), "SHA-256")
	assert.Empty(t, namesIn(t, cache.Folder))
}

func TestANewCopyDeletesOnlyTheEarlierOne(t *testing.T) {
	for folder, isDeleted := range map[string]bool{"old": true, ".": false, "old/..": false, "../cache/old": false} {
		cache := Cache{filepath.Join(t.TempDir(), "cache")}
		require.NoError(t, os.MkdirAll(filepath.Join(cache.Folder, "old"), 0o755))
		manifest := fmt.Appendf(nil, `{"version":1,"folder":%q}`, folder)
		require.NoError(t, os.WriteFile(cache.manifestPath("test"), manifest, 0o600))

		require.NoError(t, new(server).fetch(t.Context(), cache, sourceOf("a"), Options{}))
		assert.Equal(t, isDeleted, !slices.Contains(namesIn(t, cache.Folder), "old"), folder)
	}
}

func TestAddresses(t *testing.T) {
	published := map[string]string{}
	for _, s := range Sources() {
		published[s.Name] = s.address(s.files[0], "")
	}
	for name, want := range map[string]string{
		"covid-hub":         "CDCgov/covid19-forecast-hub/main/target-data/time-series.parquet",
		"rsv-hub":           "CDCgov/rsv-forecast-hub/main/target-data/time-series.parquet",
		"flusight-versions": "cdcepi/FluSight-forecast-hub/main/target-data/time-series.csv",
	} {
		assert.Equal(t, "https://raw.githubusercontent.com/"+want, published[name])
	}

	for mirror, want := range map[string]string{
		"http://m":               "http://m/a",
		"http://m/data/":         "http://m/data/a",
		"http://m/b.csv.gz":      "http://m/b.csv.gz",
		"http://m/b.parquet?v=2": "http://m/b.parquet?v=2",
	} {
		assert.Equal(t, want, sourceOf("a").address("a", mirror))
	}
	assert.Equal(t, "http://m/b.csv/a", sourceOf("a", "b").address("a", "http://m/b.csv"))
}

func TestShareOfAFile(t *testing.T) {
	assert.InDelta(t, 0.25, shareOf(50, 200), 0)
	assert.InDelta(t, 0.75, shareOf(3<<20, -1), 0)
}
