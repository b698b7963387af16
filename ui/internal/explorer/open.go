package explorer

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"epicovda/data/source"
	"epicovda/internal/safe"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

type opener = func(study.Source) (*study.Study, error)

// load opens data in the background. What is open stays until that has worked.
func (s *session) load(from study.Source, open opener) {
	s.say("Reading…")
	s.start(&s.fileWork, "reading", func(context.Context, *reporter) (func(), error) {
		opened, err := open(from)
		return func() {
			if s.message.Text = ""; s.Study == nil {
				s.unopened = err
			}
			if err == nil {
				if s.Study != nil {
					opened.Settings, opened.Pinned = s.Settings, s.Pinned
				}
				s.adopt(opened)
				s.say("Opened " + opened.Snapshot().Name + ". Press i for what was read.")
			} else if !s.askToSettle(err, from, open) && s.Study != nil {
				s.fail(err)
			}
		}, nil
	})
}

// askToSettle offers the ways to read an ambiguous file, and tells whether the error was of that kind.
func (s *session) askToSettle(err error, from study.Source, open opener) bool {
	ambiguity, ok := errors.AsType[*source.AmbiguityError](err)
	if !ok || len(ambiguity.Choices) == 0 {
		return false
	}
	var items []item
	for _, choice := range ambiguity.Choices {
		choice = strings.Trim(choice, `"'`)
		items = append(items, item{label: safe.Text(choice), detail: meanings[choice], about: "Next time, pass --" + ambiguity.Flag + " " + choice, pick: func() {
			if err := from.Options.Set(ambiguity.Flag, choice); err != nil {
				s.fail(err)
				return
			}
			s.load(from, open)
		}})
	}
	cause, _, _ := strings.Cut(err.Error(), "; pass --")
	s.choose("How should this be read?", cause+".", items)
	return true
}

var meanings = map[string]string{
	"dmy": "day first", "mdy": "month first", "cumulative": "running totals", "incident": "counts per period",
	"iso": "weeks end on Sunday", "mmwr": "weeks end on Saturday", "point": "1,234.5", "comma": "1.234,5",
	"last": "the last row counts", "sum": "the rows are added",
}

func (s *session) openAfresh() opener {
	settings := s.Settings
	return func(from study.Source) (*study.Study, error) { return study.Open(from, settings) }
}

// typedPath reads a path as a shell would have: without quotes, and with ~ for home.
func typedPath(text string) (string, error) {
	path := strings.Trim(strings.TrimSpace(text), `"'`)
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(path, "~/") {
		path = filepath.Join(home, path[2:])
	}
	if path == "" || path == "-" {
		return "", errors.New("type a file's name")
	}
	return path, nil
}

func (s *session) openFile() {
	s.ask("Open", "A file, a folder, the name of a download, or sample.", "", func(text string) error {
		path, err := typedPath(text)
		if err == nil {
			s.load(study.Source{Paths: []string{path}}, s.openAfresh())
		}
		return err
	})
}

func (s *session) reload() {
	if slices.Contains(s.Source.Paths, "-") {
		s.say("Standard input cannot be read twice.")
		return
	}
	now := *s.Study
	s.load(s.Source, now.Reopen)
}

func (s *session) pickDownload() {
	cache, err := source.UserCache()
	if err != nil {
		s.fail(err)
		return
	}
	var items []item
	for _, remote := range source.Remotes() {
		it := item{label: remote.Name, detail: remote.About, about: "Credit: " + remote.Credit + ".", pick: func() { s.download(cache, remote) }}
		if when, downloaded := cache.Fetched(remote); downloaded {
			it.about += fmt.Sprintf(" Downloaded on %s; o opens that copy by its name.", when.Format("2006-01-02"))
		}
		items = append(items, it)
	}
	s.choose("Download real data", "", items)
}

func (s *session) download(cache source.Cache, remote source.Remote) {
	s.say("Downloading " + remote.Name + "; Esc stops.")
	s.start(&s.fileWork, "download", func(ctx context.Context, r *reporter) (func(), error) {
		err := cache.Fetch(ctx, remote, source.FetchOptions{Mirror: os.Getenv(study.MirrorVariable), Progress: r.share})
		return func() { s.load(study.Source{Paths: []string{remote.Name}}, s.openAfresh()) }, err
	})
}

func (s *session) showData() {
	snapshot := s.Snapshot()
	var notes []figure.Note
	for _, line := range study.Describe(snapshot) {
		notes = append(notes, figure.Note{Text: line})
	}
	_, last := snapshot.Span()
	oddities := snapshot.Oddities(s.Location, last)
	notes = append(notes, figure.Note{}, figure.Note{Text: "Odd in " + s.Location.Title(), Ink: figure.Blue})
	for _, oddity := range slices.Backward(oddities) {
		notes = append(notes, figure.Note{Text: fmt.Sprintf("%s  %-10s  %s", oddity.Date, oddity.Kind, oddity.Text)})
	}
	if oddities == nil {
		notes = append(notes, figure.Note{Text: "Nothing."})
	}
	s.read("The data", append(notes, figure.Note{}, figure.Note{Text: "`epicovda data show` lists every location.", Ink: figure.Muted})...)
}
