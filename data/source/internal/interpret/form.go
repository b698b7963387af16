package interpret

import (
	"fmt"
	"math"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/words"
)

// convincingRises is how many rises, with hardly a fall, leave no doubt that values are running totals.
// The early weeks of an outbreak rise as steadily. As many falls leave no doubt that they are not.
const convincingRises = 30

// movement tallies how often, and by how much, a measure's values rise and fall.
type movement struct {
	rises, falls  int
	risen, fallen float64

	steady      int // repeats of a value other than 0
	longestFall int // falls in a row
	longestRise int // the most rises in one series

	slowings    int     // changes that are smaller than the one before, by more than rounding
	quickenings float64 // by how much the changes grew in all
}

func (j judge) movementOf(measure data.Measure) (m movement) {
	for _, values := range j.Each(measure) {
		m.add(values)
	}

	return m
}

func (m *movement) add(values *data.Observations) {
	var previous data.Observation
	rises, fallsInARow := 0, 0
	lastChange := math.NaN()

	for o := range observe.Latest(values) {
		if !o.HasValue() {
			continue
		}

		change := o.Value - previous.Value
		switch {
		case previous.Date == 0:
		case change > 0:
			rises++
			m.risen += change
			fallsInARow = 0
		case change < 0:
			m.falls++
			m.fallen -= change
			fallsInARow++
			m.longestFall = max(m.longestFall, fallsInARow)
		case o.Value != 0:
			m.steady++
		}

		if previous.Date != 0 {
			m.addPace(change - lastChange)
			lastChange = change
		}
		previous = o
	}

	m.rises += rises
	m.longestRise = max(m.longestRise, rises)
}

// addPace takes how much a change differs from the one before, which is NaN for the first.
func (m *movement) addPace(difference float64) {
	const rounding = 2 // of three whole numbers

	if difference < -rounding {
		m.slowings++
	}
	if !math.IsNaN(difference) {
		m.quickenings += difference
	}
}

// onlySpeedsUp tells a curve without noise, such as a made-up exponential, whose daily counts look like a total.
func (m movement) onlySpeedsUp() bool { return m.slowings == 0 && m.quickenings > 2 }

// form is Cumulative for values that hardly ever fall, Incident for those that fall often and far, and empty between.
func (m movement) form() words.Form {
	const (
		often, rarely, hardlyEver = 0.2, 0.15, 0.03 // shares of the changes that are falls
		far, little               = 0.15, 0.1       // what fell, as a share of what rose
		pattern                   = 3               // falls that are no longer a stray correction
	)

	if m.rises+m.falls == 0 {
		return ""
	}

	share := float64(m.falls) / float64(m.rises+m.falls)
	depth := m.fallen / m.risen
	hasPeaked := m.longestFall >= pattern && m.longestRise < convincingRises

	switch {
	case share >= often && depth >= far && m.falls >= pattern:
		return words.Incident
	case hasPeaked:
		return ""
	case share <= hardlyEver, (share <= rarely || m.falls == 1) && depth < little:
		return words.Cumulative
	}

	return ""
}

// settleForms finds, for each measure, whether the values are running totals or those of each period.
func (j judge) settleForms() error {
	var beside words.Form // of the cases, if their name does not say it

	for _, measure := range observe.Measures {
		if !j.Has(measure) {
			continue
		}

		form, err := j.formOf(measure, beside)
		if err != nil {
			return err
		}
		if j.Measures[measure].Form == "" {
			beside = form
		}

		j.Measures[measure].Form = form
		j.applyForm(measure, form)
	}

	return nil
}

func (j judge) formOf(measure data.Measure, beside words.Form) (words.Form, error) {
	const fewChanges = 20

	named := j.Measures[measure]

	switch {
	case j.IsLineList:
		return words.Incident, nil
	case j.options.Counts != "":
		return words.Form(j.options.Counts), nil
	case named.Form == words.Incident:
		return named.Form, nil
	case named.Form == "" && j.options.Rolling != "" && j.options.Rolling != option.None:
		return words.Incident, nil
	case j.Publisher.Form != "":
		return j.Publisher.Form, nil
	}

	moved := j.movementOf(measure)
	seen := moved.form()

	switch {
	case named.Form == words.Cumulative && seen == words.Incident:
		if moved.falls < convincingRises {
			j.Remarks.Doubt("%q taken as values per period, since they fall too often for running totals "+
				"(--counts cumulative if not)", named.Name)
		}

		return seen, nil
	case named.Form != "":
		return named.Form, nil
	case j.Unit.IsRate() && (seen != words.Cumulative || moved.longestRise < convincingRises):
		return words.Incident, nil
	case j.Unit.IsRate():
		return "", j.askForm(named.Name)
	case beside != "" && (seen == "" || moved.rises+moved.falls < fewChanges):
		return beside, nil
	}

	return j.formByMovement(named.Name, moved)
}

func (j judge) formByMovement(name string, moved movement) (words.Form, error) {
	seen := moved.form()

	switch {
	case moved.rises+moved.falls+moved.steady == 0:
		return words.Cumulative, nil // single values and zeros read the same either way
	case seen == "":
		return "", j.askForm(name)
	case seen == words.Cumulative && (moved.longestRise < convincingRises || moved.onlySpeedsUp()):
		j.Remarks.Doubt("%q taken as running totals, since they keep rising (--counts incident if not)", name)
	}

	return seen, nil
}

func (j judge) askForm(name string) error {
	cause := fmt.Sprintf("the values in %q could be running totals or those of each period", name)

	return j.Ask(cause, "counts", string(words.Cumulative), string(words.Incident))
}

func (j judge) applyForm(measure data.Measure, form words.Form) {
	name := j.Measures[measure].Name
	isTotal := form == words.Cumulative

	switch {
	case j.IsLineList:
	case j.Unit.IsRate() && isTotal:
		j.Remarks.Note("a %s from %q, as the increase of its running total", nounFor(j.Unit), name)
	case j.Unit.IsRate():
		j.Remarks.Note("a %s from %q", nounFor(j.Unit), name)
	case isTotal:
		j.Remarks.Note("%s from %q, as running totals", measure, name)
	default:
		j.Remarks.Note("%s from %q, as counts per period", measure, name)
	}

	for strand, values := range j.Each(measure) {
		if isTotal && j.Unit.IsRate() {
			strand.Values[measure] = observe.Derive(values, []*data.Observations{values}, increasesOfRate)
		} else {
			values.Cumulative = isTotal
		}
	}
}

// increasesOfRate turns a rate that is added up through a season into that of each period.
// The first is not known, and nor is one that follows a gap. A fall by over half starts a new season.
func increasesOfRate(series []data.Series) (increases []data.Observation) {
	var previous data.Period
	for period := range series[0].Periods() {
		increase := data.Observation{Date: period.Date}

		switch {
		case previous.Date == 0 || !previous.HasValue() || !period.HasValue():
			increase.Reason = data.Unreported
		case period.Value < previous.Value/2:
			increase.Value = period.Value
		case period.Days > previous.Days+previous.Days/2:
			increase.Reason = data.Unreported
		default:
			increase.Value = max(0, period.Value-previous.Value)
		}

		increases = append(increases, increase)
		previous = period
	}

	return increases
}
