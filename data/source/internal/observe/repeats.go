package observe

import (
	"fmt"
	"slices"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
	"epicovda/data/source/internal/words"
)

// repeats tallies the rows that have the place, date and version of an earlier one.
type repeats struct {
	copies    int
	conflicts int
	first     [2]int // the rows of the first conflict
}

// withoutRepeats leaves one of the sorted entries for each date and day of publication. It reuses their memory.
func (r *reader) withoutRepeats(entries []entry, measure data.Measure) []entry {
	kept := entries[:0]
	for _, next := range entries {
		if len(kept) == 0 {
			kept = append(kept, next)
			continue
		}

		last := &kept[len(kept)-1]
		switch {
		case next.Date != last.Date || next.Published != last.Published:
			kept = append(kept, next)
		case next.rank != last.rank && r.Versions.AreIncrements:
			kept = append(kept, next)
		case next.rank != last.rank:
			*last = next // a later version of the same day, or one that is only numbered
		case r.IsLineList:
			last.Value++
		case r.options.Duplicates == option.Sum:
			last.Observation = sumOf(last.Observation, next.Observation)
			r.file.AddsRepeats = true
		case next.Reason == data.Unreported:
		default:
			r.tally(*last, next, measure)
			*last = next
		}
	}

	return kept
}

// accumulate turns what each version adds to a date into what the date stood at. It reuses the entries' memory.
func accumulate(entries []entry) []entry {
	kept := entries[:0]
	for _, next := range entries {
		if len(kept) == 0 || kept[len(kept)-1].Date != next.Date {
			kept = append(kept, next)
			continue
		}

		last := kept[len(kept)-1]
		published := next.Published
		next.Observation = sumOf(last.Observation, next.Observation)
		next.Published = published

		if published == last.Published {
			kept = kept[:len(kept)-1]
		}
		kept = append(kept, next)
	}

	return kept
}

// sumOf adds two rows of one place and date.
func sumOf(a, b data.Observation) data.Observation {
	if a.Reason == data.Unreported {
		return b
	}

	sum := a
	sum.Value += b.Value
	sum.StandIn += b.StandIn
	if b.Reason != data.Unreported && a.Reason != b.Reason {
		sum.Reason = data.Partial
	}

	return sum
}

func (r *reader) tally(earlier, later entry, measure data.Measure) {
	if earlier.Reason == data.Unreported {
		return
	}

	if earlier.Observation == later.Observation && !r.couldBeMoreCases(earlier, later, measure) {
		r.repeats.copies++

		return
	}

	if r.repeats.conflicts == 0 {
		r.repeats.first = [2]int{int(earlier.row), int(later.row)}
	}
	r.repeats.conflicts++
}

// couldBeMoreCases tells whether a row that repeats a count need be no copy: it differs otherwise, or counts one person.
func (r *reader) couldBeMoreCases(earlier, later entry, measure data.Measure) bool {
	isTotal := r.Measures[measure].Form == words.Cumulative || r.Publisher.Form == words.Cumulative ||
		r.options.Counts == string(words.Cumulative)
	if isTotal || r.isRate() || later.Value == 0 {
		return false
	}

	return r.differences(int(earlier.row), int(later.row)) != nil || (later.Value == 1 && r.countsOnlyOnes())
}

func (r *reader) countsOnlyOnes() bool {
	sample := r.Table.Sample(r.Channels[0].Columns[0])

	return !slices.ContainsFunc(sample, func(cell string) bool { return cell != "1" })
}

// differences names the columns, other than those of the values, in which two rows differ.
func (r *reader) differences(a, b int) (names []string) {
	holdsValues := make([]bool, len(r.Table.Header))
	for _, channel := range r.Channels {
		for _, column := range channel.Columns {
			holdsValues[column] = true
		}
	}

	for column, name := range r.Table.Header {
		if !holdsValues[column] && r.Table.Cell(a, column) != r.Table.Cell(b, column) {
			names = append(names, name)
		}
	}

	return names
}

// judgeRepeats says what became of repeated rows, or asks about those that are no copies.
func (r *reader) judgeRepeats() error {
	remarks := &r.file.Remarks
	if r.repeats.copies > 0 {
		remarks.Note("%s, each used once", remark.Count(r.repeats.copies, "duplicate count"))
	}
	if r.file.AddsRepeats {
		remarks.Note("rows of the same place and date added up")
	}
	if r.repeats.conflicts == 0 {
		return nil
	}

	earlier, later := r.repeats.first[0], r.repeats.first[1]
	if r.options.Duplicates == option.Last {
		remarks.Note("%d duplicate counts that disagree, the first on line %d; the later ones are used",
			r.repeats.conflicts, r.Table.Line(earlier))

		return nil
	}

	question := &table.AmbiguityError{Flag: "duplicates", Choices: []string{option.Last}}
	question.Cause = fmt.Sprintf("a duplicate of the place and date of line %d, and no copy of it", r.Table.Line(earlier))
	if names := r.differences(earlier, later); names != nil {
		question.Cause += fmt.Sprintf(" (they differ in %s, which --where or --location-column can go by)",
			remark.Names(names...))
	}
	if name := r.Measures[data.Cases].Name; r.RowDates != nil && !words.MeaningOf(name).NamesCounts() {
		question.Cause += fmt.Sprintf(" (if each row is a case and %q counts none, pass --counts rows instead)", name)
	}
	if !r.isRate() {
		question.Choices = append(question.Choices, option.Sum)
	}

	return r.Table.At(later, question)
}
