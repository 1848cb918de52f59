package tabular

import (
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// sizeLine is a first row of numbers that may be counts: "n", "n m", "n m k" or "n n m".
type sizeLine struct {
	scan.Row
	numbers     []int64
	unlikeEdges bool // it has another shape than the rows below
}

// counts returns the vertices and edges that the line would declare. Edges is
// -1 if it would not.
func (s *sizeLine) counts(listed int64) (vertices, edges int64) {
	switch n := s.numbers; {
	case len(n) == 1:
		return n[0], -1
	case len(n) == 3 && n[0] == n[1] && n[1] != listed:
		return n[0], n[2]
	default:
		return n[0], n[1]
	}
}

// isCounts decides, once all other rows are in b, whether the line is counts or
// an edge. It fails where either would be a guess.
func (s *sizeLine) isCounts(b *build.Builder) (bool, error) {
	listed := b.Listings()
	n, m := s.counts(listed)
	pairs := min(n, 1<<31) * (min(n, 1<<31) - 1) / 2
	plausible := scan.Filled(s.Cells) == 1 || m == listed || b.Fits(n) || m <= pairs && n >= 10
	if b.Header == build.Yes || s.unlikeEdges && plausible {
		return true, nil
	}
	reading := fmt.Sprintf("%s and %s", intake.Count(n, "vertex"), intake.Count(m, "edge"))
	either := func(fault string) error {
		return intake.AtLine(s.Line, fmt.Errorf("%s could be an edge, or could declare %s, %s: say which with --header no or --header yes",
			s.Row, reading, fault))
	}
	fits := b.Fits(n) || !b.Plain() && int64(len(b.Labels())) <= n
	// A file may list each edge twice, or its header may count each twice.
	offByTwo := listed > 0 && m > n && (listed == 2*m && m <= pairs || m == 2*listed && listed <= pairs && listed > 3)
	switch {
	case len(s.numbers) == 3 && s.numbers[2] == listed && listed > 3 && s.numbers[0] != s.numbers[1] && m != listed && b.Fits(max(n, m)):
		reading = fmt.Sprintf("a rectangular matrix of %s", intake.Count(listed, "entry"))
		return false, either("which is no graph")
	case !fits:
		if m == listed && m > n && m <= pairs {
			return false, either("though the ids do not fit that count")
		}
	case m == listed, offByTwo:
		b.Note("took line %d as the counts, %s: --header no reads it as an edge", s.Line, reading)
		return true, nil
	case m > pairs && (m > 2*pairs || n < 10): // no graph has so many edges
	case listed > 0 && listed < m && (m > n || m == n-1 || int64(b.Most) < n):
		return false, either(fmt.Sprintf("in a file that is cut short (truncated) after %d", listed))
	case listed > m && m > n:
		return false, either(fmt.Sprintf("in a file that lists %d", listed))
	}
	return false, nil
}

// finishSized builds the graph under a line of counts. If the line proves to be
// an edge, it adds that and returns neither a document nor an error.
func (r *edgeReader) finishSized(s *sizeLine) (*build.Document, error) {
	isCounts := false
	if c := r.plan.declared; c.line == 0 || c.edges != r.Listings()+1 || s.unlikeEdges {
		var err error
		if isCounts, err = s.isCounts(r.Builder); err != nil {
			return nil, err
		}
	}
	if !isCounts {
		if s.unlikeEdges {
			r.Note("line %d, %s, is unlike the others, but does not fit them as counts: read it as an edge", s.Line, s.Row)
		}
		if len(s.numbers) > 2 {
			r.Weights++
		}
		return nil, r.AddEdge([]byte(s.Cells[0]), []byte(s.Cells[1]))
	}
	n, m := s.counts(r.Listings())
	if err := r.Limits.CheckSize(n, m); err != nil {
		return nil, intake.AtLine(s.Line, err)
	}
	switch {
	case r.Fits(n):
		if m < 0 {
			r.Note("took line %d as the number of vertices", s.Line)
		}
		return r.BuildDeclared(m, s.Line, func() (*build.Document, error) { return r.BuildRange(n) })
	case m < 0 && n == r.Listings(): // the count is of the edges
		return r.BuildSeen()
	case r.Header == build.Yes && !s.unlikeEdges && (n == 0 || m != r.Listings()): // mere headings, such as the "0,1" of pandas
		return r.BuildSeen()
	case m == r.Listings(): // the ids are names, or have gaps
		doc, err := r.BuildCounted(n)
		if err == nil && int64(doc.Graph.Vertices()) > n {
			return nil, r.misfit(s, n)
		}
		return doc, err
	case m > r.Listings() && !r.Plain():
		return nil, intake.AtLine(s.Line, build.CutShort(intake.Count(m, "edge"), r.Listings()))
	}
	return nil, r.misfit(s, n)
}

// misfit refuses counts that the ids do not fit.
func (r *edgeReader) misfit(s *sizeLine, n int64) error {
	return intake.AtLine(s.Line, fmt.Errorf("%s seems to declare %s, but the ids below are neither 0 to %d nor 1 to %d: "+
		"correct or remove the line, or read it as an edge with --header no",
		s.Row, intake.Count(n, "vertex"), n-1, n))
}

// buildUnder builds the graph under the counts in a comment.
func (r *edgeReader) buildUnder(c declared) (*build.Document, error) {
	if c.konect && r.ZeroBased == build.Auto && r.Least > 0 {
		r.ZeroBased = build.No
	}
	switch {
	case c.bipartite && r.TwoSided:
		if err := r.addIsolatedSides(c); err != nil {
			return nil, intake.AtLine(c.line, err)
		}
		return r.BuildSeen()
	case c.bipartite, r.TwoSided:
		return r.BuildSeen()
	}
	return r.BuildCounted(c.vertices)
}

// addIsolatedSides completes both sides of a KONECT graph, if its ids are within their counts.
func (r *edgeReader) addIsolatedSides(c declared) error {
	if err := r.Limits.CheckSize(c.vertices+c.secondSide, 0); err != nil {
		return err
	}
	sizes := map[byte]int64{'L': c.vertices, 'R': c.secondSide}
	outside := func(label string) bool {
		id, ok := scan.Natural(label[1:])
		return !ok || id < 1 || id > sizes[label[0]]
	}
	if slices.ContainsFunc(r.Labels(), outside) {
		return nil
	}
	for _, side := range []byte("LR") {
		for id := range sizes[side] {
			if _, err := r.Intern(side, fmt.Append(nil, id+1)); err != nil {
				return err
			}
		}
	}
	return nil
}
