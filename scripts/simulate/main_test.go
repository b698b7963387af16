package main

import (
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheSampleIsWhatTheGeneratorWrites(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("other processors round differently, which sends a stochastic run elsewhere")
	}

	var written strings.Builder
	require.NoError(t, write(&written))

	stored, err := os.ReadFile("../../data/sample/sample.csv")
	require.NoError(t, err)
	require.True(t, written.String() == strings.ReplaceAll(string(stored), "\r", ""), "run go generate ./...")
}
