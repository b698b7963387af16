package check

import (
	"cmp"
	"math"
	"slices"

	"epicovda/internal/clone"
)

// sumTolerance is how far probabilities may be from adding up to 1: that of R's all.equal, which the hubs use.
const sumTolerance = 1.5e-8

type answer struct {
	task     *task
	output   *output
	question question

	entries []entry // by line
	lineOf  map[clone.Value]int
}

type answerKey struct {
	output   *output // which belongs to one task
	question string
}

// entry is a row of an answer.
type entry struct {
	line  int
	id    clone.Value
	value float64 // NaN if it is no number
}

func (a *answer) line() int { return a.entries[0].line }

func (a *answer) String() string {
	return "the " + a.output.name + " of " + a.task.describe(a.question)
}

// add puts a row into its answer, unless that has it already.
func (f *file) add(t *task, o *output, q question, e entry) {
	key := answerKey{output: o, question: q.key()}

	a := f.answerTo[key]
	if a == nil {
		a = &answer{task: t, output: o, question: q, lineOf: map[clone.Value]int{}}
		f.answerTo[key] = a
		f.answers = append(f.answers, a)
	}

	if earlier, isRepeated := a.lineOf[e.id]; isRepeated {
		f.breachf(e.line, "the row is a duplicate of %s; keep one", f.position(earlier))
		return
	}
	a.lineOf[e.id] = e.line
	a.entries = append(a.entries, e)
}

func (f *file) checkAnswers() {
	for _, a := range f.answers {
		isWhole := f.checkIsWhole(a)

		switch a.output.name {
		case clone.Quantile, cdf:
			f.checkRises(a)
		case pmf:
			if isWhole {
				f.checkSum(a)
			}
		}
	}
}

func (f *file) checkIsWhole(a *answer) bool {
	isGiven := func(id clone.Value) bool { return a.lineOf[id] != 0 }

	missing := slices.DeleteFunc(slices.Clone(a.output.ids.required), isGiven)
	if len(missing) > 0 {
		f.breachf(a.line(), "%s lacks the required %s %s", a, clone.IDColumn, listed(missing))
	}

	return len(missing) == 0
}

func (f *file) checkRises(a *answer) {
	ids := a.output.ids

	entries := slices.DeleteFunc(slices.Clone(a.entries), func(e entry) bool { return math.IsNaN(e.value) })
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(ids.rank(a.id), ids.rank(b.id)) })

	for i := 1; i < len(entries); i++ {
		lower, e := entries[i-1], entries[i]
		if e.value < lower.value {
			f.breachf(e.line, "the %s falls: %s at %s is below %s at %s, on %s", a.output.name,
				clone.NumberValue(e.value), e.id, clone.NumberValue(lower.value), lower.id, f.position(lower.line))
		}
	}
}

func (f *file) checkSum(a *answer) {
	sum := 0.0
	for _, e := range a.entries {
		sum += e.value
	}

	if math.Abs(sum-1) > sumTolerance { // false for NaN, which is a breach of its own
		f.breachf(a.line(), "%s adds up to %.10g; it must add up to 1", a, sum)
	}
}

// checkSamples counts each question's samples, and sees that each runs through all that is simulated together.
// A sample may run further than the hub asks, as when places share their ids.
func (f *file) checkSamples() {
	firstOf := map[answerKey]*answer{} // by the values of the compound columns

	for _, a := range f.answers {
		rules := a.output.Samples
		if rules == nil {
			continue
		}

		switch count := len(a.entries); {
		case count < rules.Fewest:
			f.breachf(a.line(), "%s has %d samples, and the hub wants at least %d", a.task.describe(a.question), count, rules.Fewest)
		case count > rules.Most && rules.Most > 0:
			f.breachf(a.line(), "%s has %d samples, and the hub takes at most %d", a.task.describe(a.question), count, rules.Most)
		}

		key := answerKey{output: a.output, question: a.compound().key()}
		if firstOf[key] == nil {
			firstOf[key] = a
			continue
		}
		if f.checkRunsThrough(a, firstOf[key]) {
			f.checkRunsThrough(firstOf[key], a)
		}
	}
}

// compound returns the part of a question by which samples may differ.
func (a *answer) compound() question {
	names := a.output.Samples.Compound
	if names == nil {
		return a.question
	}

	part := make(question, len(a.question))
	for i, c := range a.task.columns {
		if slices.Contains(names, c.name) {
			part[i] = a.question[i]
		}
	}

	return part
}

// checkRunsThrough finds the first sample of one answer that another lacks. It is true if there is none.
func (f *file) checkRunsThrough(a, other *answer) bool {
	for _, e := range a.entries {
		if other.lineOf[e.id] == 0 {
			f.breachf(e.line, "the sample %q has no row for %s; the hub wants each to run through all rows of %s",
				e.id, a.task.describe(other.question), a.task.describe(a.compound()))

			return false
		}
	}

	return true
}
