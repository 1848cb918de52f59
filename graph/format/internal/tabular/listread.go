package tabular

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// listReader reads adjacency lists by a plan.
type listReader struct {
	*build.Builder
	source *build.Source
	plan   listPlan
	rows   int64
	first  string // the head of the graph's first row
}

// read takes a vertex and its neighbors from each line, or only the neighbors if
// the lines go in order. A blank line and the first vertex again start another graph.
func (plan listPlan) read(t *sample) error {
	r := &listReader{Builder: build.New(t.Options), source: t.Source, plan: plan}
	afterBlank := false
	err := t.EachLine(func(l *build.Line) error {
		above := l.Number <= plan.head.End()
		comment := t.isComment(l.Text)
		if err := r.refuseNoBreak(l.Text, above); err != nil && !comment {
			return err
		}
		if (above || comment) && passHead(l, &plan.head, comment) {
			return nil
		}
		l.TakeAll()
		l.Splitter().Delimiter = plan.delimiter
		cells, err := plan.split(l.Splitter(), l.Text)
		if err == nil && afterBlank && !plan.neighborsOnly && len(cells) > 0 && cells[0] == r.first {
			err = r.finish()
		}
		afterBlank = len(cells) == 0
		r.Line = l.Number
		switch {
		case err != nil:
			return err
		case plan.neighborsOnly:
			return r.addNeighborsOnly(cells)
		case len(cells) > 0:
			return r.addList(cells)
		}
		return nil
	})
	if err != nil {
		return err
	}
	return r.finish()
}

// refuseNoBreak looks for a no-break space within a word, where blanks part the
// vertices. It may be one of those blanks, or part of a name or a title.
func (r *listReader) refuseNoBreak(line []byte, above bool) error {
	const noBreak = "\u00a0"
	if r.plan.delimiter != scan.Blanks || r.NumericIDs == build.No || !bytes.Contains(line, []byte(noBreak)) {
		return nil
	}
	if above && bytes.ContainsFunc(line, unicode.IsLetter) { // a title
		return nil
	}
	for word := range bytes.FieldsFuncSeq(line, func(c rune) bool { return c == ' ' || c == '\t' }) {
		if bytes.Contains(bytes.Trim(word, noBreak), []byte(noBreak)) {
			return fmt.Errorf("%s has a no-break space: part the vertices with plain spaces, or keep it as one label with --ids text",
				intake.Excerpt(string(word)))
		}
	}
	return nil
}

func (r *listReader) addList(cells []string) error {
	r.rows++
	if r.rows == 1 {
		r.first = cells[0]
	}
	if i := slices.IndexFunc(cells, func(cell string) bool { return cell == "" || scan.IsSheetError([]byte(cell)) }); i >= 0 {
		return fmt.Errorf("expected a vertex, found %s: correct the cell", intake.Excerpt(cells[i]))
	}
	if r.plan.weighted {
		r.Weights += int64(len(cells) - 1)
	}
	err := r.AddVertex([]byte(cells[0]))
	for i := 1; i < len(cells) && err == nil; i++ {
		err = r.AddEdge([]byte(cells[0]), []byte(cells[i]))
	}
	return err
}

func (r *listReader) addNeighborsOnly(cells []string) error {
	if len(cells) == 0 && r.plan.declared >= 0 && r.rows >= r.plan.declared {
		return nil
	}
	if !scan.All(cells, scan.IsNatural) {
		return fmt.Errorf("expected the numbers of a vertex's neighbors, found %s", intake.Excerpt(strings.Join(cells, " ")))
	}
	return r.addList(append([]string{strconv.FormatInt(r.plan.base+r.rows, 10)}, cells...))
}

// finish holds the graph to what the start of the file suggested: that each
// vertex has one line.
func (r *listReader) finish() error {
	if r.rows == 0 {
		return build.ErrNoGraph
	}
	if err := r.RefuseListLabels("start each row with a vertex, and put only its neighbors after it"); err != nil {
		return err
	}
	doc, err := r.BuildSeen()
	if err != nil {
		return err
	}
	switch n, declared := int64(doc.Graph.Vertices()), r.plan.declared; {
	case declared >= 0 && n != declared:
		return fmt.Errorf("the file declares %s and lists %d: it is cut short (truncated), or the count is wrong", intake.Count(declared, "vertex"), n)
	case r.plan.neighborsOnly && doc.Report.Repeats != int64(doc.Graph.Edges()):
		return errors.New("the lines do not all list each other, so they are not the neighbors of the vertices in order: look for a stray or missing line")
	case n == r.rows || r.Format != "":
	case !r.plan.evident:
		return fmt.Errorf("%s have %s, so the file may be cut short, or not adjacency lists: --format adjlist or --format edgelist says which it is",
			intake.Count(n, "vertex"), intake.Count(r.rows, "line"))
	case n > r.rows && 2*doc.Report.Repeats >= int64(doc.Graph.Edges()):
		return fmt.Errorf("most lines list each other, but none starts with %d of the vertices: "+
			"the file is cut short, or has a note or an end mark among its lists; --format adjlist takes each word as a vertex", n-r.rows)
	case n > r.rows:
		doc.Report.Warn("no line starts with %d of the vertices, so the file may be cut short: --format adjlist confirms that it is whole", n-r.rows)
	}
	r.Builder = build.New(r.Options)
	r.rows = 0
	return r.source.Emit(doc, nil)
}
