package roles

import (
	"slices"
	"strings"
	"unicode"

	"epicovda/data"
	"epicovda/data/internal/table"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/words"
)

// channelsByPlace reads a table with a column for each location, named either
// "Guinea" or "Cases_Guinea". It returns false for any other table.
func (f *finder) channelsByPlace(candidates []*column) bool {
	isFlagged := f.options.LocationColumn == option.Every
	hasOtherLayout := f.places.chosen != nil || f.options.CasesColumn != "" || f.options.DeathsColumn != "" ||
		f.Publisher.cases != ""
	if len(candidates) == 0 || (hasOtherLayout && !isFlagged) {
		return false
	}

	// DC is a place, and French for deaths.
	named := filter(candidates, func(c *column) bool { return c.meaning.NamesCounts() && !strings.EqualFold(c.name, "DC") })

	var channels []Channel
	if len(named) == 0 {
		channels = f.channelsOfBareNames(candidates, isFlagged)
	} else {
		channels = f.channelsOfMeasureAndPlace(named, isFlagged)
	}
	if channels == nil {
		return false
	}

	f.Channels = channels
	for _, channel := range channels {
		f.columns[channel.Columns[0]].taken = true
	}

	f.Remarks.Note("a column for each location")
	if !isFlagged && len(named) == 0 && !areStates(channels) {
		f.Remarks.Doubt("columns such as %q taken as places, and added up (--cases-column picks one instead)",
			channels[0].Place)
	}

	return true
}

func (f *finder) channelsOfBareNames(candidates []*column, isFlagged bool) (channels []Channel) {
	isNoPlace := func(c *column) bool { return isValueColumn(c) || c.meaning.Unit.IsRate() || namesNoPlace(c.name) }
	if !isFlagged && (len(candidates) < 2 || slices.ContainsFunc(candidates, isNoPlace)) {
		return nil
	}

	measure := f.describeUnnamed("")
	f.Measures[measure].Name = "the columns of places"
	for _, c := range candidates {
		channels = append(channels, Channel{Measure: measure, Columns: []int{c.index}, Place: CleanText(c.name)})
	}

	return channels
}

func (f *finder) channelsOfMeasureAndPlace(named []*column, isFlagged bool) (channels []Channel) {
	isPlain := func(c *column) bool {
		endsInTotal := len(c.words) > 1 && c.words[len(c.words)-1] == "total"

		return c.meaning.Strangers == 0 && !endsInTotal
	}
	if !isFlagged && slices.ContainsFunc(named, isPlain) {
		return nil
	}

	var rests [2][]string
	for _, measure := range []data.Measure{data.Cases, data.Deaths} {
		siblings := filter(named, func(c *column) bool { return c.meaning.Measure() == measure })
		for _, c := range siblings {
			place, rest := splitPlace(c.name, siblings)

			// Two columns of one measure for a place, such as its new and its total cases, are not two places.
			isTwice := slices.ContainsFunc(channels, func(other Channel) bool { return other.Measure == measure && other.Place == place })
			isUnlike := len(rests[measure]) > 0 && words.MeaningOf(rest).Form != words.MeaningOf(rests[measure][0]).Form
			if isTwice || (!isFlagged && (namesNoPlace(place) || (isUnlike && !data.IsTotalName(place)))) {
				return nil
			}

			channels = append(channels, Channel{Measure: measure, Columns: []int{c.index}, Place: CleanText(place)})
			rests[measure] = append(rests[measure], rest)
		}
	}
	if !isFlagged && max(len(rests[data.Cases]), len(rests[data.Deaths])) < 2 {
		return nil
	}

	for measure, names := range rests {
		if names != nil {
			f.describe(data.Measure(measure), names[0])
		}
	}

	return channels
}

// namesNoPlace tells whether a name is that of a disease, an age group or a kind of case.
func namesNoPlace(name string) bool {
	all := words.Of(name)
	isKind := words.NotPlace.In(all) && (len(all) == 1 || words.Age.In(all) || words.MeaningOf(name).Strangers < 2)

	return isKind || words.IsDisease(name) || isAgeRange(name)
}

func areStates(channels []Channel) bool {
	return !slices.ContainsFunc(channels, func(c Channel) bool {
		_, isState := data.FindState(c.Place)

		return !isState && !data.IsTotalName(c.Place)
	})
}

func isValueColumn(c *column) bool {
	isGeneric := c.meaning.Quantity == words.Generic && c.meaning.Strangers == 0

	return isGeneric && !data.IsTotalName(c.name) && len(c.name) > 1 && !table.IsNumber(c.name)
}

// splitPlace parts a name such as "New cases (New York)" into the place and the
// rest: the words at either end that name the measure or that all its siblings share.
func splitPlace(name string, siblings []*column) (place, rest string) {
	isMark := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("_:()[]", r) }
	pieces := strings.FieldsFunc(strings.ReplaceAll(name, " - ", " "), isMark)
	if len(pieces) == 1 {
		pieces = strings.FieldsFunc(name, func(r rune) bool { return r == '.' || r == '-' })
	}

	describes := func(piece string) bool {
		m := words.MeaningOf(piece)
		isShared := !slices.ContainsFunc(siblings, func(c *column) bool { return !strings.Contains(c.name, piece) })

		return m.NamesCounts() || (isShared && m.Strangers == 0)
	}

	from, to := 0, len(pieces)
	for from < to-1 && describes(pieces[from]) {
		from++
	}
	for from < to-1 && describes(pieces[to-1]) {
		to--
	}

	return strings.Join(pieces[from:to], " "), strings.Join(slices.Concat(pieces[:from], pieces[to:]), " ")
}
