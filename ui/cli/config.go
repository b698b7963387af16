package cli

import (
	"github.com/spf13/cobra"

	"epicovda/ui/internal/study"
)

func (a *app) configCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "config",
		Short: "Print the chosen model's settings, as commented TOML",
		Example: `epicovda config --preset blend
epicovda config --set windows=3,7,21 -o mine.toml`,
		Args: cobra.NoArgs,
	}

	out := outputFlags(command, "toml")
	command.RunE = func(*cobra.Command, []string) error {
		settings, err := a.settings()
		if err != nil {
			return err
		}
		return a.writeText(out.path, study.SettingsFile(settings))
	}
	return command
}
