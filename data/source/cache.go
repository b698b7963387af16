package source

import (
	"fmt"
	"os"
	"path/filepath"
	"time"

	"epicovda/data"
	"epicovda/data/internal/download"
)

// Cache is the folder that downloads are kept in.
type Cache struct {
	Folder string
}

// UserCache returns the folder epicovda in the user's cache folder.
func UserCache() (Cache, error) {
	folder, err := os.UserCacheDir()
	if err != nil {
		return Cache{}, fmt.Errorf("no cache folder for downloads (%w); set XDG_CACHE_HOME or HOME", err)
	}
	return Cache{Folder: filepath.Join(folder, "epicovda")}, nil
}

// Fetched returns when a source was downloaded, if it was.
func (c Cache) Fetched(r Remote) (when time.Time, downloaded bool) {
	stored, err := download.Cache(c).Find(r.Name)
	return stored.Fetched, err == nil
}

// Latest returns the source that was downloaded last, if any was.
func (c Cache) Latest() (latest Remote, found bool) {
	var newest time.Time
	for _, remote := range Remotes() {
		when, downloaded := c.Fetched(remote)
		if downloaded && !when.Before(newest) {
			latest = remote
			newest = when
			found = true
		}
	}
	return latest, found
}

// Load reads a downloaded source, and any other files with it. Of a hub's
// targets it reads the admissions, unless options.Where chooses another.
func (c Cache) Load(r Remote, others []string, options Options) (*data.Snapshot, error) {
	stored, err := download.Cache(c).Find(r.Name)
	if err != nil {
		return nil, err
	}

	snapshot, err := Load(append([]string{stored.Folder}, others...), r.withTarget(options))
	if err != nil {
		return nil, err
	}

	snapshot.Name = r.Name
	snapshot.Credit = r.Credit
	return snapshot, nil
}
