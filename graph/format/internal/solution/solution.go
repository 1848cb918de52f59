// Package solution reads a coloring in whichever layout fits its graph.
package solution

import (
	"bytes"
	"fmt"
	"io"
	"strings"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// coloringReader holds a coloring file, to try each layout on it.
type coloringReader struct {
	g     *graph.Graph
	n     int
	names *vertexNames
	text  []byte
	findings
}

// findings are what the layout being tried has made of the file.
type findings struct {
	warnings []string
	colors   palette
	columns  string // which ones were taken, as a clause
	gone     int    // vertices that the graph lacks
}

func (f *findings) warn(format string, args ...any) {
	f.warnings = append(f.warnings, fmt.Sprintf(format, args...))
}

// Reading is a coloring as a file gives it.
type Reading struct {
	Coloring graph.Coloring
	Names    []string // of its colors
	Layout   string
	Warnings []string
	Notes    []string
}

// layouts are tried in order. Each has the name that a user chooses it by.
var layouts = []struct {
	name string
	read func(r *coloringReader, rows []scan.Row, chosen bool) attempt
}{
	{"json", (*coloringReader).readValue},
	{"culberson", (*coloringReader).readCulberson},
	{"dimacs", (*coloringReader).readDIMACS},
	{"pairs", (*coloringReader).readPhrases},
	{"pairs", (*coloringReader).readPairs},
	{"classes", (*coloringReader).readClasses},
	{"list", (*coloringReader).readList},
}

// Parse reads a coloring of g in the named layout, or with "" in any. A
// partial one may lack vertices, which get -1, and name others.
func Parse(lines *intake.LineReader, g *graph.Graph, labels []string, layout string, partial bool) (Reading, error) {
	r := &coloringReader{g: g, n: g.Vertices(), names: newVertexNames(g.Vertices(), labels)}
	r.names.partial = partial
	if err := r.load(lines, labels); err != nil {
		return Reading{}, err
	}
	splits := r.splittings()
	var closest attempt
	for _, candidate := range layouts {
		if layout != "" && candidate.name != strings.Replace(layout, "csv", "pairs", 1) {
			continue
		}
		for _, split := range splits {
			r.findings = findings{}
			tried := candidate.read(r, split.rows, layout != "")
			if tried.err == nil && split.err != nil && partial && candidate.name != "json" {
				tried = failure(certainly, split.err) // the rows beyond it would pass for new vertices
			}
			if tried.err == nil {
				if candidate.name == "pairs" && (layout == "csv" || split.delimiter != scan.Blanks && split.delimiter != '\t') {
					candidate.name = "csv"
				}
				return r.reading(candidate.name, tried.coloring)
			}
			if tried.likelihood > closest.likelihood || tried.likelihood == hardly && closest.likelihood == hardly {
				closest = tried
			}
		}
		if closest.likelihood == certainly {
			break
		}
	}
	return Reading{}, closest.err
}

// reading completes a success. Of a partial coloring it says how it was read.
func (r *coloringReader) reading(layout string, c graph.Coloring) (Reading, error) {
	if err := r.colors.checkWords(); err != nil {
		return Reading{}, err
	}
	found := Reading{Coloring: c, Names: r.colors.names, Layout: layout, Warnings: r.warnings}
	if !r.names.partial {
		return found, nil
	}
	matched := colored(c)
	if matched == 0 && r.n > 0 {
		return Reading{}, fmt.Errorf("none of the graph's %s has a color here", intake.Count(r.n, "vertex"))
	}
	found.Notes = []string{fmt.Sprintf("read as %s%s: %d matched, %d gone, %d new", layout, r.columns, matched, r.gone, r.n-matched)}
	return found, nil
}

// load reads the text. The graph bounds its size, so that a wrong file is refused early.
func (r *coloringReader) load(lines *intake.LineReader, labels []string) error {
	most := 4<<20 + 256*r.n
	for _, label := range labels {
		most += 4 * len(label)
	}
	var err error
	r.text, err = io.ReadAll(io.LimitReader(lines, int64(most)+1))
	switch {
	case err != nil:
		return err
	case len(r.text) > most:
		return fmt.Errorf("the file is far too long for a coloring of %s: is it the right one?", intake.Count(r.n, "vertex"))
	case len(bytes.TrimSpace(r.text)) == 0 && r.n > 0:
		return intake.ErrEmpty
	}
	r.text = ruledToTSV(r.text)
	return nil
}

// attempt is the outcome of reading a file in one layout.
type attempt struct {
	coloring   graph.Coloring
	err        error
	likelihood likelihood // of the file to the layout; the likeliest's error is the one reported
}

type likelihood int

const (
	hardly likelihood = iota
	possibly
	probably
	certainly
)

func failure(likelihood likelihood, err error) attempt {
	return attempt{err: err, likelihood: likelihood}
}
