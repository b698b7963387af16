package data

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"epicovda/internal/safe"
)

var writeCountries = flag.Bool("countries", false, "rewrite countries.txt")

// The names are kept in a file, since the package display would add 2 MB to the program.
func TestTheListOfCountriesIsCurrent(t *testing.T) {
	names := []string{
		"us", "usa", "united states of america", "uk", "great britain", "england", "scotland", "wales",
		"northern ireland", "korea south", "republic of korea", "russian federation", "czech republic", "viet nam",
	}

	languages := []*display.Dictionary{
		display.English, display.Spanish, display.French, display.German, display.Italian, display.Portuguese, display.Dutch,
	}
	for _, region := range language.Supported.Regions() {
		for _, dictionary := range languages {
			if name := dictionary.Regions().Name(region); name != "" && region.IsCountry() {
				names = append(names, safe.Fold(name))
			}
		}
	}
	slices.Sort(names)

	want := "# From the Unicode CLDR (Unicode License), by `go test ./data -countries`.\n" +
		strings.Join(slices.Compact(names), "\n") + "\n"
	if *writeCountries {
		require.NoError(t, os.WriteFile("countries.txt", []byte(want), 0o600))

		return
	}

	require.Equal(t, want, countries)
}
