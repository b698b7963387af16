package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
)

type plotOptions struct {
	path, size  string
	show, scale string
	log         bool
	spans, only []string
	stride      int
	lesson      int
	controls    []string
	answer      bool
	tune        tuneOptions
	prior       priorOptions
}

var viewNames = []string{"forecast", "icc", "scores", "calibration", "deaths", "priors", "tune", "learn"}

func (a *app) plotCommand() *cobra.Command {
	var o plotOptions
	command := &cobra.Command{
		Use:   "plot VIEW [FILE...]",
		Short: "Draw one view of the explorer, as text or a picture",
		Long: "Draw one view once: " + strings.Join(viewNames, ", ") + ".\nIn the explorer, y shows the command for what is on screen.\n\n--show takes, for\n" +
			"  forecast  " + strings.Join(figure.ForecastShows, ", ") + "\n  icc       " + strings.Join(figure.ICCShows, ", ") +
			"\n  deaths    " + strings.Join(figure.DeathShows, ", ") + "\n  priors    " + strings.Join(figure.PriorShows, ", ") +
			"\n  tune      " + strings.Join(figure.TuneShows, ", "),
		Example: `epicovda plot forecast --data paper --location AZ --date 2020-06-14
epicovda plot scores --data paper --target deaths -o scores.pdf
epicovda plot tune --vary anchored --vary noise
epicovda plot learn --lesson 4 -o handout.png`,
		ValidArgs: viewNames,
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || !slices.Contains(viewNames, strings.ToLower(args[0])) {
				return wrongf("plot takes a view: %s", strings.Join(viewNames, ", "))
			}
			a.source.Paths = append(a.source.Paths, args[1:]...)
			return a.plot(strings.ToLower(args[0]), &o)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&o.path, "output", "o", "", "write a `FILE`: .png, .svg or .pdf for a picture, .csv for the numbers, .txt for text")
	flags.StringVar(&o.size, "size", "", "`WxH` in cells; for a picture also in pixels (default: the terminal's, or what suits the view)")
	flags.StringVar(&o.show, "show", "", "the `PAGE` of the view; see above")
	a.viewFlags(flags)
	flags.StringVar(&o.scale, "scale", "", "forecast: the `COUNTS`, daily, weekly or cumulative")
	flags.BoolVar(&o.log, "log", false, "forecast: a logarithmic axis")
	flags.StringArrayVar(&o.spans, "span", nil, "icc: the days of an EpiGro fit, as `FROM..UNTIL`; repeatable")
	o.prior.addFlags(flags)
	o.tune.addFlags(flags, "wis, mae or interval_score; for scores also relative or difference")
	flags.IntVar(&o.stride, "stride", 1, "tune: `N` steps of a setting between two points of a sweep")
	flags.StringArrayVar(&o.only, "only", nil, "tune: score this `PLACE` only; repeatable")
	flags.IntVar(&o.lesson, "lesson", 1, "learn: the lesson `N`, from 1 to 8")
	flags.StringArrayVar(&o.controls, "control", nil, "learn: set a control by its number, as `N=VALUE`; repeatable")
	flags.BoolVar(&o.answer, "answer", false, "learn: show the answer")
	return command
}

func parseSize(text string, isImage bool) (width, height int, err error) {
	if text == "" {
		return 0, 0, nil
	}
	w, h, _ := strings.Cut(strings.ToLower(strings.ReplaceAll(text, "×", "x")), "x")
	width, _ = strconv.Atoi(w) // 0 is out of range
	height, _ = strconv.Atoi(h)
	switch {
	case isImage && width >= 400 && width <= 8000 && height >= 300 && height <= 8000:
		return width, height, nil
	case isImage && width >= 40 && width < 400 && height >= 12 && height < 200:
		return 16 * width, 32 * height, nil
	case isImage:
		return 0, 0, wrongf("--size takes pixels from 400x300 to 8000x8000, or cells such as 100x30, not %q", text)
	case width < 20 || width > 1000 || height < 6 || height > 500:
		return 0, 0, wrongf("--size takes cells from 20x6 to 1000x500, such as 100x30, not %q", text)
	}
	return width, height, nil
}

func (a *app) plot(view string, o *plotOptions) error {
	isFile := chart.FileFormat(o.path) != ""
	if extension := strings.ToLower(filepath.Ext(o.path)); !isFile && extension != "" && extension != ".txt" {
		return wrongf("-o takes a name that ends in .png, .svg, .pdf, .csv or .txt, not %q", o.path)
	}
	width, height, err := parseSize(o.size, isFile)
	if err != nil {
		return err
	}
	s, _, err := a.open(nil)
	if err != nil {
		return err
	}
	scene := figure.Scene{Study: s, Width: width, Height: height - 1}
	if columns, lines, _ := terminalSize(a.stdout); isFile {
		scene = figure.ForImage(scene)
	} else if width == 0 {
		scene.Width, scene.Height = max(cmp.Or(columns, 80), 20), min(max(cmp.Or(lines, 24)-2, 6), 40)
	}
	page, err := a.pageOf(view, scene, o)
	if err != nil {
		return err
	}
	if a.endProgress(); page.Panels == nil && page.Table == nil && isFile {
		return fmt.Errorf("nothing to draw. %s", page.Words())
	} else if isFile {
		return chart.Save(&page, o.path, width, height)
	}
	text := a.newCanvas(o.path)
	if text.width = scene.Width; s.Snapshot().Simulated && view != "learn" {
		page.Title = "simulated · " + page.Title
	}
	if height == 0 {
		scene.Height = cmp.Or(chart.FullHeight(&page, text.width, text.style), scene.Height)
	}
	text.title(chart.FitTitle(page.Title, text.width))
	text.draw(&page, scene.Height)
	return a.writeText(o.path, strings.TrimRight(text.String(), "\n")+"\n")
}
