package tabular

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// edgeReader reads edge lists, CSV and TSV: any text with an edge in each row.
type edgeReader struct {
	*build.Builder
	plan        *edgePlan
	unused      build.Reason
	zeros       yesNoColumn
	lone        tally     // the rows without a second vertex
	above       [2][]byte // the ends of the row before, under --blanks fill
	endHeadings [2]string // to know a row of headings that comes again
	total       int       // the line of the last row, if it looks like a sum
}

func (p *edgePlan) read() error {
	r := &edgeReader{
		Builder:     build.New(p.Options),
		plan:        p,
		unused:      describeColumns(p.headings, p.unused()),
		zeros:       yesNoColumn{column: p.yesNo, affirms: p.sizes != nil},
		endHeadings: [2]string{p.Headings.Cell(p.from), p.Headings.Cell(p.to)},
	}
	if err := p.Limits.CheckSize(p.declared.vertices, p.declared.edges); err != nil && p.declared.certain {
		return intake.AtLine(p.declared.line, err)
	}
	r.TwoSided = p.Bipartite.Or(p.declared.bipartite)
	r.RefuseFewWords = !p.Named && p.declared.line == 0
	if p.Headings.Cells != nil && !p.Named && p.Header == build.Auto {
		r.Note("took line %d, %s, as headings: --header no reads it as an edge", p.Headings.Line, p.Headings)
	}
	start := p.End()
	if p.sizes != nil {
		start = p.sizes.Last
	}
	delimiter := p.delimiter
	quick := p.from == 0 && p.to == 1 && p.FillDown != build.Yes // a row of plain ids need not be split
	err := p.EachLine(func(l *build.Line) error {
		u, v, rest, plain := scan.PlainPair(l.Text, delimiter)
		if !plain || !quick || l.Number <= start || !r.Plain() || (len(rest) > 0 || p.width != 2) && !r.takePlainWeight(rest) {
			return r.readLine(l, start)
		}
		l.TakeAll()
		return r.AddPlain(u, v)
	})
	if err := cmp.Or(err, r.Flush()); err != nil {
		return err
	}
	doc, err := r.finish()
	if err == nil {
		doc.Format = p.format()
	}
	return p.Emit(doc, err)
}

// takePlainWeight takes what follows a row's first two ids, if it is just the weight that the table calls for.
func (r *edgeReader) takePlainWeight(rest []byte) bool {
	p := r.plan
	if len(rest) < 2 || p.width != 3 || p.weight != 2 || rest[0] != p.delimiter {
		return false
	}
	weight := rest[1:]
	if !scan.IsNumber(weight) || scan.IsZero(weight) || slices.Contains(weight, p.delimiter) {
		return false
	}
	r.Weights++
	r.zeros.affirms = true
	r.zeros.amounts = r.zeros.amounts || string(weight) != "1"
	return true
}

func (r *edgeReader) readLine(l *build.Line, start int) error {
	p := r.plan
	if l.Number > start && len(l.Text) > 0 && l.Text[0] >= 'A' && l.Text[0] <= 'z' && !p.numeric { // most rows of names
		return r.split(l, p.delimiter)
	}
	comment := p.isComment(l.Text)
	if label, ok := parseVertexComment(l.Text); ok && comment {
		l.TakeAll()
		return r.AddVertex([]byte(label))
	}
	if comment && l.Number > start {
		isEdge, err := r.isMarkedEdge(l)
		comment = !isEdge
		if err != nil {
			return err
		}
	}
	if l.Number <= start && !comment && (l.Number > p.End() || p.countsAt(l.Number)) {
		l.TakeAll()
		return nil
	}
	if (comment || l.Number <= start || scan.IsBlankRow(l.Text)) && passHead(l, &p.Head, comment) {
		return nil
	}
	delimiter := p.delimiter
	if p.numeric && delimiter == '\t' && bytes.IndexByte(l.Text, '\t') < 0 {
		delimiter = scan.Blanks
	}
	return r.split(l, delimiter)
}

func (r *edgeReader) split(l *build.Line, delimiter byte) error {
	if err := l.Split(delimiter); err != nil {
		return err
	}
	r.Line = l.Number
	return r.readRow(l)
}

