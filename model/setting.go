package model

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"epicovda/data"
)

// Setting describes one field of [Settings]. The explorer, --set, the settings
// file, the tuner and the docs all read this one description.
type Setting struct {
	Key    string // for --set and the settings file
	Group  string
	Label  string // for a narrow pane
	Symbol string // in the paper, if it has one
	Help   string // one sentence

	value value
	needs func(Settings) string
}

// value reads, writes and steps through one kind of field.
type value interface {
	get(*Settings) string
	set(s *Settings, text string) bool
	allowed() string
	literal(*Settings) string // as TOML
	parts(*Settings) int      // how many numbers in it can be stepped
	step(s *Settings, part, by int)
}

// Catalog returns all settings, in the order in which they are shown.
func Catalog() []*Setting { return slices.Clone(catalog) }

// Lookup finds a setting by its key, in any letter case. Its error names the nearest key.
func Lookup(key string) (*Setting, error) {
	wanted := strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "-", "_")
	distance := func(s *Setting) int {
		if wanted != "" && wanted != s.Key && strings.Contains(s.Key, wanted) {
			return 2
		}
		return levenshtein.ComputeDistance(wanted, s.Key)
	}
	if i := slices.IndexFunc(catalog, func(s *Setting) bool { return s.Key == wanted }); i >= 0 {
		return catalog[i], nil
	}
	nearest := slices.MinFunc(catalog, func(a, b *Setting) int { return distance(a) - distance(b) })
	return nil, fmt.Errorf("there is no setting %q; did you mean %q? `epicovda config` lists all", key, nearest.Key)
}

// Get returns the setting's value as text that Set reads.
func (d *Setting) Get(s Settings) string { return d.value.get(&s) }

// Set changes the setting, or says which values it takes.
func (d *Setting) Set(s *Settings, text string) error {
	if !d.value.set(s, strings.TrimSpace(text)) {
		return fmt.Errorf("%s takes %s, not %.40q", d.Key, d.Allowed(), text)
	}
	return nil
}

// Allowed says in words which values the setting takes.
func (d *Setting) Allowed() string { return d.value.allowed() }

// Parts returns how many numbers of the setting Step can move: one for each
// window, none for free text, and otherwise one.
func (d *Setting) Parts(s Settings) int { return d.value.parts(&s) }

// Step moves one part of the setting by some steps, and stops at the end of its range.
func (d *Setting) Step(s Settings, part, by int) Settings {
	if part < d.Parts(s) {
		d.value.step(&s, part, by)
	}
	return s
}

// Needs returns what must be set for this setting to have any effect, or "" if it has one now.
func (d *Setting) Needs(s Settings) string {
	if d.needs == nil {
		return ""
	}
	return d.needs(s)
}

// number is a float or a whole number within a range.
type number[T int | float64] struct {
	field          func(*Settings) *T
	low, high, gap T
}

func between[T int | float64](low, high, gap T, field func(*Settings) *T) number[T] {
	return number[T]{field, low, high, gap}
}

func formatNumber[T int | float64](v T) string {
	if x := math.Abs(float64(v)); x > 0 && x < 1e-4 {
		return strconv.FormatFloat(float64(v), 'g', -1, 64)
	}
	return strconv.FormatFloat(float64(v), 'f', -1, 64)
}

func (n number[T]) get(s *Settings) string     { return formatNumber(*n.field(s)) }
func (n number[T]) literal(s *Settings) string { return n.get(s) }
func (number[T]) parts(*Settings) int          { return 1 }

