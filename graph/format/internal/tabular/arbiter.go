// Package tabular reads the texts that have no signature: edges, lists, matrices and
// memberships in rows of cells. Each layout says how well it explains the start of a
// text, and [Choose] takes one only if no other does as well.
//
// To add a layout, copy toronto.go and give it a row in [Layouts].
package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
)

// Choose returns the reading that explains a text best, among the layouts and some
// others. It has a doubt, and must not be read, if there is no such reading or several.
func Choose(s *build.Source, others ...build.Reading) build.Reading {
	t := newSample(s)
	if t.hasMembers() {
		return findMembers(t)
	}
	chosen := s.Format
	if chosen == "csv" || chosen == "tsv" || chosen == "" && s.Columns[0] != "" {
		chosen = edgeFormat
	}
	var readings []build.Reading
	if chosen == "" {
		readings = others
	}
	// A matrix is CSV too, so it is tried under the formats of edges unless --columns names their ends.
	mayBeMatrix := chosen == edgeFormat && s.Columns[0] == ""
	for _, layout := range append(slices.Clone(Layouts), edgeLayout) {
		if chosen == "" || chosen == layout.Format || mayBeMatrix && layout.Format == matrixFormat {
			reading := layout.find(t)
			reading.Format = layout.Format
			readings = append(readings, reading)
		}
	}
	if mayBeMatrix && readings[0].Evidence < build.Strong {
		return readings[len(readings)-1]
	}
	best := arbitrate(readings)
	if chosen != "" && best.Format != chosen {
		best.Doubt = fmt.Errorf("this is %s, and a table must have an edge in each row: give --format %s", best.What, best.Format)
	}
	return best
}

// arbitrate returns the reading with the most evidence, and doubts it if one of another
// format has as much. If none has any, it returns the last.
func arbitrate(readings []build.Reading) build.Reading {
	best := slices.MaxFunc(readings, func(a, b build.Reading) int { return cmp.Compare(a.Evidence, b.Evidence) })
	if best.Evidence == build.None {
		return readings[len(readings)-1]
	}
	var whats, flags []string
	for _, r := range readings {
		switch flag := "--format " + r.Format; {
		case r.Evidence < best.Evidence || slices.Contains(flags, flag):
		case r.Format == "":
			return r
		default:
			whats = append(whats, r.What)
			flags = append(flags, flag)
		}
	}
	if len(flags) > 1 {
		best.Doubt = fmt.Errorf("the lines could be %s: say which with %s", strings.Join(whats, " or "), strings.Join(flags, " or "))
	}
	return best
}
