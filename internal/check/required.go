package check

import (
	"path/filepath"
	"slices"
)

// checkRequired goes by the hubverse's rule: whatever is given of a task must also be given with the
// required values of each column, and in each required kind of output.
func (f *file) checkRequired() {
	reported := map[answerKey]bool{}
	followed := map[answerKey]bool{} // what these require is required by an earlier one
	isBegun := map[*task]bool{}

	require := func(t *task, q question, given *output, line int) {
		if followed[answerKey{output: given, question: q.key()}] {
			return
		}

		for _, needed := range t.withRequired(q) {
			followed[answerKey{output: given, question: needed.key()}] = given != nil

			for i := range t.outputs {
				o := &t.outputs[i]
				key := answerKey{output: o, question: needed.key()}

				if (o == given || o.IsNeeded()) && f.answerTo[key] == nil && !reported[key] {
					reported[key] = true
					f.breachf(line, "the hub also requires the %s of %s", o.name, t.describe(needed))
				}
			}
		}
	}

	for _, a := range f.answers {
		isBegun[a.task] = true
		require(a.task, a.question, a.output, a.line())
	}

	for _, t := range f.tasks {
		if isBegun[t] || !slices.ContainsFunc(t.outputs, func(o output) bool { return o.IsNeeded() }) {
			continue
		}

		if q, isDue := t.firstRequired(); isDue {
			require(t, q, nil, 0)
		} else {
			f.remarkOnAbsent(t)
		}
	}
}

// withRequired returns a question, and all that differ from it only in having required values.
func (t *task) withRequired(q question) []question {
	questions := []question{q}

	for i := range t.columns {
		if t.columns[i].isDerived {
			continue
		}

		earlier := questions
		for _, v := range t.columns[i].required {
			if v == q[i] {
				continue
			}

			for _, other := range earlier {
				changed := slices.Clone(other)
				changed[i] = v
				questions = append(questions, changed)
			}
		}
	}

	return questions
}

// firstRequired returns a question that every file must answer. There is none, and the task
// may be left out, if any of its columns has only optional values.
func (t *task) firstRequired() (q question, isDue bool) {
	q = make(question, len(t.columns))

	for i, c := range t.columns {
		switch {
		case c.isDerived || len(c.all) == 0:
		case len(c.required) == 0:
			return nil, false
		default:
			q[i] = c.required[0]
		}
	}

	return q, true
}

// remarkOnAbsent tells of a target that is marked as required in a task that may be left out.
func (f *file) remarkOnAbsent(t *task) {
	for _, c := range t.columns {
		if c.isKey && len(c.required) > 0 {
			f.remarkf("%s has no %s. That is required only within its own task, which a file may leave out.",
				filepath.Base(f.path), listed(c.required))
		}
	}
}
