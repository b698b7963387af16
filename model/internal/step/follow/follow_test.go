package follow

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"epicovda/model/icc"
)

// With γ = 0 the curve is logistic growth, whose C(t) has a closed form.
func TestCurvesFollowTheirClosedForm(t *testing.T) {
	curves := []icc.Curve{{Beta: 0.2, N: 10_000}, {Beta: 0.1, N: 3000}}
	paths := Curves(curves, 500, 30, nil)

	assert.Equal(t, 30, paths.Days())
	for member, c := range curves {
		for day, got := range paths.Path(member) {
			cases := c.N / (1 + (c.N/500-1)*math.Exp(-c.Beta*float64(day)))
			assert.InEpsilon(t, c.Beta*cases*(1-cases/c.N), got, 1e-4, "member %d, day %d", member, day)
		}
	}
}
