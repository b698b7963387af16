// Package sample holds the built-in data: invented regions with simulated
// outbreaks. It is for trying things out, never for measuring accuracy.
package sample

import (
	"bytes"
	_ "embed"

	"epicovda/data"
	"epicovda/data/source"
)

//go:generate go run ../../scripts/simulate sample.csv

//go:embed sample.csv
var file []byte

// Load returns the sample.
func Load() (*data.Snapshot, error) {
	snapshot, err := source.Load([]string{"-"}, source.Options{Stdin: bytes.NewReader(file)})
	if err != nil {
		return nil, err
	}

	snapshot.Name = "sample"
	snapshot.Simulated = true
	snapshot.Credit = "simulated by epicovda; not real"
	snapshot.Notes = []string{
		"The built-in sample: invented regions, from a stochastic SIR simulation. " +
			"`epicovda data fetch paper` downloads real data.",
	}

	return snapshot, nil
}
