// Package staticsite writes the record book as a static site.
package staticsite

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/download"
	"github.com/colorbase/colorbase/internal/app/web/outdir"
	"github.com/colorbase/colorbase/internal/app/web/page"
	"github.com/colorbase/colorbase/internal/base/text"
	"github.com/colorbase/colorbase/internal/storage/bundle"
	"github.com/colorbase/colorbase/solver/catalog"
)

// Options say what to publish. Archived instances are always left out.
type Options struct {
	Title      string
	About      page.About
	Tag        string          // only the names that have it
	NoGraphs   bool            // no edges, as files or in pictures
	Algorithms catalog.Catalog // tell which runs can be replayed
	Progress   func(done, instances int)
}

// Outcome says what was published.
type Outcome struct {
	Instances int
	Withheld  []string // the names whose labels were held back
	outdir.Outcome
}

// Publish writes the registry as it stands at one moment into a directory. It
// replaces and removes only files that it wrote itself, and if it fails to read,
// the site stays as it was.
func Publish(ctx context.Context, db *queries.Reader, dir string, opts Options) (Outcome, error) {
	out, err := outdir.Open(dir)
	if err != nil {
		return Outcome{}, err
	}
	defer out.Close()
	var outcome Outcome
	err = db.Read(ctx, func(s queries.Snapshot) (err error) {
		w := writer{Options: opts, out: out, site: &page.Site{Title: opts.Title, About: opts.About, Static: true}}
		if w.snapshot, err = s.Public(ctx, opts.Tag); err == nil {
			outcome, err = w.all(ctx)
		}
		return err
	})
	if err == nil {
		outcome.Outcome, err = out.Commit()
	}
	return outcome, err
}

type writer struct {
	Options
	snapshot queries.Snapshot
	out      *outdir.Dir
	site     *page.Site
}

func (w writer) all(ctx context.Context) (outcome Outcome, err error) {
	records, err := page.LoadRecords(ctx, w.snapshot, queries.RecordQuery{})
	if err != nil {
		return outcome, err
	}
	if w.Tag != "" && len(records.Rows) == 0 {
		return outcome, fmt.Errorf("no instance has the tag %q, so there is nothing to publish", w.Tag)
	}
	if err := errors.Join(w.assets(), w.records(records), w.algorithms(ctx), w.bundle(ctx)); err != nil {
		return outcome, err
	}
	for _, record := range records.Rows {
		if err := w.instance(ctx, record); err != nil {
			return outcome, fmt.Errorf("publish %q: %w", record.Instance, err)
		}
		if record.Withheld {
			outcome.Withheld = append(outcome.Withheld, record.Name)
		}
		outcome.Instances++
		if w.Progress != nil {
			w.Progress(outcome.Instances, len(records.Rows))
		}
	}
	return outcome, nil
}

func (w writer) page(path string, p page.Page) error {
	return w.out.Write(path, func(out io.Writer) error { return w.site.Render(out, path, p) })
}

func (w writer) assets() error {
	return fs.WalkDir(page.Assets, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || slices.Contains(page.ServedOnly, entry.Name()) {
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
	rows := download.Records(p.Rows...)
	return errors.Join(
		w.page("index.html", p),
		w.out.Write("records.csv", download.CSV(rows)),
		w.out.Write("records.xlsx", download.Workbook(rows)),
		w.out.Write("records.json", func(out io.Writer) error { return json.NewEncoder(out).Encode(p.Rows) }),
	)
}

func (w writer) bundle(ctx context.Context) error {
	origin := strings.TrimSpace(fmt.Sprintf("%.60s", text.MakeStorable(w.Title))) // that many characters fit a name
	opts := queries.BundleOptions{Origin: cmp.Or(origin, page.DefaultTitle), NoGraphs: w.NoGraphs, ForSite: true}
	return w.out.Write(bundle.SiteFile, func(out io.Writer) error {
		_, err := w.snapshot.WriteBundle(ctx, out, opts)
		return err
	})
}

func (w writer) algorithms(ctx context.Context) error {
	comparison, err := page.LoadComparison(ctx, w.snapshot, page.ComparisonQuery{Tag: w.Tag})
	if err != nil {
		return err
	}
	q := page.RegressionQuery{Tag: w.Tag}
	findings, err := page.LoadFindings(ctx, w.snapshot, q)
	if err != nil {
		return err
	}
	regressions := page.NewRegressions(q, findings, 1, 0)
	return errors.Join(w.page("algorithms.html", comparison), w.page("algorithms/regressions.html", regressions))
}

func (w writer) instance(ctx context.Context, record queries.Record) error {
	p, err := w.named(ctx, record)
	if err != nil {
		return err
	}
	for _, alias := range record.Aliases {
		other, err := w.snapshot.Record(ctx, alias)
		if err == nil {
			_, err = w.named(ctx, other)
		}
		if err != nil {
			return err
		}
	}
	var runs []int64
	for _, improvement := range p.Improvements {
		if id := improvement.RunID; id != nil && !slices.Contains(runs, *id) {
			runs = append(runs, *id)
		}
	}
	for _, id := range runs {
		run, err := page.LoadRun(ctx, w.snapshot, id, w.Algorithms)
		if err != nil {
			return err
		}
		if err := w.page(page.RunFile(id), run); err != nil {
			return err
		}
	}
	return nil
}

// named writes the page and the files of one name.
func (w writer) named(ctx context.Context, record queries.Record) (*page.Instance, error) {
	p, err := page.LoadInstance(ctx, w.snapshot, record, page.InstanceQuery{WithoutGraph: w.NoGraphs})
	if err != nil {
		return nil, err
	}
	if p.Classes != nil && !p.Classes.Complete {
		if err := w.out.Write(page.DownloadFile(record.Name, page.VertexScript), p.Classes.WriteScript); err != nil {
			return nil, err
		}
	}
	return p, errors.Join(w.page(page.InstanceFile(record.Name), p), w.downloads(ctx, p))
}

func (w writer) downloads(ctx context.Context, p *page.Instance) error {
	for _, file := range download.Files() {
		if !p.Offers(file) {
			continue
		}
		content, err := download.Load(ctx, w.snapshot, p.Record, file, 0)
		if err != nil {
			return err
		}
		if err := w.out.Write(page.DownloadFile(p.Name, file), content); err != nil {
			return err
		}
	}
	return nil
}
