package cli_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// This file checks a submission with none of the product's code, from the JSON as it stands.

type listedValues struct{ Required, Optional []any }

func (l listedValues) texts() (texts []string) {
	for _, v := range slices.Concat(l.Required, l.Optional) {
		texts = append(texts, fmt.Sprint(v))
	}
	return texts
}

type publishedTask struct {
	Columns map[string]listedValues `json:"task_ids"`
	Outputs map[string]struct {
		IDs   listedValues `json:"output_type_id"`
		Value struct{ Minimum, Maximum *float64 }
	} `json:"output_type"`
	Targets []struct {
		ID    string `json:"target_id"`
		Units string `json:"target_units"`
	} `json:"target_metadata"`
}

// publishedTaskOf returns the task that asks for a target in a round, and the column of the round.
func publishedTaskOf(t *testing.T, hub, round, target string) (task publishedTask, roundColumn string) {
	var file struct {
		Rounds []struct {
			Column string          `json:"round_id"`
			Tasks  []publishedTask `json:"model_tasks"`
		}
	}
	require.NoError(t, json.Unmarshal([]byte(contentOf(t, filepath.Join(hub, "hub-config/tasks.json"))), &file))

	for _, group := range file.Rounds {
		for _, task := range group.Tasks {
			if slices.Contains(task.Columns[group.Column].texts(), round) && slices.Contains(task.Columns["target"].texts(), target) {
				return task, group.Column
			}
		}
	}
	require.FailNow(t, "no such task", "%s in %s", target, round)
	return task, ""
}

func submissionPath(hub, round, model string) string {
	return filepath.Join(hub, "model-output", model, round+"-"+model+".csv")
}

func rowsOfTarget(t *testing.T, path, target string) []record {
	return slices.DeleteFunc(records(t, contentOf(t, path), ','), func(r record) bool { return r["target"] != target })
}

// requireValidSubmission checks a target's rows in the file of a-b, and returns them.
func requireValidSubmission(t *testing.T, hub, round, target string) []record {
	task, roundColumn := publishedTaskOf(t, hub, round, target)
	rules := task.Outputs["quantile"]
	rows := rowsOfTarget(t, submissionPath(hub, round, "a-b"), target)
	require.NotEmpty(t, rows)

	columns := append(slices.Collect(maps.Keys(task.Columns)), "output_type", "output_type_id", "value")
	require.ElementsMatch(t, columns, slices.Collect(maps.Keys(rows[0])))

	isCount := false
	for _, own := range task.Targets {
		isCount = isCount || (own.ID == target && own.Units == "count")
	}

	levels := map[string][]string{}
	values := map[string][]float64{}
	for _, r := range rows {
		require.Equal(t, round, r[roundColumn])
		require.Equal(t, "quantile", r["output_type"])
		if isCount {
			require.Regexp(t, `^\d+$`, r["value"])
		}

		var question []string
		for _, column := range slices.Sorted(maps.Keys(task.Columns)) {
			require.True(t, slices.Contains(task.Columns[column].texts(), r[column]), "%s of %v", column, r)
			question = append(question, r[column])
		}

		key := strings.Join(question, " ")
		levels[key] = append(levels[key], r["output_type_id"])
		values[key] = append(values[key], r.number(t, "value"))
	}

	most := math.MaxFloat64
	if rules.Value.Maximum != nil {
		most = *rules.Value.Maximum
	}
	for key, own := range values {
		require.Equal(t, rules.IDs.texts(), levels[key], key)
		require.IsNonDecreasing(t, own, key)
		require.GreaterOrEqual(t, own[0], *rules.Value.Minimum, key)
		require.LessOrEqual(t, own[len(own)-1], most, key)
	}
	return rows
}

// weeksIn lists the pairs of horizon and end date in some rows, of one place or of all.
func weeksIn(rows []record, place string) (weeks []string) {
	for _, r := range rows {
		week := r["horizon"] + " " + r["target_end_date"]
		if (place == "" || r["location"] == place) && !slices.Contains(weeks, week) {
			weeks = append(weeks, week)
		}
	}
	return weeks
}
