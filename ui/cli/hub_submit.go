package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"epicovda/data"
	"epicovda/internal/check"
	"epicovda/internal/clone"
	"epicovda/internal/safe"
	"epicovda/internal/submit"
	"epicovda/model"
	"epicovda/ui/internal/study"
)

type hubSubmitOptions struct {
	model   string
	round   data.Date
	targets []string
	force   bool
}

func (a *app) hubSubmitCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "submit HUB --model TEAM-MODEL",
		Short: "Write and check a round's forecast file in a hub's clone",
		Long: "Write model-output/TEAM-MODEL/ROUND-TEAM-MODEL.csv by the hub's own rules, and for a new model\n" +
			"a draft of its metadata. Another target is added to the round's file. Git is never run.",
		Example: `epicovda hub submit FluSight-forecast-hub --model team-model
epicovda hub submit flu-metrocast --model team-model --round 2025-03-01 --target-name "Flu ED visits pct"`,
		Args: cobra.ExactArgs(1),
	}

	var o hubSubmitOptions
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&o.model, "model", "", "the model's name in the hub, as `TEAM-MODEL`")
	flags.Var(dateValue{&o.round}, "round", "the round (default: the one after the latest data)")
	flags.StringArrayVar(&o.targets, "target-name", nil,
		"the hub's `NAME` of a target; repeatable (default: its first that is forecast by quantiles)")
	flags.BoolVar(&o.force, "force", false, "replace the file's forecasts of these targets in all places, or all of it if it is broken")

	command.RunE = func(_ *cobra.Command, args []string) error {
		if o.model == "" {
			return wrongf("name the team and the model: --model TEAM-MODEL")
		}
		return a.hubSubmit(args[0], o)
	}
	return command
}

func (a *app) hubSubmit(hub string, o hubSubmitOptions) error {
	settings, err := a.hubSettings()
	if err != nil {
		return err
	}
	checker, err := openChecker(hub)
	if err != nil {
		return err
	}
	if err := checker.Metadata.CheckID(o.model); err != nil {
		return wrongf("--model: %w", err)
	}

	contests, err := a.openContests(checker.Hub, o.targets)
	if err != nil {
		return err
	}
	round, err := submit.Round(contests, o.round)
	if err != nil {
		return err
	}
	file, err := submit.NewFile(checker, round, o.model, contests, o.force)
	if err != nil {
		return err
	}

	parts, err := a.forecastParts(contests, round, settings)
	if err != nil {
		return err
	}

	defer a.hold()()
	remarks, err := file.Write(parts)
	if err != nil {
		return err
	}
	for _, remark := range remarks {
		a.note(remark)
	}

	// The file is written, which is said even if the metadata cannot be.
	metadataLines, draftError := draftMetadata(checker, o.model, settings, parts)
	lines := slices.Concat(describeFile(file, parts), otherTargets(checker.Hub, round, o.targets, contests), metadataLines)
	writeError := a.writeText("", safe.Lines(strings.Join(lines, "\n"))+"\n")

	return cmp.Or(draftError, writeError)
}

// openContests reads the observations of each target.
func (a *app) openContests(hub *clone.Hub, names []string) (contests []*clone.Contest, err error) {
	targets, err := submit.Targets(hub, names)
	if err != nil {
		return nil, wrong(err)
	}
	if len(targets) > 1 && a.source.Paths != nil {
		return nil, wrongf("--data holds the observations of one target; submit each by its own --target-name")
	}

	choice := clone.Choice{Paths: a.source.Paths, Options: a.source.Options}
	choice.Options.Stdin = a.stdin
	for _, target := range targets {
		own, err := submit.Contests(hub, target, choice)
		if err != nil {
			return nil, err
		}
		contests = append(contests, own...)
	}

	for _, c := range contests {
		for _, doubt := range study.DoubtsOf(c.Observed, nil) {
			if !slices.Contains(a.doubts.all, doubt) {
				a.doubts.all = append(a.doubts.all, doubt)
			}
		}
	}
	return contests, nil
}

func (a *app) forecastParts(contests []*clone.Contest, round *clone.Round, settings model.Settings) (parts []*submit.Part, err error) {
	only, err := a.locationsIn(contests)
	if err != nil {
		return nil, err
	}

	for _, c := range contests {
		s := study.New(a.source, c.Observed, settings)
		part, err := submit.Forecast(a.ctx, c, round, s.Forecaster, settings, only)
		if err != nil {
			return nil, err
		}

		a.notePart(part, s)
		parts = append(parts, part)
	}
	return parts, nil
}

// locationsIn finds the places of --location. Each need be in only one of the contests.
func (a *app) locationsIn(contests []*clone.Contest) (locations []*data.Location, err error) {
	for _, query := range a.locations {
		before := len(locations)
		for _, c := range contests {
			if l := c.Observed.Lookup(query); l != nil {
				locations = append(locations, l)
			}
		}

		if len(locations) == before {
			_, err := contests[0].Observed.Find(query)
			return nil, wrong(err)
		}
	}
	return locations, nil
}