func (n number[T]) set(s *Settings, text string) bool {
	if whole, decimals, comma := strings.Cut(text, ","); comma && (len(decimals) != 3 || whole == "0") {
		text = whole + "." + decimals // a decimal comma, unless it could set off thousands
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(x >= float64(n.low) && x <= float64(n.high)) || float64(T(x)) != x {
		return false
	}
	*n.field(s) = T(x)
	return true
}

func (n number[T]) allowed() string {
	kind := "a number"
	if half := T(1) / 2; half == 0 {
		kind = "a whole number"
	}
	return fmt.Sprintf("%s from %s to %s", kind, formatNumber(n.low), formatNumber(n.high))
}

// step moves along the multiples of the gap, or by powers of ten where the gap is 0.
func (n number[T]) step(s *Settings, _, by int) {
	if by == 0 {
		return
	}
	x, gap := float64(*n.field(s)), float64(n.gap)
	switch {
	case gap == 0:
		x *= math.Pow10(by)
	case by > 0:
		x = (math.Floor(x/gap+1e-6) + float64(by)) * gap
	default:
		x = (math.Ceil(x/gap-1e-6) + float64(by)) * gap
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	*n.field(s) = T(min(max(x, float64(n.low)), float64(n.high)))
}

// odd is the width of a centred window.
type odd struct{ number[int] }

func (o odd) allowed() string { return fmt.Sprintf("an odd number from %d to %d", o.low, o.high) }

func (o odd) set(s *Settings, text string) bool {
	trial := *s
	return o.number.set(&trial, text) && *o.field(&trial)%2 == 1 && o.number.set(s, text)
}

func (o odd) step(s *Settings, _, by int) { *o.field(s) = min(max(*o.field(s)+2*by, o.low), o.high) }

// choice is one of a few words.
type choice struct {
	field   func(*Settings) *string
	choices []string
}

func oneOf(words string, field func(*Settings) *string) choice {
	return choice{field, strings.Fields(words)}
}

func (c choice) get(s *Settings) string     { return *c.field(s) }
func (c choice) literal(s *Settings) string { return strconv.Quote(c.get(s)) }
func (c choice) allowed() string            { return strings.Join(c.choices, " or ") }
func (choice) parts(*Settings) int          { return 1 }

func (c choice) set(s *Settings, text string) bool {
	text = strings.ToLower(text)
	if slices.Contains(c.choices, text) {
		*c.field(s) = text
	}
	return slices.Contains(c.choices, text)
}

func (c choice) step(s *Settings, _, by int) {
	*c.field(s) = c.choices[min(max(slices.Index(c.choices, c.get(s))+by, 0), len(c.choices)-1)]
}

// toggle is on or off.
type toggle func(*Settings) *bool

func (t toggle) get(s *Settings) string     { return strconv.FormatBool(*t(s)) }
func (t toggle) literal(s *Settings) string { return t.get(s) }
func (toggle) allowed() string              { return "true or false" }
func (toggle) parts(*Settings) int          { return 1 }

func (t toggle) set(s *Settings, text string) bool {
	i := slices.Index([]string{"false", "true", "off", "on", "no", "yes", "0", "1"}, strings.ToLower(text))
	if i >= 0 {
		*t(s) = i%2 == 1
	}
	return i >= 0
}

func (t toggle) step(s *Settings, _, by int) { *t(s) = by > 0 || (by == 0 && *t(s)) }

// windows is a list of lengths in days.
type windows func(*Settings) *Windows

const shortestWindow, longestWindow = 1, 120

func (w windows) get(s *Settings) string {
	var days []string
	for _, length := range w(s).Days() {
		days = append(days, strconv.Itoa(length))
	}
	return strings.Join(days, ",")
}

func (w windows) literal(s *Settings) string {
	return "[" + strings.ReplaceAll(w.get(s), ",", ", ") + "]"
}
func (w windows) parts(s *Settings) int { return len(w(s).Days()) }

func (windows) allowed() string {
	return fmt.Sprintf("1 to %d whole numbers from %d to %d", len(Windows{}), shortestWindow, longestWindow)
}

func listItems(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",; []", r) })
}

func (w windows) set(s *Settings, text string) bool {
	var lengths Windows
	items := listItems(text)
	for i, item := range items {
		length, err := strconv.Atoi(item)
		if i == len(lengths) || err != nil || length < shortestWindow || length > longestWindow {
			return false
		}
		lengths[i] = length
	}
	if len(items) > 0 {
		*w(s) = lengths
	}
	return len(items) > 0
}

func (w windows) step(s *Settings, part, by int) {
	w(s)[part] = min(max(w(s)[part]+by, shortestWindow), longestWindow)
}

// day is a date, or nothing.
type day func(*Settings) *data.Date

func (d day) literal(s *Settings) string { return strconv.Quote(d.get(s)) }
func (day) allowed() string              { return "a date as YYYY-MM-DD, or nothing" }
func (day) parts(*Settings) int          { return 0 }
func (day) step(*Settings, int, int)     {}

func (d day) get(s *Settings) string {
	if *d(s) == 0 {
		return ""
	}
	return d(s).String()
}

func (d day) set(s *Settings, text string) bool {
	date, err := data.ParseDate(text)
	if err == nil || text == "" {
		*d(s) = date
	}
	return err == nil || text == ""
}

// daysByPlace is a list such as "AK:20,VT:50".
type daysByPlace func(*Settings) *string

func (d daysByPlace) get(s *Settings) string     { return *d(s) }
func (d daysByPlace) literal(s *Settings) string { return strconv.Quote(d.get(s)) }
func (daysByPlace) parts(*Settings) int          { return 0 }
func (daysByPlace) step(*Settings, int, int)     {}

func (daysByPlace) allowed() string {
	return fmt.Sprintf("a list of CODE:DAYS, with 2 to %d days", longestWindow)
}

func (d daysByPlace) set(s *Settings, text string) bool {
	for item := range strings.SplitSeq(text, ",") {
		_, count, _ := strings.Cut(item, ":")
		if days, err := strconv.Atoi(strings.TrimSpace(count)); text != "" && (err != nil || days < 2 || days > longestWindow) {
			return false
		}
	}
	if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return false
	}
	*d(s) = strings.ToValidUTF8(text, "")
	return true
}

// daysAt looks a location up in a list that daysByPlace has accepted.
func daysAt(list, code string) (days int, listed bool) {
	for item := range strings.SplitSeq(list, ",") {
		if place, count, _ := strings.Cut(item, ":"); strings.EqualFold(strings.TrimSpace(place), code) {
			days, err := strconv.Atoi(strings.TrimSpace(count))
			return days, err == nil
		}
	}
	return 0, false
}
