package format

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph"
)

// Options steers [Read]. The zero value works everything out from the content.
type Options struct {
	Name   string // of the file, for messages
	Format Format
	Limits Limits
}

// Document is one graph of a file.
type Document struct {
	Graph  *graph.Graph
	Labels []string // by vertex; nil when the vertices are simply 1 to n
	Format Format
}

// Read yields the graphs in r. An error is the last thing it yields.
func Read(r io.Reader, opts Options) iter.Seq2[*Document, error] {
	return func(yield func(*Document, error) bool) {
		g, err := readDIMACS(r, opts.Limits.withDefaults())
		if err != nil {
			yield(nil, inFile(opts.Name, err))
			return
		}
		yield(&Document{Graph: g, Format: DIMACS}, nil)
	}
}

// ReadFile reads a file of one graph with the default options.
func ReadFile(path string) (*Document, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var only *Document
	for doc, err := range Read(file, Options{Name: path}) {
		if err != nil {
			return nil, err
		}
		if only != nil {
			return nil, inFile(path, errors.New("the file holds several graphs, where one is expected"))
		}
		only = doc
	}
	return only, nil
}

func readDIMACS(r io.Reader, limits Limits) (*graph.Graph, error) {
	buffered := bufio.NewReader(r)
	r = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		var err error
		if r, err = gzip.NewReader(buffered); err != nil {
			return nil, err
		}
	}
	lines := newLineReader(&newlineReader{source: r}, limits.LineBytes)
	var n int64
	var edges []graph.Edge
	for line, ok := lines.next(); ok; line, ok = lines.next() {
		switch fields := strings.Fields(string(line)); {
		case len(fields) >= 3 && fields[0] == "p":
			var err error
			if n, err = strconv.ParseInt(fields[2], 10, 64); err != nil {
				return nil, atLine(lines.number, err)
			}
			if err := limits.checkSize(n, 0); err != nil {
				return nil, atLine(lines.number, err)
			}
		case len(fields) >= 3 && fields[0] == "e":
			u, errU := strconv.ParseInt(fields[1], 10, 32)
			v, errV := strconv.ParseInt(fields[2], 10, 32)
			if errU != nil || errV != nil {
				return nil, atLine(lines.number, fmt.Errorf(`expected "e U V", found %s`, excerpt(line)))
			}
			edges = append(edges, graph.Edge{U: int32(u - 1), V: int32(v - 1)})
		}
	}
	if err := lines.err(); err != nil {
		return nil, err
	}
	return graph.New(int(n), edges)
}
