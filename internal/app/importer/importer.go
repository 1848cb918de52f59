// Package importer registers the graphs in files and folders.
package importer

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/bundle"
	"github.com/colorbase/colorbase/store"
)

// Importer imports files with one set of choices.
type Importer struct {
	Reader
	Store   *store.Store
	Name    string // in place of the file's
	Tags    []string
	Relabel bool
	Replace bool
}

// Graph is a graph that an import has registered.
type Graph struct {
	store.Registration
	Name   string // it has this one too, if the instance has another
	Format format.Format
	Report format.Report
	Member string // its path within an archive
}

// Import registers all the graphs of a file, or none.
func (im *Importer) Import(ctx context.Context, file File) ([]Graph, error) {
	if file.Err != nil {
		return nil, file.Err
	}
	if bundle.IsFile(file.Path) {
		return nil, fmt.Errorf(`%s is a bundle: "colorbase bundle merge %[1]s" takes it in`, file.Path)
	}
	docs, err := im.Graphs(ctx, file.Path)
	if err != nil {
		return nil, err
	}
	graphs, err := im.Register(ctx, docs, im.names(file, docs), filepath.Base(Shown(file.Path)))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", Shown(file.Path), err)
	}
	return graphs, nil
}

// names calls each graph after its file, which may be in an archive. Where several
// would be alike, they get "-1", "-2" and so on.
func (im *Importer) names(file File, docs []*format.Document) []string {
	names := make([]string, len(docs))
	total := map[string]int{}
	seen := map[string]int{}
	for i, doc := range docs {
		names[i] = text.MakeStorable(format.Stem(cmp.Or(doc.Member, file.Path)))
		if doc.Member == "" || len(docs) == 1 {
			names[i] = cmp.Or(im.Name, names[i])
		} else if im.Name != "" {
			names[i] = im.Name + "-" + names[i]
		}
		total[names[i]]++
	}
	for i, name := range names {
		seen[name]++
		if total[name] > 1 {
			names[i] = fmt.Sprintf("%s-%d", name, seen[name])
		}
	}
	return names
}

// Register stores graphs under their names, all or none. The source is for people to read.
func (im *Importer) Register(ctx context.Context, docs []*format.Document, names []string, source string) ([]Graph, error) {
	entries := make([]store.Entry, len(docs))
	for i, doc := range docs {
		entries[i] = store.Entry{Name: names[i], Graph: doc.Graph, Labels: doc.Labels, Tags: im.Tags, Source: source, Relabel: im.Relabel, Replace: im.Replace}
		if doc.Member != "" {
			entries[i].Source += ": " + doc.Member
		}
		if err := im.inStoredOrder(ctx, &entries[i]); err != nil {
			return nil, err
		}
	}
	registered, err := im.Store.RegisterAll(ctx, entries)
	if err != nil {
		return nil, err
	}
	graphs := make([]Graph, len(docs))
	for i, doc := range docs {
		graphs[i] = Graph{Registration: registered[i], Name: names[i], Format: doc.Format, Report: doc.Report, Member: doc.Member}
		report := &graphs[i].Report
		if registered[i].OtherLabels {
			report.Warnings = append(report.Warnings,
				fmt.Sprintf("%q keeps the labels that it came with, which differ: --relabel replaces them, and another --name keeps both", names[i]))
		}
		if previous := registered[i].Previous; previous != "" {
			report.Notes = append(report.Notes, fmt.Sprintf("the revision before is now %q", previous))
		}
		if im.Replace {
			if err := im.carryOver(ctx, registered[i], entries[i], report); err != nil {
				report.Warnings = append(report.Warnings, fmt.Sprintf("the coloring of the revision before was not carried over: %v", err))
			}
		}
	}
	return graphs, nil
}
