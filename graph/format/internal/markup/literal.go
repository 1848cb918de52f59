package markup

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// literalReader reads a graph from JSON or from what Python prints: node-link
// objects, dictionaries of neighbors, lists of pairs and matrices.
type literalReader struct {
	*lexer
	directed, linked bool
	ids              []string          // of the nodes, in order
	byName           map[string]string // the ids of nodes that have only a name
}

// ParseLiteral reads one graph from such a value.
func ParseLiteral(m Text) error {
	ahead, _ := m.Lines.Peek(1 << 20)
	nodeLink, solution := nodeLinkKeys.Match(ahead), bytes.Contains(ahead, []byte("Solution_CGSHOP2022"))
	r := &literalReader{lexer: m.lex(false), byName: map[string]string{}}
	demand := Optional
	switch {
	case solution:
		return errors.New(`this is a CG:SHOP solution, not a graph: "colorbase submit" takes it`)
	case r.kind == '{' && nodeLink:
		if r.members(); !r.linked {
			r.fail(errors.New(`the JSON has no list of "edges" or "links"`))
		}
		if len(r.ids) > 0 {
			demand = Required
		}
	case r.kind == '{':
		r.neighborsByKey()
	default:
		r.rows()
	}
	if r.kind != 0 {
		r.fail(fmt.Errorf("%s follows the JSON or Python value: give each graph a file of its own", intake.Excerpt(r.text)))
	}
	if r.err != nil {
		return r.err
	}
	return r.End(demand)
}

var nodeLinkKeys = regexp.MustCompile(`["'](nodes|vertices|links|edges)["']\s*:\s*[\[{(]`)

// members reads a node-link object, as NetworkX, D3, Cytoscape and the JSON Graph Format have it.
func (r *literalReader) members() {
	r.each(func() {
		switch key := strings.ToLower(r.key()); {
		case key == "directed":
			r.directed = strings.EqualFold(r.value().Text, "true")
		case !r.opens():
			r.skip()
		case (key == "graph" || key == "elements") && r.kind == '{':
			r.members()
		case (key == "nodes" || key == "vertices") && r.kind == '{':
			r.each(func() { r.node(r.key(), r.value()) })
		case key == "nodes" || key == "vertices":
			r.each(func() { r.listedNode(r.value()) })
		case key == "edges" || key == "links":
			r.linked = true
			r.each(func() { r.edge(r.value()) })
		case key == "adjacency":
			r.linked = true
			r.adjacency()
		default:
			r.skip()
		}
	})
}

// unwrapped returns what Cytoscape puts under "data".
func unwrapped(v Value) Value {
	if data := v.Member("data"); data.Keys != nil && v.Member("id", "key", "source").kind == 0 {
		return data
	}
	return v
}

func (r *literalReader) listedNode(node Value) {
	node = unwrapped(node)
	id := cmp.Or(node.ID(), node.Member("id", "key").ID())
	if id == "" && node.kind == '{' { // edges go by its place, or by its name
		id = strconv.Itoa(len(r.ids))
		r.byName[node.Member("name", "label").ID()] = id
	}
	r.node(id, node)
}

func (r *literalReader) node(id string, attributes Value) {
	r.ids = append(r.ids, id)
	r.fail(r.Node(id))
	for i, key := range attributes.Keys {
		r.Attribute(id, key, attributes.Items[i].ID())
	}
}