// countsAt reports whether a line is a title that holds only counts.
func (p *edgePlan) countsAt(line int) bool {
	return slices.ContainsFunc(p.Titles, func(r scan.Row) bool {
		_, _, counts := declaredCounts(r)
		return r.Line == line && counts && onlyCounts(r)
	})
}

// isMarkedEdge tells a comment from a row whose first label starts with the
// comment mark, as a hashtag does.
func (r *edgeReader) isMarkedEdge(l *build.Line) (bool, error) {
	p := r.plan
	line := scan.TrimLeftBlanks(l.Text)
	if p.numeric || r.Comments == build.Yes || len(line) < 2 || bytes.ContainsAny(line[1:2], " \t#%") {
		return false, nil
	}
	trial := scan.LineSplitter(p.delimiter)
	if trial.Split(line) != nil || len(trial.Cells) != p.width || scan.Filled(trial.Cells) < 2 {
		return false, nil
	}
	row := trial.Keep(l.Number)
	from, to := row.Cell(p.from), row.Cell(p.to)
	among := p.Named || len(p.Body) > 0 && l.Number > p.Body[0].Line
	switch {
	case p.ids[from], p.Named && scan.IsComment([]byte(to)):
		return true, nil
	case p.ids[to] || scan.IsComment([]byte(to)) || among && (p.delimiter != scan.Blanks || r.Has(to)):
		return false, fmt.Errorf("%s could be an edge or a comment: say which with --comments no or --comments yes", row)
	}
	return false, nil
}

func (r *edgeReader) readRow(l *build.Line) error {
	p := r.plan
	used := scan.Filled(l.Cells)
	from, to, err := r.ends(l)
	switch {
	case used == 0:
		return nil
	case err != nil:
		return err
	case p.headings.Cells != nil && string(from) == r.endHeadings[0] && string(to) == r.endHeadings[1] && (p.numeric || !r.Has(string(from))):
		l.PassAll(build.Headings) // as where files were joined
		return nil
	}
	if err := r.checkWidth(l, used); err != nil {
		return err
	}
	for _, column := range [2]int{p.weight, p.width} {
		if column >= 0 && column < used && mayBeWeight(l.Cells[column]) {
			l.Take(column)
			r.Weights++
			break
		}
	}
	if kind := l.Take(p.direction); kind != nil && (scan.Is(kind, "directed") || scan.Is(kind, "true")) {
		r.Directed++
	}
	denied := p.yesNo >= 0 && p.yesNo < used && r.zeros.denies(l.Number, l.Cells[p.yesNo]) && r.DropZeros == build.Yes
	if used > 2 {
		if p.to == p.from+2 && len(bytes.Trim(l.Cells[p.from+1], "<->")) == 0 {
			l.Take(p.from + 1)
		}
		l.Pass(0, p.width, r.unused)
		if r.Columns[0] != "" {
			l.Pass(0, len(l.Cells), "further columns")
		}
	}
	r.total = 0
	if scan.IsNumber(to) && !scan.IsNumber(from) && scan.IsTotal(string(from)) && !r.Has(string(from)) {
		r.total = l.Number
	}
	switch {
	case len(to) == 0:
		r.lone.add(l.Number)
		return r.AddVertex(from)
	case denied:
		r.Omitted++
		return cmp.Or(r.AddVertex(from), r.AddVertex(to))
	}
	return r.AddEdgeSoon(from, to)
}

// ends takes the vertices of a row. It may lack the second, if it has an empty cell for it and nothing after that.
func (r *edgeReader) ends(l *build.Line) (from, to []byte, err error) {
	p := r.plan
	from, to = l.Take(p.from), l.Take(p.to)
	if r.FillDown == build.Yes && len(from)+len(to) > 0 {
		for side, end := range [2][]byte{from, to} {
			if len(end) > 0 {
				r.above[side] = append(r.above[side][:0], end...)
			}
		}
		from, to = r.above[0], r.above[1]
	}
	switch {
	case len(from) == 0 && len(to) > 0 && r.Listings() > 0:
		err = fmt.Errorf("expected two vertices, in columns %d and %d, found %s: fill in the cell, or give --blanks fill if it is that of the row above",
			p.from+1, p.to+1, l.Row())
	case len(from) == 0 || len(to) == 0 && (p.to >= len(l.Cells) || scan.Filled(l.Cells) > max(p.from, p.to)):
		err = fmt.Errorf("expected two vertices, in columns %d and %d, found %s: "+
			"correct the row, name the --delimiter or --format, or fetch the file again if it ends here", p.from+1, p.to+1, l.Row())
	case (scan.IsSheetError(from) || scan.IsSheetError(to)) && r.NumericIDs != build.No:
		err = fmt.Errorf("the row %s has a spreadsheet's error for a vertex: correct the cell", l.Row())
	}
	return from, to, err
}

