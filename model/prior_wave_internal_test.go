package model

import (
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/model/icc"
)

func TestAFitIsFixedOnlyWellInsideItsBounds(t *testing.T) {
	const cases = 1000
	curve := icc.Curve{Beta: 0.2, Gamma: 0.1, N: 1300}

	require.True(t, isFixed(icc.Fit{Curve: curve, Plausible: []icc.Curve{{N: 4900}}}, cases))
	require.False(t, isFixed(icc.Fit{Curve: curve, Plausible: []icc.Curve{{N: 5100}}}, cases))
	require.False(t, isFixed(icc.Fit{Curve: curve, OnBound: true}, cases))
	require.False(t, isFixed(icc.Fit{Curve: icc.Curve{Beta: 0.4, Gamma: 0.1, N: 1300}}, cases))
}
