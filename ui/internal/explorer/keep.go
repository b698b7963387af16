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
)

// save writes a file in the background, and asks first if that would replace one.
func (s *session) save(path string, write func() error) {
	begin := func() {
		s.start(new(task), "saving", func(context.Context, *reporter) (func(), error) {
			return func() { s.say("Saved " + path + ".") }, write()
		})
	}
	if _, err := os.Lstat(path); err != nil {
		begin()
		return
	}
	s.choose("Overwrite?", path+" exists.", []item{{label: "No, keep it", pick: func() {}}, {label: "Yes, overwrite it", pick: begin}}).immediate = true
}

func (s *session) saveSettings() {
	s.ask("Save the settings", "As TOML, which --config reads.", "epicovda.toml", func(text string) error {
		path, err := typedPath(text)
		if err != nil {
			return err
		}
		content := s.Settings.TOML()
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
	s.ask("Export this view", "End the name in .png, .svg or .pdf for a picture, or in .csv for the numbers behind it.", s.view().command()[0]+".png", func(text string) error {
		path, err := typedPath(text)
		switch {
		case err != nil:
			return err
		case chart.FileFormat(path) == "":
			return errors.New("end the name in .png, .svg, .pdf or .csv")
		case s.isUpdating():
			return errors.New("the view is still updating; press Enter again in a moment")
		}
		page := s.view().page(figure.ForImage(s.scene(0, 0)))
		s.save(path, func() error { return chart.Save(&page, path, 0, 0) })
		return nil
	})
}

func (s *session) showCommand() {
	command := s.CommandLine(append([]string{"plot"}, s.view().command()...)...)
	s.commands = append(s.commands, tea.SetClipboard(safe.Text(command)))
	s.read("Command line",
		figure.Note{Text: "This draws the view (copied, if your terminal allows it):", Ink: figure.Muted}, figure.Note{Text: command}, figure.Note{},
		figure.Note{Text: "This opens the explorer here:", Ink: figure.Muted}, figure.Note{Text: s.CommandLine()})
}
