package cli

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

// figureFlags fit a view to a journal's page.
type figureFlags struct {
	flags            *pflag.FlagSet
	title            string
	isPlain          bool
	xLimits, yLimits string
}

func (f *figureFlags) addTo(flags *pflag.FlagSet) {
	f.flags = flags
	flags.StringVar(&f.title, "title", "", "the figure's title, as `TEXT`; \"\" for none")
	flags.BoolVar(&f.isPlain, "plain", false, "leave out the table and the words, and print those for a caption")
	flags.StringVar(&f.xLimits, "x-limits", "", "the x axis's range `FROM,TO`, in dates or numbers; either may be empty")
	flags.StringVar(&f.yLimits, "y-limits", "", "the y axis's range `FROM,TO`, likewise")
}

// refuseFor refuses the flags for a CSV file, where they would do nothing.
func (f *figureFlags) refuseFor(path string) error {
	for _, name := range []string{"title", "plain", "x-limits", "y-limits"} {
		if f.flags.Changed(name) && chart.FileFormat(path) == "csv" {
			return wrongf("--%s changes a figure, but a .csv file holds all its numbers; leave the flag out", name)
		}
	}
	return nil
}

// restyle applies the flags to a page. What a reader must know, and the page no longer says, is noted.
func (a *app) restyle(page *figure.Page, f *figureFlags, s *study.Study, isOfData bool) error {
	if err := a.limit(page, "--x-limits", f.xLimits, func(p *figure.Plot) *figure.Axis { return &p.X }); err != nil {
		return err
	}
	if err := a.limit(page, "--y-limits", f.yLimits, func(p *figure.Plot) *figure.Axis { return &p.Y }); err != nil {
		return err
	}

	if f.flags.Changed("title") {
		page.Title = f.title
		if isOfData {
			a.noteBasis(s)
		}
	}

	hasFigure := page.Panels != nil || page.Table != nil // or else the words say why not
	if f.isPlain && hasFigure {
		a.makePlain(page)
	}
	return nil
}

// makePlain leaves the title, the panels and their legend. A table stays if it is all that the page shows.
func (a *app) makePlain(page *figure.Page) {
	for _, note := range slices.Concat(page.Intro, page.Notes, []figure.Note{{Text: page.Credit}}) {
		if note.Text != "" {
			a.note("For the caption: " + note.Text)
		}
		if note.Text == study.DoubtLine(a.doubts.all) {
			a.doubts.printed = true
		}
	}

	page.Intro, page.Notes, page.Credit = nil, nil, ""
	if page.Panels != nil {
		page.Table = nil
	}
}

// mmSuffix ends a size in millimetres.
const mmSuffix = "mm"

// A size in millimetres, from half a journal's column to a page's longer side and some more.
const leastMillimetres, mostMillimetres = 30, 340

// sizes reads --size, as that of text or that of a picture.
func (r plotRequest) sizes(isPicture bool) (text plotSize, image chart.Size, err error) {
	if isPicture {
		image, err = parseImageSize(r.size)
	} else {
		text, err = parseSize(r.size, false)
	}
	return text, image, err
}

// parseImageSize reads --size for a picture: pixels, cells, or millimetres as in 85x60mm.
func parseImageSize(text string) (chart.Size, error) {
	numbers, isInMillimetres := strings.CutSuffix(strings.ToLower(text), mmSuffix)
	if !isInMillimetres {
		size, err := parseSize(text, true)
		return chart.Size{Width: float64(size.width), Height: float64(size.height)}, err
	}

	millimetres := func(number string) float64 {
		value, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimSuffix(number, mmSuffix)), 64)
		if err != nil || value < leastMillimetres || value > mostMillimetres {
			return math.NaN()
		}
		return value
	}

	width, height, _ := strings.Cut(strings.ReplaceAll(numbers, "×", "x"), "x")
	size := chart.Size{Width: millimetres(width), Height: millimetres(height), InMillimetres: true}
	if math.IsNaN(size.Width + size.Height) {
		return size, wrongf("--size takes a width and a height from %d to %d mm, such as 85x60mm, not %q",
			leastMillimetres, mostMillimetres, text)
	}
	return size, nil
}

// saveImage writes a picture, or the numbers behind it, and notes what it could not show.
func (a *app) saveImage(page *figure.Page, path string, size chart.Size) error {
	defer a.hold()()

	flaws, err := chart.SaveAt(page, path, size)
	if err != nil {
		return err
	}

	if flaws.MissingLetters != "" {
		a.notef("The font cannot set %q, so the picture has a box for each. An .svg file keeps them.",
			flaws.MissingLetters)
	}
	if flaws.HasNoRoom {
		a.note("The words leave no room for the plots. Give a larger --size, or --plain.")
	}
	return nil
}
