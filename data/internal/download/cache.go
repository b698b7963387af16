package download

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"epicovda/internal/safe"
)

// Cache is the folder that downloads are kept in. For each source it holds a
// folder of files and NAME.json, which names that folder. A new download fills
// a new folder and then replaces NAME.json, so the earlier copy stays whole until then.
type Cache struct {
	Folder string
}

// Copy is a whole download in the cache.
type Copy struct {
	Folder  string // the path of its files
	Fetched time.Time
}

const manifestVersion = 1

// manifest is the content of NAME.json.
type manifest struct {
	Version int       `json:"version"`
	Folder  string    `json:"folder"` // within the cache
	Fetched time.Time `json:"fetched"`
}

func (c Cache) manifestPath(name string) string { return filepath.Join(c.Folder, name+".json") }

// Find returns the current copy of the source with that name.
func (c Cache) Find(name string) (Copy, error) {
	path := c.manifestPath(name)
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Copy{}, fmt.Errorf("%s is not downloaded yet; run `epicovda data fetch %s`", name, name)
	}

	var m manifest
	if err == nil {
		err = json.Unmarshal(content, &m)
	}
	if m.Version > manifestVersion {
		return Copy{}, fmt.Errorf("%s was written by a newer epicovda; update this one", path)
	}

	// The folder is deleted when it is replaced, so it must be neither the cache nor outside it.
	isWithin := filepath.IsLocal(m.Folder) && filepath.Clean(m.Folder) != "."
	if err != nil || m.Version != manifestVersion || !isWithin {
		return Copy{}, fmt.Errorf("%s cannot be read; run `epicovda data fetch %s` again", path, name)
	}
	return Copy{Folder: filepath.Join(c.Folder, m.Folder), Fetched: m.Fetched}, nil
}

// replace makes a folder in the cache the current copy, and deletes the earlier one.
func (c Cache) replace(name, folder string) error {
	earlier, findErr := c.Find(name)

	m := manifest{Version: manifestVersion, Folder: filepath.Base(folder), Fetched: time.Now().UTC()}
	err := safe.WriteFile(c.manifestPath(name), func(w io.Writer) error { return json.NewEncoder(w).Encode(m) })
	if err != nil {
		return err
	}

	if findErr == nil {
		discard(earlier.Folder)
	}
	return nil
}

// discard deletes a folder. If it cannot, a folder is left that nothing reads.
func discard(folder string) { _ = os.RemoveAll(folder) }
