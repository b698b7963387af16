package study

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/hub"
	"epicovda/internal/clone"
	"epicovda/internal/parallel"
	"epicovda/internal/safe"
	"epicovda/model"
)

// HubModel is the forecasts of one of a hub's models.
type HubModel struct {
	hub.Model
	Skipped []string // why some files were not read; each names its file
}

// Model finds one of the hub's models by its name or its folder.
func (h *Hub) Model(name string) (m clone.Model, found bool) {
	folder, _ := os.Stat(name) // SameFile is false of what does not exist

	for _, m := range h.Models {
		own, _ := os.Stat(filepath.Dir(m.Files[0].Path))
		if strings.EqualFold(m.Name, name) || os.SameFile(folder, own) {
			return m, true
		}
	}
	return clone.Model{}, false
}

// Read reads a model's forecasts of the target, in all rounds. A file that cannot be read is skipped.
func (h *Hub) Read(ctx context.Context, m clone.Model, progress func(done, total int)) (*HubModel, error) {
	predictions := make([][]data.Prediction, len(m.Files))
	problems := make([]error, len(m.Files))

	err := parallel.For(ctx, len(m.Files), progress, func(i int) {
		file := m.Files[i]
		round, err := h.Round(file.Round)

		switch {
		case err != nil: // that round does not ask for the target
		case i > 0 && m.Files[i-1].Round == file.Round:
			problems[i] = fmt.Errorf("%s is the model's second file of that round", file.Path)
		default:
			predictions[i], problems[i] = h.Reader(round).Read(file.Path)
		}
	})
	if err != nil {
		return nil, err
	}

	read := &HubModel{Model: hub.Model{Name: m.Name, Predictions: slices.Concat(predictions...)}, Skipped: h.inBrief(problems)}
	switch {
	case len(read.Predictions) > 0:
		return read, nil
	case read.Skipped != nil:
		return nil, fmt.Errorf("no forecast of %s could be read: %s", m.Name, read.Skipped[0])
	}
	return nil, fmt.Errorf("%s has no quantiles of %q; pick another model", m.Name, safe.Text(h.Target.ID))
}

// inBrief words the problems with forecast files. It leaves their folders out, since a file's name holds its model's.
func (h *Hub) inBrief(problems []error) (lines []string) {
	for _, problem := range problems {
		if problem == nil {
			continue
		}

		text := problem.Error()
		for _, m := range h.Models {
			text = strings.Replace(text, filepath.Dir(m.Files[0].Path)+string(filepath.Separator), "", 1)
		}
		lines = append(lines, safe.Text(text))
	}
	return lines
}

// CompareWith puts one of the hub's models on show, in place of the one chosen before. nil chooses none.
func (s *Study) CompareWith(chosen *HubModel) {
	if s.Chosen != nil {
		s.Others = s.Others[1:]
	}

	s.Chosen = chosen
	s.Compared = 0
	if chosen != nil {
		s.Others = append([]*Other{newOther(chosen.Model, s.Snapshot())}, s.Others...)
	}
}

// TurnToChosen turns to the hub's target, and to the nearest date on which the chosen model has a forecast of the place.
// The backtest's dates go first. If it has none of the place, the place changes too, if it may.
func (s *Study) TurnToChosen(mayChangePlace bool) {
	s.Measure = s.Hub.Quantity.Measure()
	s.Incident = !s.Hub.Quantity.Cumulative()
	plan, _ := s.Plan() // without a backtest, all dates are alike

	places := []*data.Location{s.Location}
	if mayChangePlace {
		places = append(places, s.Snapshot().All()...)
	}

	for _, l := range places {
		dates := s.datesOfChosen(l)
		dates = preferring(dates, func(date data.Date) bool { return isInTime(s.Snapshot(), l, date) })
		if slices.Contains(dates, s.Date) {
			s.Location = l
			return
		}

		dates = preferring(dates, func(date data.Date) bool { return slices.Contains(plan.Dates, date) })
		if len(dates) > 0 {
			s.Location = l
			s.Date = nearest(dates, s.Date)
			return
		}
	}
}

// datesOfChosen returns the dates within the data from which the chosen model forecast a place's next weeks.
func (s *Study) datesOfChosen(l *data.Location) (dates []data.Date) {
	for _, date := range s.Calendar() {
		if s.Others[0].Find(l, s.Hub.Quantity, model.ScheduleOf(l, date).Ends[0]) != nil {
			dates = append(dates, date)
		}
	}
	return dates
}

// preferring returns the dates that are preferred or, if none is, all.
func preferring(dates []data.Date, isPreferred func(data.Date) bool) []data.Date {
	if !slices.ContainsFunc(dates, isPreferred) {
		return dates
	}
	return slices.DeleteFunc(dates, func(date data.Date) bool { return !isPreferred(date) })
}

func nearest(dates []data.Date, to data.Date) data.Date {
	distance := func(date data.Date) data.Date { return max(date-to, to-date) }
	return slices.MinFunc(dates, func(a, b data.Date) int { return cmp.Compare(distance(a), distance(b)) })
}

// readChosenAgain reads the chosen model from a hub that was opened again. If it has gone, none is chosen.
func (s *Study) readChosenAgain(name string) {
	m, found := s.Hub.Model(name)
	if !found {
		return
	}

	if chosen, err := s.Hub.Read(context.Background(), m, nil); err == nil {
		s.CompareWith(chosen)
	}
}
