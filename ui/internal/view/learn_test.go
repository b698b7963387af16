package view

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestALessonOffersOnlyTheKeysThatWorkInIt(t *testing.T) {
	for number, want := range map[int][]string{
		1: {"n", "←→", "↑↓", "space", ", .", "a", "x"},
		7: {"n", "b", "←→", "space", ", .", "a", "x"},
	} {
		assert.Equal(t, want, offeredIn(number), "lesson %d", number)
	}
	assert.NotContains(t, offeredIn(8), "n")
}

func offeredIn(lesson int) (labels []string) {
	for _, key := range NewLesson(&Session{}, lesson).Keys() {
		if key.Help != "" {
			labels = append(labels, key.Label)
		}
	}
	return labels
}

func TestOnlyLesson7UsesTheOpenData(t *testing.T) {
	for number := 1; number <= 8; number++ {
		assert.Equal(t, number == 7, UsesData(NewLesson(&Session{}, number)))
	}
	assert.True(t, UsesData(Forecast.New(&Session{})))
}
