// Package markup parses the formats that have a grammar of their own, and hands
// their nodes and edges to a [Sink].
package markup

import (
	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// Text is a text to parse, and where its graphs go.
type Text struct {
	Lines   *intake.LineReader
	Decoded bool  // its encoding was known
	Depth   int64 // most nesting
	Chosen  bool  // the user has named the format
	Lists   bool  // and has named adjacency lists
	Sink
}

// Sink takes the parts of one graph after another.
type Sink interface {
	Node(id string) error
	// Range declares the nodes 1 to n.
	Range(n int64) error
	// Wants reports whether an attribute of a node is of any use.
	Wants(key string) bool
	Attribute(id, key, value string)
	Edge(from, to string, directed bool) error
	// Expect refuses so many more edges if they would pass the limit.
	Expect(edges int64) error
	// ZeroEdge takes an edge whose value is zero, which may mean that there is none.
	ZeroEdge(from, to string) error
	// Count declares how many nodes there are, but not which.
	Count(n int64)
	// Weight counts a weight that was dropped.
	Weight()
	// End finishes a graph.
	End(Declaration) error
}

// Declaration says whether a format declares each node that its edges name.
type Declaration int

// What becomes of an edge that names a node which was not declared.
const (
	Optional Declaration = iota // it declares the node
	Expected                    // it does so with a warning
	Required                    // it fails the file
)

func (m Text) tooDeep() error {
	return intake.OverLimit("the depth of nesting is", m.Depth, "xml_depth")
}
