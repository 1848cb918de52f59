package history

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// ErrNoRuns says that there are no cold runs to compare.
var ErrNoRuns = errors.New(`no cold run has finished on these instances; "colorbase bench" makes some`)

// Selection says which setups to compare. The zero value takes the newest
// version of each algorithm, at the effort that most algorithms share.
type Selection struct {
	Algorithms  []string // each a name or name@version, in the order wanted
	Effort      Effort   // the limits that are not 0 must match
	AllVersions bool
	AllEfforts  bool // compare unlike work
}

// Choose applies a selection to the result of [Setups]. It also returns the other
// efforts that the selection would allow.
func (sel Selection) Choose(setups []Setup) (chosen []Setup, others []Effort, err error) {
	if len(setups) == 0 {
		return nil, nil, ErrNoRuns
	}
	named, err := sel.named(setups)
	if err != nil {
		return nil, nil, err
	}
	chosen = slices.DeleteFunc(slices.Clone(named), func(s Setup) bool { return !sel.Effort.allows(s.Effort) })
	if len(chosen) == 0 {
		return nil, nil, fmt.Errorf("no cold run had those limits; there are runs with %s", DescribeEfforts(Efforts(named)))
	}
	if !sel.AllEfforts {
		efforts := Efforts(chosen)
		chosen, others = slices.DeleteFunc(chosen, func(s Setup) bool { return s.Effort != efforts[0] }), efforts[1:]
	}
	for _, name := range sel.Algorithms {
		if !slices.ContainsFunc(chosen, func(s Setup) bool { return s.is(name) }) {
			has := slices.DeleteFunc(slices.Clone(named), func(s Setup) bool { return !s.is(name) })
			return nil, nil, fmt.Errorf("%s has no runs with %s, only with %s; bench it alike, or pass --all-efforts",
				name, chosen[0].Effort, DescribeEfforts(Efforts(has)))
		}
	}
	all := slices.Clone(chosen)
	return slices.DeleteFunc(chosen, func(s Setup) bool { return sel.superseded(s, all) }), others, nil
}

func (s Setup) is(name string) bool { return name == s.Algorithm || name == s.Algorithm+"@"+s.Version }

// named returns the setups of the selected algorithms, in their order.
func (sel Selection) named(setups []Setup) ([]Setup, error) {
	if len(sel.Algorithms) == 0 {
		return setups, nil
	}
	var named []Setup
	var known []string
	for _, name := range sel.Algorithms {
		for _, s := range setups {
			known = append(known, s.Algorithm+"@"+s.Version)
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

// superseded reports whether a newer version takes the place of a setup.
func (sel Selection) superseded(s Setup, all []Setup) bool {
	if sel.AllVersions || slices.Contains(sel.Algorithms, s.Algorithm+"@"+s.Version) {
		return false
	}
	return slices.ContainsFunc(all, func(o Setup) bool { return o.SameWork(s) && o.Recency < s.Recency })
}

// SameWork reports whether two setups differ at most in version and build.
func (s Setup) SameWork(other Setup) bool {
	return s.Algorithm == other.Algorithm && s.Params == other.Params && s.Effort == other.Effort
}

func (e Effort) allows(other Effort) bool {
	return other == Effort{
		cmp.Or(e.Threads, other.Threads), cmp.Or(e.Budget, other.Budget),
		cmp.Or(e.Iterations, other.Iterations), cmp.Or(e.Target, other.Target),
	}
}

// Efforts returns the efforts of some setups: first the one that most algorithms
// share, and among equals the one with most results.
func Efforts(setups []Setup) []Effort {
	var efforts []Effort
	algorithms, results := map[Effort][]string{}, map[Effort]int{}
	for _, s := range setups {
		if algorithms[s.Effort] == nil {
			efforts = append(efforts, s.Effort)
		}
		if !slices.Contains(algorithms[s.Effort], s.Algorithm) {
			algorithms[s.Effort] = append(algorithms[s.Effort], s.Algorithm)
		}
		results[s.Effort] += s.Instances
	}
	slices.SortStableFunc(efforts, func(a, b Effort) int {
		return cmp.Or(len(algorithms[b])-len(algorithms[a]), results[b]-results[a])
	})
	return efforts
}

// DescribeEfforts lists efforts for a message.
func DescribeEfforts(efforts []Effort) string {
	const most = 5
	var parts []string
	for _, e := range efforts[:min(most, len(efforts))] {
		parts = append(parts, e.String())
	}
	if len(efforts) > most {
		parts = append(parts, fmt.Sprintf("%d more", len(efforts)-most))
	}
	return strings.Join(parts, "; ")
}
