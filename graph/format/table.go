package format

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// tableReader reads edge lists, CSV and TSV: any text with an edge in each row.
type tableReader struct {
	*vertexTable
	plan     *tablePlan
	splitter scan.RowSplitter
	// Rows that call for a warning: how many, and the line of the first.
	lone, uneven, marked, zero tally
}

type tally struct{ rows, first int }

func (t *tally) add(line int) {
	t.rows++
	t.first = cmp.Or(t.first, line)
}

func readTable(s *source) (*Document, error) {
	lines, start, opts := s.lines, s.start, s.opts
	r := &tableReader{vertexTable: newVertexTable(opts)}
	p, err := planTable(start, opts, &r.Report)
	if err != nil {
		return nil, err
	}
	if err := opts.Limits.checkSize(p.comments.vertices, p.comments.edges); err != nil && p.comments.certain {
		return nil, intake.AtLine(p.comments.line, err)
	}
	r.plan, r.splitter = p, scan.RowSplitter{Lines: lines, Delimiter: p.delimiter}
	r.twoSided = opts.Bipartite.or(p.comments.bipartite)
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		number := lines.Number
		if u, v, rest, plain := scan.PlainPair(line, p.delimiter); plain && r.plain() && number >= p.start && p.endsPlainly(rest) {
			r.Weights += int64(p.width - 2)
			err = r.addPlain(u, v)
		} else {
			err = r.readLine(number, line)
		}
		if err != nil {
			return nil, intake.AtLine(number, err)
		}
	}
	if err := cmp.Or(lines.Err(), r.flush()); err != nil {
		return nil, err
	}
	return r.finish()
}

// endsPlainly reports whether what follows a row's first two ids is just what
// the table calls for: nothing, or a weight.
func (p *tablePlan) endsPlainly(rest []byte) bool {
	if p.from != 0 || p.to != 1 || len(rest) == 0 {
		return p.from == 0 && p.to == 1 && p.width == 2
	}
	return p.width == 3 && p.weight == 2 && rest[0] == p.delimiter && scan.IsNumber(rest[1:]) && !scan.IsZero(rest[1:]) && bytes.IndexByte(rest[1:], p.delimiter) < 0
}

func (r *tableReader) readLine(number int, line []byte) error {
	p := r.plan
	if scan.IsComment(line) && r.opts.Comments != No {
		if label, ok := parseVertexComment(line); ok {
			return r.addVertex([]byte(label))
		}
		if number < p.start || !r.mayBeEdge(line) {
			return nil
		}
		if r.marked.add(number); !p.named {
			return nil
		}
	}
	if number < p.start || scan.IsBlankRow(line) {
		return nil
	}
	r.splitter.Delimiter = p.delimiter
	if p.numeric && p.delimiter == '\t' && bytes.IndexByte(line, '\t') < 0 {
		r.splitter.Delimiter = scan.Blanks
	}
	if err := r.splitter.Split(line); err != nil {
		return err
	}
	r.line = number
	return r.readRow(number, r.splitter.Cells)
}

// mayBeEdge reports whether a comment could as well be a row whose first label
// starts with the comment mark, as a hashtag does.
func (r *tableReader) mayBeEdge(line []byte) bool {
	line = scan.TrimLeftBlanks(line)
	if r.plan.numeric || r.opts.Comments == Yes || len(line) < 2 || bytes.ContainsAny(line[1:2], " \t#%") {
		return false
	}
	trial := scan.LineSplitter(r.plan.delimiter)
	return trial.Split(line) == nil && len(trial.Cells) == r.plan.width && scan.Filled(trial.Cells) >= 2 &&
		(r.plan.comments.headings == nil || len(r.plan.rows) == 0 || r.splitter.Lines.Number > r.plan.rows[0].Line)
}

