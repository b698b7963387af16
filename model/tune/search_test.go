package tune

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestASearchKeepsNoTrialThatLacksForecasts(t *testing.T) {
	o := Outcome{Best: Trial{Score: 10}}

	o.record(Trial{Score: 1, Lacks: 1})
	o.record(Trial{Score: 9})

	assert.Equal(t, []float64{10, 9}, o.Course)
}
