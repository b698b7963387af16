package lesson

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"epicovda/data"
	"epicovda/internal/testkit/realdata"
	"epicovda/model"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

func studyOf(t *testing.T, path, preset string) *study.Study {
	settings, err := model.Preset(preset)
	require.NoError(t, err)
	s, err := study.Open(study.Source{Paths: []string{path}}, settings)
	require.NoError(t, err)
	return s
}

func sample(t *testing.T) *study.Study { return studyOf(t, study.SampleName, "fast") }

func sceneOf(t *testing.T, s *study.Study) figure.Scene {
	forecast, err := s.Explain(t.Context(), false)
	require.NoError(t, err)
	return figure.Scene{Study: s, Forecast: forecast}
}

func pageAt(t *testing.T, scene figure.Scene, step int) *figure.Page {
	page := opened(t, 7).Set(0, float64(step)).Page(scene)
	return &page
}

var firstSaturday = data.NewDate(2030, 1, 5)

// weeklyFile writes three years of weekly cases. Each week is first reported as 70, and a week later in full.
func weeklyFile(t *testing.T) string {
	var text strings.Builder
	text.WriteString("date,location,cases,as_of\n")
	for week := range 156 {
		date := firstSaturday + data.Date(7*week)
		for place, name := range []string{"North", "South", "West"} {
			cases := 700 + 500*math.Sin(2*math.Pi*float64(week+3*place)/52)
			fmt.Fprintf(&text, "%s,%s,70,%s\n%[1]s,%[2]s,%.0[4]f,%s\n", date, name, date+1, cases, date+8)
		}
	}

	path := filepath.Join(t.TempDir(), "weekly.csv")
	require.NoError(t, os.WriteFile(path, []byte(text.String()), 0o600))
	return path
}

func TestTheForecastsLessonIsTrueOnAnyDataUnderEveryPreset(t *testing.T) {
	sources := []struct {
		name string
		path func(*testing.T) string
	}{
		{"sample", func(*testing.T) string { return study.SampleName }},
		{"weekly", weeklyFile},
		{"paper", func(t *testing.T) string { return realdata.Path(t, "paper/ctp") }},
		{"influenza", func(t *testing.T) string { return realdata.Path(t, "clones/flusight/target-data/time-series.csv") }},
		{"visits", func(t *testing.T) string { return realdata.Path(t, "today/ILINet-states.csv") }},
	}
	for _, source := range sources {
		t.Run(source.name, func(t *testing.T) {
			s := studyOf(t, source.path(t), "fast")
			opening := s.Date
			for _, preset := range model.Presets() {
				require.NoError(t, s.Settings.Set("preset", preset))
				for _, s.Date = range []data.Date{opening, opening - 28} {
					checkForecastsLesson(t, sceneOf(t, s))
				}
			}
		})
	}
}

func TestTheForecastsLessonShowsARateInItsOwnUnit(t *testing.T) {
	text := "date,location,percent\n"
	for week := range 60 {
		text += fmt.Sprintf("%s,North,%.2f\n", firstSaturday+data.Date(7*week), 3+2*math.Sin(float64(week)/8))
	}
	path := filepath.Join(t.TempDir(), "rate.csv")
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))

	for _, preset := range model.Presets() {
		s := studyOf(t, path, preset)
		s.Date = firstSaturday + 7*50
		require.True(t, s.IsRate())

		scene := sceneOf(t, s)
		checkForecastsLesson(t, scene)
		assert.InDelta(t, 3, layerIn(t, pageAt(t, scene, stepFan), "median").Y[0], 1)
	}
}

func checkForecastsLesson(t *testing.T, scene figure.Scene) {
	f := scene.Forecast.Fitted
	require.Empty(t, f.Outlooks[f.Fitted].Missing)
	for _, s := range everyState(opened(t, 7), 0) {
		requireFitsSmallScreen(t, s, scene)
		page := s.Page(scene)
		require.NotContains(t, page.Words(), "No forecast")
	}

	checkFanAndOutcome(t, scene)
	if f.Members == nil {
		require.Contains(t, pageAt(t, scene, stepCurves).Words(), "The seasonal model fits no ICC curves here")
		require.Contains(t, answerForecast(State{}, scene), "no curves")
		return
	}

	// Of 50 members, the middle 80% run from the sixth to the 45th.
	answer := answerForecast(State{}, scene)
	spreads := map[int]float64{}
	most := 0.0
	for members := range slices.Chunk(f.Members, 50) {
		var means []float64
		for _, m := range members {
			means = append(means, figure.InUnit(floats.Sum(m.Path), f.Scale)/float64(len(m.Path)))
		}
		slices.Sort(means)

		spread := means[44] - means[5]
		require.InEpsilon(t, spread, numbersIn(t, answer, fmt.Sprintf("# (%d days)", members[0].Window))[0], 0.006)
		spreads[members[0].Window] = spread
		most = max(most, spread)
	}

	verdict, _, _ := strings.Cut(answer, ".")
	for window, spread := range spreads {
		isNamed := strings.Contains(verdict, fmt.Sprint(" ", window)) || strings.Contains(verdict, "none clearly")
		require.Equal(t, spread >= 0.75*most, isNamed, answer)
	}
}

