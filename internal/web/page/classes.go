package page

import (
	"context"
	"slices"
	"strconv"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/internal/web/book"
)

const (
	// listedVertices is the largest graph whose vertices are all on its page, where a
	// script searches them. In a larger one the server does, and lists up to listedMatches.
	listedVertices, listedMatches = 5000, 200
	// foldedNumbers is the size from which classes of bare numbers start folded away.
	foldedNumbers = 200
	// countedEdges can be read, to count degrees, within the time for a page.
	countedEdges = 1 << 20
)

// Classes are the color classes of the best coloring.
type Classes struct {
	List     []Class
	Search   string
	Complete bool // each vertex is listed
	Folded   bool
	Matches  int
	More     bool // there are further matches, or without a search further classes
}

// Class is one color, from 1 as in a download, with some or all of its vertices.
type Class struct {
	Color, Size int
	Labels      []string
}

func loadClasses(ctx context.Context, s book.Snapshot, r book.Record, coloring graph.Coloring, search string) (*Classes, error) {
	c := &Classes{Search: search, Complete: r.Vertices <= listedVertices, List: make([]Class, slices.Max(coloring)+1)}
	for _, color := range coloring {
		c.List[color].Color, c.List[color].Size = int(color)+1, c.List[color].Size+1
	}
	var named []book.Named
	var err error
	switch {
	case c.Complete:
		named, err = s.Search(ctx, r, "", listedVertices)
	case search != "":
		named, err = s.Search(ctx, r, search, listedMatches+1)
		c.Matches, c.More = min(len(named), listedMatches), len(named) > listedMatches
		named = named[:c.Matches]
	}
	c.Folded = search == "" && r.Vertices > foldedNumbers
	for _, v := range named {
		class := &c.List[coloring[v.Vertex-1]]
		class.Labels, c.Folded = append(class.Labels, v.Label), c.Folded && v.Label == strconv.Itoa(v.Vertex)
	}
	c.List = slices.DeleteFunc(c.List, func(class Class) bool { return class.Size == 0 || class.Labels == nil && search != "" })
	if !c.Complete && len(c.List) > listedMatches {
		c.List, c.More = c.List[:listedMatches], true
	}
	return c, err
}

// Degrees sums up how many neighbors the vertices have.
type Degrees struct{ Least, Median, Most, Isolated int }

func loadDegrees(ctx context.Context, s book.Snapshot, r book.Record) (*Degrees, error) {
	if max(r.Edges, r.Vertices) > countedEdges {
		return nil, nil
	}
	sorted, err := s.Degrees(ctx, r)
	if err != nil {
		return nil, err
	}
	isolated, _ := slices.BinarySearch(sorted, 1)
	return &Degrees{int(sorted[0]), int(sorted[(len(sorted)-1)/2]), int(sorted[len(sorted)-1]), isolated}, nil
}
