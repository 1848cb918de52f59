package main

import (
	"cmp"
	"context"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/colorbase/colorbase/internal/app/present/table"

	"github.com/dustin/go-humanize/english"

	"github.com/colorbase/colorbase/cmd/colorbase/internal/progress"
)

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
