package format

import (
	"context"
	"errors"
	"io"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/solution"
)

// ColoringOptions steers [ReadColoring]. The zero value works everything out
// from the content.
type ColoringOptions struct {
	Name   string // of the file, for messages
	Layout Layout
	Limits Limits
	// Encoding is as in [Options], but a file that is UTF-8 is read as that: Colorbase
	// writes colorings so, whatever the encoding of their graphs.
	Encoding string
	// Partial takes a coloring of an earlier graph: vertices that this one lacks are
	// passed over, and those that the file lacks or leaves without a color get -1. A
	// graph with labels takes only a file that names its vertices by them.
	Partial bool
}

// ColoringDocument is a coloring as a file gave it.
type ColoringDocument struct {
	Coloring graph.Coloring // in canonical form and complete, unless it is partial; not checked against the edges
	// Names holds what the file calls each color of a partial coloring, in order.
	Names    []string
	Layout   Layout
	Warnings []string
	// Notes say how a partial coloring was read, and how many vertices it matched.
	Notes []string
}

// ReadColoring reads a coloring of g, which may be compressed or a workbook. Labels
// is nil or has an entry for each vertex. The file may name vertices by label or by
// number, from 0 or 1, and colors by any numbers or words.
func ReadColoring(r io.Reader, g *graph.Graph, labels []string, opts ColoringOptions) (*ColoringDocument, error) {
	doc, _, err := ReadClaim(r, g, labels, opts)
	if err == nil && doc == nil {
		return nil, intake.InFile(opts.Name, errors.New("this is the certificate of a lower bound, not a coloring"))
	}
	return doc, err
}

// ReadClaim is [ReadColoring] for a file that may instead be the certificate of a
// bound, or a clique with a vertex number on each line. It then returns that,
// unchecked, and no document.
func ReadClaim(r io.Reader, g *graph.Graph, labels []string, opts ColoringOptions) (*ColoringDocument, bound.Bound, error) {
	doc, b, err := readClaim(r, g, labels, opts)
	if err != nil {
		return nil, bound.Bound{}, intake.InFile(opts.Name, err)
	}
	return doc, b, nil
}

func readClaim(r io.Reader, g *graph.Graph, labels []string, opts ColoringOptions) (doc *ColoringDocument, b bound.Bound, err error) {
	if labels != nil && len(labels) != g.Vertices() {
		return nil, b, build.CheckLabels(labels, g.Vertices())
	}
	if opts.Layout != "" {
		if opts.Layout, err = ParseLayout(string(opts.Layout)); err != nil {
			return nil, b, err
		}
	}
	o := opts.Limits.withDefaults().opener(context.Background(), opts.Encoding, "")
	o.PreferUTF8 = true
	defer o.Close()
	empty := true // an archive of nothing has no text
	err = o.OnlyText(r, func(lines *intake.LineReader) (err error) {
		empty = false
		doc, b, err = parseClaim(lines, g, labels, opts)
		return err
	})
	if err == nil && empty {
		err = intake.ErrEmpty
	}
	return doc, b, err
}

// parseClaim takes a list of a clique's vertices only if the text is no coloring.
func parseClaim(lines *intake.LineReader, g *graph.Graph, labels []string, opts ColoringOptions) (*ColoringDocument, bound.Bound, error) {
	if head, _ := lines.Peek(256); bound.IsCertificate(head) {
		b, err := bound.Read(lines)
		return nil, b, err
	}
	head, _ := lines.Peek(longestClique)
	clique := listedClique(head, g, opts)
	found, err := solution.Parse(lines, g, labels, string(opts.Layout), opts.Partial)
	if err != nil && clique != nil {
		return nil, bound.FromClique(clique), nil
	} else if err != nil {
		return nil, bound.Bound{}, err
	}
	doc := &ColoringDocument{Coloring: found.Coloring, Layout: Layout(found.Layout), Warnings: found.Warnings}
	if opts.Partial {
		doc.Names, doc.Notes = found.Names, found.Notes
	} else {
		doc.Coloring = doc.Coloring.Canonical()
	}
	return doc, bound.Bound{}, nil
}
