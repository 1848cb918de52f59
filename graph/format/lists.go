package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/markup"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// listReader reads adjacency lists by a plan.
type listReader struct {
	*vertexTable
	source *source
	plan   listPlan
	rows   int64
	first  string // the head of the graph's first row
}

func isLists(s *source) bool {
	if isMultiline(s) {
		return true
	}
	plan, found := planLists(s)
	if plan.doubt != "" && countsWeightedEdges(s) {
		return false
	}
	if found && plan.marker == ":" {
		matrix, fits := planMatrix(s.start, s.opts)
		return !fits || !matrix.colons
	}
	return found
}

// readLists reads a vertex and its neighbors from each line, or without the vertex
// if the lines go in order. A blank line and the first vertex again start another graph.
func readLists(s *source) error {
	if isLiteral(s) {
		return byNodes(JSON, "", markup.ParseLiteral)(s)
	}
	if isMultiline(s) {
		return single(readMultiline)(s)
	}
	plan, _ := planLists(s)
	if plan.doubt != "" && s.opts.Format == "" {
		return fmt.Errorf("the lines could be adjacency lists or %s: say which with --format adjlist or --format %s", plan.doubt, cmp.Or(plan.rival, EdgeList))
	}
	r := &listReader{vertexTable: newVertexTable(s.opts), source: s, plan: plan}
	if plan.above > 0 {
		r.note("took %s above the lists as a title, headings or counts", intake.Count(plan.above, "line"))
	}
	splitter, afterBlank := &scan.RowSplitter{Lines: s.lines, Delimiter: plan.delimiter}, false
	for line, ok := s.lines.Next(); ok; line, ok = s.lines.Next() {
		number := s.lines.Number
		if scan.IsComment(line) && s.opts.Comments != No {
			continue
		} else if err := r.refuseNoBreak(line, number <= plan.above); err != nil {
			return intake.AtLine(number, err)
		} else if number <= plan.above {
			continue
		}
		cells, err := plan.split(splitter, line)
		switch {
		case err != nil:
		case plan.headless:
			err = r.addHeadless(cells)
		case len(cells) > 0:
			if afterBlank && cells[0] == r.first {
				err = r.finish()
			}
			if r.line = number; err == nil {
				err = r.addHeaded(cells)
			}
		}
		if afterBlank = len(cells) == 0; err != nil {
			return intake.AtLine(number, err)
		}
	}
	if err := s.lines.Err(); err != nil {
		return err
	}
	return r.finish()
}

// refuseNoBreak looks for a no-break space within a word, where blanks part the
// vertices. It may be one of those blanks, or part of a name or a title.
func (r *listReader) refuseNoBreak(line []byte, above bool) error {
	const noBreak = "\u00a0"
	if r.plan.delimiter != scan.Blanks || r.opts.NumericIDs == No || !bytes.Contains(line, []byte(noBreak)) || above && bytes.ContainsFunc(line, unicode.IsLetter) {
		return nil
	}
	for word := range bytes.FieldsFuncSeq(line, func(c rune) bool { return c == ' ' || c == '\t' }) {
		if bytes.Contains(bytes.Trim(word, noBreak), []byte(noBreak)) {
			return fmt.Errorf("%s has a no-break space: part the vertices with plain spaces, or keep it as one label with --ids text", intake.Excerpt(string(word)))
		}
	}
	return nil
}

func (r *listReader) addHeaded(cells []string) error {
	if r.rows++; r.rows == 1 {
		r.first = cells[0]
	}
	if i := slices.IndexFunc(cells, func(cell string) bool { return cell == "" || scan.IsSheetError([]byte(cell)) }); i >= 0 {
		return fmt.Errorf("expected a vertex, found %s: correct the cell", intake.Excerpt(cells[i]))
	}
	if r.plan.weighted {
		r.Weights += int64(len(cells) - 1)
	}
	err := r.addVertex([]byte(cells[0]))
	for i := 1; i < len(cells) && err == nil; i++ {
		err = r.addEdge([]byte(cells[0]), []byte(cells[i]))
	}
	return err
}

func (r *listReader) addHeadless(cells []string) error {
	if len(cells) == 0 && r.plan.declared >= 0 && r.rows >= r.plan.declared {
		return nil
	}
	if _, ok := scan.Naturals(cells); !ok && len(cells) > 0 {
		return fmt.Errorf("expected the numbers of a vertex's neighbors, found %s", intake.Excerpt(strings.Join(cells, " ")))
	}
	return r.addHeaded(append([]string{strconv.FormatInt(r.plan.base+r.rows, 10)}, cells...))
}

// finish holds the graph to what the start of the file suggested: that each
// vertex has one line.
func (r *listReader) finish() error {
	if r.rows == 0 {
		return errNoGraph
	}
	if err := r.refuseListLabels("start each row with a vertex, and put only its neighbors after it"); err != nil {
		return err
	}
	doc, err := r.buildSeen(AdjacencyList)
	if err != nil {
		return err
	}
	switch n, declared := int64(doc.Graph.Vertices()), r.plan.declared; {
	case declared >= 0 && n != declared:
		return fmt.Errorf("the file declares %s and lists %d: it is cut short (truncated), or the count is wrong", intake.Count(declared, "vertex"), n)
	case r.plan.headless && doc.Report.Repeats != int64(doc.Graph.Edges()):
		return errors.New("the lines do not all list each other, so they are not the neighbors of the vertices in order: look for a stray or missing line")
	case n == r.rows || r.opts.Format != "":
	case !r.plan.evident:
		return fmt.Errorf("%s have %s, so the file may be cut short, or not adjacency lists: --format adjlist or --format edgelist says which it is", intake.Count(n, "vertex"), intake.Count(r.rows, "line"))
	case n > r.rows:
		doc.Report.warn("no line starts with %d of the vertices, so the file may be cut short: --format adjlist confirms that it is whole", n-r.rows)
	}
	r.vertexTable, r.rows = newVertexTable(r.opts), 0
	return r.source.emit(doc)
}
