package cli

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

// Every test runs on 2020-06-01.
func init() {
	clock = func() time.Time { return time.Date(2020, time.June, 1, 12, 0, 0, 0, time.UTC) }
}

func TestAnAgeIsRoundedDown(t *testing.T) {
	for days, want := range map[int]string{
		0: "today", 1: "yesterday", 13: "13 days ago", 14: "2 weeks ago", 60: "8 weeks ago",
		61: "2 months ago", 730: "23 months ago", 731: "2 years ago",
	} {
		assert.Equal(t, want, age(days))
	}
}
