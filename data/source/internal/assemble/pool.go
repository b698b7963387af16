package assemble

import (
	"cmp"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/option"
	"epicovda/data/source/internal/roles"
	"epicovda/data/source/internal/words"
	"epicovda/internal/safe"
)

func refuseSeveralDiseases(files []*observe.File) error {
	var first *observe.File
	diseaseOf := func(f *observe.File) string {
		named := cmp.Or(f.Disease, roles.Stem(f.Path))

		return cmp.Or(words.MeaningOf(named).Disease, safe.Fold(f.Disease))
	}

	for _, f := range files {
		switch {
		case len(files) == 1 || diseaseOf(f) == "":
		case first == nil:
			first = f
		case diseaseOf(f) != diseaseOf(first):
			return fmt.Errorf("%s is about %s and %s about %s, which do not add up; pass the files of one disease",
				first.Path, diseaseOf(first), f.Path, diseaseOf(f))
		}
	}

	return nil
}

// byLayout groups the files whose values mean the same.
func byLayout(files []*observe.File) (groups [][]*observe.File) {
	for _, f := range files {
		i := slices.IndexFunc(groups, func(group []*observe.File) bool { return areAlike(group[0], f) })
		if i < 0 {
			groups = append(groups, []*observe.File{f})
		} else {
			groups[i] = append(groups[i], f)
		}
	}

	return groups
}

func areAlike(a, b *observe.File) bool {
	return a.Measures == b.Measures &&
		a.Unit == b.Unit &&
		a.Label == b.Label &&
		a.PlaceColumn == b.PlaceColumn &&
		a.Publisher.Name == b.Publisher.Name &&
		slices.Equal(a.Strata, b.Strata)
}

// pool makes one sheet of files that are alike. They may hold other places, other dates, or other versions.
func pool(files []*observe.File) (*Sheet, error) {
	sheet := &Sheet{File: *files[0]}
	sheet.Strands = nil
	sheet.isUnnamed = nameAfterFiles(files)

	days := versionDays(files)
	if days != nil {
		sheet.Remarks.Note("each file taken as the version of the date in its name")
	}

	var pieces [][]piece // for each strand
	positions := map[string]int{}
	for i, f := range files {
		sheet.files = append(sheet.files, f.Path)
		sheet.Remarks.Add(f.Remarks)
		sheet.HasPercentSigns = sheet.HasPercentSigns || f.HasPercentSigns
		sheet.AddsRepeats = sheet.AddsRepeats || f.AddsRepeats

		for _, strand := range f.Strands {
			key := keyOf(strand.Place, strand.Labels)
			if _, seen := positions[key]; !seen {
				positions[key] = len(pieces)
				pieces = append(pieces, nil)
			}

			next := piece{Strand: strand, path: f.Path}
			if days != nil {
				next.published = days[i]
			}
			pieces[positions[key]] = append(pieces[positions[key]], next)
		}
	}

	for _, ofStrand := range pieces {
		strand, err := join(ofStrand)
		if err != nil {
			return nil, err
		}
		sheet.Strands = append(sheet.Strands, strand)
	}

	return sheet, nil
}

func keyOf(place string, labels []string) string {
	return strings.ToLower(place + "\x00" + strings.Join(labels, "\x00"))
}

var (
	dateInName     = regexp.MustCompile(`(?:^|\D)((\d{4})[-_.]?(\d\d)[-_.]?(\d\d))`)
	lineListInName = regexp.MustCompile(`(?i)(^|[-_. ])line[-_. ]?(list(ing)?)?($|[-_. ])`)
	digitsInName   = regexp.MustCompile(`(?i)[-_. ]*(?:\b[wqv])?\d+[-_. ]*`)
)

// dateOfFile returns the date in the name of a file or of its folder, or 0.
func dateOfFile(path string) data.Date {
	for _, name := range []string{roles.Stem(path), filepath.Base(filepath.Dir(path))} {
		match := dateInName.FindStringSubmatch(name)
		if match == nil {
			continue
		}

		date, err := data.ParseDate(strings.Join(match[2:], "-"))
		if err == nil {
			return date
		}
	}

	return 0
}

// versionDays returns the day on which each file was published, if their names
// say so and they report on the same dates. Otherwise it returns nil.
func versionDays(files []*observe.File) (days []data.Date) {
	const unfinishedWeek = 6 // days by which a version's last date may follow its own

	for _, f := range files {
		day := dateOfFile(f.Path)
		_, last := spanOf(f)
		if day == 0 || last > day+unfinishedWeek {
			return nil
		}
		days = append(days, day)
	}

	if slices.Min(days) == slices.Max(days) || !overlap(files) {
		return nil
	}

	return days
}

// spanOf returns the first and the last date with a value.
func spanOf(f *observe.File) (first, last data.Date) {
	for _, measure := range observe.Measures {
		for _, values := range f.Each(measure) {
			for o := range observe.All(values) {
				if o.HasValue() {
					first = min(cmp.Or(first, o.Date), o.Date)
					last = max(last, o.Date)
				}
			}
		}
	}

	return first, last
}

// overlap tells whether the dates of any two files do.
func overlap(files []*observe.File) bool {
	spans := make([][2]data.Date, len(files))
	for i, f := range files {
		spans[i][0], spans[i][1] = spanOf(f)
	}
	slices.SortFunc(spans, func(a, b [2]data.Date) int { return cmp.Compare(a[0], b[0]) })

	for i := 1; i < len(spans); i++ {
		if spans[i][0] <= spans[i-1][1] {
			return true
		}
	}

	return false
}

// nameAfterFiles names the places of files that name none, and tells whether there are such.
// Files whose names differ only by a date, or by a number while their dates follow one another, are one place.
func nameAfterFiles(files []*observe.File) (named bool) {
	if files[0].PlaceColumn != "" {
		return false
	}

	areStretches := len(files) > 1 && !overlap(files)
	for _, f := range files {
		stem := roles.Stem(f.Path)
		if match := dateInName.FindStringSubmatch(stem); match != nil && len(files) > 1 {
			stem = strings.Replace(stem, match[1], "", 1)
		}
		if areStretches {
			stem = digitsInName.ReplaceAllString(stem, " ")
		}

		for i := range f.Strands {
			if f.Strands[i].Place == "" {
				f.Strands[i].Place = placeInFileName(stem, f)
				named = true
			}
		}
	}

	return named
}

// placeInFileName returns "AZ" for state_AZ and "italy" for italy_cases.
func placeInFileName(stem string, f *observe.File) string {
	if f.IsLineList {
		stem = lineListInName.ReplaceAllString(stem, " ")
	}

	isMark := func(r rune) bool { return r == '_' || r == ' ' }
	namesCounts := func(word string) bool { return len(word) > 2 && words.MeaningOf(word).NamesCounts() }

	parts := strings.FieldsFunc(strings.TrimPrefix(stem, "state_"), isMark)
	name := strings.Trim(roles.CleanText(strings.Join(slices.DeleteFunc(parts, namesCounts), " ")), "-. ")
	if name == "" || f.Path == option.StdinName || (f.IsLineList && words.IsDisease(name)) {
		return "Outbreak"
	}

	return name
}
