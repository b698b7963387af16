package cli

import (
	"cmp"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"

	"epicovda/data/source"
	"epicovda/ui/internal/figure"
	"epicovda/ui/internal/study"
)

func (a *app) dataCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "data",
		Short: "Show, export and download data",
		Example: `epicovda data show cases.csv
epicovda data fetch paper`,
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error { return wrongf("data takes show, export, fetch or list") },
	}
	command.AddCommand(a.showCommand(), a.exportCommand(), a.fetchCommand(), a.listCommand())
	return command
}

func (a *app) exportCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "export [FILE...]",
		Short:   "Write what was read as clean CSV",
		Example: `epicovda data export --data cases.xlsx -o clean.csv`,
	}

	out := outputFlags(command, "csv")
	command.RunE = func(_ *cobra.Command, files []string) error { return a.export(files, out) }
	return command
}

func (a *app) export(files []string, out *output) error {
	s, locations, err := a.open(files)
	if err != nil {
		return err
	}
	if locations == nil {
		locations = s.Snapshot().All()
	}
	return a.write(out.path, func(w io.Writer) error { return source.WriteClean(w, locations) })
}

func (a *app) fetchCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "fetch NAME",
		Short: "Download a public source into your cache folder",
		Example: `epicovda data fetch paper
epicovda data fetch nyt --from https://mirror.example/nyt/`,
		Args: cobra.ExactArgs(1),
	}
	for _, remote := range source.Remotes() {
		command.ValidArgs = append(command.ValidArgs, remote.Name+"\t"+remote.About)
	}

	mirror := command.Flags().String("from", "",
		"the `URL` of a mirror: the folder of the files, or the one file "+
			"(default: $"+study.MirrorVariable+", or the publisher)")
	command.RunE = func(_ *cobra.Command, args []string) error { return a.fetch(args[0], *mirror) }
	return command
}

func (a *app) fetch(name, mirror string) error {
	remote, err := source.FindRemote(name)
	if err != nil {
		return wrong(err)
	}
	cache, err := source.UserCache()
	if err != nil {
		return err
	}

	a.notef("Downloading %s: %s.", remote.Name, remote.About)
	a.notef("Credit: %s.", remote.Credit)
	options := source.FetchOptions{
		Mirror:   cmp.Or(mirror, os.Getenv(study.MirrorVariable)),
		Progress: a.progress(remote.Name),
	}
	defer a.hold()()
	if err := cache.Fetch(a.ctx, remote, options); err != nil {
		return err
	}

	a.notef("Stored in %s. `epicovda` now opens it; so does --data %s.", cache.Folder, remote.Name)
	return nil
}

type remoteJSON struct {
	Name       string `json:"name"`
	About      string `json:"about"`
	Credit     string `json:"credit"`
	Downloaded string `json:"downloaded,omitempty"`
}

func (a *app) listCommand() *cobra.Command {
	command := &cobra.Command{
		Use:     "list",
		Short:   "List the sources that can be downloaded",
		Example: "epicovda data list",
		Args:    cobra.NoArgs,
	}

	out := outputFlags(command, "table", "json")
	command.RunE = func(*cobra.Command, []string) error { return a.listRemotes(out) }
	return command
}

func (a *app) listRemotes(out *output) error {
	remotes := describeRemotes()
	if out.format == "json" {
		return writeJSON(a, out.path, remotes)
	}

	text := a.newSheet(out.path)
	for _, remote := range remotes {
		advice := "Get it with `epicovda data fetch " + remote.Name + "`."
		if remote.Downloaded != "" {
			advice = "Downloaded on " + remote.Downloaded + "; open it with --data " + remote.Name + "."
		}

		text.title(remote.Name + ": " + remote.About)
		text.say(figure.Muted, remote.Credit)
		text.say(figure.Plain, advice)
	}
	return a.writeText(out.path, text.String())
}

func describeRemotes() []remoteJSON {
	cache, err := source.UserCache()
	hasCache := err == nil

	var remotes []remoteJSON
	for _, remote := range source.Remotes() {
		entry := remoteJSON{Name: remote.Name, About: remote.About, Credit: remote.Credit}
		when, isFetched := cache.Fetched(remote)
		if hasCache && isFetched {
			entry.Downloaded = when.Format(time.DateOnly)
		}
		remotes = append(remotes, entry)
	}
	return remotes
}
