package figure

import (
	"fmt"

	"epicovda/data"
)

// OddityLine spells an oddity to stand beside a forecast.
func OddityLine(o data.Oddity) string {
	return fmt.Sprintf("! %s, %s in %s", o.Date.Format(shortDate), o.Kind, o.Text)
}

// warnOfEnd says what is wrong with the last reports that the forecast reads, and which it leaves out.
// Deaths have no bearing on cases, so their warning is given only if asked for.
func (s Scene) warnOfEnd(page *Page, withDeaths bool) {
	settings := s.Forecast.Settings
	for _, warning := range s.Forecast.EndWarnings {
		if withDeaths || warning.Measure != data.Deaths {
			page.Say(Warning, OddityLine(warning))
		}
	}

	if f := s.Forecast.Detail; f.Skipped > 0 {
		lastRead := f.Date - data.Date(f.Skipped)
		page.Say(Plain, fmt.Sprintf("skip_last=%d: no report after %s is read.",
			settings.Fit.SkipLast, lastRead.Format(shortDate)))
	}
}
