package baseline_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/internal/baseline"
)

func TestTheHubsOwnBaselineIsChosen(t *testing.T) {
	for _, c := range []struct{ names, owners, want string }{
		{"A-climate_baseline A-trends_ensemble Hub-baseline Hub-baseline_cat", "", "Hub-baseline"},
		{"A-baseline A-trends_ensemble Hub-baseline Hub-ensemble", "", "Hub-baseline"},
		{"A-flatBaseline hub-hubEnsemble hub-quantileBaseline", "", "hub-quantileBaseline"},
		{"A-baseline A-ensemble Hub-quantileBaseline", `The Hub {"name": "flu"}`, "Hub-quantileBaseline"},
		{"A-climate_baseline baseline", "", "baseline"},
		{"my_baseline mine", "", "my_baseline"},
		{"A-climate_baseline Hub-flat", "Hub", ""},
		{"A-model Hub-ensemble", "Hub", ""},
	} {
		assert.Equal(t, c.want, baseline.Choose(strings.Fields(c.names), c.owners), c.names)
	}
}
