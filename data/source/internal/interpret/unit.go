package interpret

import (
	"cmp"
	"fmt"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/words"
)

// Units are those that --unit can name.
var Units = []data.Unit{data.Count, data.Share, data.Percent, data.OtherRate}

// lead returns the measure whose unit is that of the file.
func (j judge) lead() data.Measure {
	if j.Has(data.Cases) {
		return data.Cases
	}

	return data.Deaths
}

// settleUnit finds whether the values are counts or rates: by the flag, their name, or else the values themselves.
func (j judge) settleUnit() error {
	lead := j.lead()
	c := j.census(lead)
	if c.values == 0 {
		return nil
	}

	j.Unit = j.unitOf(j.Measures[lead].Name, c)
	if !j.Unit.IsRate() {
		j.remarkOnUnnamed()

		return j.refuseRateOfDeaths()
	}

	if err := j.checkBounds(lead, c); err != nil {
		return err
	}
	if j.Increments != "" {
		return fmt.Errorf("%s: %q holds rates, which do not add up over %q; pick one of its dates with --where, "+
			"or pass --unit count", j.Path, j.Measures[lead].Name, j.Increments)
	}
	if j.AddsRepeats {
		return j.Ask("rows of one place and date hold rates, which do not add up", "duplicates", option.Last)
	}
	j.keepOnly(lead)

	return nil
}

// remarkOnUnnamed says that counts are taken as cases, and doubts it if they are named as in "n_contacts".
func (j judge) remarkOnUnnamed() {
	if !j.IsUnnamed {
		return
	}
	j.Remarks.Note("nothing says what is counted: taken as cases (--measure deaths if not)")

	name := j.Measures[data.Cases].Name
	meaning := words.MeaningOf(name)
	if meaning.Quantity == words.Generic && meaning.Strangers > 0 && j.options.CasesColumn == "" {
		j.Remarks.Doubt("%q taken as the cases (--cases-column confirms it; --counts rows if each row is a case)", name)
	}
}

func (j judge) unitOf(name string, c census) data.Unit {
	for _, unit := range Units {
		if j.options.Unit == unit.String() {
			return unit
		}
	}

	switch {
	case j.HasPercentSigns:
		return data.Percent
	case j.Unit == data.OtherRate && c.fractions == 0:
		j.Remarks.Doubt("%q taken as a rate for its name, though all its values are whole (--unit count if not)", name)

		return j.Unit
	case j.Unit.IsRate():
		return j.Unit
	case j.Publisher.IsExport || 2*c.fractions <= c.values-c.zeros:
		return data.Count
	}

	return j.unitOfFractions(name, c)
}

// unitOfFractions guesses what values are that are mostly not whole, and whose name gives no unit.
func (j judge) unitOfFractions(name string, c census) data.Unit {
	unit := data.OtherRate

	switch {
	case j.LikelyUnit.IsRate() && c.most <= j.LikelyUnit.Max():
		unit = j.LikelyUnit
	case c.most <= data.Share.Max():
		unit = data.Share
	case words.MeaningOf(name).NamesCounts():
		j.Remarks.Doubt("%q taken as counts for its name, though most are not whole (--unit rate if not)", name)

		return data.Count
	}

	j.Remarks.Doubt("%q taken as a %s, since most values are not whole (--unit count if they are counts)",
		name, nounFor(unit))

	return unit
}

func nounFor(unit data.Unit) string {
	if unit == data.Percent {
		return "percentage"
	}

	return unit.String()
}

func (j judge) refuseRateOfDeaths() error {
	name := j.Measures[data.Deaths].Name
	if j.options.Unit != "" || !j.Has(data.Cases) || !words.MeaningOf(name).Unit.IsRate() {
		return nil
	}

	return j.Ask(fmt.Sprintf("%q is a rate, and cannot be read as deaths beside counts", name), "deaths-column", option.None)
}

// checkBounds asks about values that the unit does not allow.
func (j judge) checkBounds(measure data.Measure, c census) error {
	name := j.Measures[measure].Name

	if c.least < 0 {
		cause := fmt.Sprintf("%q holds %g%s, and no %s is negative", name, c.least, j.whereIs(measure, c.least), nounFor(j.Unit))

		return j.Ask(cause, "missing", fmt.Sprint(c.least))
	}
	if c.most <= j.Unit.Max() {
		return nil
	}

	var choices []string
	for _, unit := range []data.Unit{data.Percent, data.OtherRate, data.Count} {
		if c.most <= unit.Max() && (unit.IsRate() || c.fractions == 0) {
			choices = append(choices, unit.String())
		}
	}
	cause := fmt.Sprintf("%q holds %g%s, and no %s is over %g",
		name, c.most, j.whereIs(measure, c.most), nounFor(j.Unit), j.Unit.Max())

	return j.Ask(cause, "unit", choices...)
}

// whereIs returns the place and date at which a value first stands, as the end of a phrase.
func (j judge) whereIs(measure data.Measure, value float64) string {
	for strand, values := range j.Each(measure) {
		for o := range observe.All(values) {
			if o.Value == value {
				return fmt.Sprintf(" for %s on %s", cmp.Or(strand.Title, strand.Place), o.Date)
			}
		}
	}

	return ""
}

// keepOnly puts a rate where the cases are, and drops the other measure: a snapshot has one unit.
func (j judge) keepOnly(rate data.Measure) {
	if rate == data.Cases && j.Has(data.Deaths) {
		j.Remarks.Note("deaths in %q left out, since a rate is forecast alone", j.Measures[data.Deaths].Name)
	}
	if rate == data.Deaths {
		j.Label = cmp.Or(j.Label, "deaths, as a "+nounFor(j.Unit))
	}

	j.Measures[data.Cases] = j.Measures[rate]
	j.Measures[data.Deaths].Name = ""

	for i := range j.Strands {
		values := j.Strands[i].Values[rate]
		if values != nil {
			values.Unit = j.Unit
		}
		j.Strands[i].Values = [2]*data.Observations{data.Cases: values}
	}
}
