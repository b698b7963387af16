package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/view"
)

// plotRequest is what to draw, and where.
type plotRequest struct {
	view       *view.View
	options    givenOptions
	path, size string
	figure     figureFlags
}

func (a *app) plotCommand() *cobra.Command {
	names := strings.Join(view.Names(), ", ")
	command := &cobra.Command{
		Use:   "plot VIEW [FILE...]",
		Short: "Draw one view of the explorer, as text or a picture",
		Long: "Draw one view once: " + names + ".\n" +
			"In the explorer, y shows the command for what is on screen.\n\n" + pagesHelp(),
		Example: `epicovda plot forecast --data paper --location AZ --date 2020-06-14
epicovda plot scores --data paper --target deaths -o scores.pdf
epicovda plot tune --vary anchored --vary noise
epicovda plot learn --lesson 4 -o handout.png`,
		ValidArgs: view.Names(),
	}

	var request plotRequest
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVarP(&request.path, "output", "o", "",
		"write a `FILE`: .png, .svg or .pdf for a picture, .csv for the numbers, .txt for text")
	flags.StringVar(&request.size, "size", "",
		"`WxH` in cells; for a picture also in pixels, or as 85x60mm (default: what suits the terminal or the view)")
	request.figure.addTo(flags)
	a.viewFlags(flags)
	readOptions := addOptionFlags(flags)
	completeOptions(command)

	command.RunE = func(_ *cobra.Command, args []string) error {
		request.view = viewOf(args)
		if request.view == nil {
			return wrongf("plot takes a view: %s", names)
		}

		request.options = readOptions()
		a.source.Paths = append(a.source.Paths, args[1:]...)
		return a.plot(request)
	}
	return command
}

// viewOf returns the view that plot's first argument names, or nil.
func viewOf(args []string) *view.View {
	if len(args) == 0 {
		return nil
	}
	return view.Find(strings.ToLower(args[0]))
}

// plotSize is in cells for text, and in pixels for a picture. It is zero if none was given.
type plotSize struct{ width, height int }

func (s plotSize) String() string { return fmt.Sprintf("%dx%d", s.width, s.height) }

func (s plotSize) isWithin(least, most plotSize) bool {
	return s.width >= least.width && s.width <= most.width && s.height >= least.height && s.height <= most.height
}

var (
	leastText = plotSize{20, 6}
	mostText  = plotSize{1000, 500}

	leastPixels = plotSize{400, 300}
	mostPixels  = plotSize{8000, 8000}

	// A picture's size counts as cells if it is too small to be pixels.
	leastPictureCells = plotSize{40, 12}
	mostPictureCells  = plotSize{399, 199}
	pixelsPerCell     = plotSize{16, 32}
)

func parseSize(text string, isPicture bool) (plotSize, error) {
	if text == "" {
		return plotSize{}, nil
	}

	var size plotSize
	width, height, _ := strings.Cut(strings.ToLower(strings.ReplaceAll(text, "×", "x")), "x")
	size.width, _ = strconv.Atoi(width) // what is no number is 0, which is out of range
	size.height, _ = strconv.Atoi(height)

	switch {
	case !isPicture && size.isWithin(leastText, mostText):
		return size, nil
	case !isPicture:
		return size, wrongf("--size takes cells from %s to %s, such as 100x30, not %q", leastText, mostText, text)
	case size.isWithin(leastPixels, mostPixels):
		return size, nil
	case size.isWithin(leastPictureCells, mostPictureCells):
		return plotSize{size.width * pixelsPerCell.width, size.height * pixelsPerCell.height}, nil
	default:
		return size, wrongf("--size takes pixels from %s to %s, or cells such as 100x30, not %q",
			leastPixels, mostPixels, text)
	}
}

func (a *app) plot(request plotRequest) error {
	isPicture := chart.FileFormat(request.path) != "" // or the numbers behind one
	extension := strings.ToLower(filepath.Ext(request.path))
	if !isPicture && extension != "" && extension != ".txt" {
		return wrongf("-o takes a name that ends in .png, .svg, .pdf, .csv or .txt, not %q", request.path)
	}

	size, imageSize, err := request.sizes(isPicture)
	if err != nil {
		return err
	}
	if err := request.figure.refuseFor(request.path); err != nil {
		return err
	}

	s, _, err := a.open(nil)
	if err != nil {
		return err
	}

	scene := figure.Scene{Study: s}
	if isPicture {
		scene = figure.ForImage(scene)
	} else {
		scene.Width, scene.Height = a.roomForText(size)
	}

	page, err := a.pageOf(request.view, scene, request.options)
	if err != nil {
		return err
	}
	a.endProgress()

	if err := a.restyle(&page, &request.figure, s, !request.view.Standalone); err != nil {
		return err
	}
	if !isPicture {
		return a.plotText(request, &page, scene)
	}
	if page.Panels == nil && page.Table == nil {
		return fmt.Errorf("nothing to draw. %s", page.Words())
	}
	if extension == ".csv" && !request.view.Standalone {
		a.noteBasis(s)
	}
	return a.saveImage(&page, request.path, imageSize)
}

// roomForText returns the cells for a page under its title: from the size that was given, or else the terminal's.
func (a *app) roomForText(size plotSize) (width, height int) {
	const (
		titleLines  = 1
		promptLines = 1  // the shell's, so that the title does not scroll away
		mostLines   = 40 // a taller plot shows no more
	)

	if size != (plotSize{}) {
		return size.width, size.height - titleLines
	}

	columns, lines, isTerminal := terminalSize(a.stdout)
	if !isTerminal {
		columns, lines = 80, 24
	}
	return max(columns, leastText.width), min(max(lines-titleLines-promptLines, leastText.height), mostLines)
}

func (a *app) plotText(request plotRequest, page *figure.Page, scene figure.Scene) error {
	if scene.Snapshot().Simulated && !request.view.Standalone {
		page.Title = strings.TrimSuffix("simulated · "+page.Title, " · ")
	}

	text := a.newCanvas(request.path)
	text.width = scene.Width
	height := scene.Height
	if request.size == "" {
		height = cmp.Or(chart.FullHeight(page, text.width, text.style), height)
	}

	text.title(chart.FitTitle(page.Title, text.width))
	a.drawOn(text, request.path, page, height)
	a.doubts.printed = meansStdout(request.path) // the page holds them
	return a.writeText(request.path, strings.TrimRight(text.String(), "\n")+"\n")
}
