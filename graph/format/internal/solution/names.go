package solution

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
	"github.com/colorbase/colorbase/internal/base/text"
)

// vertexNames finds the vertices that a coloring file names.
type vertexNames struct {
	n       int
	labels  []string
	index   map[string]int32
	partial bool // the file is of an earlier graph
}

func newVertexNames(n int, labels []string) *vertexNames {
	names := &vertexNames{n: n, labels: labels, index: make(map[string]int32, len(labels))}
	// A label may come back as an export, a printed table and a line reader have
	// changed it. The labels themselves go in last, to win any clash.
	newlines := strings.NewReplacer("\r\n", "\n", "\r", "\n")
	for v, label := range labels {
		for _, spelled := range []string{label, text.CSVCell(label), text.Terminal(label), text.CSVCell(text.TerminalLines(label))} {
			for _, read := range []string{newlines.Replace(spelled), strings.Trim(spelled, " \u00a0")} {
				if read != label && read != "" {
					names.index[read] = int32(v)
				}
			}
		}
	}
	for v, label := range labels {
		names.index[label] = int32(v)
	}
	return names
}

func (names *vertexNames) byLabel(word string) (int32, bool) {
	v, ok := names.index[intake.LegacyText(word)]
	if plain, whole := scan.WholeNumber(word); !ok && whole {
		v, ok = names.index[plain]
	}
	return v, ok
}

func (names *vertexNames) byNumber(word string, base int64) (int32, bool) {
	plain, _ := scan.WholeNumber(word)
	number, ok := scan.Natural(plain)
	return int32(number - base), ok && number >= base && number-base < int64(names.n)
}

// onlyLabels reports whether positions mean nothing, being those of an earlier graph.
func (names *vertexNames) onlyLabels() bool { return names.partial && names.labels != nil }

// bare drops the colon that may follow a vertex.
func (names *vertexNames) bare(word string) string {
	if cut, ok := strings.CutSuffix(word, ":"); ok && !names.isVertex(word) {
		return cut
	}
	return word
}

// isVertex reports whether a word names a vertex in any numbering.
func (names *vertexNames) isVertex(word string) bool {
	_, labelled := names.byLabel(word)
	_, fromZero := names.byNumber(word, 0)
	_, fromOne := names.byNumber(word, 1)
	return labelled || !names.onlyLabels() && (fromZero || fromOne)
}

// assignment is a color that a line of the file gives to a vertex.
type assignment struct {
	line   int
	vertex string
	color  int32
}

// numbering is a way to name the vertices.
type numbering struct {
	find func(string) (int32, bool)
	base int // -1 for labels
}

// likeliestNumbering returns the numbering that knows the most of the vertices.
func (names *vertexNames) likeliestNumbering(assignments []assignment, labels bool) (best numbering, known int) {
	numberings := []numbering{
		{names.byLabel, -1},
		{func(word string) (int32, bool) { return names.byNumber(word, 1) }, 1},
		{func(word string) (int32, bool) { return names.byNumber(word, 0) }, 0},
	}
	switch {
	case names.onlyLabels():
		numberings = numberings[:1]
	case names.labels == nil && labels: // which are then 1 to n
		numberings = numberings[1:2]
	case names.labels == nil:
		numberings = numberings[1:]
	}
	known = -1
	for _, candidate := range numberings {
		found := 0
		for _, a := range assignments {
			if _, ok := candidate.find(a.vertex); ok {
				found++
			}
		}
		// Numbers from 0 can fit a later graph from 1 as well, but for the 0.
		namesZero := func(a assignment) bool { return a.vertex == "0" }
		if found > known || found == known && candidate.base == 0 && names.partial && slices.ContainsFunc(assignments, namesZero) {
			best, known = candidate, found
		}
	}
	return best, known
}

// resolve makes a coloring of assignments that cover each vertex once. They may
// use labels, or unless they are said to be labels, numbers from 1 or from 0; only a
// complete set fits, so at most one reading does. Otherwise it reports the fault of
// the reading that came closest.
func (r *coloringReader) resolve(assignments []assignment, labels bool) (c graph.Coloring, known int, err error) {
	names := r.names
	best, known := names.likeliestNumbering(assignments, labels)
	if names.partial && best.base == 0 {
		r.warn(`took the file's vertices as counted from 0, so its 0 is the graph's 1: if they are labels, head their column "label"`)
	}
	gone := map[string]bool{}
	lenient := names.partial && 2*known >= min(len(assignments), names.n) && known > 0
	c = slices.Repeat(graph.Coloring{-1}, names.n)
	for _, a := range assignments {
		switch v, ok := best.find(a.vertex); {
		case !ok && lenient:
			gone[a.vertex] = true
		case !ok:
			return nil, known, intake.AtLine(a.line, fmt.Errorf("%s is not one of the graph's %s: is this a coloring of another graph?",
				intake.Excerpt(intake.LegacyText(a.vertex)), intake.Count(names.n, "vertex")))
		case a.color < 0:
		case c[v] >= 0 && c[v] != a.color:
			return nil, known, intake.AtLine(a.line, fmt.Errorf("vertex %s gets a second color here: give each vertex one",
				intake.Excerpt(intake.LegacyText(a.vertex))))
		default:
			c[v] = a.color
		}
	}
	r.gone = len(gone)
	v := slices.Index(c, -1)
	if v < 0 || lenient {
		return c, known, nil
	}
	example := strconv.Itoa(v + best.base)
	if best.base < 0 {
		example = intake.Excerpt(names.labels[v])
	}
	return nil, known, fmt.Errorf("no color for %d of the graph's %s, such as %s: is the file cut short, or a coloring of another graph?",
		len(c)-colored(c), intake.Count(names.n, "vertex"), example)
}

// colored counts the vertices that have a color.
func colored(c graph.Coloring) (n int) {
	for _, color := range c {
		if color >= 0 {
			n++
		}
	}
	return n
}
