package external

import (
	"context"
	"io/fs"
	"os"
	"time"

	"github.com/colorbase/colorbase/graph"
)

// fileClockLag is the most by which a file's time lags, so a second write may not change it.
const fileClockLag = 10 * time.Millisecond

// A timedAnswer is a proper coloring that the program has written.
type timedAnswer struct {
	coloring graph.Coloring
	at       time.Time
}

// watch returns each better coloring that it sees in a file, until ctx ends or one has
// no more colors than enough. What it cannot read may be half written, and is passed over.
func watch(ctx context.Context, path string, g *graph.Graph, enough int) (seen []timedAnswer) {
	const shortestPause, longestPause = time.Millisecond, 10 * time.Millisecond
	var read fs.FileInfo
	fewest := g.Vertices() + 1
	began := time.Now()
	for {
		now := time.Now()
		if info, err := os.Stat(path); err == nil && (read == nil || !unchanged(read, info)) {
			if now.Sub(info.ModTime()).Abs() > fileClockLag {
				read = info
			}
			if c, err := readAnswer(path, g); err == nil && c.Colors() < fewest {
				seen = append(seen, timedAnswer{c, now})
				fewest = c.Colors()
			}
			if fewest <= min(enough, g.Vertices()) {
				return seen
			}
		}
		// Reading takes at most a fifth of a core from the program.
		pause := max(4*time.Since(now), min(max(time.Since(began)/200, shortestPause), longestPause))
		select {
		case <-ctx.Done():
			return seen
		case <-time.After(pause):
		}
	}
}
