//go:build linux

package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/internal/testkit/terminal"
)

// wideFile has long names, counts in the millions, and a correction.
func wideFile(t *testing.T) string {
	text := "date,place,total_cases,total_deaths,population\n"
	for _, place := range []string{"Saint Vincent and the Grenadines", "Democratic Republic of the Congo"} {
		for day := range 100 {
			cases := 200_000 * (day + 1)
			if day == 50 {
				cases -= 300_000
			}
			date := time.Date(2020, time.March, 1+day, 0, 0, 0, 0, time.UTC).Format(time.DateOnly)
			text += fmt.Sprintf("%s,%s,%d,%d,900000000\n", date, place, cases, 3000*(day+1))
		}
	}

	path := filepath.Join(t.TempDir(), "wide.csv")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestTablesFitATerminalOf60Columns(t *testing.T) {
	const columns = 60

	file := wideFile(t)
	for line, end := range map[string]string{
		"forecast --location All": `(?s)week to.*95% interval.*weekly deaths +[\d,.]+.*%.*(odd|!)`,
		"forecast":                `(?s)Weekly deaths.*also gets: 95% in week 4`,
		"backtest --raw":          `(?s)inc_death:.*WIS.*in 95% +rel\..*also gets: MedAE`,
		"data show":               `(?s)Grenadines.*also gets: population.*correction.*by 100000`,
	} {
		t.Run(line, func(t *testing.T) {
			t.Parallel()
			term := terminal.Start(t, columns, 100, command(nil, append(strings.Fields(line), file, "--graphics", "cells")...))
			require.Zero(t, term.Wait())
			term.Await(end)
			term.Settle()

			// Notes on standard error are prose, which the terminal may wrap. They hold no two spaces in a row.
			for row := range strings.FieldsFuncSeq(ansi.Strip(term.Received()), func(r rune) bool { return r == '\r' || r == '\n' }) {
				if strings.Contains(row, "  ") {
					assert.LessOrEqual(t, ansi.StringWidth(row), columns, row)
				}
			}
			t.Log(term.Screen())
		})
	}
}
