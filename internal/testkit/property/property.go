// Package property runs property tests from a fixed seed, so that a run can be repeated.
package property

import (
	"flag"
	"testing"

	"pgregory.net/rapid"
)

// Check tests a property. Pass -rapid.seed and -rapid.checks to try other cases, or more.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()

	if flag.Lookup("rapid.seed").Value.String() == "0" {
		if err := flag.Set("rapid.seed", "1"); err != nil {
			t.Fatal(err)
		}
	}
	if err := flag.Set("rapid.nofailfile", "true"); err != nil {
		t.Fatal(err)
	}

	rapid.Check(t, property)
}
