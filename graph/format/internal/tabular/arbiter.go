// Package tabular reads the texts that have no signature: edges, lists, matrices and
// memberships in rows of cells. Each layout says how well it explains the start of a
// text, and [Choose] takes one only if no other does as well.
package tabular

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
)

// The names that --format has for the layouts.
const (
	edgeFormat    = "edgelist"
	listFormat    = "adjlist"
	matrixFormat  = "matrix"
	torontoFormat = "stu"
)

// A layout finds its reading of a sample without regard to any other layout.
type layout struct {
	format string
	find   func(*sample) build.Reading
}

// Of the readings of one format, the first wins a tie. The edges come last, and
// speak for a text that nothing explains.
var layouts = []layout{
	{"", findForeign},
	{torontoFormat, findToronto},
	{listFormat, findMultiline},
	{listFormat, findLists},
	{matrixFormat, findMatrix},
	{edgeFormat, findEdges},
}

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
	for _, l := range layouts {
		// A matrix is CSV too, so it takes --columns to make edges of one.
		if chosen == "" || chosen == l.format || chosen == edgeFormat && l.format == matrixFormat && s.Columns[0] == "" {
			reading := l.find(t)
			reading.Format = l.format
			readings = append(readings, reading)
		}
	}
	if chosen == edgeFormat && len(readings) > 1 && readings[0].Evidence < build.Strong {
		return readings[1]
	}
	best := arbitrate(readings)
	if chosen != "" && best.Format != chosen {
		best.Doubt = fmt.Errorf("this is %s, and a table must have an edge in each row: give --format %s", best.What, best.Format)
	}
	return best
}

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
			whats, flags = append(whats, r.What), append(flags, flag)
		}
	}
	if len(flags) > 1 {
		best.Doubt = fmt.Errorf("the lines could be %s: say which with %s", strings.Join(whats, " or "), strings.Join(flags, " or "))
	}
	return best
}
