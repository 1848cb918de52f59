package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/base/text"

	"github.com/colorbase/colorbase/internal/app/present/table"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
)

// print writes rows. The plain format shows only the brief columns, if any are
// named, so that a row fits a terminal.
func (a *app) print(t *table.Table, format table.Format, brief ...string) error {
	if format == table.Plain && len(brief) > 0 {
		t = t.Only(brief...)
	}
	return t.Write(a.stdout, format)
}

// printListing opens the registry, and is [app.print] for the rows of a listing.
func (a *app) printListing(ctx context.Context, listing queries.Listing, format table.Format, brief ...string) error {
	db, err := a.open(ctx)
	if err != nil {
		return err
	}
	rows, err := queries.Table(ctx, db.Pool(), listing)
	if err != nil {
		return err
	}
	return a.print(rows, format, brief...)
}

// printRun prints all the columns of one run.
func (a *app) printRun(ctx context.Context, id int64, format table.Format) error {
	row, err := queries.Table(ctx, a.store.Pool(), queries.RunFilter{RunIDs: []int64{id}})
	if err != nil {
		return err
	}
	return row.WriteRecord(a.stdout, format)
}

// describeGap words a number of colors beside a lower bound. Either is 0 if there is none.
func describeGap(colors, bound int) string {
	found := english.Plural(colors, "color", "")
	switch {
	case colors == 0:
		return fmt.Sprintf("no coloring, lower bound %d", max(1, bound))
	case colors == bound:
		return fmt.Sprintf("%s, lower bound %d, optimal", found, bound)
	case bound == 0:
		return found + ", no lower bound yet"
	}
	return fmt.Sprintf("%s, lower bound %d, so fewer may be possible", found, bound)
}

// showRun draws a run's colors and time on a terminal until wipe is called.
func (a *app) showRun(title string, budget time.Duration) (onProgress func(colors, bound int), wipe func()) {
	var colors, bound atomic.Int64
	bar, began := progress.New(a.stderr, title, false), time.Now()
	ctx, stop := context.WithCancel(context.Background())
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for tick := time.Tick(100 * time.Millisecond); ; {
			select {
			case <-ctx.Done():
				return
			case <-tick:
			}
			if colors.Load()+bound.Load() > 0 {
				bar.Label(fmt.Sprintf("%s: %d colors, at least %d needed", title, colors.Load(), max(1, bound.Load())))
			}
			total := int(cmp.Or(budget, time.Hour).Milliseconds())
			bar.Set(min(int(time.Since(began).Milliseconds()), total-1), total)
		}
	})
	onProgress = func(c, b int) {
		colors.Store(int64(c))
		bound.Store(int64(b))
	}
	return onProgress, func() {
		stop()
		drawing.Wait()
		bar.Close()
	}
}

// textOrNull returns NULL for "".
func textOrNull(s string) table.Cell {
	if s == "" {
		return table.Cell{}
	}
	return table.Text(s)
}

// explain says why a bound holds, in a line for a terminal.
func explain(b bound.Bound, labels []string) string {
	const mostNamed = 40
	return text.Terminal(b.Explain(labels, mostNamed))
}

// explainConflict helps to find a conflict in a file, which may name its vertices otherwise.
func explainConflict(err error, labels []string, doc *format.ColoringDocument) error {
	conflict, improper := errors.AsType[*graph.ConflictError](err)
	if !improper {
		return err
	}
	which := "counted from 1"
	if labels != nil {
		which = fmt.Sprintf("labelled %q and %q", labels[conflict.Example.U], labels[conflict.Example.V])
	}
	return fmt.Errorf("%w (%s; read as %s, with %d colors)", conflict, which, doc.Layout, doc.Coloring.Colors())
}

// shellPath spells a path so that a shell passes it on as one argument, and not as a flag.
func shellPath(path string) string {
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("_-+.,/:@", r)
	}
	if !strings.ContainsFunc(path, special) {
		return path
	}
	return "'" + strings.ReplaceAll(path, "'", `'\''`) + "'"
}