func (r *tableReader) readRow(number int, cells [][]byte) error {
	p := r.plan
	used := scan.Filled(cells)
	cell := func(column int) []byte {
		if column < 0 || column >= used {
			return nil
		}
		return cells[column]
	}
	from, to := cell(p.from), cell(p.to)
	switch {
	case used == 0:
		return nil
	case p.named && string(from) == p.headings.Cell(p.from) && string(to) == p.headings.Cell(p.to):
		if p.numeric { // as where files were joined
			return nil
		}
		r.uneven.add(number)
	case len(from) > 0 && used == p.from+1 && p.to >= used && p.to < len(cells):
		r.lone.add(number)
		return r.addVertex(from)
	case len(from) == 0 || len(to) == 0:
		return fmt.Errorf("expected two vertices, in columns %d and %d, found %s: correct the row, name the --delimiter or --format, or fetch the file again if it ends here",
			p.from+1, p.to+1, intake.Excerpt(bytes.Join(cells, []byte{p.delimiter})))
	}
	if (scan.IsSheetError(from) || scan.IsSheetError(to)) && r.opts.NumericIDs != No {
		return fmt.Errorf("the row %s has a spreadsheet's error for a vertex: correct the cell", intake.Excerpt(bytes.Join(cells, []byte{p.delimiter})))
	}
	if err := r.checkWidth(number, cells); err != nil {
		return err
	}
	if flag := cell(p.flag); len(flag) > 0 && saysNo(flag) {
		if r.zero.add(number); r.opts.DropZeros == Yes {
			r.omitted++
			return cmp.Or(r.addVertex(from), r.addVertex(to))
		}
	}
	if weight := cell(p.weight); scan.IsNumber(weight) || bytes.Contains(weight, []byte("weight")) {
		r.Weights++
	}
	if kind := cell(p.kind); kind != nil && (scan.Is(kind, "directed") || scan.Is(kind, "true")) {
		r.Directed++
	}
	return r.addEdgeSoon(from, to)
}

func saysNo(cell []byte) bool {
	return scan.IsNumber(cell) && scan.IsZero(cell) || len(cell) <= len("false") && (scan.Is(cell, "no") || scan.Is(cell, "false"))
}

// checkWidth refuses a row whose shape shows that a label was split, or that
// the file lists all of a vertex's neighbors on one line.
func (r *tableReader) checkWidth(number int, cells [][]byte) error {
	p, used := r.plan, scan.Filled(cells)
	if used <= p.width && (len(cells) >= p.width || p.headings.Cells != nil) || r.opts.Columns[0] != "" {
		return nil
	}
	if p.headings.Cells == nil && (used == p.width+1 && scan.IsNumber(cells[p.width]) || len(cells) == p.width-1 && p.numeric) {
		r.uneven.add(number) // a weight may be optional
		return nil
	}
	return fmt.Errorf("%s where other rows have %d, in %s: quote a label that holds the delimiter; if each row is one edge all the same, give --columns %d,%d; for adjacency lists, give --format adjlist; for groups of items, give --format stu or --group",
		intake.Count(len(cells), "column"), p.width, intake.Excerpt(bytes.Join(cells, []byte{p.delimiter})), p.from+1, p.to+1)
}

func (r *tableReader) format() Format {
	switch p := r.plan; {
	case p.delimiter == scan.Blanks, p.delimiter == '\t' && r.opts.Format != TSV && p.headings.Cells == nil && (p.numeric || p.comments.headings != nil):
		return EdgeList
	case p.delimiter == '\t':
		return TSV
	}
	return CSV
}

// finishSized builds the graph under a line of counts. If the line proves to be
// an edge, it adds that and returns neither a document nor an error.
func (r *tableReader) finishSized(s *sizeLine) (*Document, error) {
	isCounts := false
	if c := r.plan.comments; c.line == 0 || c.edges != r.listed()+1 || s.unlikeEdges {
		var err error
		if isCounts, err = s.isCounts(r.vertexTable); err != nil {
			return nil, err
		}
	}
	if !isCounts {
		if s.unlikeEdges {
			r.warn("line %d, %s, is unlike the others, but does not fit them as counts: read it as an edge; --header no confirms that", s.Line, s.Row)
		}
		if len(s.numbers) > 2 {
			r.Weights++
		}
		return nil, r.addEdge([]byte(s.Cells[0]), []byte(s.Cells[1]))
	}
	n, m := s.counts(r.listed())
	if err := r.opts.Limits.checkSize(n, m); err != nil {
		return nil, intake.AtLine(s.Line, err)
	}
	switch {
	case r.fits(n):
		if m < 0 {
			r.note("took line %d as the number of vertices", s.Line)
		}
		return r.buildDeclared(m, s.Line, func() (*Document, error) { return r.buildRange(r.format(), n) })
	case m < 0 && n == r.listed(): // the count is of the edges
		return r.buildSeen(r.format())
	case r.opts.Header == Yes && !s.unlikeEdges && (n == 0 || m != r.listed()): // mere headings, such as the "0,1" of pandas
		return r.buildSeen(r.format())
	case m == r.listed(): // the ids are names, or have gaps
		doc, err := r.buildSeenOf(n, s.Line)
		if err == nil && int64(doc.Graph.Vertices()) > n {
			return nil, r.misfit(s, n)
		}
		return doc, err
	case m > r.listed() && !r.plain():
		return nil, intake.AtLine(s.Line, cutShort(intake.Count(m, "edge"), r.listed()))
	}
	return nil, r.misfit(s, n)
}

