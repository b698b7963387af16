package source

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"epicovda/data"
	"epicovda/internal/safe"
)

// Cache is the folder that downloads are kept in. For each source it holds a
// folder of files and NAME.json, which names that folder. A new download fills
// a new folder and then replaces NAME.json, so the earlier copy stays whole until then.
type Cache struct {
	Folder string
}

// UserCache returns the folder epicovda in the user's cache folder.
func UserCache() (Cache, error) {
	folder, err := os.UserCacheDir()
	if err != nil {
		return Cache{}, fmt.Errorf("no cache folder for downloads (%w); set XDG_CACHE_HOME or HOME", err)
	}
	return Cache{filepath.Join(folder, "epicovda")}, nil
}

const manifestVersion = 1

type manifest struct {
	Version int       `json:"version"`
	Folder  string    `json:"folder"`
	Fetched time.Time `json:"fetched"`
}

func (c Cache) manifestPath(r Remote) string { return filepath.Join(c.Folder, r.Name+".json") }

func (c Cache) readManifest(r Remote) (m manifest, err error) {
	content, err := os.ReadFile(c.manifestPath(r))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return m, fmt.Errorf("%s is not downloaded yet; run `epicovda data fetch %s`", r.Name, r.Name)
	case err == nil && json.Unmarshal(content, &m) == nil && m.Version > manifestVersion:
		return m, fmt.Errorf("%s was written by a newer epicovda; update this one", c.manifestPath(r))
	case m.Version != manifestVersion || !filepath.IsLocal(m.Folder) || m.Folder == ".":
		return m, fmt.Errorf("%s cannot be read; run `epicovda data fetch %s` again", c.manifestPath(r), r.Name)
	}
	return m, nil
}

func (c Cache) writeManifest(r Remote, folder string) error {
	return safe.WriteFile(c.manifestPath(r), func(w io.Writer) error {
		return json.NewEncoder(w).Encode(manifest{manifestVersion, folder, time.Now().UTC()})
	})
}

// Fetched returns when a source was downloaded, if it was.
func (c Cache) Fetched(r Remote) (when time.Time, downloaded bool) {
	m, err := c.readManifest(r)
	return m.Fetched, err == nil
}

// Latest returns the source that was downloaded last, if any was.
func (c Cache) Latest() (latest Remote, found bool) {
	var newest time.Time
	for _, remote := range Remotes() {
		if when, downloaded := c.Fetched(remote); downloaded && !when.Before(newest) {
			latest, newest, found = remote, when, true
		}
	}
	return latest, found
}

// Load reads a downloaded source, and any other files with it.
func (c Cache) Load(r Remote, others []string, options Options) (*data.Snapshot, error) {
	m, err := c.readManifest(r)
	if err != nil {
		return nil, err
	}
	snapshot, err := Load(append([]string{filepath.Join(c.Folder, m.Folder)}, others...), options)
	if err != nil {
		return nil, err
	}
	snapshot.Name, snapshot.Credit = r.Name, r.Credit
	return snapshot, nil
}
