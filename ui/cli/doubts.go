package cli

import (
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// doubts are the reader's guesses that could be wrong. Text for a person holds them.
// Unless that text went to standard output, they are noted when the command ends, even if it fails.
type doubts struct {
	all     []string
	printed bool
}

// addTo adds their line to text that goes to a path.
func (d *doubts) addTo(text *sheet, path string) {
	if len(d.all) > 0 {
		text.say(figure.Warning, study.DoubtLine(d.all))
	}
	d.printed = meansStdout(path)
}

// writeSheet writes a result for a person, and ends it with the doubts.
func (a *app) writeSheet(path string, text *sheet) error {
	a.doubts.addTo(text, path)
	return a.writeText(path, text.String())
}

func (a *app) noteDoubts() {
	if len(a.doubts.all) > 0 && !a.doubts.printed {
		a.note(study.DoubtLine(a.doubts.all))
	}
}
