// Package fakehub writes made-up forecast hubs for tests and benchmarks.
package fakehub

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"epicovda/data"
)

// Hub describes one. [Usual] returns a description to start from.
type Hub struct {
	Dir string // set by Write

	RoundColumn string
	FirstRound  data.Date
	Rounds      int // a week apart
	Due         int // the deadline, in days from the round

	Horizons     []int
	HorizonZero  int // days from a round to the end of the week at horizon 0
	FirstHorizon int // that of the first week after the data

	Target, Units string
	Places        []string
	Levels        []float64

	History int // weeks observed before the first round's forecasts
	Delay   int // days from a week's end to its publication; −1 for no versions

	// Observe returns a week's value. Week 0 is the first that the first round forecasts.
	Observe func(place, week int) float64
}

// Usual returns a hub that counts admissions in three US states and the US, in 8 rounds on Saturdays.
func Usual() *Hub {
	return &Hub{
		RoundColumn: "reference_date",
		FirstRound:  data.NewDate(2024, 11, 23),
		Rounds:      8,
		Due:         -3,

		Horizons: []int{-1, 0, 1, 2, 3},

		Target: "wk inc flu hosp",
		Units:  "count",
		Places: []string{"US", "01", "04", "06"},
		Levels: []float64{0.025, 0.25, 0.5, 0.75, 0.975},

		History: 30,
		Delay:   4,
		Observe: wave,
	}
}

// wave is 1, 2 and 3 times a yearly wave in the states, and their sum in the nation.
func wave(place, week int) float64 {
	size := float64(cmp.Or(place, 6))

	return size * math.Round(100*math.Exp(math.Sin(2*math.Pi*float64(week)/52)))
}

// Round returns the date of a round, from 0.
func (h *Hub) Round(round int) data.Date { return h.FirstRound + data.Date(7*round) }

// End returns the last day of a week.
func (h *Hub) End(week int) data.Date { return h.Round(week+h.FirstHorizon) + data.Date(h.HorizonZero) }

// Write writes the hub's rules, and its observations up to the last round's fourth week, in a temporary folder.
func (h *Hub) Write(t testing.TB) *Hub {
	h.Dir = filepath.Join(t.TempDir(), "made-hub")

	h.WriteFile(t, "hub-config/admin.json", `{"name": "Made Hub", "file_format": ["csv", "parquet"]}`)
	h.WriteFile(t, "hub-config/tasks.json", h.tasks())
	h.WriteFile(t, "target-data/time-series.csv", h.observations())

	return h
}

// WriteFile writes a file within the hub, and returns its path.
func (h *Hub) WriteFile(t testing.TB, name, content string) string {
	path := filepath.Join(h.Dir, filepath.FromSlash(name))
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o750))
	require.NoError(t, os.WriteFile(path, []byte(content), 0o600))

	return path
}

func list[T data.Date | string | int | float64](values []T) string {
	encoded, _ := json.Marshal(values) // it cannot fail on these

	return string(encoded)
}

func (h *Hub) tasks() string {
	var rounds, ends []data.Date
	for round := range h.Rounds {
		rounds = append(rounds, h.Round(round))
	}
	for week := h.Horizons[0]; week < h.Rounds+h.Horizons[len(h.Horizons)-1]; week++ {
		ends = append(ends, h.End(week-h.FirstHorizon))
	}

	return fmt.Sprintf(`{"rounds": [{
  "round_id_from_variable": true,
  "round_id": %[1]q,
  "model_tasks": [{
    "task_ids": {
      %[1]q: {"required": null, "optional": %[2]s},
      "target": {"required": null, "optional": [%[3]q]},
      "horizon": {"required": null, "optional": %[4]s},
      "location": {"required": null, "optional": %[5]s},
      "target_end_date": {"required": null, "optional": %[6]s}
    },
    "output_type": {
      "quantile": {"output_type_id": {"required": %[7]s}, "is_required": true, "value": {"type": "double", "minimum": 0}}
    },
    "target_metadata": [{
      "target_id": %[3]q, "target_name": %[3]q, "target_units": %[8]q, "target_keys": {"target": %[3]q},
      "target_type": "continuous", "is_step_ahead": true, "time_unit": "week"
    }]
  }],
  "submissions_due": {"relative_to": %[1]q, "start": -6, "end": %[9]d}
}]}
`, h.RoundColumn, list(rounds), h.Target, list(h.Horizons), list(h.Places), list(ends), list(h.Levels), h.Units, h.Due)
}

func (h *Hub) observations() string {
	var text strings.Builder
	if h.Delay >= 0 {
		text.WriteString("as_of,")
	}
	text.WriteString("target,target_end_date,location,observation\n")

	for week := -h.History; week < h.Rounds+3; week++ {
		for place, id := range h.Places {
			if h.Delay >= 0 {
				fmt.Fprintf(&text, "%s,", h.End(week)+data.Date(h.Delay))
			}
			fmt.Fprintf(&text, "%s,%s,%s,%v\n", h.Target, h.End(week), id, h.Observe(place, week))
		}
	}

	return text.String()
}

// Forecaster returns a quantile of a week, as a round forecasts it. NaN leaves the row out.
type Forecaster func(round, place, week int, level float64) float64

// Flat continues the last observed week. Its quantiles lie from half to one and a half times that.
func (h *Hub) Flat(round, place, _ int, level float64) float64 {
	return h.Observe(place, round-1) * (0.5 + level)
}

// Rows returns a forecast file of the four weeks after a round's data.
func (h *Hub) Rows(round int, forecast Forecaster) string {
	var text strings.Builder
	text.WriteString(h.RoundColumn + ",target,horizon,target_end_date,location,output_type,output_type_id,value\n")

	for place, id := range h.Places {
		for ahead := range 4 {
			for _, level := range h.Levels {
				if value := forecast(round, place, round+ahead, level); !math.IsNaN(value) {
					fmt.Fprintf(&text, "%s,%s,%d,%s,%s,quantile,%v,%v\n",
						h.Round(round), h.Target, h.FirstHorizon+ahead, h.End(round+ahead), id, level, value)
				}
			}
		}
	}

	return text.String()
}

// FileName returns the name, within the hub, of a model's file of a round.
func (h *Hub) FileName(model string, round int) string {
	return fmt.Sprintf("model-output/%s/%s-%s.csv", model, h.Round(round), model)
}

// AddModel writes a model's file for every round.
func (h *Hub) AddModel(t testing.TB, model string, forecast Forecaster) {
	for round := range h.Rounds {
		h.WriteFile(t, h.FileName(model, round), h.Rows(round, forecast))
	}
}
