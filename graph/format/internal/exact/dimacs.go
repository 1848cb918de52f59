// Package exact reads the formats that have a specification.
package exact

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

var edgeLine = regexp.MustCompile(`^(?i)[\s"]*e[\s,;"]+\d+[\s,;"]+\d`)

// IsDIMACS looks for a problem line, or for edge lines that outnumber all else.
// A lone "c", "e" or "p" proves nothing, since it may be a label.
func IsDIMACS(s *build.Source) bool {
	var words [][]byte
	edges, comments, others := 0, 0, 0
	for _, line := range s.Sample.Lines {
		words = scan.SplitWords(words, line)
		switch {
		case len(words) == 0 || scan.IsComment(line):
		case others <= 20 && scan.ProblemLine.Match(line):
			return true
		case edgeLine.Match(line):
			edges++
		case scan.Is(words[0], "c"):
			if len(words) != 2 {
				comments++
			}
		case !scan.Is(words[0], "n"):
			others++
		}
	}
	return edges > others || others == 0 && comments > 0 && !s.Sample.Whole
}

// dimacsReader reads DIMACS text, and the preamble of DIMACS binary.
type dimacsReader struct {
	*build.Builder
	vertices, edges int64 // as declared; edges is -1 if it was not
	problemLine     int   // 0 before the problem line, and in a file without one
	base            int64
	edgeWeights     int64
	vertexWeights   int64
	colorLists      int64
	labels          labelComments
}

func newDIMACSReader(opts build.Options) *dimacsReader {
	r := &dimacsReader{Builder: build.New(opts), edges: -1, base: 1}
	if opts.ZeroBased == build.Yes {
		r.base = 0
	}
	return r
}

// DIMACS reads DIMACS text.
func DIMACS(s *build.Source) error {
	r := newDIMACSReader(s.Options)
	if err := s.EachLine(r.readLine); err != nil {
		return err
	}
	return s.Emit(r.finish())
}

func plainEdgeLine(line []byte) (u, v int32, ok bool) {
	if len(line) < len("e 1 2") || line[0] != 'e' || line[1] != ' ' {
		return 0, 0, false
	}
	u, v, rest, ok := scan.PlainPair(line[2:], ' ')
	return u, v, ok && len(rest) == 0
}

// holds reports whether the problem line has room for a vertex.
func (r *dimacsReader) holds(id int64) bool { return uint64(id-r.base) < uint64(r.vertices) }

func (r *dimacsReader) readLine(l *build.Line) error {
	if u, v, plain := plainEdgeLine(l.Text); plain && r.holds(int64(u)) && r.holds(int64(v)) {
		l.TakeAll()
		return r.AddPlain(u, v)
	}
	words := l.Words()
	if len(words) == 0 {
		return nil
	}
	kind := l.Take(0)
	numbered := len(words) > 1 && scan.IsNumber(words[1])
	begun := r.problemLine > 0 || r.Listings() > 0
	switch {
	case scan.IsComment(kind):
		l.PassAll(build.Comments)
	case scan.Is(kind, "e") && (begun || numbered):
		return r.readEdge(l.Text, fieldsOf(l, 1))
	case scan.Is(kind, "a") && numbered:
		r.Directed++
		return r.readEdge(l.Text, fieldsOf(l, 1))
	case scan.IsNatural(kind) && r.problemLine > 0: // as in the PACE challenges
		return r.readEdge(l.Text, fieldsOf(l, 0))
	case scan.Is(kind, "p"):
		return r.readProblem(l.Number, l.Text, fieldsOf(l, 1))
	case kind[0]|0x20 == 'c':
		r.labels.take(l)
	case scan.Is(kind, "n") && numbered:
		r.vertexWeights++
		l.TakeAll()
	case scan.Is(kind, "f") && numbered:
		r.colorLists++
		l.TakeAll()
	case scan.Is(kind, "x"), scan.Is(kind, "d") && numbered, scan.Is(kind, "v") && numbered:
		l.PassAll("coordinates and generator parameters")
	case begun || !l.PassTitle():
		return fmt.Errorf(`expected a line that starts with c, p or e, found %s: correct it, or make it a comment with "c"`, intake.Excerpt(l.Text))
	}
	return nil
}