// checkWidth refuses a row whose shape shows that a label was split, or that
// the file lists all of a vertex's neighbors on one line. A weight may be optional,
// if it is no vertex or the user says that the rows are edges.
func (r *edgeReader) checkWidth(l *build.Line, used int) error {
	p, cells := r.plan, l.Cells
	if used <= p.width && (len(cells) >= p.width || p.headings.Cells != nil) || r.Columns[0] != "" {
		return nil
	}
	optional := used == p.width+1 && scan.IsNumber(cells[p.width]) || len(cells) == p.width-1 && p.numeric
	if p.headings.Cells == nil && optional && (r.Format != "" || p.declared.line > 0 || p.optionalWeights) {
		return nil
	}
	return fmt.Errorf("%s where other rows have %d, in %s: quote a label that holds the delimiter, or pass over a title with --header yes; "+
		"if each row is one edge all the same, give --columns %d,%d; "+
		"for adjacency lists, give --format adjlist; for groups of items, give --format stu or --group",
		intake.Count(len(cells), "column"), p.width, l.Row(), p.from+1, p.to+1)
}

func (p *edgePlan) format() string {
	switch {
	case p.delimiter == scan.Blanks, p.delimiter == '\t' && p.Format != "tsv" && p.Headings.Cells == nil && (p.numeric || p.declared.headings != nil):
		return edgeFormat
	case p.delimiter == '\t':
		return "tsv"
	}
	return "csv"
}

// zerosAreWeights reports whether the rows with a zero are edges like the others. They are
// not if the table has every pair, or its column counts what the two ends share.
func (r *edgeReader) zerosAreWeights() bool {
	p := r.plan
	n := int64(len(p.ids))
	headedAsWeights := slices.Contains([]string{"", "weight", "weights", "w", "cost", "distance"}, scan.HeadingKey(p.headings.Cell(p.yesNo)))
	return p.declared.konect || r.zeros.amounts && r.Listings() < n*(n-1)/2 && headedAsWeights
}

func (r *edgeReader) finish() (*build.Document, error) {
	p := r.plan
	if r.total > 0 && r.NumericIDs != build.No {
		return nil, intake.AtLine(r.total, errors.New("the last row is a total, not an edge: remove it, or keep it with --ids text"))
	}
	err := cmp.Or(
		r.RefuseListLabels("for adjacency lists, give --format adjlist"),
		r.checkFirstRow(),
		r.checkKinds(),
		r.zeros.settle(r.Builder, r.zerosAreWeights()),
	)
	if err != nil {
		return nil, err
	}
	if r.lone.rows > 0 {
		r.Note("%s with no second vertex, from line %d on: kept the first as a vertex", intake.Count(r.lone.rows, "row"), r.lone.first)
	}
	if p.sizes != nil {
		if doc, err := r.finishSized(p.sizes); doc != nil || err != nil {
			return doc, err
		}
	}
	r.warnOfTitles()
	if p.declared.bipartite && r.Bipartite == build.Auto {
		r.Note(`the columns are separate sets of ids, as "%% bip" says, so the labels start with L and R: --bipartite no makes them one set`)
	}
	if p.declared.directed {
		r.Directed = r.Listings()
	}
	switch c := p.declared; {
	case c.line > 0 && (c.certain || r.Fits(c.vertices)):
		return r.BuildDeclared(c.edges, c.line, func() (*build.Document, error) { return r.buildUnder(c) })
	case r.Empty():
		return nil, build.ErrNoGraph
	}
	return r.BuildSeen()
}
