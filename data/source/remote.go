package source

import (
	"fmt"
	"slices"
	"strings"

	"epicovda/data/internal/download"
	"epicovda/internal/safe"
)

// Remote is a public source that [Cache.Fetch] can download.
type Remote struct {
	Name   string
	About  string
	Credit string // with the licence, where it is known

	origin download.Source
}

// Remotes returns the sources that can be downloaded.
func Remotes() []Remote {
	var remotes []Remote
	for _, s := range download.Sources() {
		remotes = append(remotes, Remote{Name: s.Name, About: s.About, Credit: s.Credit, origin: s})
	}
	return remotes
}

// FindRemote returns the source with that name.
func FindRemote(name string) (Remote, error) {
	var names []string
	for _, remote := range Remotes() {
		if strings.EqualFold(remote.Name, name) {
			return remote, nil
		}
		names = append(names, remote.Name)
	}
	return Remote{}, fmt.Errorf("there is no source %q; use %s", name, strings.Join(names, ", "))
}

// withTarget keeps the rows of the source's own target, unless the options choose another.
func (r Remote) withTarget(options Options) Options {
	const targetColumn = "target"

	choosesTarget := slices.ContainsFunc(options.Where, func(where string) bool {
		column, _, _ := strings.Cut(where, "=")
		return safe.Fold(column) == targetColumn
	})
	if r.origin.Target != "" && !choosesTarget {
		options.Where = append([]string{targetColumn + "=" + r.origin.Target}, options.Where...)
	}
	return options
}
