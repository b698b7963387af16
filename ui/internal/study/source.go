package study

import (
	"os"
	"slices"

	"epicovda/data"
	"epicovda/data/sample"
	"epicovda/data/source"
)

// SampleName is what --data calls the built-in sample.
const SampleName = "sample"

// MirrorVariable names the environment variable that stands in for `data fetch --from`, in the explorer too.
const MirrorVariable = "EPICOVDA_MIRROR"

// Source is where data comes from: files, folders, a hub's clone, or the name of a download.
type Source struct {
	Paths   []string // none for the latest download, or else the sample
	Options source.Options
	Revised bool // forecasts see the latest values, not those published by then

	// Of a hub; "" for its first target, and for its own baseline.
	TargetName, Baseline string
}

// Open reads the data. A file in the working folder goes before a download of the same name.
func (s Source) Open() (*data.Snapshot, error) {
	if len(s.Paths) == 0 {
		return s.openLatest()
	}
	if s.IsHub() {
		h, err := s.OpenHub()
		if err != nil {
			return nil, err
		}
		return h.Observed, nil
	}

	for i, path := range s.Paths {
		if _, err := os.Stat(path); err == nil {
			continue
		}
		if path == SampleName && len(s.Paths) == 1 {
			return sample.Load()
		}
		if remote, err := source.FindRemote(path); err == nil {
			otherPaths := slices.Delete(slices.Clone(s.Paths), i, i+1)
			return s.openDownload(remote, otherPaths)
		}
	}
	return s.openFiles()
}

// openLatest reads the latest download, or the sample if there is none.
func (s Source) openLatest() (*data.Snapshot, error) {
	cache, err := source.UserCache()
	if err != nil {
		return sample.Load()
	}

	remote, found := cache.Latest()
	if !found {
		return sample.Load()
	}
	return cache.Load(remote, nil, s.Options)
}

func (s Source) openDownload(remote source.Remote, otherPaths []string) (*data.Snapshot, error) {
	cache, err := source.UserCache()
	if err != nil {
		return nil, err
	}
	return cache.Load(remote, otherPaths, s.Options)
}

func (s Source) openFiles() (*data.Snapshot, error) {
	snapshot, err := source.Load(s.Paths, s.Options)
	if err != nil {
		return nil, err
	}

	// The paper's files do not say whose counts they hold, but a folder named ctp or jhu does.
	if remote, err := source.FindRemote(snapshot.Name); err == nil && snapshot.Credit == "" {
		snapshot.Credit = remote.Credit
	}
	return snapshot, nil
}

// Flags returns the command-line flags that open the same data.
func (s Source) Flags(snapshot *data.Snapshot) (flags []string) {
	repeat := func(flag string, values ...string) {
		for _, value := range values {
			if value != "" {
				flags = append(flags, "--"+flag, value)
			}
		}
	}

	repeat("data", s.Paths...)
	if len(s.Paths) == 0 {
		repeat("data", snapshot.Name)
	}

	repeat("target-name", s.TargetName)
	repeat("baseline", s.Baseline)

	for _, flag := range s.Options.Flags() {
		repeat(flag.Name, *flag.Value)
	}
	repeat("where", s.Options.Where...)
	repeat("population", s.Options.Population...)
	if s.Revised {
		flags = append(flags, "--revised")
	}
	return flags
}
