// Package league ranks a hub's models over a season, as FluSight does.
package league

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"epicovda/data"
	"epicovda/internal/clone"
	"epicovda/internal/parallel"
	"epicovda/model"
	"epicovda/model/score"
)

// League is the scores of a hub's models in a season. It keeps no forecast, and does not change once it is loaded.
type League struct {
	*Season

	Entries []Entry // the hub's models that have any forecast, by name
	Skipped []error // why some files were not read; each names its file

	observed []float64 // for each question; NaN where there is nothing to score
}

// A question is one round, place and week. This returns its index.
func (s *Season) question(round, place, week int) int {
	return (round*len(s.Places)+place)*clone.Weeks + week
}

func (s *Season) questions() int { return s.question(len(s.Rounds), 0, 0) }

// Entry is one model's scores.
type Entry struct {
	Name    string
	answers []answer // for each question
}

// answer is the scores of one forecast.
type answer struct {
	isMade      bool
	in50, in95  coverage
	wis, logWIS float64
}

type coverage uint8

const (
	noInterval coverage = iota // the hub does not ask for its levels
	missed
	held
)

// Load reads and scores the season's files on all cores. A file that cannot be read is skipped.
// If the season's baseline is no model of the hub, the caller brings it: see [League.Table].
func Load(ctx context.Context, s *Season, progress func(done, total int)) (*League, error) {
	l := &League{Season: s, observed: s.observations()}
	jobs := l.plan()

	problems := make([]error, len(jobs))
	err := parallel.For(ctx, len(jobs), progress, func(i int) {
		job := jobs[i]

		var predictions []data.Prediction
		predictions, problems[i] = s.readers[job.round].Read(job.path)
		for _, p := range predictions {
			l.answer(&l.Entries[job.entry], job.round, p)
		}
	})
	if err != nil {
		return nil, err
	}

	l.Skipped = append(l.Skipped, slices.DeleteFunc(problems, func(err error) bool { return err == nil })...)
	if err := l.keepRoundsOfBaseline(); err != nil {
		return nil, err
	}
	l.Entries = slices.DeleteFunc(l.Entries, func(e Entry) bool { return l.summarise(e).N == 0 })

	return l, nil
}

// job is a file to read. No two have the same entry and round, so they write to different answers.
type job struct {
	path         string
	entry, round int
}

// plan makes an entry for each model with files in the season, and returns those files.
func (l *League) plan() (jobs []job) {
	for _, m := range l.Contest.Models {
		entry := len(l.Entries)
		before := len(jobs)

		for i, file := range m.Files {
			round := l.roundOn(file.Round)

			switch {
			case round < 0:
			case i > 0 && m.Files[i-1].Round == file.Round:
				l.Skipped = append(l.Skipped, fmt.Errorf("%s is the model's second file of that round", file.Path))
			default:
				jobs = append(jobs, job{path: file.Path, entry: entry, round: round})
			}
		}

		if len(jobs) > before {
			l.Entries = append(l.Entries, Entry{Name: m.Name, answers: make([]answer, l.questions())})
		}
	}

	return jobs
}

// observations returns the latest value for each question that its round asks.
func (s *Season) observations() []float64 {
	observed := slices.Repeat([]float64{math.NaN()}, s.questions())

	for round, reader := range s.readers {
		lastWeek := s.Contest.LastWeek(reader.Round.Date)

		for _, asked := range reader.Places {
			place := slices.Index(s.Places, asked.Location)
			if place < 0 {
				continue
			}

			for week := range clone.Weeks {
				end := lastWeek + data.Date(daysPerWeek*(week+1))

				value, isReported := asked.Location.Observed(s.Contest.Quantity, end)
				if isReported && s.asksFor(reader.Round, end) {
					observed[s.question(round, place, week)] = value
				}
			}
		}
	}

	return observed
}

// keepRoundsOfBaseline takes out the questions of rounds in which the baseline's file has no forecast.
func (l *League) keepRoundsOfBaseline() error {
	i := slices.IndexFunc(l.Entries, func(e Entry) bool { return e.Name == l.Baseline })
	if i < 0 {
		return nil
	}

	isMade := func(a answer) bool { return a.isMade }
	if !slices.ContainsFunc(l.Entries[i].answers, isMade) {
		return fmt.Errorf("%s has no forecast of %q that can be scored from %s to %s; "+
			"pass --baseline "+FlatBaseline+" or another model, or --from and --to",
			l.Baseline, l.Contest.Target.ID, l.Rounds[0].Date, l.Rounds[len(l.Rounds)-1].Date)
	}

	for round := range l.Rounds {
		first, end := l.question(round, 0, 0), l.question(round+1, 0, 0)
		if slices.ContainsFunc(l.Entries[i].answers[first:end], isMade) {
			continue
		}

		for q := first; q < end; q++ {
			l.observed[q] = math.NaN()
		}
	}

	return nil
}

// answer scores a prediction of a round, if it answers a question.
func (l *League) answer(e *Entry, round int, p data.Prediction) {
	place, isRanked := l.placeOf[p.Location]
	days := int(p.End - l.Contest.LastWeek(l.Rounds[round].Date))
	if !isRanked || days <= 0 || days > daysPerWeek*clone.Weeks || days%daysPerWeek != 0 {
		return
	}

	q := l.question(round, place, days/daysPerWeek-1)
	if math.IsNaN(l.observed[q]) {
		return
	}

	scores, hasMedian := score.Of(p, l.observed[q], 1)
	e.answers[q] = answer{
		isMade: hasMedian,
		in50:   coverageOf(scores, score.Central50),
		in95:   coverageOf(scores, score.Central95),
		wis:    scores.WIS.Sum(),
		logWIS: scores.LogWIS,
	}
}

func coverageOf(scores score.Score, interval int) coverage {
	covers, has := scores.Covers(interval)

	switch {
	case !has:
		return noInterval
	case covers:
		return held
	}

	return missed
}

// Enter scores a backtest on the hub's questions and at the hub's levels. Each forecast goes to the
// round after its date. Where a place's data lags, that is a forecast from its last report, of fewer weeks.
func (l *League) Enter(name string, forecasts []model.Forecast) Entry {
	entry := Entry{Name: name, answers: make([]answer, l.questions())}

	// Oldest first, so that a round keeps the latest forecast that it could have had.
	byDate := make([]*model.Forecast, len(forecasts))
	for i := range forecasts {
		byDate[i] = &forecasts[i]
	}
	slices.SortStableFunc(byDate, func(a, b *model.Forecast) int { return cmp.Compare(a.Date, b.Date) })

	for _, f := range byDate {
		for _, p := range f.Predictions() {
			if p.Target != l.Contest.Quantity {
				continue
			}

			for lastWeek := f.Date; lastWeek < p.End; lastWeek += daysPerWeek {
				if round := l.roundOn(l.Contest.RoundAfter(lastWeek)); round >= 0 {
					l.answer(&entry, round, clone.AtLevels(p, l.readers[round].Levels))
				}
			}
		}
	}

	return entry
}
