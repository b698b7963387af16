package cli

import (
	"os"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/data/source"
	"epicovda/ui/internal/explorer"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/lesson"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
)

func (a *app) exploreCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "epicovda [FILE...]",
		Long: "epicovda forecasts an outbreak's cases and deaths from ICC curves (EpiCovDA, by\n" +
			"Biegel and Lega). Without a command it opens the explorer; press ? there for help.",
		Example: `epicovda                        explore the sample, or the last download
epicovda cases.csv              explore your own file
epicovda FluSight-forecast-hub  explore a hub's clone, with its league
epicovda data fetch paper       download the paper's data
epicovda forecast --location AZ one screen on one place`,
		Args: checkFiles,
		RunE: func(_ *cobra.Command, files []string) error {
			a.source.Paths = append(a.source.Paths, files...)
			if _, _, isTerminal := terminalSize(a.stdout); isTerminal {
				return a.explore(0)
			}
			return a.summarise()
		},
	}

	command.Flags().SortFlags = false
	a.viewFlags(command.Flags())
	return command
}

// checkFiles takes a bare word that is no file for a mistyped command.
func checkFiles(root *cobra.Command, args []string) error {
	for _, word := range args {
		if mayNameData(word) {
			continue
		}

		if near := root.SuggestionsFor(word); len(near) > 0 {
			return wrongf("there is no command or file %q; did you mean %q?", word, near[0])
		}
		return wrongf("there is no command or file %q", word)
	}
	return nil
}

func mayNameData(word string) bool {
	_, fileErr := os.Stat(word)
	_, downloadErr := source.FindRemote(word)
	looksLikePath := strings.ContainsAny(word, `./\`)
	return fileErr == nil || downloadErr == nil || looksLikePath || word == study.SampleName || word == "-"
}

// explore opens the explorer at a lesson, or for 0 at its first view.
func (a *app) explore(lesson int) error {
	// The lessons keep the example that their guide and their handouts have.
	isFreeToChoose := lesson == 0 && len(a.locations) == 0 && a.date == 0
	open := func(from study.Source) (*study.Study, error) {
		s, err := a.openSource(from)
		if err == nil && isFreeToChoose {
			s.TurnToTypical()
		}
		return s, err
	}

	defer a.hold()()
	return explorer.Run(a.ctx, explorer.Options{
		Source:      a.source,
		Open:        open,
		Read:        a.load,
		HasSettings: a.preset != "" || a.config != "" || a.sets != nil || a.seed != "",
		Lesson:      lesson,
		Style:       a.styleOf(a.stdout),
		AutoTheme:   a.theme == "auto",
		NoMouse:     a.noMouse,
		Output:      a.stdout,
		Graphics:    a.graphicsOn(a.stdout),
	})
}

// summarise stands in for the explorer where there is no terminal.
func (a *app) summarise() error {
	s, err := a.openSource(a.source)
	if err != nil {
		return err
	}

	text := a.newSheet("")
	for _, line := range study.Describe(s.AsRead()) {
		text.say(figure.Plain, line)
	}
	addBasis(text, s)
	a.doubts.all = s.Doubts()
	a.doubts.addTo(text, "")

	text.title("The explorer needs a terminal. Without one, these take the same --data:")
	text.table(&figure.Table{Header: []string{"command", "gives"}, Left: []int{1}, Rows: [][]string{
		{"epicovda forecast", "the next four weeks"},
		{"epicovda backtest", "how past forecasts did"},
		{"epicovda plot forecast", "a view, as text or a picture"},
		{"epicovda --help", "all commands"},
	}})
	return a.writeText("", text.String())
}

func (a *app) learnCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "learn [LESSON]",
		Short: "Open the classroom: eight lessons on ICC curves",
		Example: `epicovda learn
epicovda learn 4 --theme light`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error { return a.learn(args) },
	}

	for i, l := range lesson.All() {
		command.ValidArgs = append(command.ValidArgs, strconv.Itoa(i+1)+"\t"+l.Title)
	}
	a.viewFlags(command.Flags())
	return command
}

func (a *app) learn(args []string) error {
	typed := "1"
	if len(args) > 0 {
		typed = args[0]
	}

	number, err := strconv.Atoi(typed)
	if err != nil {
		return wrongf("a lesson is a number from 1 to %d, not %q", len(lesson.All()), typed)
	}
	if _, err := lesson.Open(number); err != nil {
		return wrong(err)
	}

	if _, _, isTerminal := terminalSize(a.stdout); isTerminal {
		return a.explore(number)
	}
	return a.plot(plotRequest{view: view.Learn, options: givenOptions{"lesson": {typed}}})
}