func checkFanAndOutcome(t *testing.T, scene figure.Scene) {
	f := scene.Forecast.Fitted
	page := pageAt(t, scene, stepOutcome)
	median, band, later := layerIn(t, page, "median"), layerIn(t, page, "95%"), layerIn(t, page, "later")

	days := 7.0
	if scene.IsRate() {
		days = 1
	}

	var known, held, above float64
	for week, end := range f.Ends {
		require.InDelta(t, f.Outlooks[f.Fitted].Weekly[week][model.Median], days*median.Y[2*week], 1e-6)
		if !slices.Contains(later.X, float64(end)) {
			continue
		}

		var points []float64
		for _, reports := range []figure.Layer{layerIn(t, page, "reported"), later} {
			for i, x := range reports.X {
				if x > band.X[2*week] && x < band.X[2*week+1] {
					points = append(points, reports.Y[i])
				}
			}
		}

		known++
		switch mean := floats.Sum(points) / float64(len(points)); {
		case mean > band.Y[2*week]:
			above++
		case mean >= band.Low[2*week]:
			held++
		}
	}

	if known == 0 {
		require.Contains(t, page.Words(), "None of the forecast's weeks")
		return
	}
	said := numbersIn(t, page.Words(), "band: # of #, with # above and # below")
	require.Equal(t, []float64{held, known, above, known - held - above}, said)
}

func TestOnArizonaTheLongestWindowSpreadsMost(t *testing.T) {
	s := studyOf(t, realdata.Path(t, "paper/ctp"), "fast")
	s.Location = s.Snapshot().Lookup("AZ")
	s.Date = data.NewDate(2020, 6, 14)

	answer := answerForecast(State{}, sceneOf(t, s))
	assert.Contains(t, answer, "those of 14 days")
	assert.Contains(t, answer, "furthest from the prior")
}

func TestTheAnswerFollowsTheMembers(t *testing.T) {
	scene := sceneOf(t, sample(t))
	members := scene.Forecast.Fitted.Members
	for i := range members {
		members[i].Path = []float64{10}
	}
	assert.Contains(t, answerForecast(State{}, scene), "none clearly more than another")

	for i := 50; i < 100; i++ {
		members[i].Path = []float64{float64(10 * i)}
		members[i].Curve.Beta, members[i].Curve.Gamma = members[i].Problem.Prior.Beta, members[i].Problem.Prior.Gamma
	}
	answer := answerForecast(State{}, scene)
	assert.Regexp(t, `those of 5 days\..* 0 \(3 days\), 390 \(5 days\) and 0 \(14 days\)\.$`, answer)

	for i := 50; i < 100; i++ {
		members[i].Curve.Beta += 10
	}
	assert.Equal(t, answer+" Their data pull them furthest from the prior.", answerForecast(State{}, scene))
}

func TestANearTieIsCalledOne(t *testing.T) {
	scene := sceneOf(t, sample(t))
	members := scene.Forecast.Fitted.Members

	for spreads, want := range map[[3]float64]string{
		{150, 149, 121}: "here it is a near tie, with none clearly more than another.",
		{150, 149, 100}: "here it is a near tie between those of 3 and 5 days.",
		{10, 76, 100}:   "here it is a near tie between those of 5 and 14 days.",
		{10, 74, 100}:   "here, those of 14 days.",
	} {
		for i := range members {
			members[i].Path = []float64{spreads[i/50] * float64(i%2)}
		}

		answer := answerForecast(State{}, scene)
		assert.Contains(t, answer, want)
		if strings.Contains(want, "tie") {
			assert.NotContains(t, answer, "furthest")
		}
	}
}

func TestALoneWindowIsComparedWithNone(t *testing.T) {
	s := sample(t)
	require.NoError(t, s.Settings.Set("windows", "9"))

	assert.Regexp(t, `^there is only one window\..* \(9 days\)\.$`, answerForecast(State{}, sceneOf(t, s)))
}

func TestTheFirstStepShowsTheReportsAsTheyWereKnown(t *testing.T) {
	s := studyOf(t, weeklyFile(t), "fast")
	s.Date = firstSaturday + 7*100

	page := pageAt(t, sceneOf(t, s), stepReports)
	reported := layerIn(t, page, "reported").Y
	assert.InDelta(t, 10, reported[len(reported)-1], 1e-9)
	assert.Contains(t, page.Words(), "do not come daily")
	assert.Contains(t, page.Words(), "the last 7, 14 and 28 days")
}

func TestTheStepsWordsFollowTheSettings(t *testing.T) {
	for _, c := range []struct {
		key, value string
		step       int
		want       string
	}{
		{"preset", "fast", stepReports, "line. Curves will be fitted to windows: the last 3, 5 and 14 days."},
		{"windows", "9", stepReports, "the last 9 days."},
		{"preset", "fast", stepSmoothing, "mean of 7 days, taken 2 times,"},
		{"smooth_passes", "1", stepSmoothing, "mean of 7 days evens"},
		{"smooth_passes", "0", stepSmoothing, "smoothing off"},
		{"smooth_days", "1", stepSmoothing, "smoothing off"},
		{"members", "20", stepCopies, "members: 20 for each"},
		{"model_version", "2", stepPrior, "early version"},
		{"preset", "fast", stepFan, "futures are pooled"},
		{"trend", "0.25", stepFan, "count for 75%"},
		{"trend", "1", stepFan, "set those futures aside"},
	} {
		s := sample(t)
		require.NoError(t, s.Settings.Set(c.key, c.value))
		assert.Contains(t, pageAt(t, sceneOf(t, s), c.step).Words(), c.want)
	}
}
