package interpret

import (
	"slices"

	"epicovda/data"
	"epicovda/data/source/internal/observe"
	"epicovda/data/source/internal/remark"
)

// tidyVersions leaves out periods that had not ended when they were published, and
// values that a later version only repeats. A file of one version keeps no history.
func (j judge) tidyVersions() {
	days := j.publicationDays()
	if len(days) == 0 {
		return
	}

	unfinished := map[data.Date]bool{} // those that no later version makes whole
	for _, measure := range observe.Measures {
		j.Rewrite(measure, func(list []data.Observation) []data.Observation {
			if last := list[len(list)-1]; isPremature(last) && last.HasValue() {
				unfinished[last.Date] = true
			}

			list = slices.DeleteFunc(list, isPremature)
			if len(days) == 1 {
				for i := range list {
					list[i].Published = 0
				}
			}

			return slices.CompactFunc(list, saysTheSame)
		})
	}

	if len(days) > 1 {
		j.Remarks.Note("%s kept", remark.Count(len(days), "version"))
	}
	for _, date := range sortedKeys(unfinished) {
		j.Remarks.Note("the period that ends on %s left out, since it was published before its end", date)
	}
}

func isPremature(o data.Observation) bool { return o.Published != 0 && o.Date > o.Published }

func saysTheSame(a, b data.Observation) bool {
	a.Published = b.Published

	return a == b
}

func (j judge) publicationDays() map[data.Date]bool {
	days := map[data.Date]bool{}
	for _, measure := range observe.Measures {
		for _, values := range j.Each(measure) {
			for i := range values.Len() {
				if day := values.At(i).Published; day != 0 {
					days[day] = true
				}
			}
		}
	}

	return days
}
