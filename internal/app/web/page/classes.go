package page

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/app/queries"
	"github.com/colorbase/colorbase/internal/app/web/download"
	"github.com/colorbase/colorbase/internal/base/text"
)

const (
	// listedVertices is the largest graph whose vertices are all on its page, where a
	// script searches them. A search of a larger one lists up to listedMatches.
	listedVertices = 5000
	listedMatches  = 200
	// foldedNumbers is the size from which classes of bare numbers start folded away.
	foldedNumbers = 200
)

// Classes are the color classes of the best coloring.
type Classes struct {
	List     []Class
	Search   string
	Complete bool // each vertex is listed
	Folded   bool
	Labelled bool
	Matches  int
	More     bool // there are further matches, or without a search further classes

	coloring graph.Coloring
	labels   []string
}

// Class is one color, from 1 as in a download, with some or all of its vertices.
type Class struct {
	Color, Size int
	Labels      []string
}

func loadClasses(ctx context.Context, s queries.Snapshot, r queries.Record, coloring graph.Coloring, search string) (*Classes, error) {
	labels, err := s.Labels(ctx, r)
	c := &Classes{
		Search: search, Complete: r.Vertices <= listedVertices, List: make([]Class, slices.Max(coloring)+1),
		Labelled: labels != nil, Folded: search == "" && r.Vertices > foldedNumbers, coloring: coloring, labels: labels,
	}
	wanted := text.Fold(search)
	for v, color := range coloring {
		class := &c.List[color]
		class.Color = int(color) + 1
		class.Size++
		switch {
		case c.Complete:
			c.Folded = c.Folded && c.label(v) == strconv.Itoa(v+1)
		case search == "" || c.More || !strings.Contains(text.Fold(c.label(v)), wanted):
			continue
		case c.Matches == listedMatches:
			c.More = true
			continue
		default:
			c.Matches++
		}
		class.Labels = append(class.Labels, c.label(v))
	}
	c.List = slices.DeleteFunc(c.List, func(class Class) bool { return class.Size == 0 || class.Labels == nil && search != "" })
	if !c.Complete && len(c.List) > listedMatches {
		c.List = c.List[:listedMatches]
		c.More = true
	}
	return c, err
}

func (c *Classes) label(v int) string {
	if v < len(c.labels) {
		return c.labels[v]
	}
	return strconv.Itoa(v + 1)
}

// VertexScript ends the name of the file that [Classes.WriteScript] is for.
const VertexScript download.File = "vertices.js"

// WriteScript writes the labels of each color, for a static page that lists too few to search
// them. It is a script because a page in a folder can load nothing else.
func (c *Classes) WriteScript(w io.Writer) error {
	classes := make([][]string, slices.Max(c.coloring)+1)
	for v, color := range c.coloring {
		classes[color] = append(classes[color], text.Terminal(c.label(v)))
	}
	encoded, err := json.Marshal(classes)
	if err == nil {
		_, err = fmt.Fprintf(w, "takeClasses(%s);\n", encoded)
	}
	return err
}
