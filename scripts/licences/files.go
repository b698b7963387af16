package main

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	licenceName   = regexp.MustCompile(`(?i)^((un)?licen[cs]e|copying)([-_.].*)?$`)
	noticeName    = regexp.MustCompile(`(?i)^(notice|patents|copyright|authors)(\.txt|\.md)?$`)
	licenceFolder = regexp.MustCompile(`(?i)^(third[-_]party[-_])?licen[cs]es$`)
)

// credits are the sentences that a module's licence wants in the documentation of a binary.
var credits = map[string]string{
	"github.com/golang/freetype": "This software is based in part on the work of the FreeType Team, under the FreeType License.",
}

// section returns the part's heading and each of its files in full.
func (p *part) section() (string, error) {
	files, err := p.files()
	if err != nil {
		return "", err
	}

	var text strings.Builder
	fmt.Fprintf(&text, "\n\n======== %s %s\n", p.name, p.version)
	if credit, ok := credits[p.name]; ok {
		fmt.Fprintf(&text, "\n%s\n", credit)
	}

	for _, file := range files {
		content, err := fs.ReadFile(os.DirFS(p.root), file)
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&text, "\n-------- %s\n\n%s", file, content)
	}

	return text.String(), nil
}

// files returns the paths, from the root, of all that bears on the linked packages.
func (p *part) files() ([]string, error) {
	var files []string

	for _, linked := range p.packages {
		folder, err := filepath.Rel(p.root, linked.Dir)
		if err != nil {
			return nil, err
		}

		above, err := filesAbove(os.DirFS(p.root), filepath.ToSlash(folder))
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(above, isLicence) {
			return nil, fmt.Errorf("no licence found for %s under %s", linked.ImportPath, p.root)
		}

		ofFonts, err := fontLicence(linked)
		if err != nil {
			return nil, err
		}

		files = slices.Concat(files, above, ofFonts)
	}

	slices.Sort(files)
	return slices.Compact(files), nil
}

// filesAbove looks in a folder and in each one above it, since copied code keeps its licence beside it.
func filesAbove(root fs.FS, folder string) ([]string, error) {
	files, err := filesIn(root, folder)
	if err != nil || folder == "." {
		return files, err
	}

	above, err := filesAbove(root, path.Dir(folder))
	return append(files, above...), err
}

func filesIn(root fs.FS, folder string) ([]string, error) {
	entries, err := fs.ReadDir(root, folder)
	if err != nil {
		return nil, err
	}

	var files []string
	for _, entry := range entries {
		name := path.Join(folder, entry.Name())

		switch {
		case entry.IsDir() && licenceFolder.MatchString(entry.Name()):
			within, err := fs.Glob(root, name+"/*")
			if err != nil {
				return nil, err
			}
			files = append(files, within...)
		case !entry.IsDir() && (isLicence(name) || noticeName.MatchString(entry.Name())):
			files = append(files, name)
		}
	}

	return files, nil
}

func isLicence(file string) bool {
	return licenceName.MatchString(path.Base(file)) && path.Ext(file) != ".go"
}
