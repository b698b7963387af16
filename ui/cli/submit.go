package cli

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/ui/internal/study"
)

// submit writes a hub's file, under the hub's name for it if the output is a folder.
func (a *app) submit(s *study.Study, predictions []data.Prediction, o forecastOptions) error {
	submission, err := a.submissionOf(s, predictions, o)
	if err != nil {
		return err
	}
	if submission.LeftOut != nil {
		a.notef("Left out, as the hub does not take them or they lag behind: %s.",
			strings.Join(submission.LeftOut, ", "))
	}

	name, err := submission.FileName(cmp.Or(o.model, "epicovda-"+s.Settings.Preset))
	if err != nil {
		return wrong(err)
	}

	if namesFolder(o.path) {
		if err := os.MkdirAll(o.path, 0o755); err != nil {
			return err
		}
		o.path = filepath.Join(o.path, name)
		a.note("Writing " + o.path)
	}
	return a.write(o.path, submission.Write)
}

func (a *app) submissionOf(s *study.Study, predictions []data.Prediction, o forecastOptions) (hub.Submission, error) {
	snapshot := s.Snapshot()
	if o.format == "hubverse" {
		targets, doubt, err := hub.Targets(snapshot, o.targetName)
		if err != nil {
			return hub.Submission{}, err
		}
		if doubt != "" {
			a.doubts.all = append(a.doubts.all, doubt)
		}
		return hub.HubverseFor(snapshot, predictions, targets)
	}

	if s.IsRate() {
		return hub.Submission{}, wrongf("--format hub holds whole counts, and %s holds %s; use --format hubverse or csv",
			snapshot.Name, study.Values(snapshot.Unit()))
	}
	return hub.LegacyFor(snapshot, predictions)
}

// namesFolder tells whether a path is a folder, or does not exist yet and ends in a slash.
func namesFolder(path string) bool {
	info, err := os.Stat(path)
	if err == nil {
		return info.IsDir()
	}

	endsInSlash := path != "" && os.IsPathSeparator(path[len(path)-1])
	return endsInSlash && errors.Is(err, os.ErrNotExist)
}