// fieldsOf takes the words of a line from one on, up to any comment.
func fieldsOf(l *build.Line, first int) [][]byte {
	end := first
	for ; end < len(l.Cells) && !scan.IsComment(l.Cells[end]) && (end < 2 || !scan.Is(l.Cells[end], "c")); end++ {
		l.Take(end)
	}
	l.Pass(end, len(l.Cells), build.Comments)
	return l.Cells[first:end]
}

func (r *dimacsReader) readProblem(number int, line []byte, fields [][]byte) error {
	if len(fields) > 0 && (scan.Is(fields[0], "cnf") || scan.Is(fields[0], "wcnf")) {
		return errors.New("this is a satisfiability formula, not a graph")
	}
	fields = fields[max(0, slices.IndexFunc(fields, scan.IsNumber)):]
	sizes, ok := scan.Naturals(fields)
	if !ok {
		return fmt.Errorf(`expected "p edge VERTICES EDGES", found %s`, intake.Excerpt(line))
	}
	sizes = append(sizes, -1)
	if r.problemLine > 0 && (r.Listings() > 0 || sizes[0] != r.vertices || sizes[1] != r.edges) {
		return fmt.Errorf("a second problem line, after the one on line %d: give each graph a file of its own", r.problemLine)
	}
	r.vertices, r.edges = sizes[0], sizes[1]
	r.problemLine = number
	if r.Listings() > 0 && (!r.Plain() || !r.holds(int64(r.Least)) || !r.holds(int64(r.Most))) {
		return fmt.Errorf("edges above this line name vertices outside %s: correct the vertex count", r.span())
	}
	return r.Limits.CheckSize(r.vertices, r.edges)
}

func (r *dimacsReader) span() string { return fmt.Sprintf("%d to %d", r.base, r.base+r.vertices-1) }

func (r *dimacsReader) readEdge(line []byte, fields [][]byte) error {
	var ends [2]int64
	ok := len(fields) >= 2 && len(fields) <= 4
	for i := 0; ok && i < len(fields); i++ {
		if i < 2 {
			ends[i], ok = scan.Natural(fields[i])
		} else {
			ok = scan.IsNumber(fields[i]) && !bytes.HasSuffix(fields[i], []byte("e"))
		}
	}
	switch {
	case !ok && len(fields) > 3:
		return fmt.Errorf(`expected "e U V", found %s: are line breaks missing?`, intake.Excerpt(line))
	case !ok:
		return fmt.Errorf(`expected "e U V" with two vertex numbers, found %s: correct the line, or fetch the file again if it ends here`, intake.Excerpt(line))
	case len(fields) > 2:
		r.edgeWeights++
	}
	if r.problemLine == 0 {
		return r.AddEdge(fields[0], fields[1])
	}
	for i, id := range ends {
		if id == 0 && r.base == 1 {
			return fmt.Errorf("vertex 0 is outside %s: DIMACS counts from 1; if this file counts from 0, give --base 0", r.span())
		}
		if !r.holds(id) {
			return fmt.Errorf("vertex %.20s is outside %s, the vertices that line %d declares: correct one or the other", fields[i], r.span(), r.problemLine)
		}
	}
	return r.AddPlain(int32(ends[0]), int32(ends[1]))
}

func (r *dimacsReader) finish() (doc *build.Document, err error) {
	r.Weights = r.edgeWeights + r.vertexWeights
	for _, dropped := range []struct {
		count      int64
		noun, pose string
	}{
		{r.edgeWeights, "edge weight", "bandwidth coloring, where they are the least distances between colors"},
		{r.vertexWeights, "vertex weight", `weighted coloring or multicoloring ("n" lines)`},
		{r.colorLists, "allowed-color list", `list coloring ("f" lines)`},
	} {
		if dropped.count > 0 {
			r.Warn("dropped %s: the file may pose %s, which is another problem than coloring this graph",
				intake.Count(dropped.count, dropped.noun), dropped.pose)
		}
	}
	switch {
	case r.problemLine == 0 && r.Listings() == 0:
		return nil, build.ErrNoGraph
	case r.problemLine == 0:
		r.Note("there is no problem line, so the vertices are those that the edges name")
		return r.BuildSeen()
	case r.base == 1:
		r.ZeroBased = build.No
	}
	doc, err = r.BuildDeclared(r.edges, r.problemLine, func() (*build.Document, error) { return r.BuildRange(r.vertices) })
	if err == nil {
		r.labels.applyTo(doc)
	}
	return doc, err
}