func (r *literalReader) edge(edge Value) {
	edge = unwrapped(edge)
	ends := []Value{edge.Member("source", "from", "src", "u"), edge.Member("target", "to", "dst", "v")}
	weighted := edge.Member("weight", "value").Scalar()
	if edge.Keys == nil {
		ends, weighted = edge.Items, len(edge.Items) == 3
		// Three whole numbers in square brackets are as likely a list of neighbors.
		if weighted && edge.kind == '[' && scan.IsWhole(ends[2].Text) && !r.linked && !r.Chosen {
			r.fail(fmt.Errorf("%s could be a weighted edge or a list of neighbors: --format json confirms the first", intake.Excerpt(edge.ID())))
		}
	}
	if len(ends) < 2 || len(ends) > 3 {
		r.fail(fmt.Errorf("expected an edge, as a pair or with a source and a target, found the JSON or Python value %s", intake.Excerpt(edge.ID())))
		return
	}
	id := func(end Value) string {
		if end.kind == '"' {
			return cmp.Or(r.byName[end.Text], end.Text)
		}
		return cmp.Or(end.ID(), end.Member("id").ID())
	}
	if r.fail(r.Edge(id(ends[0]), id(ends[1]), r.directed)); weighted {
		r.Weight()
	}
}

// adjacency reads NetworkX's list of neighbors for each node.
func (r *literalReader) adjacency() {
	v := 0
	r.each(func() {
		if v == len(r.ids) {
			r.fail(errors.New(`"adjacency" has more lists than there are nodes above it`))
			return
		}
		r.each(func() { r.fail(r.Edge(r.ids[v], r.value().Member("id").ID(), r.directed)) })
		v++
	})
}

// neighborsByKey reads {vertex: neighbors}. Many dictionaries have that shape, so
// unless the format was named, each neighbor must be a key too.
func (r *literalReader) neighborsByKey() {
	isKey := map[string]bool{}
	r.each(func() {
		vertex, neighbors := r.key(), r.value()
		if neighbors.Text == "set" && r.kind == '(' { // Python's empty one
			neighbors = r.value()
		}
		if neighbors.Scalar() {
			r.fail(fmt.Errorf(`this JSON or Python dictionary is no graph: it has no "edges" or "links", and %s has no list of neighbors`, intake.Excerpt(vertex)))
		}
		isKey[vertex] = true
		r.fail(r.Node(vertex))
		for i, neighbor := range neighbors.Items {
			id := neighbor.ID()
			if neighbors.Keys != nil {
				id = neighbors.Keys[i]
			}
			isKey[id] = isKey[id] || r.Chosen
			r.fail(r.Edge(vertex, id, false))
		}
	})
	for _, id := range slices.Sorted(maps.Keys(isKey)) {
		if !isKey[id] {
			r.fail(fmt.Errorf("%s is in a list but is no key, so this JSON or Python dictionary may not be adjacency lists: --format json confirms that it is", intake.Excerpt(id)))
		}
	}
}

// rows reads pairs or a matrix, in a list or one after another.
func (r *literalReader) rows() {
	var held []Value // as long as they could be a matrix or lists of neighbors
	rows := 0
	take := func(row Value) {
		if rows++; len(held) == rows-1 && (rows == 1 || len(held[0].Items) > 3 || rows <= 4) {
			held = append(held, row)
			return
		}
		for _, row := range append(held, row) {
			r.edge(row)
		}
		held = nil
	}
	if ahead, _ := r.input.Peek(64); r.kind == '[' && listStart.Match(ahead) {
		r.each(func() { take(r.value()) })
	} else {
		for r.kind != 0 {
			take(r.value())
		}
	}
	if len(held) > 2 && len(held[0].Items) > 2 && len(held[0].Items) == len(held) {
		r.matrix(held)
		return
	}
	for _, row := range held {
		r.edge(row)
	}
}

var listStart = regexp.MustCompile(`^\s*[\[{(\]]`)

func (r *literalReader) matrix(rows []Value) {
	for u, row := range rows {
		r.fail(r.Node(strconv.Itoa(u + 1)))
		for v, entry := range row.Items {
			switch plain, _ := scan.WholeNumber(entry.Text); {
			case len(row.Items) != len(rows) || plain != "0" && plain != "1":
				r.fail(errors.New("a square list of lists must be a matrix of 0 and 1: for anything else, write node-link JSON or a table"))
			case plain == "1":
				r.fail(r.Edge(strconv.Itoa(u+1), strconv.Itoa(v+1), false))
			}
		}
	}
}
