package model_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"epicovda/data"
	"epicovda/internal/testkit/realdata"
	"epicovda/model"
)

func TestThePriorIsLikeThePapers(t *testing.T) {
	snapshot := realdata.Load(t, "paper/ctp")
	plan := model.DefaultPriorPlan(snapshot, 0)
	require.Equal(t, model.PriorPlan{Threshold: 1000, On: data.NewDate(2020, 4, 1), Until: data.NewDate(2020, 4, 26)}, plan)
	e, err := model.EstimatePrior(t.Context(), snapshot, plan)
	require.NoError(t, err)
	assert.InDelta(t, 0.25, e.Prior.Beta, 0.03)
	assert.InDelta(t, 0.135, e.Prior.Gamma, 0.015)
	assert.InDelta(t, 1.825, e.R0, 0.075)
	assert.NoError(t, e.Adopt(preset(t, "fast")).Validate())

	cut, err := model.EstimatePrior(t.Context(), cutOff(snapshot, plan.Until), plan)
	require.NoError(t, err)
	assert.Equal(t, e.Prior, cut.Prior, "it reads nothing later")

	plan.Without = []string{"NY"}
	without, err := model.EstimatePrior(t.Context(), snapshot, plan)
	require.NoError(t, err)
	all, _ := e.Used()
	fewer, _ := without.Used()
	assert.Len(t, fewer, len(all)-1)

	plan.Threshold = 1e9
	_, err = model.EstimatePrior(t.Context(), snapshot, plan)
	assert.ErrorContains(t, err, "lower the threshold")
}

func TestEpiGroOfArizonaIsLikeTheAuthors(t *testing.T) {
	e, err := model.FitEpiGro(realdata.Location(t, "paper/ctp", "AZ"), 0, data.NewDate(2020, 5, 17))
	require.NoError(t, err)
	assert.InDelta(t, 1.586, e.R0(), 0.1)
	assert.Greater(t, e.N, 42_973.0)
	assert.Less(t, e.N, 133_971.0)
}
