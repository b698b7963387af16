package cli

import (
	"os"

	"epicovda/ui/internal/study"
)

func (a *app) newStudyOfHub(from study.Source) (*study.Study, error) {
	settings, err := a.hubSettings()
	if err != nil {
		return nil, err
	}

	hub, err := readUntilInterrupted(a, from, study.Source.OpenHub)
	if err != nil {
		return nil, err
	}
	return study.NewOfHub(from, hub, settings), nil
}

// refuseHubFlags is for data that is no hub's, on which those flags would silently do nothing.
func (a *app) refuseHubFlags(from study.Source) error {
	switch {
	case from.Baseline != "":
		return wrongf("--baseline is for a hub's league; name the folder that `git clone` made")
	case from.TargetName != "" && a.others == nil && !(study.Source{Paths: a.truth}).IsHub():
		return wrongf("--target-name is for a hub's folder, or for --compare; in a file, --where COLUMN=VALUE picks a target")
	}
	return nil
}

// addHubModel reads the hub's model that --compare names, if it names one, and returns the flag's other paths.
func (a *app) addHubModel(s *study.Study) (paths []string, err error) {
	if s.Hub == nil {
		return a.others, nil
	}

	for _, name := range a.others {
		m, isOfHub := s.Hub.Model(name)
		_, pathErr := os.Stat(name)

		switch {
		case pathErr == nil && (!isOfHub || s.Chosen != nil):
			paths = append(paths, name)
			continue
		case !isOfHub:
			return nil, wrongf("--compare %s is no file, and no model in %s", name, s.Hub.Hub.OutputFolder())
		case s.Chosen != nil:
			return nil, wrongf("--compare takes one of a hub's models by name; in the explorer, N turns to the others")
		}

		chosen, err := s.Hub.Read(a.ctx, m, nil)
		if err != nil {
			return nil, err
		}

		s.CompareWith(chosen)
		if a.date == 0 {
			s.TurnToChosen(a.locations == nil)
		}
	}
	return paths, nil
}
