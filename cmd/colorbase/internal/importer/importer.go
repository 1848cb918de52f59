// Package importer registers the graphs in files and folders.
package importer

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/dustin/go-humanize"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/text"
	"github.com/colorbase/colorbase/store"
)

// Importer imports files with one set of choices.
type Importer struct {
	Store   *store.Store
	Stdin   io.Reader
	Options format.Options
	Name    string // in place of the file's
	Tags    []string
	Relabel bool
	// Progress, if set, hears how much of the current file has been read.
	Progress func(bytes int64)
}

// Graph is a graph that an import has registered.
type Graph struct {
	store.Registration
	Name   string // it has this one too, if the instance has another
	Format format.Format
	Report format.Report
}

// Import registers all the graphs of a file, or none. The graphs of a file of
// many are named with "-1", "-2" and so on.
func (im *Importer) Import(ctx context.Context, file File) ([]Graph, error) {
	if file.Err != nil {
		return nil, file.Err
	}
	shown, source := "standard input", "standard input"
	input := im.Stdin
	if file.Path != Stdin {
		opened, err := os.Open(file.Path)
		if err != nil {
			return nil, pathError(file.Path, err)
		}
		defer opened.Close()
		shown, source, input = file.Path, filepath.Base(file.Path), opened
	}
	docs, err := im.read(&watchedReader{ctx: ctx, source: input, progress: im.Progress}, shown)
	if err != nil {
		return nil, err
	}
	stem := cmp.Or(im.Name, text.MakeStorable(format.Stem(file.Path)))
	entries := make([]store.Entry, len(docs))
	for i, doc := range docs {
		entries[i] = store.Entry{Name: stem, Graph: doc.Graph, Labels: doc.Labels, Tags: im.Tags, Source: source, Relabel: im.Relabel}
		if len(docs) > 1 {
			entries[i].Name = fmt.Sprintf("%s-%d", stem, i+1)
		}
	}
	registered, err := im.Store.RegisterAll(ctx, entries)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", shown, err)
	}
	graphs := make([]Graph, len(docs))
	for i, doc := range docs {
		graphs[i] = Graph{Registration: registered[i], Name: entries[i].Name, Format: doc.Format, Report: doc.Report}
		if registered[i].OtherLabels {
			graphs[i].Report.Warnings = append(graphs[i].Report.Warnings,
				fmt.Sprintf("%q keeps the labels that it came with, which differ: --relabel replaces them, and another --name keeps both", entries[i].Name))
		}
	}
	return graphs, nil
}

// read returns all the graphs of a file. As they are held at once, the limits
// apply to their sum.
func (im *Importer) read(input io.Reader, name string) ([]*format.Document, error) {
	opts, defaults := im.Options, format.DefaultLimits()
	opts.Name = name
	mostVertices, mostEdges := cmp.Or(opts.Limits.Vertices, defaults.Vertices), cmp.Or(opts.Limits.Edges, defaults.Edges)
	var docs []*format.Document
	var vertices, edges int64
	for doc, err := range format.Read(input, opts) {
		if err != nil {
			return nil, err
		}
		docs = append(docs, doc)
		vertices, edges = vertices+int64(doc.Graph.Vertices()), edges+int64(doc.Graph.Edges())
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

// watchedReader reports progress, and ends when its context does.
type watchedReader struct {
	ctx      context.Context
	source   io.Reader
	progress func(bytes int64)
	read     int64
}

func (r *watchedReader) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := r.source.Read(p)
	if r.read += int64(n); r.progress != nil {
		r.progress(r.read)
	}
	return n, err
}
