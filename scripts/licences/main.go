// Licences prints the licences of all that is linked into the program in the current folder, for GOOS and GOARCH.
package main

import (
	"fmt"
	"os"
	"strings"
)

const introduction = `epicovda holds the work of others, under the licences below. They do not cover its own code.
The source of a module is at its path, and "go mod download PATH@VERSION" fetches it.
`

func main() {
	text, err := gather(".")
	if err == nil {
		_, err = fmt.Print(text)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "licences:", err)
		os.Exit(1)
	}
}

func gather(folder string) (string, error) {
	parts, err := linkedParts(folder)
	if err != nil {
		return "", err
	}

	var text strings.Builder
	text.WriteString(introduction)

	text.WriteString("\nContents:\n")
	for _, p := range parts {
		fmt.Fprintf(&text, "  %s %s\n", p.name, p.version)
	}

	for _, p := range parts {
		section, err := p.section()
		if err != nil {
			return "", fmt.Errorf("%s %s: %w", p.name, p.version, err)
		}
		text.WriteString(section)
	}

	return text.String(), nil
}
