package source_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"epicovda/data"
	"epicovda/data/source"
	"epicovda/internal/testkit/property"
)

// outbreak is the truth that a file is written from: a wave in each place, and the periods that went unreported.
type outbreak struct {
	places []string
	dates  []data.Date // the last day of each period
	values [][]float64 // by place and period; NaN for a gap
	isRate bool
}

// shape is a way to write an outbreak down.
type shape struct {
	dates       string // "end", "start", "mmwr" or "iso"
	gap         string // the cell of a gap, or "absent" for no row
	header      string // of the values
	totals      bool
	ageTotal    string // the name of the stratum that sums the others, "summed" if none does, or "" for no strata
	disease     bool   // another disease has rows too
	denominator bool
	versions    string // the header of their dates, or ""
	wholeCopies bool   // each version repeats what has not changed
	separator   string
	shuffle     uint64
}

func drawOutbreak(t *rapid.T) outbreak {
	noise := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "noise"), 0))
	step := rapid.SampledFrom([]data.Date{1, 7}).Draw(t, "step")
	first := data.NewDate(2020, 9, 5) + 7*data.Date(rapid.IntRange(0, 200).Draw(t, "first week"))

	o := outbreak{isRate: rapid.IntRange(0, 3).Draw(t, "unit") == 3}
	o.places = rapid.SampledFrom([][]string{
		{"Northvale", "Southmere", "Eastholm"},
		{"AT", "DE", "FR"},
		{"OH", "TX"},
	}).Draw(t, "places")
	for period := range rapid.IntRange(24, 45).Draw(t, "periods") {
		o.dates = append(o.dates, first+step*data.Date(period))
	}

	for range o.places {
		height := 200 + 3000*noise.Float64()
		peak := float64(len(o.dates)) * (0.3 + 0.4*noise.Float64())

		var values []float64
		for period := range o.dates {
			wave := math.Exp(-math.Pow((float64(period)-peak)/7, 2))
			value := math.Round((40 + height*wave) * (0.9 + 0.2*noise.Float64()))
			if o.isRate {
				value /= 100
			}
			values = append(values, value)
		}
		o.values = append(o.values, values)
	}

	for _, period := range rapid.SliceOfN(rapid.IntRange(3, len(o.dates)-4), 0, 2).Draw(t, "gaps") {
		o.values[0][period] = math.NaN()
	}

	return o
}

func drawShape(t *rapid.T, o outbreak) shape {
	oneOf := func(label string, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, label) }

	s := shape{
		dates:       "end",
		gap:         oneOf("gap", "absent", "NA", "", "X", "-99"),
		header:      oneOf("header", "percent_positive", "rate_per_100k", "value"),
		disease:     rapid.Bool().Draw(t, "disease"),
		denominator: rapid.Bool().Draw(t, "denominator"),
		versions:    oneOf("versions", "", "", "as_of", "issue", "version"),
		wholeCopies: rapid.Bool().Draw(t, "whole copies"),
		separator:   oneOf("separator", ",", ";", "\t"),
		shuffle:     rapid.Uint64Range(0, 3).Draw(t, "shuffle"),
	}
	if o.dates[1]-o.dates[0] == 7 {
		s.dates = oneOf("dates", "end", "start", "mmwr", "iso")
	}
	if o.isRate {
		return s
	}

	s.header = oneOf("count header", "cases", "newcases", "value", "admissions", "cumulative_cases")
	s.ageTotal = oneOf("ages", "", "", "summed", "all", "00+", "Gesamt", "zz")
	s.totals = s.header == "cumulative_cases"

	return s
}

// endOf returns the last day of a period as a shape has it: ISO weeks end on Sunday, and the others on Saturday.
func (s shape) endOf(date data.Date) data.Date {
	if s.dates == "iso" {
		return date + 1
	}

	return date
}

func (s shape) dateCells(date data.Date) (header, cells []string) {
	switch s.dates {
	case "start":
		return []string{"week_start"}, []string{(date - 6).String()}
	case "iso":
		year, week := date.Time().ISOWeek()

		return []string{"year_week"}, []string{fmt.Sprintf("%d-W%02d", year, week)}
	case "mmwr":
		wednesday := (date - 3).Time() // an MMWR week belongs to the year of its Wednesday

		return []string{"YEAR", "WEEK"}, []string{strconv.Itoa(wednesday.Year()), strconv.Itoa((wednesday.YearDay() + 6) / 7)}
	}

	return []string{"date"}, []string{date.Format(time.DateOnly)}
}

// row is a line of a file before its columns are chosen.
type row struct {
	place, age, disease string
	date, published     data.Date
	value               float64
}

func (s shape) rows(o outbreak) (rows []row) {
	for p, place := range o.places {
		total := 0.0
		for i, value := range o.values[p] {
			if s.totals && !math.IsNaN(value) {
				total += value
				value = total
			}

			base := row{place: place, disease: "Marsh fever", date: o.dates[i], value: value}
			for _, version := range s.versionsOf(base, o, i) {
				rows = append(rows, s.strataOf(version)...)
			}
		}
	}

	return rows
}

