package source_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data/source"
	"epicovda/internal/testkit/realdata"
)

func statesFile(cases int) string {
	return fmt.Sprintf("date,state,fips,cases,deaths\n2020-03-01,Arizona,04,1,0\n2020-03-02,Arizona,04,%d,0\n", cases)
}

func serving(text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, text) }
}

func fetch(ctx context.Context, t *testing.T, cache source.Cache, name string, handler http.Handler) error {
	server := httptest.NewServer(handler)
	defer server.Close()
	remote, err := source.FindRemote(name)
	require.NoError(t, err)
	return cache.Fetch(ctx, remote, source.FetchOptions{Mirror: server.URL, Patience: time.Second})
}

func storedCases(t *testing.T, cache source.Cache) float64 {
	remote, found := cache.Latest()
	require.True(t, found)
	snapshot, err := cache.Load(remote, nil, source.Options{})
	require.NoError(t, err)
	assert.Contains(t, snapshot.Credit, "New York Times")
	return snapshot.Lookup("AZ").Cases.Totals[1]
}

func TestAFailedDownloadLeavesTheEarlierCopy(t *testing.T) {
	for want, handler := range map[string]http.HandlerFunc{
		"404 Not Found":  http.NotFound,
		"503":            func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) },
		"something else": serving("<html>Please log in</html>"),
		"timed out":      func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
		"cut short": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "5000")
			fmt.Fprint(w, statesFile(9))
		},
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			cache := source.Cache{Folder: t.TempDir()}
			require.NoError(t, fetch(t.Context(), t, cache, "nyt", serving(statesFile(5))))
			err := fetch(t.Context(), t, cache, "nyt", handler)
			assert.ErrorContains(t, err, want)
			assert.ErrorContains(t, err, "the earlier copy is unchanged")
			assert.InDelta(t, 5, storedCases(t, cache), 0)
			left, _ := os.ReadDir(cache.Folder)
			assert.Len(t, left, 2, "one folder, and the file that names it")
		})
	}
}

func TestAnAbsentServerOrAnInterruptionStoresNothing(t *testing.T) {
	cache, gone := source.Cache{Folder: t.TempDir()}, httptest.NewServer(nil)
	gone.Close()
	err := cache.Fetch(t.Context(), source.Remotes()[2], source.FetchOptions{Mirror: gone.URL, Patience: time.Second})
	assert.ErrorContains(t, err, "nothing was stored")

	ctx, cancel := context.WithCancel(t.Context())
	assert.ErrorIs(t, fetch(ctx, t, cache, "nyt", http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		cancel()
		<-r.Context().Done()
	})), context.Canceled)
	left, _ := os.ReadDir(cache.Folder)
	assert.Empty(t, left)
}

// The pauses add up to more than the patience, which is for silence and not for the whole file.
func TestASlowAndFlakyServerIsWaitedFor(t *testing.T) {
	var tries atomic.Int32
	cache := source.Cache{Folder: t.TempDir()}
	require.NoError(t, fetch(t.Context(), t, cache, "nyt", serving(statesFile(5))))
	require.NoError(t, fetch(t.Context(), t, cache, "nyt", http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		if tries.Add(1) < 3 {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		for _, b := range []byte(statesFile(8)) {
			fmt.Fprintf(w, "%c", b)
			w.(http.Flusher).Flush()
			time.Sleep(20 * time.Millisecond)
		}
	})))
	assert.InDelta(t, 8, storedCases(t, cache), 0)
}

func TestThePapersDataIsCheckedAgainstItsDigest(t *testing.T) {
	cache, files := source.Cache{Folder: t.TempDir()}, http.FileServer(http.Dir(realdata.Path(t, "paper/ctp")))
	assert.ErrorContains(t, fetch(t.Context(), t, cache, "paper", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/state_popAZ.csv" {
			r.URL.Path = "/state_popAK.csv"
		}
		files.ServeHTTP(w, r)
	})), "SHA-256")
	require.NoError(t, fetch(t.Context(), t, cache, "paper", files))
	snapshot, err := cache.Load(source.Remotes()[0], nil, source.Options{})
	require.NoError(t, err)
	assert.Equal(t, realdata.Load(t, "paper/ctp").Locations, snapshot.Locations)
}

func TestACacheOfALaterVersionIsRefused(t *testing.T) {
	cache := source.Cache{Folder: t.TempDir()}
	require.NoError(t, os.WriteFile(filepath.Join(cache.Folder, "nyt.json"), []byte(`{"version":2}`), 0o600))

	_, err := cache.Load(source.Remotes()[2], nil, source.Options{})
	assert.ErrorContains(t, err, "newer epicovda")
}