// notePart says what data a part rests on, and what a team should look at before sending it.
func (a *app) notePart(part *submit.Part, s *study.Study) {
	name := partName(part)

	_, last := part.Contest.Observed.Span()
	switch {
	case s.Basis() != study.OneVersion:
		a.notef("%s: %s", name, s.Basis().Line())
	case last > part.LastWeek():
		a.notef("%s: The data has one version, so the weeks up to %s may have been revised since the round.", name, part.LastWeek())
	}
	a.noteLatePrior(s.Settings, part.LastWeek())

	var lagging, leftOut placesByReason
	var warnings []data.Oddity

	for _, place := range part.Places {
		if place.From < part.LastWeek() {
			lagging.add(place.Place, fmt.Sprintf("from %s, the last report that the round could have", place.From))
		}

		known := s.Forecaster.Known(s.Snapshot().Lookup(place.Location.Code), place.From)
		warnings = append(warnings, s.EndWarnings(known, place.From)...)
	}
	for _, place := range part.LeftOut {
		leftOut.add(place.Place, place.Reason)
	}

	for _, group := range lagging {
		if len(group.places) == len(part.Places) && len(group.places) > 1 {
			group.places = []string{"all places"}
		}
		a.notef("%s: Forecast %s: %s.", name, group.reason, strings.Join(group.places, ", "))
	}
	for _, group := range leftOut {
		a.notef("%s: Left out %s: %s.", name, strings.Join(group.places, ", "), group.reason)
	}
	for _, w := range warnings {
		a.notef("%s: %s, %s, %s in %s.", name, w.Location, w.Date, w.Kind, w.Text)
	}
}

// partName is the target, and the value of each further column.
func partName(part *submit.Part) string {
	name := part.Contest.Target.ID
	for _, cell := range part.Contest.Cells[len(part.Contest.Target.Keys):] {
		name += fmt.Sprintf(", %s=%s", cell.Name, cell.Rules)
	}
	return name
}

// placesByReason lets places with the same reason share a line.
type placesByReason []placeGroup

type placeGroup struct {
	reason string
	places []string
}

func (p *placesByReason) add(place clone.Place, reason string) {
	i := slices.IndexFunc(*p, func(g placeGroup) bool { return g.reason == reason })
	if i < 0 {
		i = len(*p)
		*p = append(*p, placeGroup{reason: reason})
	}
	(*p)[i].places = append((*p)[i].places, submit.Name(place))
}

func describeFile(file *submit.File, parts []*submit.Part) []string {
	lines := []string{fmt.Sprintf("Wrote %s, which passes the check.", file.Path)}

	for _, part := range parts {
		first, last := part.Places[0].Weeks[0], part.Places[0].Weeks[0]
		for _, place := range part.Places {
			for _, week := range place.Weeks {
				if week.End < first.End {
					first = week
				}
				if week.End > last.End {
					last = week
				}
			}
		}

		lines = append(lines, fmt.Sprintf("  %s: %d of %s, horizons %d to %d, weeks ending %s to %s",
			partName(part), len(part.Places), counted(len(part.Contest.Places(part.Round)), "place", "places"),
			first.Horizon, last.Horizon, first.End, last.End))
	}

	if file.Discarded != nil {
		lines = append(lines, fmt.Sprintf("  replaced all of the earlier file (%v)", file.Discarded))
	}
	if file.Replaced > 0 {
		lines = append(lines, "  replaced "+counted(file.Replaced, "earlier row", "earlier rows"))
	}
	if file.Kept() > 0 {
		lines = append(lines, "  kept "+counted(file.Kept(), "earlier row", "earlier rows")+" of other forecasts")
	}
	return lines
}

// otherTargets names what else the round takes, to a user who has named no target.
func otherTargets(hub *clone.Hub, round *clone.Round, named []string, contests []*clone.Contest) (lines []string) {
	for _, target := range hub.Targets() {
		isWritten := slices.ContainsFunc(contests, func(c *clone.Contest) bool { return c.Target.ID == target.ID })
		if named == nil && !isWritten && round.TaskFor(target) != nil {
			lines = append(lines, "  the hub also takes --target-name "+safe.Shell(target.ID))
		}
	}
	return lines
}

// draftMetadata drafts the model's metadata if it has none, and says what is left to do.
func draftMetadata(checker *check.Checker, id string, settings model.Settings, parts []*submit.Part) ([]string, error) {
	path, draft, err := submit.DraftMetadata(checker.Metadata, submit.Facts(id, version, settings, parts))
	recheck := fmt.Sprintf("epicovda hub check %s %s", safe.Shell(checker.Hub.Path), safe.Shell(path))

	switch {
	case err != nil:
		return nil, err
	case !checker.Metadata.Exists():
		return []string{"The hub has no schema for metadata, so none was drafted."}, nil
	case draft != nil && draft.Left != nil:
		return []string{
			fmt.Sprintf("Drafted the metadata in %s.", path),
			"  left to fill in: " + strings.Join(draft.Left, ", "),
			"  then run: " + recheck,
		}, nil
	case draft != nil:
		return []string{fmt.Sprintf("Drafted the metadata in %s; read it before you send it.", path)}, nil
	case checker.File(path).Breaches != nil:
		return []string{fmt.Sprintf("%s does not pass yet.", path), "  to see why, run: " + recheck}, nil
	}
	return nil, nil
}
