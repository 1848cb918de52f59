package markup

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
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

var countKey = regexp.MustCompile(`^(n|nv|v|order|(n|num|numof|numberof|total)?(nodes|vertices)|(nodes?|vertex|vertices)count)$`)

// members reads a node-link object, as NetworkX, D3, Cytoscape and the JSON Graph Format have it.
func (r *literalReader) members() {
	r.each(func() {
		switch key := strings.ToLower(r.key()); {
		case key == "directed":
			r.directed = strings.EqualFold(r.value().Text, "true")
		case !r.opens() && countKey.MatchString(scan.HeadingKey(key)):
			if n, ok := scan.Natural(r.value().Text); ok {
				r.Count(n)
			}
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
			r.fail(fmt.Errorf("%s could be a weighted edge or a list of neighbors: --format json confirms the first, --format adjlist the second", intake.Excerpt(edge.ID())))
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
