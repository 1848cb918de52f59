package external

import (
	"context"
	"io/fs"
	"os"
	"time"

	"github.com/colorbase/colorbase/graph"
)

// tick is the most by which a file's time lags, so a second write may not change it.
const tick = 10 * time.Millisecond

// A sighting is a proper coloring that the program has written.
type sighting struct {
	coloring graph.Coloring
	at       time.Time
}

// watch returns each better coloring that it sees in a file, until ctx ends or one has
// no more colors than enough. What it cannot read may be half written, and is passed over.
func watch(ctx context.Context, path string, g *graph.Graph, enough int) (seen []sighting) {
	const shortestPause, longestPause = time.Millisecond, 10 * time.Millisecond
	var read fs.FileInfo
	fewest := g.Vertices() + 1
	for began := time.Now(); ; {
		now := time.Now()
		if info, err := os.Stat(path); err == nil && (read == nil || !unchanged(read, info)) {
			if now.Sub(info.ModTime()).Abs() > tick {
				read = info
			}
			if c, err := readAnswer(path, g); err == nil && c.Colors() < fewest {
				seen, fewest = append(seen, sighting{c, now}), c.Colors()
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