// versionsOf publishes each of the last three periods too low at first, and right in the next version.
func (s shape) versionsOf(final row, o outbreak, period int) (versions []row) {
	if s.versions == "" {
		return []row{final}
	}

	last := len(o.dates) - 1
	for newest := max(period, last-2); newest <= last; newest++ {
		version := final
		version.published = o.dates[newest] + 4
		if newest == period && newest < last {
			version.value--
			version.value = max(version.value, 0)
		}

		isNews := versions == nil || versions[len(versions)-1].value < version.value
		if s.wholeCopies || isNews {
			versions = append(versions, version)
		}
	}

	return versions
}

func (s shape) strataOf(whole row) (rows []row) {
	rows = []row{whole}
	if s.ageTotal != "" {
		young, old := whole, whole
		young.age, young.value = "0-14", math.Floor(whole.value/3)
		old.age, old.value = "15+", whole.value-young.value
		whole.age = s.ageTotal

		rows = []row{young, old}
		if s.ageTotal != "summed" {
			rows = append(rows, whole)
		}
	}

	if s.disease {
		for _, other := range rows {
			other.disease, other.value = "Blue pox", 2*other.value
			rows = append(rows, other)
		}
	}

	return rows
}

func (s shape) write(o outbreak) string {
	var header []string
	var lines []string

	for i, r := range s.rows(o) {
		value := strconv.FormatFloat(r.value, 'f', 0, 64)
		if o.isRate {
			value = strconv.FormatFloat(r.value, 'f', 2, 64)
		}
		if math.IsNaN(r.value) {
			value = s.gap
		}
		if value == "absent" {
			continue
		}

		var cells []string
		header, cells = s.dateCells(r.date)
		add := func(isPresent bool, name, cell string) {
			if isPresent {
				header, cells = append(header, name), append(cells, cell)
			}
		}
		add(true, "region", r.place)
		add(s.versions != "", s.versions, r.published.String())
		add(s.ageTotal != "", "age_group", r.age)
		add(s.disease, "disease", r.disease)
		add(s.denominator, "total_patients", strconv.Itoa(90000+i*37%1000))
		add(true, s.header, value)
		lines = append(lines, strings.Join(cells, s.separator))
	}

	if s.shuffle != 0 {
		rand.New(rand.NewPCG(s.shuffle, 0)).Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	}

	return strings.Join(slices.Insert(lines, 0, strings.Join(header, s.separator)), "\n") + "\n"
}

// answer returns what the writer of the file would say to a question.
func (s shape) answer(flag string, o outbreak) string {
	switch flag {
	case "where":
		return "disease=Marsh fever"
	case "weeks":
		return s.dates
	case "cases-column":
		return s.header
	case "absent":
		return "missing"
	case "counts":
		return map[bool]string{true: "cumulative", false: "incident"}[s.totals]
	case "places":
		return map[bool]string{true: "states", false: "other"}[o.places[0] == "OH"]
	}

	return ""
}

func (s shape) readAnswering(t *rapid.T, text string, o outbreak, options source.Options) *data.Snapshot {
	var asked []string

	for {
		snapshot, err := read(text, options)
		question, isQuestion := errors.AsType[*source.AmbiguityError](err)
		if !isQuestion {
			require.NoError(t, err)

			return snapshot
		}

		answer := s.answer(question.Flag, o)
		require.NotContains(t, asked, question.Flag, "asked again: %v", err)
		require.Contains(t, question.Choices, answer, err.Error())
		require.NoError(t, options.Set(question.Flag, answer))
		asked = append(asked, question.Flag)
	}
}

// requireValues compares a series with the truth. Running totals lack the report of a gap, and have none.
func (s shape) requireValues(t *rapid.T, got data.Series, dates []data.Date, want []float64) {
	periods := slices.Collect(got.Periods())

	for i, value := range want {
		at := slices.IndexFunc(periods, func(p data.Period) bool { return p.Date == s.endOf(dates[i]) })

		switch {
		case !math.IsNaN(value):
			require.NotEqual(t, -1, at, "no period ends on %s", s.endOf(dates[i]))
			require.Zero(t, periods[at].Reason)
			require.InDelta(t, value, periods[at].Value, 1e-9, "on %s", dates[i])
		case s.totals:
			require.True(t, at < 0 || periods[at].Reason == data.Unreported)
		default:
			require.NotEqual(t, -1, at, "no gap ends on %s", s.endOf(dates[i]))
			require.Equal(t, data.Unreported, periods[at].Reason)
		}
	}
	require.Equal(t, s.endOf(dates[len(dates)-1]), got.Last())
}

func TestAnOutbreakInAnyShapeReadsBackOrIsAskedAbout(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		o := drawOutbreak(t)
		s := drawShape(t, o)
		text := s.write(o)
		t.Logf("%+v\n%.200s", s, text)

		got := s.readAnswering(t, text, o, source.Options{})
		if s.dates == "mmwr" && strings.Contains(strings.Join(got.Doubts, "\n"), "--weeks mmwr") {
			got = s.readAnswering(t, text, o, source.Options{Weeks: "mmwr"}) // as the doubt advises
		}

		require.Len(t, got.Parts(), len(o.places))
		require.Equal(t, o.isRate, got.Unit().IsRate())
		for p, place := range o.places {
			location := got.Lookup(place)
			require.NotNil(t, location, place)
			require.Equal(t, s.versions != "", location.Cases.History != nil)
			s.requireValues(t, location.Cases, o.dates, o.values[p])
		}

		requireRoundTrip(t, got)
	})
}
