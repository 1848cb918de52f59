package format

import (
	"fmt"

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

// isCounts decides, once all other rows are in t, whether the line is counts or
// an edge. It fails where either would be a guess.
func (s *sizeLine) isCounts(t *vertexTable) (bool, error) {
	listed := t.listed()
	n, m := s.counts(listed)
	pairs := min(n, 1<<31) * (min(n, 1<<31) - 1) / 2
	if t.opts.Header == Yes || s.unlikeEdges && (scan.Filled(s.Cells) == 1 || m == listed || t.fits(n) || m <= pairs && n >= 10) {
		return true, nil
	}
	reading := fmt.Sprintf("%s and %s", intake.Count(n, "vertex"), intake.Count(m, "edge"))
	either := func(fault string) error {
		return intake.AtLine(s.Line, fmt.Errorf("%s could be an edge, or could declare %s, %s: say which with --header no or --header yes", s.Row, reading, fault))
	}
	// As an edge, the line would bring in a vertex above all the others.
	outlier := m > n || int64(t.most) < n
	fits := t.fits(n) || !t.plain() && int64(len(t.labels)) <= n
	switch {
	case len(s.numbers) == 3 && s.numbers[2] == listed && listed > 3 && s.numbers[0] != s.numbers[1] && m != listed && t.fits(max(n, m)):
		reading = fmt.Sprintf("a rectangular matrix of %s", intake.Count(listed, "entry"))
		return false, either("which is no graph")
	case !fits:
		if m == listed && m > n && m <= pairs {
			return false, either("though the ids do not fit that count")
		}
	case m == listed && outlier && listed > 0:
		t.note("took line %d as the counts, %s: --header no reads it as an edge", s.Line, reading)
		return true, nil
	case m == listed:
		t.warn("line %d, %s, could be an edge or the counts: took it as %s; --header yes or --header no settles it", s.Line, s.Row, reading)
		return true, nil
	case listed > 0 && m > n && (listed == 2*m && m <= pairs || m == 2*listed && listed <= pairs && listed > 3):
		t.warn("took line %d as the counts, %s, though %d are listed: --header yes or --header no settles it", s.Line, reading, listed)
		return true, nil
	case m > pairs && (m > 2*pairs || n < 10):
	case listed > 0 && listed < m && outlier:
		return false, either(fmt.Sprintf("in a file that is cut short (truncated) after %d", listed))
	case listed > m && m > n:
		return false, either(fmt.Sprintf("in a file that lists %d", listed))
	case listed < m:
		t.warn("took line %d, %s, as an edge; if it declares %s, the file is cut short: --header no or --header yes settles it", s.Line, s.Row, reading)
	}
	return false, nil
}
