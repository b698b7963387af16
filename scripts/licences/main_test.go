package main

import (
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// files are contents by path.
type files map[string]string

// moduleSection gathers for a program that imports the package "used" of one module, and returns that module's section.
func moduleSection(t *testing.T, name string, content files) (string, error) {
	t.Setenv("GOPROXY", "off")
	t.Setenv("GOWORK", "off")

	tree := fstest.MapFS{
		"go.mod":               {Data: []byte("module program\ngo 1.26\nrequire " + name + " v1.2.3\nreplace " + name + " => ./library\n")},
		"main.go":              {Data: []byte("package main\nimport _ \"" + name + "/used\"\nfunc main() {}\n")},
		"LICENSE":              {Data: []byte("the program's own")},
		"library/go.mod":       {Data: []byte("module " + name + "\ngo 1.26\n")},
		"library/used/used.go": {Data: []byte("package used\n")},
	}
	for path, text := range content {
		tree["library/"+path] = &fstest.MapFile{Data: []byte(text)}
	}

	folder := filepath.Join(t.TempDir(), "program")
	require.NoError(t, os.CopyFS(folder, tree))

	parts, err := linkedParts(folder)
	require.NoError(t, err)
	require.Len(t, parts, 2, "Go and the module")

	return parts[1].section()
}

func TestALinkedPackageBringsTheLicencesBesideAndAboveIt(t *testing.T) {
	section, err := moduleSection(t, "example.com/library", files{
		"License.txt":                  "of the module\n",
		"NOTICE":                       "a notice\n",
		"README.md":                    "no licence\n",
		"THIRD_PARTY_LICENSES/Someone": "of a third party\n",
		"used/COPYING":                 "of copied code\n",
		"unused/LICENSE":               "of code that is not linked\n",
	})

	require.NoError(t, err)
	assert.Equal(t, `

======== example.com/library v1.2.3

-------- License.txt

of the module

-------- NOTICE

a notice

-------- THIRD_PARTY_LICENSES/Someone

of a third party

-------- used/COPYING

of copied code
`, section)
}

func TestAModuleWithoutALicenceIsRefused(t *testing.T) {
	for name, content := range map[string]files{
		"nothing":           {},
		"only a notice":     {"NOTICE": "a notice"},
		"only source":       {"used/license.go": "package used\n"},
		"another package's": {"unused/LICENSE": "of code that is not linked"},
	} {
		_, err := moduleSection(t, "example.com/library", content)
		assert.ErrorContains(t, err, "no licence found for example.com/library/used", name)
	}
}

func TestEachPlatformGetsTheLicencesOfItsOwnCode(t *testing.T) {
	content := files{
		"LICENSE":              "of the module",
		"used/used_windows.go": "package used\nimport _ \"example.com/library/console\"\n",
		"console/console.go":   "package console\n",
		"console/LICENSE":      "of the console",
	}

	t.Setenv("GOOS", "windows")
	section, err := moduleSection(t, "example.com/library", content)
	require.NoError(t, err)
	assert.Contains(t, section, "of the console")

	t.Setenv("GOOS", "linux")
	section, err = moduleSection(t, "example.com/library", content)
	require.NoError(t, err)
	assert.NotContains(t, section, "of the console")
}

func TestAFontNeedsItsOwnLicence(t *testing.T) {
	const liberation = "codeberg.org/go-fonts/liberation"
	content := files{
		"LICENSE":       "of the module",
		"used/font.go":  "package used\nimport _ \"embed\"\n//go:embed Sans.TTF\nvar Font []byte\n",
		"used/Sans.TTF": "glyphs",
	}

	_, err := moduleSection(t, "example.com/library", content)
	assert.ErrorContains(t, err, "embeds the font Sans.TTF")

	_, err = moduleSection(t, liberation, content)
	assert.ErrorIs(t, err, os.ErrNotExist, "a known font whose licence has moved")

	content["LICENSE-SIL"] = "of the font"
	section, err := moduleSection(t, liberation, content)
	require.NoError(t, err)
	assert.Contains(t, section, "of the font")
}
