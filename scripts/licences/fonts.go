package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// fonts have licences of their own, in files that no rule would find.
var fonts = []struct {
	packages string // the start of their import paths
	licence  string // from the root of the module
}{
	{"codeberg.org/go-fonts/liberation/", "LICENSE-SIL"},
	{"golang.org/x/image/font/gofont/", "font/gofont/ttfs/README"},
	{"golang.org/x/image/font/basicfont", "font/testdata/fixed/README"},
}

var fontName = regexp.MustCompile(`(?i)\.(ttf|ttc|otf|otc|woff2?|pfb|bdf|pcf)$`)

// fontLicence returns the licence of a package's fonts, if it has any.
func fontLicence(linked linkedPackage) ([]string, error) {
	for _, font := range fonts {
		if strings.HasPrefix(linked.ImportPath, font.packages) {
			return []string{font.licence}, nil
		}
	}

	if i := slices.IndexFunc(linked.EmbedFiles, fontName.MatchString); i >= 0 {
		return nil, fmt.Errorf("%s embeds the font %s; name its licence in scripts/licences/fonts.go", linked.ImportPath, linked.EmbedFiles[i])
	}

	return nil, nil
}