func (r *tableReader) misfit(s *sizeLine, n int64) error {
	return intake.AtLine(s.Line, fmt.Errorf("%s seems to declare %s, but the ids below are neither 0 to %d nor 1 to %d: correct or remove the line, or read it as an edge with --header no",
		s.Row, intake.Count(n, "vertex"), n-1, n))
}

// buildUnder builds the graph under the counts in a comment.
func (r *tableReader) buildUnder(c tableComments) (*Document, error) {
	if c.konect && r.opts.ZeroBased == Auto && r.least > 0 {
		r.opts.ZeroBased = No
	}
	switch {
	case c.bipartite && r.twoSided:
		if err := r.addIsolatedSides(c); err != nil {
			return nil, intake.AtLine(c.line, err)
		}
		return r.buildSeen(r.format())
	case c.bipartite, r.twoSided:
		return r.buildSeen(r.format())
	case r.fits(c.vertices):
		return r.buildRange(r.format(), c.vertices)
	}
	return r.buildSeenOf(c.vertices, c.line)
}

// buildSeenOf is buildSeen under a vertex count that cannot say which ids are isolated.
func (r *tableReader) buildSeenOf(declared int64, line int) (*Document, error) {
	doc, err := r.buildSeen(r.format())
	if err == nil && int64(doc.Graph.Vertices()) != declared {
		doc.Report.warn("line %d declares %s, but the ids are not a range of that size: took the %d that occur", line, intake.Count(declared, "vertex"), doc.Graph.Vertices())
	}
	return doc, err
}

// addIsolatedSides completes both sides of a KONECT graph, if its ids are within their counts.
func (r *tableReader) addIsolatedSides(c tableComments) error {
	if err := r.opts.Limits.checkSize(c.vertices+c.secondSide, 0); err != nil {
		return err
	}
	sizes := map[byte]int64{'L': c.vertices, 'R': c.secondSide}
	outside := func(label string) bool {
		id, ok := scan.Natural(label[1:])
		return !ok || id < 1 || id > sizes[label[0]]
	}
	if slices.ContainsFunc(r.labels, outside) {
		return nil
	}
	for _, side := range []byte("LR") {
		for id := range sizes[side] {
			if _, err := r.intern(side, fmt.Append(nil, id+1)); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *tableReader) finish() (*Document, error) {
	p := r.plan
	if err := r.raiseDoubts(); err != nil {
		return nil, err
	}
	if p.sizes != nil {
		if doc, err := r.finishSized(p.sizes); doc != nil || err != nil {
			return doc, err
		}
	}
	if p.comments.bipartite && r.opts.Bipartite == Auto {
		r.note(`the columns are separate sets of ids, as "%% bip" says, so the labels start with L and R: --bipartite no makes them one set`)
	}
	if p.comments.directed {
		r.Directed = r.listed()
	}
	if err := r.checkFirstRow(); err != nil {
		return nil, err
	}
	if c := p.comments; c.line > 0 && (c.certain || r.fits(c.vertices)) {
		return r.buildDeclared(c.edges, c.line, func() (*Document, error) { return r.buildUnder(c) })
	}
	if r.listed() == 0 && r.placeholders == 0 && len(r.labels) == 0 {
		if r.marked.rows > 0 {
			return nil, fmt.Errorf("%w: if the rows that start with # or %% are edges, give --comments no", errNoGraph)
		}
		return nil, errNoGraph
	}
	return r.buildSeen(r.format())
}
