package explorer

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"epicovda/data/source"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
	"epicovda/ui/internal/view/background"
)

type opener = func(study.Source) (*study.Study, error)

// load opens data in the background. What is open stays until that has worked.
func (s *session) load(from study.Source, open opener) {
	s.Say("Reading…")
	s.Runner.Start(&s.opening, "reading", func(context.Context, *background.Reporter) (func(), error) {
		opened, err := open(from)

		return func() {
			if err != nil {
				s.loadFailed(err, from, open)
				return
			}
			s.loaded(opened)
		}, nil
	})
}

func (s *session) loaded(opened *study.Study) {
	if s.Study != nil { // the settings may have changed during the reading
		opened.Settings = s.Settings
		opened.Pinned = s.Pinned
		opened.SetRevised(s.Basis() == study.Revised && opened.Basis() != study.OneVersion)
	}

	s.useData(opened)
	s.Say("Opened " + opened.Snapshot().Name + ". Press i for what was read.")
	if s.adoptHubPreset() {
		s.Say("Opened the hub, with the preset " + study.HubPreset + "; u undoes that.")
	}
}

func (s *session) loadFailed(err error, from study.Source, open opener) {
	s.message.Text = ""
	if s.Study == nil {
		s.openError = err
	}

	if asked := study.QuestionOf(err); asked != nil {
		s.askToSettle(asked, from, open)
	} else if s.Study != nil {
		s.Fail(err)
	}
}

// loadPath opens a file, a folder or a download as a new study, with the settings in force.
func (s *session) loadPath(path string) { s.loadAnew(study.Source{Paths: []string{path}}) }

func (s *session) loadAnew(from study.Source) {
	settings := s.Settings
	open := func(from study.Source) (*study.Study, error) {
		opened, err := study.Open(from, settings)
		if err == nil {
			opened.TurnToTypical()
		}
		return opened, err
	}
	s.load(from, open)
}

// typedPath reads a path as a shell would have: without quotes, and with ~ for home.
func typedPath(text string) (string, error) {
	path := strings.Trim(strings.TrimSpace(text), `"'`)
	if path == "" || path == "-" {
		return "", errors.New("type a file's name")
	}

	rest, isUnderHome := strings.CutPrefix(path, "~/")
	if home, err := os.UserHomeDir(); err == nil && isUnderHome {
		path = filepath.Join(home, rest)
	}
	return path, nil
}

func (s *session) openFile() {
	s.Ask("Open", "A file, a folder, a hub's clone, the name of a download, or sample.", "", func(text string) error {
		path, err := typedPath(text)
		if err != nil {
			return err
		}

		s.loadPath(path)
		return nil
	})
}

func (s *session) reload() {
	if slices.Contains(s.Source.Paths, "-") {
		s.Say("Standard input cannot be read twice.")
		return
	}

	copied := *s.Study
	s.load(s.Source, copied.Reopen)
}

func (s *session) pickDownload() {
	cache, err := source.UserCache()
	if err != nil {
		s.Fail(err)
		return
	}

	var items []view.Item
	for _, remote := range source.Remotes() {
		about := "Credit: " + remote.Credit + "."
		if when, isDownloaded := cache.Fetched(remote); isDownloaded {
			about += fmt.Sprintf(" Downloaded on %s; o opens that copy by its name.", when.Format(time.DateOnly))
		}

		items = append(items, view.Item{
			Label:  remote.Name,
			Detail: remote.About,
			About:  about,
			Pick:   func() { s.download(cache, remote) },
		})
	}
	s.Choose("Download real data", items)
}

func (s *session) download(cache source.Cache, remote source.Remote) {
	s.Say("Downloading " + remote.Name + "; Esc stops.")
	s.Runner.Start(&s.opening, "download", func(ctx context.Context, r *background.Reporter) (func(), error) {
		err := cache.Fetch(ctx, remote, source.FetchOptions{Mirror: os.Getenv(study.MirrorVariable), Progress: r.Share})
		return func() { s.loadPath(remote.Name) }, err
	})
}

func (s *session) showData() {
	snapshot := s.Snapshot()

	var notes []figure.Note
	for _, doubt := range s.Doubts() {
		notes = append(notes, figure.Note{Text: study.DoubtLine([]string{doubt}), Ink: figure.Warning})
	}
	notes = append(notes, s.skippedNotes()...)
	for _, line := range study.Describe(s.AsRead()) {
		notes = append(notes, figure.Note{Text: line})
	}
	if line := s.Basis().Line(); line != "" {
		notes = append(notes, figure.Note{Text: line + " R switches."})
	}

	_, last := snapshot.Span()
	oddities := snapshot.Oddities(s.Location, last)
	notes = append(notes, figure.Note{}, figure.Note{Text: "Odd in " + s.Location.Title(), Ink: figure.Blue})
	for _, oddity := range slices.Backward(oddities) {
		notes = append(notes, figure.Note{Text: fmt.Sprintf("%s  %-10s  %s", oddity.Date, oddity.Kind, oddity.Text)})
	}
	if len(oddities) == 0 {
		notes = append(notes, figure.Note{Text: "Nothing."})
	}

	notes = append(notes, figure.Note{}, mutedNote("`epicovda data show` lists every location."))
	s.showText("The data", notes...)
}
