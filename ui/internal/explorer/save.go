package explorer

import (
	"context"
	"errors"
	"io"
	"os"

	tea "charm.land/bubbletea/v2"

	"epicovda/internal/safe"
	"epicovda/ui/internal/chart"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
	"epicovda/ui/internal/view"
	"epicovda/ui/internal/view/background"
)

// save writes a file in the background, and asks first if that would replace one.
func (s *session) save(path string, write func() error) {
	begin := func() {
		job := new(background.Job) // of its own, so that a second save does not cancel the first
		s.Runner.Start(job, "saving", func(context.Context, *background.Reporter) (func(), error) {
			err := write()
			return func() { s.Say("Saved " + path + ".") }, err
		})
	}

	if _, err := os.Lstat(path); err != nil {
		begin()
		return
	}

	question := s.openPicker("Overwrite?", path+" exists.", []view.Item{
		{Label: "No, keep it", Pick: func() {}},
		{Label: "Yes, overwrite it", Pick: begin},
	})
	question.byInitial = true
}

func (s *session) saveSettings() {
	s.Ask("Save the settings", "As TOML, which --config reads.", "epicovda.toml", func(text string) error {
		path, err := typedPath(text)
		if err != nil {
			return err
		}

		content := study.SettingsFile(s.Settings)
		s.save(path, func() error {
			return safe.WriteFile(path, func(w io.Writer) error {
				_, err := io.WriteString(w, content)
				return err
			})
		})
		return nil
	})
}

func (s *session) export() {
	const help = "End the name in .png, .svg or .pdf for a picture, or in .csv for the numbers behind it."

	s.Ask("Export this view", help, s.current.Name+".png", func(text string) error {
		path, err := typedPath(text)
		switch {
		case err != nil:
			return err
		case chart.FileFormat(path) == "":
			return errors.New("end the name in .png, .svg, .pdf or .csv")
		case s.pageIsUpdating():
			return errors.New("the view is still updating; press Enter again in a moment")
		}

		page := s.current.Handout(s.state(), figure.ForImage(s.Scene(0, 0)))
		s.save(path, func() error { return chart.Save(&page, path, 0, 0) })
		return nil
	})
}

func (s *session) showCommand() {
	words := append([]string{"plot"}, s.current.Command(s.state())...)
	command := s.CommandLine(words...)

	s.queue(tea.SetClipboard(safe.Text(command)))
	s.showText("Command line",
		mutedNote("This draws the view (copied, if your terminal allows it):"),
		figure.Note{Text: command},
		figure.Note{},
		mutedNote("This opens the explorer here:"),
		figure.Note{Text: s.CommandLine()},
	)
}
