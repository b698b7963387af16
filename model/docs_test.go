package model_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/model"
)

var update = flag.Bool("update", false, "rewrite the tables of docs/settings.md")

func TestTheDocsListTheCatalog(t *testing.T) {
	const path = "../docs/settings.md"
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	want, _, _ := strings.Cut(string(text), "\n## ")
	group := ""
	for _, setting := range model.Catalog() {
		if setting.Group != group {
			group = setting.Group
			want += "\n## " + group + "\n\n| key | in the paper | does | takes | value |\n|---|---|---|---|---|\n"
		}
		var values []string
		usual := setting.Get(preset(t, model.DefaultPreset))
		for _, name := range model.Presets() {
			if value := setting.Get(preset(t, name)); value != usual {
				values = append(values, name+": "+value)
			}
		}

		symbol := strings.ReplaceAll(setting.Symbol, "<", `\<`)
		byPreset := strings.Join(slices.Insert(values, 0, usual), "; ")
		want += fmt.Sprintf("| `%s` | %s | %s | %s | %s |\n", setting.Key, symbol, setting.Help, setting.Allowed(), byPreset)
	}
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(want), 0o644))
		return
	}
	require.Equal(t, want, string(text), "run go test ./model -update")
}
