package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"epicovda/internal/clone"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

// hubPreset is the default wherever a hub is opened.
const hubPreset = study.HubPreset

func (a *app) hubCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "hub",
		Short: "Rank, submit and check forecasts in a forecast hub's clone",
		Long: "Work in a forecast hub as `git clone` leaves it. `epicovda HUB` opens it in the explorer.\n" +
			"These commands use the preset " + hubPreset + " unless told otherwise.",
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error { return command.Help() },
	}
	command.AddCommand(
		a.leagueCommand(),
		a.hubSubmitCommand(),
		a.hubCheckCommand(),
	)
	return command
}

func (a *app) targetNameFlag(flags *pflag.FlagSet) {
	flags.StringVar(&a.targetName, "target-name", "",
		"the hub's `NAME` of the target (default: its first that is forecast by quantiles)")
}

// openContest reads a hub's rules and the observations of --target-name, which --data replaces.
func (a *app) openContest(path string) (*clone.Contest, error) {
	hub, err := clone.Open(path)
	if err != nil {
		return nil, err
	}
	if _, err := hub.Target(a.targetName); err != nil {
		return nil, wrong(err)
	}

	options := a.source.Options
	options.Stdin = a.stdin
	contest, err := hub.Contest(clone.Choice{Target: a.targetName, Paths: a.source.Paths, Options: options})
	if err != nil {
		return nil, err
	}

	a.doubts.all = study.DoubtsOf(contest.Observed, nil)
	return contest, nil
}

// hubSettings is settings with the hubs' default preset.
func (a *app) hubSettings() (model.Settings, error) {
	a.defaultPreset = hubPreset
	return a.settings()
}
