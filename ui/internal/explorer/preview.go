package explorer

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"epicovda/data"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// preview is what a file holds under one answer.
type preview struct {
	rows    []string // a place's name, if there are several, and its first dates and values
	problem error    // why there are none
	summary []string // the whole file's span, total and gaps
	assumes []string // the flags that answer the questions after this one
}

// previewOf reads data under a choice. It answers any further question with its first choice.
func (s *session) previewOf(ctx context.Context, asked *study.Question, choice string, from study.Source) preview {
	const mostQuestions = 4 // each costs a reading of the file

	var p preview
	for range mostQuestions {
		answered, err := asked.Answer(from, choice)

		var snapshot *data.Snapshot
		if err == nil {
			snapshot, err = s.read(answered)
		}
		if err == nil {
			p.rows = firstRows(snapshot)
			p.problem = nil
			p.summary = summarise(snapshot)
			return p
		}

		p.problem = err
		asked = study.QuestionOf(err)
		if asked == nil || ctx.Err() != nil {
			break
		}

		from = answered
		choice = asked.Choices[0]
		p.assumes = append(p.assumes, asked.AsFlag(choice))
	}
	return p
}

// firstRows lists the first place's first periods, each with its own value and not a running total.
func firstRows(snapshot *data.Snapshot) []string {
	const mostRows = 6 // about what a wide dialog holds

	_, last := snapshot.Span()
	l := &snapshot.Locations[0]

	var rows []string
	for period := range l.Series(l.Lead(last)).Periods() {
		value := "gap"
		if period.Reason == 0 {
			value = exactly(period.Value)
		}

		rows = append(rows, period.Date.Format("Jan 2")+": "+value)
		if len(rows) == mostRows {
			break
		}
	}

	if len(snapshot.Locations) > 1 {
		return append([]string{l.Title()}, rows...)
	}
	return rows
}

// exactly spells a value with no separator of thousands, which is what a question may be about.
func exactly(value float64) string {
	const digits = 6
	if math.Abs(value) < math.Pow10(digits) {
		value = figure.Rounded(value, digits)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}

// summarise tells readings apart whose first rows are the same.
func summarise(snapshot *data.Snapshot) []string {
	first, last := snapshot.Span()
	reference := snapshot.Reference()
	measure := reference.Lead(last)

	total := study.Label(snapshot, measure)
	if !snapshot.Unit().IsRate() {
		total = exactly(reference.Series(measure).Latest(last)) + " " + total
	}
	if places := len(snapshot.Parts()); places > 1 {
		total += fmt.Sprintf(" in %d places", places)
	}

	parts := []string{fmt.Sprintf("%s to %s", first, last), total}
	if gaps := study.CountAllGaps(snapshot); gaps != (study.GapCounts{}) {
		parts = append(parts, gaps.String())
	}
	return parts
}
