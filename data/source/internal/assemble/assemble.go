// Package assemble puts the observations of one or more files together into locations.
package assemble

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/source/internal/interpret"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/remark"
	"epicovda/internal/safe"
)

// Sheet is what some files hold, with each place once.
type Sheet struct {
	observe.File
	Places []Place

	files     []string // the paths of all that went into it
	isUnnamed bool     // its places are named after its files
	stops     []stop   // in the column of strata that is being added up
}

// Place is a location whose series are still observations.
type Place struct {
	Code, Name string
	Population float64
	NotUSState bool
	Values     [2]*data.Observations // by measure; nil if there are none
}

// Result is all that was read.
type Result struct {
	Locations []data.Location
	Remarks   remark.List

	Label, Credit     string
	Topic             string
	IsPaper           bool
	PopulationColumns []string
}

// Sheets pools the files that are laid out alike, settles what their values mean, and adds up each place's strands.
func Sheets(files []*observe.File, options option.Options) ([]*Sheet, error) {
	if err := refuseSeveralDiseases(files); err != nil {
		return nil, err
	}

	var sheets []*Sheet
	for _, alike := range byLayout(files) {
		sheet, err := pool(alike)
		if err != nil {
			return nil, err
		}
		if err := interpret.File(&sheet.File, options); err != nil {
			return nil, err
		}
		if err := sheet.addUpStrata(); err != nil {
			return nil, err
		}
		interpret.NoteGaps(&sheet.File)
		if err := sheet.namePlaces(options.Places); err != nil {
			return nil, err
		}
		sheets = append(sheets, sheet)
	}

	return sheets, nil
}

// Locations joins what the sheets say about the same places.
func Locations(sheets []*Sheet) (*Result, error) {
	result := describe(sheets)

	places, err := merge(sheets)
	if err != nil {
		return nil, err
	}

	var empty []string
	for _, p := range places {
		l := data.Location{Code: p.Code, Name: p.Name, Population: p.Population, NotUSState: p.NotUSState}
		l.Cases = seriesOf(p.Values[data.Cases])
		l.Deaths = seriesOf(p.Values[data.Deaths])

		if l.Cases.Len()+l.Deaths.Len() > 0 {
			result.Locations = append(result.Locations, l)
		} else {
			empty = append(empty, p.Name)
		}
	}
	if empty != nil {
		result.Remarks.Note("places left out, since they have no value: %s", remark.Names(empty...))
	}

	return result, checkSize(result.Locations, sheets[0].Path)
}

func seriesOf(values *data.Observations) data.Series {
	if values == nil {
		return data.Series{}
	}

	series := values.Series()
	if series.Len() == 0 && len(series.Gaps) == 0 {
		return data.Series{}
	}

	return series
}

func checkSize(locations []data.Location, path string) error {
	if len(locations) == 0 {
		return fmt.Errorf("%s holds no dated counts; it needs a column of dates and one of cases or deaths", path)
	}

	first, last := (&data.Snapshot{Locations: locations}).Span()
	if len(locations) > option.MaxLocations || last-first > option.MaxDays {
		return fmt.Errorf("%s: together the files pass the limit of %d locations or %d years; pass fewer",
			path, option.MaxLocations, option.MaxYears)
	}

	return nil
}

// describe gives each sheet one line of notes.
func describe(sheets []*Sheet) *Result {
	result := &Result{}

	for _, s := range sheets {
		result.Label = cmp.Or(result.Label, s.Label)
		result.Topic = cmp.Or(result.Topic, topicOf(s))
		result.Credit = cmp.Or(result.Credit, s.Publisher.Credit)
		result.IsPaper = result.IsPaper || s.Publisher.IsPaper
		result.PopulationColumns = append(result.PopulationColumns, s.PopulationColumns...)

		title := safe.Text(filepath.Base(s.Path))
		if len(s.files) > 1 {
			title += fmt.Sprintf(" and %d more", len(s.files)-1)
		}
		result.Remarks.Note("%s: %s", title, strings.Join(s.Remarks.Notes, "; "))
		result.Remarks.Add(remark.List{Doubts: s.Remarks.Doubts})
	}

	return result
}

func (p *Place) hasValues() bool {
	return slices.ContainsFunc(p.Values[:], func(values *data.Observations) bool { return values != nil })
}
