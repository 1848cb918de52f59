package regress

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/internal/app/history"
)

// match is two setups that did the same work.
type match struct{ baseline, candidate history.Setup }

// name returns what tells a setup from the others of its work.
func name(s history.Setup) string {
	if s.Revision == "" {
		return s.ShownVersion
	}
	return s.Revision + strings.TrimPrefix(s.ShownVersion, s.Version)
}

// named reports whether a user's text names the version or build of a setup.
func named(s history.Setup, text string) bool {
	if s.Revision == "" {
		return s.Version == text || s.FullVersion() == text
	}
	// A build records the start of its commit, and git gives all of it.
	if strings.Contains(text+name(s), "+") {
		return strings.Contains(text, "+") && strings.HasPrefix(name(s), text)
	}
	return strings.HasPrefix(s.Revision, text) || strings.HasPrefix(text, s.Revision) && !strings.HasSuffix(text, "-dirty")
}

// lineup is a setup with those that it is held against, newest first. All did the same work.
type lineup struct {
	candidate history.Setup
	baselines []history.Setup
	// If the candidate is not its algorithm's newest version, newest names that version, and
	// newer has the setups that have done the same work since.
	newest  string
	newer   []history.Setup
	putBack []history.Setup // those of newer that also ran before the candidate, as after an undone edit
}

// lineups returns one for each setup of the candidate. Unless the options name a version,
// the earlier ones are candidates too, back to the accepted one.
func (o Options) lineups(setups []history.Setup) ([]lineup, error) {
	for _, algorithm := range o.Algorithms {
		if !slices.ContainsFunc(setups, func(s history.Setup) bool { return s.Algorithm == algorithm }) {
			return nil, fmt.Errorf(`%q has no cold runs on these instances; "colorbase bench" makes some`, algorithm)
		}
	}
	baseline, err := o.resolve(setups, o.Baseline)
	if err != nil {
		return nil, err
	}
	candidate, err := o.resolve(setups, o.Candidate)
	if err != nil {
		return nil, err
	}
	candidates := map[string]string{} // by algorithm
	var all []lineup
	for _, s := range setups {
		if candidates[s.Algorithm] == "" && name(s) != baseline {
			candidates[s.Algorithm] = cmp.Or(candidate, name(s))
		}
		l := lineup{candidate: s}
		if name(s) != candidates[s.Algorithm] {
			l.newest = candidates[s.Algorithm]
		}
		chosen := baseline != "" || candidate != ""
		if chosen && l.newest != "" || !chosen && s.BeforeBaseline {
			continue
		}
		l.fill(setups, baseline)
		all = append(all, l)
	}
	return all, nil
}

// fill finds the setups that did the candidate's work. A named baseline is the only one.
func (l *lineup) fill(setups []history.Setup, baseline string) {
	s := l.candidate
	for _, other := range setups {
		if !other.SameWork(s) || name(other) == name(s) {
			continue
		}
		// A program that was put back is a baseline too: a single run of it must not hide the loss against it.
		newer := other.Recency < s.Recency
		putBack := newer && other.Fingerprint != "" && other.FirstRun.Before(s.FirstRun) && !higherVersion(other.Version, s.Version)
		earlier := !newer || putBack && l.newest != "" && !s.Accepted
		if name(other) == baseline || baseline == "" && earlier && (s.BeforeBaseline || !other.BeforeBaseline) {
			l.baselines = append(l.baselines, other)
		}
		if newer {
			l.newer = append(l.newer, other)
		}
		if putBack {
			l.putBack = append(l.putBack, other)
		}
	}
}

// higherVersion reports whether two versions are numbers such as 1.10, and the first is higher.
func higherVersion(a, b string) bool {
	var numbers [2][]int
	for i, version := range []string{a, b} {
		for part := range strings.SplitSeq(strings.TrimPrefix(version, "v"), ".") {
			n, err := strconv.Atoi(part)
			if err != nil {
				return false
			}
			numbers[i] = append(numbers[i], n)
		}
	}
	return slices.Compare(numbers[0], numbers[1]) > 0
}

// resolve returns the one version or build that text names, or "" for "".
func (o Options) resolve(setups []history.Setup, text string) (string, error) {
	if text == "" {
		return "", nil
	}
	var known, found []string
	for _, s := range setups {
		if name(s) == text {
			return text, nil
		}
		if slices.Contains(known, name(s)) {
			continue
		}
		known = append(known, name(s))
		if named(s, text) {
			found = append(found, name(s))
		}
	}
	level := cmp.Or(o.Level, history.ByVersion)
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return "", fmt.Errorf("%s %q could be %s; give more of it", level, text, strings.Join(found, " or "))
	case len(known) == 0:
		return "", history.ErrNoRuns
	}
	return "", fmt.Errorf("no cold run has %s %q; the newest are %s", level, text, strings.Join(known[:min(10, len(known))], ", "))
}
