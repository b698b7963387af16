package explorer

import (
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAPriorIsAdoptedOnlyOnceItHasArrived(t *testing.T) {
	patient := driveSample(t)
	patient.after("6 A")
	withAll := patient.Settings
	patient.after("d")
	patient.after("A")
	require.NotEqual(t, withAll, patient.Settings)

	hasty := driveSample(t)
	hasty.after("6")
	before := hasty.Settings
	hasty.send("dA")
	assert.Equal(t, before, hasty.Settings)

	hasty.after("")
	assert.Equal(t, patient.Settings, hasty.Settings)

	hasty.after("dAd")
	hasty.after("d")
	assert.Equal(t, patient.Settings, hasty.Settings, "a further change of the plan calls the adoption off")
}

func TestAdoptingASearchKeepsTheEditsMadeSince(t *testing.T) {
	d := driveSample(t)
	require.NoError(t, d.Settings.Set("spread", "relative"))
	require.NoError(t, d.Settings.Set("spread_scale", "2"))
	tooWide := d.Settings.Spread

	d.after("7 a")
	d.enter("Search", "Settings", "spread_scale")
	d.enter("Search", "Budget", "3")
	d.after("g")
	d.Settings.Fit.Members = 7

	assert.Contains(t, d.after("A"), "Adopted beside your later changes")
	assert.Equal(t, 7, d.Settings.Fit.Members)
	assert.NotEqual(t, tooWide, d.Settings.Spread)
}

// Intervals that are far too wide gain from every step down.
func TestOneKeyExtendsASweepWhoseLowestIsAtItsEdge(t *testing.T) {
	d := driveSample(t)
	require.NoError(t, d.Settings.Set("spread", "relative"))
	require.NoError(t, d.Settings.Set("spread_scale", "2"))
	lowest := func(screen string) string { return lowestRow.FindString(screen) }

	before := d.after("7 f spread_scale enter")
	assert.Contains(t, before, "The lowest is at the edge of spread_scale")

	after := d.after("E")
	assert.NotEqual(t, lowest(before), lowest(after))
	assert.Regexp(t, `cursor +2 `, after)

	assert.Regexp(t, `--extend[\s│]+1 `, d.after("y"))

	d.after("esc 1")
	assert.Equal(t, lowest(after), lowest(d.after("7")))
}

var lowestRow = regexp.MustCompile(`lowest +[\d.]+ `)
