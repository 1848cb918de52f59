package history

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
)

// ErrNoRuns says that there are no cold runs to compare.
var ErrNoRuns = errors.New(`no cold run has finished on these instances; "colorbase bench" makes some`)

// Selection says which setups to compare. The zero value takes the newest
// version of each algorithm, at the effort that gives the largest comparison.
type Selection struct {
	Algorithms  []string // each a name or name@version, in the order wanted
	Effort      Effort   // the limits that are not 0 must match
	AllVersions bool
	AllEfforts  bool // compare unlike work
	// Common is for a comparison on the instances that all have in common. An older version
	// is then taken if the newest has been run on few of them.
	Common bool
	Rivals bool // prefer any effort with several setups to an effort with one
}

// Choice is the outcome of a selection.
type Choice struct {
	Setups []Setup
	Others []Effort // that the selection would also allow
	// LeftOut names what a reader might expect among the setups, each with the reason.
	LeftOut []string

	// Whole keeps all the setups, however few instances they share.
	Whole  bool
	Rivals bool // as in the selection

	wanted []string // the names that must stay
}

// Choose applies a selection to the result of [Setups].
func (sel Selection) Choose(setups []Setup) (Choice, error) {
	if len(setups) == 0 {
		return Choice{}, ErrNoRuns
	}
	named, err := sel.named(setups)
	if err != nil {
		return Choice{}, err
	}
	c := Choice{wanted: sel.Algorithms, Rivals: sel.Rivals}
	allowed := Only(named, func(s Setup) bool { return sel.Effort.allows(s.Effort) })
	if len(allowed) == 0 {
		return c, fmt.Errorf("no cold run had those limits; there are runs with %s", DescribeEfforts(Efforts(named)))
	}
	if !sel.AllEfforts {
		efforts := rankEfforts(allowed, sel.Rivals)
		has := func(e Effort) int { return len(sel.Algorithms) - len(lacking(at(allowed, e), sel.Algorithms)) }
		slices.SortStableFunc(efforts, func(a, b Effort) int { return has(b) - has(a) })
		allowed, c.Others = at(allowed, efforts[0]), efforts[1:]
	}
	if names := lacking(allowed, sel.Algorithms); names != nil {
		return c, fmt.Errorf("%s has no runs with %s, only with %s; bench it alike, or pass --all-efforts",
			names[0], allowed[0].Effort, DescribeEfforts(Efforts(Only(named, func(s Setup) bool { return s.is(names[0]) }))))
	}
	least := 0
	if sel.Common {
		least = largest(allowed, sel.Rivals).instances
		for _, name := range sel.Algorithms {
			least = min(least, largest(Only(allowed, func(s Setup) bool { return s.is(name) }), false).instances)
		}
	}
	for _, s := range allowed {
		successor, superseded := sel.successor(s, allowed, least)
		label := strings.TrimSpace(s.Algorithm + "@" + s.ShownVersion + " " + s.Params)
		newer := Only(allowed, func(o Setup) bool { return o.SameWork(s) && o.Recency < s.Recency })
		switch {
		case !superseded:
			c.Setups = append(c.Setups, s)
		case s.Recency < successor.Recency:
			c.LeftOut = append(c.LeftOut, label+" ("+s.extent()+")")
		case s.Version == successor.Version && len(newer) == 1: // of many edits, the last is enough to mention
			c.LeftOut = append(c.LeftOut, label+" (the program has changed since)")
		}
	}
	return c, nil
}

// Only returns a new list of the setups that meet a condition.
func Only(setups []Setup, keep func(Setup) bool) []Setup {
	return slices.DeleteFunc(slices.Clone(setups), func(s Setup) bool { return !keep(s) })
}

func at(setups []Setup, e Effort) []Setup {
	return Only(setups, func(s Setup) bool { return s.Effort == e })
}

// lacking returns the names that none of the setups has.
func lacking(setups []Setup, names []string) (lacked []string) {
	for _, name := range names {
		if !slices.ContainsFunc(setups, func(s Setup) bool { return s.is(name) }) {
			lacked = append(lacked, name)
		}
	}
	return lacked
}

func (s Setup) is(name string) bool {
	return name == s.Algorithm || name == s.Algorithm+"@"+s.Version || name == s.Algorithm+"@"+s.FullVersion()
}

// results counts the instances of a setup, or none if it has only ever failed.
func (s Setup) results() int {
	if s.Failed == s.Instances {
		return 0
	}
	return s.Instances
}

func (s Setup) extent() string {
	if s.results() == 0 {
		return "every run failed"
	}
	return "run on " + english.Plural(s.Instances, "instance", "")
}

// named returns the setups of the selected algorithms, in their order.
func (sel Selection) named(setups []Setup) ([]Setup, error) {
	if len(sel.Algorithms) == 0 {
		return setups, nil
	}
	var named []Setup
	var known []string
	for _, name := range sel.Algorithms {
		for _, s := range setups {
			known = append(known, s.Algorithm+"@"+s.ShownVersion)
			if s.is(name) && !slices.Contains(named, s) {
				named = append(named, s)
			}
		}
		if !slices.ContainsFunc(named, func(s Setup) bool { return s.is(name) }) {
			slices.Sort(known)
			return nil, fmt.Errorf("%q has no cold runs on these instances; choose from %s", name, strings.Join(slices.Compact(known), ", "))
		}
	}
	return named, nil
}

// successor returns the version that takes the place of a setup, if one does: the newest
// with at least some number of results, or failing that with the most.
func (sel Selection) successor(s Setup, all []Setup, least int) (Setup, bool) {
	if sel.AllVersions || slices.Contains(sel.Algorithms, s.Algorithm+"@"+s.FullVersion()) {
		return s, false
	}
	versions := Only(all, s.SameWork)
	if slices.Contains(sel.Algorithms, s.Algorithm+"@"+s.Version) {
		versions = Only(versions, func(o Setup) bool { return o.Version == s.Version })
	}
	least = min(least, slices.MaxFunc(versions, func(a, b Setup) int { return a.results() - b.results() }).results())
	versions = Only(versions, func(o Setup) bool { return o.results() >= least })
	newest := slices.MinFunc(versions, func(a, b Setup) int { return a.Recency - b.Recency })
	return newest, newest.Recency != s.Recency
}

// SameWork reports whether two setups differ at most in version and build.
func (s Setup) SameWork(other Setup) bool {
	return s.Algorithm == other.Algorithm && s.Params == other.Params && s.Effort == other.Effort
}
