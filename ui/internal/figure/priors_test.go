package figure

import (
	"errors"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/model"
	"epicovda/model/icc"
)

func TestEllipses(t *testing.T) {
	// At angle θ, β = 5 + 2r·cos θ and γ = 3 + r·(0.6·cos θ + 0.8·sin θ). A quarter turn is 12 points.
	layer := Ellipses(Line, "", Blue, icc.Prior{Beta: 5, Gamma: 3, BetaSD: 2, GammaSD: 1, Correlation: 0.6}, 1, 2)
	for i, want := range map[int][]float64{0: {7, 3.6}, 12: {5, 3.8}, 48: {7, 3.6}, 49: {nan, nan}, 50: {9, 4.2}} {
		requireNear(t, want, layer.X[i], layer.Y[i])
	}
}

func TestPriors(t *testing.T) {
	s := ForImage(dailyScene(t))
	s.Settings.Fit.Prior = icc.Prior{Beta: 0.3, Gamma: 0.2, BetaSD: 0.05, GammaSD: 0.01, Correlation: -0.5}
	estimate := &model.PriorEstimate{
		Prior: icc.Prior{Beta: 0.4, Gamma: 0.15, BetaSD: 0.2, GammaSD: 0.05, Correlation: 0.9},
		R0:    2.75,
		Points: []model.PriorPoint{
			{Curve: icc.Curve{Beta: 0.6, Gamma: 0.2}},
			{Curve: icc.Curve{Beta: 0.2, Gamma: 0.1}},
			{Curve: icc.Curve{Beta: 0.4, Gamma: 0.16}},
			{Curve: icc.Curve{Beta: 0.9, Gamma: 0.3}, Unused: "on a bound", Location: s.Location},
			{Unused: "no fit"},
		},
	}

	page := Priors(s, PriorsOptions{Estimate: estimate, Cursor: 3})
	require.Contains(t, page.Title, "prior from 3 locations")
	require.Equal(t, "North: β 0.900, γ 0.300, R0 3.00 (on a bound)", page.Words())
	require.Equal(t, [][]string{
		{"estimate", "0.400 ±0.200", "0.150 ±0.050", "2.75", "0.90"},
		{"in use", "0.300 ±0.050", "0.200 ±0.010", "1.50", "-0.50"},
	}, page.Table.Rows)

	plane := page.Plots()[0]
	requirePoints(t, layerNamed(t, plane, "fits"), []float64{0.6, 0.2, 0.4}, []float64{0.2, 0.1, 0.16})
	requirePoints(t, layerNamed(t, plane, "left out"), []float64{0.9}, []float64{0.3})
	requirePoints(t, layerNamed(t, plane, "selected"), []float64{0.9}, []float64{0.3})
	requireNear(t, []float64{0.3 + 2*0.05}, layerNamed(t, plane, "in use").X[0])
	contours := layerNamed(t, plane, "1 and 2 sd")
	requireNear(t, []float64{0.6, 0.8}, contours.X[0], contours.X[50])

	// β has mean 0.4 and sd 0.2. Three values in bins of 0.4/6 scale the density by 0.2.
	normal := layerNamed(t, page.Panels[1][0].Plot, "normal")
	requireNear(t, []float64{0.4, 1 / math.Sqrt(2*math.Pi)}, normal.X[30], normal.Y[30])

	// R0 has mean 2.5 and sd 0.5. The normal quantile of 5/6 is z.
	const z = 0.9674216
	qq := page.Panels[2][2].Plot
	requirePoints(t, layerNamed(t, qq, "fits"), []float64{-z, 0, z}, []float64{2, 2.5, 3})
	requirePoints(t, layerNamed(t, qq, "normal"), []float64{-z, 0, z}, []float64{2.5 - z/2, 2.5, 2.5 + z/2})

	page = Priors(s, PriorsOptions{Estimate: estimate, Cursor: -1, Problem: errors.New("too few")})
	require.Equal(t, "No estimate: too few.", page.Words())
	require.Nil(t, page.Table)
}
