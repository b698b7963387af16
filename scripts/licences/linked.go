package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"slices"
	"strings"
)

// A part is a module, or Go itself.
type part struct {
	name     string
	version  string
	root     string
	packages []linkedPackage
}

// linkedPackage is what go list says of a package.
type linkedPackage struct {
	ImportPath string
	Dir        string
	EmbedFiles []string
	Module     *module // nil in the standard library
}

type module struct {
	Path    string
	Version string
	Dir     string
	Main    bool
}

// linkedParts returns Go and then the modules by name, without the program's own.
func linkedParts(folder string) ([]*part, error) {
	toolchain, err := goItself(folder)
	if err != nil {
		return nil, err
	}

	packages, err := runGo[linkedPackage](folder, "list", "-deps", "-json=ImportPath,Dir,EmbedFiles,Module", ".")
	if err != nil {
		return nil, err
	}

	var modules []*part
	for _, linked := range packages {
		m := linked.Module
		if m == nil {
			toolchain.packages = append(toolchain.packages, linked)
			continue
		}
		if m.Main {
			continue
		}

		i := slices.IndexFunc(modules, func(p *part) bool { return p.name == m.Path })
		if i < 0 {
			i = len(modules)
			modules = append(modules, &part{name: m.Path, version: m.Version, root: m.Dir})
		}
		modules[i].packages = append(modules[i].packages, linked)
	}

	slices.SortFunc(modules, func(a, b *part) int { return strings.Compare(a.name, b.name) })
	return append([]*part{toolchain}, modules...), nil
}

func goItself(folder string) (*part, error) {
	type environment struct{ GOROOT, GOVERSION string }

	found, err := runGo[environment](folder, "env", "-json", "GOROOT", "GOVERSION")
	if err != nil {
		return nil, err
	}

	return &part{name: "Go", version: found[0].GOVERSION, root: found[0].GOROOT}, nil
}

// runGo returns the JSON values that a go command prints.
func runGo[T any](folder string, arguments ...string) ([]T, error) {
	var complaint strings.Builder
	command := exec.Command("go", arguments...)
	command.Dir = folder
	command.Stderr = &complaint

	printed, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w\n%s", arguments[0], err, complaint.String())
	}

	var values []T
	for decoder := json.NewDecoder(bytes.NewReader(printed)); decoder.More(); {
		var value T
		if err := decoder.Decode(&value); err != nil {
			return nil, err
		}
		values = append(values, value)
	}

	return values, nil
}
