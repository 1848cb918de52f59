package tabular

import "github.com/colorbase/colorbase/graph/format/internal/build"

// Layout is a way to write a graph in rows of cells.
type Layout struct {
	Format  string   // its name for --format, or "" if it is known only to be refused
	Aliases []string // other names for --format
	Endings []string // of its files, in lower case; the sample's EndingFormat is then its Format

	// find says how well the layout explains a sample, without regard to any other layout.
	find func(*sample) build.Reading
}

// Layouts is the one place where a layout is listed. Package format takes the names and endings from here.
var Layouts = []Layout{
	{find: findForeign},
	{Format: torontoFormat, Aliases: []string{"toronto"}, Endings: []string{".stu"}, find: findToronto},
	{Format: listFormat, Aliases: []string{"adjacency-list"}, Endings: []string{".adjlist", ".adj", ".lst"}, find: findAnyLists},
	{Format: matrixFormat, Aliases: []string{"adjacency-matrix"}, Endings: []string{".mat"}, find: findMatrix},
}

// edgeLayout is tried after the others, and speaks for a text that none explains.
// It can be written too, so package format lists its names and endings.
var edgeLayout = Layout{Format: edgeFormat, find: findEdges}

// The names that the code refers to.
const (
	edgeFormat    = "edgelist"
	listFormat    = "adjlist"
	matrixFormat  = "matrix"
	torontoFormat = "stu"
)
