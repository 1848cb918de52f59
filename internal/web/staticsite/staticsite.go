// Package staticsite writes the record book as a static site.
package staticsite

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"github.com/colorbase/colorbase/internal/web/book"
	"github.com/colorbase/colorbase/internal/web/download"
	"github.com/colorbase/colorbase/internal/web/outdir"
	"github.com/colorbase/colorbase/internal/web/page"
)

// Options say what to publish. Archived instances are always left out.
type Options struct {
	Title    string
	About    page.About
	Tag      string // only instances that have it
	NoGraphs bool   // no edges, as files or in pictures
	Progress func(done, instances int)
}

// Outcome says what was published.
type Outcome struct {
	Instances int
	outdir.Outcome
}

// Publish writes the registry as it stands at one moment into a directory. It
// replaces and removes only files that it wrote itself, and if it fails to read,
// the site stays as it was.
func Publish(ctx context.Context, b *book.Book, dir string, opts Options) (Outcome, error) {
	out, err := outdir.Open(dir)
	if err != nil {
		return Outcome{}, err
	}
	defer out.Close()
	var outcome Outcome
	err = b.Read(ctx, func(s book.Snapshot) (err error) {
		w := writer{Options: opts, snapshot: s, out: out, site: &page.Site{Title: opts.Title, About: opts.About, Static: true}}
		outcome.Instances, err = w.all(ctx)
		return err
	})
	if err == nil {
		outcome.Outcome, err = out.Commit()
	}
	return outcome, err
}

type writer struct {
	Options
	snapshot book.Snapshot
	out      *outdir.Dir
	site     *page.Site
}

func (w writer) all(ctx context.Context) (instances int, err error) {
	records, err := page.LoadRecords(ctx, w.snapshot, book.RecordQuery{RecordFilter: book.RecordFilter{Tag: w.Tag}})
	if err != nil {
		return 0, err
	}
	if w.Tag != "" && len(records.Rows) == 0 {
		return 0, fmt.Errorf("no instance has the tag %q, so there is nothing to publish", w.Tag)
	}
	if err := errors.Join(w.assets(), w.records(records), w.algorithms(ctx)); err != nil {
		return 0, err
	}
	for i, record := range records.Rows {
		if err := w.instance(ctx, record); err != nil {
			return 0, fmt.Errorf("publish %q: %w", record.Instance, err)
		}
		if w.Progress != nil {
			w.Progress(i+1, len(records.Rows))
		}
	}
	return len(records.Rows), nil
}

func (w writer) page(path string, p page.Page) error {
	return w.out.Write(path, func(out io.Writer) error { return w.site.Render(out, path, p) })
}

func (w writer) assets() error {
	return fs.WalkDir(page.Assets, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		return w.out.Write(path, func(out io.Writer) error {
			content, err := page.Assets.ReadFile(path)
			if err == nil {
				_, err = out.Write(content)
			}
			return err
		})
	})
}

func (w writer) records(p *page.Records) error {
	// The tags of the instances that stay private stay private too.
	p.Query.Tag, p.Tags = "", nil
	for _, record := range p.Rows {
		p.Tags = append(p.Tags, record.Tags...)
	}
	slices.Sort(p.Tags)
	p.Tags = slices.Compact(p.Tags)
	return errors.Join(
		w.page("index.html", p),
		w.out.Write("records.csv", func(out io.Writer) error { return download.RecordsCSV(out, p.Rows) }),
		w.out.Write("records.json", func(out io.Writer) error { return json.NewEncoder(out).Encode(p.Rows) }),
	)
}

func (w writer) algorithms(ctx context.Context) error {
	comparison, err := page.LoadComparison(ctx, w.snapshot, page.ComparisonQuery{Tag: w.Tag})
	if err != nil {
		return err
	}
	q := page.TrialQuery{Tag: w.Tag}
	trial, err := page.LoadTrial(ctx, w.snapshot, q)
	if err != nil {
		return err
	}
	regressions := page.NewRegressions(q, trial, 1, 0)
	return errors.Join(w.page("algorithms.html", comparison), w.page("algorithms/regressions.html", regressions))
}

func (w writer) instance(ctx context.Context, record book.Record) error {
	p, err := page.LoadInstance(ctx, w.snapshot, record, page.InstanceQuery{WithoutGraph: w.NoGraphs})
	if err != nil {
		return err
	}
	if err := w.page(page.InstanceFile(record.Instance), p); err != nil {
		return err
	}
	if err := w.downloads(ctx, record); err != nil {
		return err
	}
	var runs []int64
	for _, improvement := range p.Improvements {
		if id := improvement.RunID; id != nil && !slices.Contains(runs, *id) {
			runs = append(runs, *id)
		}
	}
	for _, id := range runs {
		run, err := page.LoadRun(ctx, w.snapshot, id)
		if err != nil {
			return err
		}
		if err := w.page(page.RunFile(id), run); err != nil {
			return err
		}
	}
	return nil
}

func (w writer) downloads(ctx context.Context, record book.Record) error {
	for _, file := range download.Files() {
		if w.NoGraphs && (file == download.Graph || file == download.Clique || file == download.Proof) {
			continue
		}
		content, err := download.Load(ctx, w.snapshot, record, file, 0)
		if _, lacking := errors.AsType[book.NotFoundError](err); lacking {
			continue
		} else if err != nil {
			return err
		}
		if err := w.out.Write(page.DownloadFile(record.Instance, file), content); err != nil {
			return err
		}
	}
	return nil
}
