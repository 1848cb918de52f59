package importer

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/dustin/go-humanize"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format"
)

// Reader reads files with one set of choices. Its methods return as soon as their
// context ends, even if the input is a pipe that stays silent.
type Reader struct {
	Stdin   io.Reader
	Options format.Options
	// Progress, if set, hears how much of the current file has been read.
	Progress func(bytes int64)
}

// Shown returns what messages call the file at a path.
func Shown(path string) string {
	if path == Stdin {
		return "standard input"
	}
	return path
}

// Graphs returns all the graphs of a file.
func (r Reader) Graphs(ctx context.Context, path string) ([]*format.Document, error) {
	return readFile(ctx, r, path, func(input io.Reader) ([]*format.Document, error) { return r.GraphsFrom(ctx, input, Shown(path)) })
}

// Coloring returns the coloring of g in a file.
func (r Reader) Coloring(ctx context.Context, path string, g *graph.Graph, labels []string, opts format.ColoringOptions) (*format.ColoringDocument, error) {
	opts.Name, opts.Limits = Shown(path), r.Options.Limits
	return readFile(ctx, r, path, func(input io.Reader) (*format.ColoringDocument, error) {
		return format.ReadColoring(input, g, labels, opts)
	})
}

// Results returns the table of results in a file.
func (r Reader) Results(ctx context.Context, path string, columns format.ResultColumns) (*format.ResultsDocument, error) {
	r.Options.Name = Shown(path)
	return readFile(ctx, r, path, func(input io.Reader) (*format.ResultsDocument, error) {
		return format.ReadResultColumns(ctx, input, r.Options, columns)
	})
}

// Claim is what a file says of a graph: a coloring, or else a bound.
type Claim struct {
	*format.ColoringDocument
	Bound bound.Bound
}

// Claim is [Reader.Coloring] that also takes a certificate.
func (r Reader) Claim(ctx context.Context, path string, g *graph.Graph, labels []string, opts format.ColoringOptions) (Claim, error) {
	opts.Name, opts.Limits = Shown(path), r.Options.Limits
	return readFile(ctx, r, path, func(input io.Reader) (Claim, error) {
		doc, b, err := format.ReadClaim(input, g, labels, opts)
		return Claim{doc, b}, err
	})
}

func readFile[T any](ctx context.Context, r Reader, path string, read func(io.Reader) (T, error)) (T, error) {
	var result, none T
	done := make(chan error, 1)
	go func() {
		input := r.Stdin
		if path != Stdin {
			file, err := os.Open(path)
			if err != nil {
				done <- pathError(path, err)
				return
			}
			defer file.Close()
			input = file
		}
		var err error
		result, err = read(input)
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

// GraphsFrom returns all the graphs of a stream. As they are held at once, the limits
// apply to their sum.
func (r Reader) GraphsFrom(ctx context.Context, input io.Reader, name string) ([]*format.Document, error) {
	opts := r.Options
	defaults := format.DefaultLimits()
	opts.Name = name
	mostVertices, mostEdges := cmp.Or(opts.Limits.Vertices, defaults.Vertices), cmp.Or(opts.Limits.Edges, defaults.Edges)
	var docs []*format.Document
	var vertices, edges int64
	for doc, err := range format.ReadContext(ctx, &watchedReader{source: input, progress: r.Progress}, opts) {
		if err != nil {
			return nil, err
		}
		docs = append(docs, doc)
		vertices += int64(doc.Graph.Vertices())
		edges += int64(doc.Graph.Edges())
		if doc.Graph.Vertices() == 0 {
			return nil, fmt.Errorf("%s: graph %d has no vertices, so there is nothing to color", name, len(docs))
		}
		if vertices > mostVertices || edges > mostEdges {
			return nil, fmt.Errorf("%s: the first %d graphs together are over the limit of %s vertices or %s edges: split the file",
				name, len(docs), humanize.Comma(mostVertices), humanize.Comma(mostEdges))
		}
	}
	return docs, nil
}

// watchedReader reports progress.
type watchedReader struct {
	source   io.Reader
	progress func(bytes int64)
	read     int64
}

func (r *watchedReader) Read(p []byte) (int, error) {
	n, err := r.source.Read(p)
	r.read += int64(n)
	if r.progress != nil {
		r.progress(r.read)
	}
	return n, err
}
