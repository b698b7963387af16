package words

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Ages is a range of years, its ends included.
type Ages struct{ From, To int }

var (
	closedAges = regexp.MustCompile(`^\D{0,8}(\d{1,3})\D{0,6}?(?:-|–|_|to|bis| a )\s*(<?)\D?(\d{1,3})\D{0,10}$`)
	openAges   = regexp.MustCompile(`^\D{0,8}(\d{1,3})\D{0,7}(?:\+|plus|over|older)\D{0,7}$|^(?:≥|>=)\s*(\d{1,3})\D{0,10}$`)
	youngAges  = regexp.MustCompile(`^(?:<|under|unter)\s*(\d{1,3})\D{0,10}$`)
)

// AgesOf reads a category such as "5-14", "A80+" or "under 5".
func AgesOf(name string) (ages Ages, found bool) {
	name = strings.ToLower(name)
	if strings.Contains(name, "mo") { // months
		return Ages{}, false
	}

	number := func(digits string) int {
		n, _ := strconv.Atoi(digits) // the patterns let only digits through
		return n
	}

	if m := openAges.FindStringSubmatch(name); m != nil {
		return Ages{From: number(m[1] + m[2]), To: math.MaxInt}, true
	}
	if m := youngAges.FindStringSubmatch(name); m != nil {
		return Ages{To: number(m[1]) - 1}, true
	}
	if m := closedAges.FindStringSubmatch(name); m != nil {
		ages = Ages{From: number(m[1]), To: number(m[3]) - len(m[2])} // "5-<18" ends at 17
		return ages, ages.From <= ages.To
	}

	return Ages{}, false
}

// IsEveryone tells whether the range is that of "0+".
func (a Ages) IsEveryone() bool { return a.From == 0 && a.To == math.MaxInt }

// Holds tells whether another, different range lies within this one.
func (a Ages) Holds(other Ages) bool { return a != other && a.From <= other.From && other.To <= a.To }

// Overlaps tells whether two ranges have more in common than an end, as "0-5" and "5-10" have.
func (a Ages) Overlaps(other Ages) bool { return a.From < other.To && other.From < a.To }
