package cli

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/internal/check"
	"epicovda/internal/clone"
	"epicovda/internal/metadata"
	"epicovda/internal/safe"
)

func (a *app) hubCheckCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check HUB FILE...",
		Short: "Check anyone's forecast or metadata files against a hub's rules",
		Long: "List every breach of the hub's rules, with its line. The exit code is 1 if there is any.\n" +
			"A FILE is CSV or Parquet, a model's metadata, or a folder of such files, in the hub or elsewhere.",
		Example: `epicovda hub check FluSight-forecast-hub 2025-01-11-team-model.csv
epicovda hub check . model-output/team-model model-metadata/team-model.yml`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) < 2 {
				return wrongf("name the hub's folder, and then the files to check")
			}
			return nil
		},
		RunE: func(_ *cobra.Command, args []string) error { return a.hubCheck(args[0], args[1:]) },
	}
}

// openChecker reads all of a hub's rules.
func openChecker(path string) (*check.Checker, error) {
	hub, err := clone.Open(path)
	if err != nil {
		return nil, err
	}
	checker, err := check.New(hub)
	if err != nil {
		return nil, err
	}

	checker.Today = data.NewDate(time.Now().Date())
	return checker, nil
}

func (a *app) hubCheck(hub string, paths []string) error {
	checker, err := openChecker(hub)
	if err != nil {
		return err
	}
	files, err := filesToCheck(paths)
	if err != nil {
		return err
	}

	var remarks []string
	var breaches, failed int
	var writeError error

	for _, file := range files {
		if err := a.ctx.Err(); err != nil {
			return err
		}

		report := checker.File(file)
		lines := report.Lines(file)
		breaches += len(lines)
		if lines == nil {
			lines = []string{safe.Text(file) + " passes."}
		} else {
			failed++
		}
		writeError = cmp.Or(writeError, a.writeText("", strings.Join(lines, "\n")+"\n"))

		for _, remark := range report.Remarks {
			if !slices.Contains(remarks, remark) {
				remarks = append(remarks, remark)
				a.note(remark)
			}
		}
	}

	// This goes before a closed pipe, which alone is no failure.
	if breaches > 0 {
		return fmt.Errorf("%s in %d of %s", counted(breaches, "breach", "breaches"), failed, counted(len(files), "file", "files"))
	}
	return writeError
}

func counted(n int, one, several string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, several)
}

// filesToCheck puts the forecast and metadata files within a folder in its place.
func filesToCheck(paths []string) (files []string, err error) {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			files = append(files, path)
			continue
		}

		before := len(files)
		err := filepath.WalkDir(path+string(filepath.Separator), func(file string, entry fs.DirEntry, err error) error {
			isTable := slices.Contains([]string{".csv", ".parquet", ".arrow"}, strings.ToLower(filepath.Ext(file)))
			if err == nil && !entry.IsDir() && (isTable || metadata.IsFile(file)) {
				files = append(files, file)
			}
			return err
		})
		if err != nil {
			return nil, err
		}
		if len(files) == before {
			return nil, fmt.Errorf("%s holds no forecast or metadata files", path)
		}
	}
	return files, nil
}
