package check

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"epicovda/data"
	"epicovda/internal/clone"
	"epicovda/internal/metadata"
	"epicovda/internal/parquetfile"
)

// forecastName matches ROUND-TEAM-MODEL.FORMAT. The name of a compression may stand before the format.
var forecastName = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)-(.+?)(?:\.(?:snappy|gzip|gz|brotli|zstd|lz4|lzo|bz2))?\.(\w+)$`)

// checkName checks a forecast file's name and folder. It returns the round that the name gives, or nil.
func (c *Checker) checkName(path string, report *Report) *clone.Round {
	date, isDated := clone.RoundOfFile(path)
	round := c.Hub.Round(date)

	parts := forecastName.FindStringSubmatch(filepath.Base(path))
	if parts == nil || !isDated {
		report.breachf(0, "the file's name must be ROUND-TEAM-MODEL.csv, with the round as YYYY-MM-DD")
		return round
	}
	id, format := parts[2], parts[3]

	if round == nil {
		report.breachf(0, "the file's name says %s, which is no round of the hub; the nearest is %s", date, c.nearestRound(date))
	}
	c.checkFormat(path, format, round, report)
	c.checkFolder(path, c.Hub.OutputFolder(), id, report)
	checkIsOnlyFile(path, parts[1], id, report)

	if err := c.Metadata.CheckID(id); err != nil {
		report.breachf(0, "in the file's name, %v", err)
	} else {
		c.remarkOnMetadata(id, report)
	}

	return round
}

func (c *Checker) nearestRound(date data.Date) data.Date {
	distance := func(r clone.Round) int { return int(max(r.Date-date, date-r.Date)) }

	return slices.MinFunc(c.Hub.Rounds, func(a, b clone.Round) int { return distance(a) - distance(b) }).Date
}

func (c *Checker) checkFormat(path, format string, round *clone.Round, report *Report) {
	formats := c.Hub.Formats
	if round != nil {
		formats = c.Hub.FormatsOf(round)
	}
	if formats == nil {
		formats = []string{"csv", "parquet"}
	}

	switch {
	case !slices.Contains(formats, format):
		report.breachf(0, "the hub takes no .%s files; it takes %s", format, listed(formats))
	case (format == "parquet") != isParquet(path):
		report.breachf(0, "the file's name ends in .%s, but that is not what it holds", format)
	}
}

func isParquet(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()

	start, _ := io.ReadAll(io.LimitReader(file, int64(len(parquetfile.Magic)))) // too little is no Parquet

	return string(start) == parquetfile.Magic
}

// checkFolder checks that a file lies in a folder of the hub, or in one within that.
// Outside the hub a file may lie anywhere, unless it is laid out as in a hub.
func (c *Checker) checkFolder(path, folder, within string, report *Report) {
	actual := realPath(filepath.Dir(path))
	wanted := filepath.Join(folder, within)

	relative, err := filepath.Rel(realPath(c.Hub.Path), actual)
	isInHub := err == nil && filepath.IsLocal(relative)
	isAmongModels := within != "" && filepath.Base(filepath.Dir(actual)) == filepath.Base(folder)

	switch {
	case actual == realPath(wanted):
	case isInHub || (isAmongModels && filepath.Base(actual) != within):
		report.breachf(0, "the file is in the wrong folder; by its name it belongs in %s", wanted)
	default:
		report.remarkf("%s is outside the hub; it belongs in %s.", filepath.Base(path), wanted)
	}
}

// realPath returns a path from the root, and without links if it exists.
func realPath(path string) string {
	whole, _ := filepath.Abs(path) // it fails only without a working folder
	if direct, err := filepath.EvalSymlinks(whole); err == nil {
		return direct
	}

	return whole
}

func checkIsOnlyFile(path, round, id string, report *Report) {
	if filepath.Base(realPath(filepath.Dir(path))) != id {
		return
	}

	for _, name := range FilesOfRound(filepath.Dir(path), round, id) {
		if name != filepath.Base(path) {
			report.breachf(0, "%s is of the same round and model; the hub takes one file", name)
		}
	}
}

// FilesOfRound returns the names of a model's files of one round in a folder, in any format.
func FilesOfRound(folder, round, id string) (names []string) {
	entries, _ := os.ReadDir(folder) // a folder that is not there has none

	for _, entry := range entries {
		parts := forecastName.FindStringSubmatch(entry.Name())
		if parts != nil && parts[1] == round && parts[2] == id {
			names = append(names, entry.Name())
		}
	}

	return names
}

func (c *Checker) checkMetadataName(path string, report *Report) {
	id := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
	if err := c.Metadata.CheckID(id); err != nil {
		report.breachf(0, "in the file's name, %v", err)
	}

	c.checkFolder(path, filepath.Join(c.Hub.Path, metadata.Folder), "", report)
}
