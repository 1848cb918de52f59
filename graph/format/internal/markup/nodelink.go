package markup

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

var (
	nodeLinkKeys = regexp.MustCompile(`["'](nodes|vertices|links|edges)["']\s*:\s*[\[{(]|["']adjacency["']\s*:\s*\[\s*\[\s*[{\]]`)
	countKey     = regexp.MustCompile(`^(n|nv|v|order|nodes|vertices|(n|nb|nr|no|num|number|total|count)(of)?(nodes?|verts|vertex|vertexes|vertices)|` +
		`(nodes?|vertex|vertices)(count|num|number|total))$`)
)

// nodeLinks is what is known of a node-link object. Its members may come in any order, but an
// edge can name a node by its place or its name. So edges that come first wait for the nodes.
type nodeLinks struct {
	directed, linked bool
	ids              []string          // of the nodes, in order
	numbered         bool              // some id is a whole number
	byName           map[string]string // the ids of nodes that have only a name

	waiting    [][2]int32 // edges, by the places of their ends in early
	early      []end
	places     map[end]int32
	attributes []Value // of the nodes that have come after those edges
}

// end is how an edge names a node.
type end struct {
	text string
	kind byte // as in a token, or 'p' for a place in the list of nodes
}

// object reads a node-link object, as NetworkX, D3, Cytoscape and the JSON Graph Format have it.
func (r *literalReader) object() {
	r.byName, r.places = map[string]string{}, map[end]int32{}
	r.members()
	if !r.linked {
		r.fail(errors.New(`the JSON has no list of "edges" or "links"`))
	}
	// Vertices are numbered as they first appear, which by a place or a name they do not.
	indirect := slices.ContainsFunc(r.early, func(e end) bool { return e.kind == 'p' || r.resolve(e) != e.text })
	if indirect {
		r.declareLate()
	}
	for i := 0; i < len(r.waiting) && r.err == nil; i++ {
		r.fail(r.Edge(r.resolve(r.early[r.waiting[i][0]]), r.resolve(r.early[r.waiting[i][1]]), r.directed))
	}
	if !indirect {
		r.declareLate()
	}
}

func (r *literalReader) declareLate() {
	for i, attributes := range r.attributes {
		r.declare(r.ids[i], attributes)
	}
}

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
	r.numbered = r.numbered || scan.IsWhole(id)
	if r.waiting == nil {
		r.declare(id, attributes)
		return
	}
	var wanted Value
	for i, key := range attributes.Keys {
		if r.Wants(key) {
			wanted.add(key, attributes.Items[i])
		}
	}
	r.attributes = append(r.attributes, wanted)
}

func endOf(v Value) end { return end{cmp.Or(v.ID(), v.Member("id").ID()), v.kind} }

// resolve returns the id of an end. A bare number is a place if no node has a number for its id.
func (r *literalReader) resolve(e end) string {
	place, isNumber := scan.Natural(e.text)
	switch {
	case e.kind == '"':
		return cmp.Or(r.byName[e.text], e.text)
	case isNumber && place < int64(len(r.ids)) && (e.kind == 'p' || e.kind == 'w' && !r.numbered):
		return r.ids[place]
	case e.kind == 'p':
		r.fail(errors.New(`"adjacency" has more lists than there are nodes`))
	}
	return e.text
}

func (r *literalReader) link(from, to end) {
	if !r.linked || r.waiting == nil && r.ids != nil || from.text == "" || to.text == "" {
		r.fail(r.Edge(r.resolve(from), r.resolve(to), r.directed))
		return
	}
	var pair [2]int32
	for i, e := range []end{from, to} {
		place, known := r.places[e]
		if !known {
			place = int32(len(r.early))
			r.early = append(r.early, e)
			r.places[e] = place
		}
		pair[i] = place
	}
	r.waiting = append(r.waiting, pair)
	r.fail(r.Expect(int64(len(r.waiting))))
}

func (r *literalReader) edge(edge Value) {
	edge = unwrapped(edge)
	ends := []Value{edge.Member("source", "from", "src", "u"), edge.Member("target", "to", "dst", "v")}
	weighted := edge.Member("weight", "value").Scalar()
	if edge.Keys == nil {
		ends = edge.Items
		weighted = len(ends) == 3
		// Three whole numbers in square brackets are as likely a list of neighbors.
		if weighted && edge.kind == '[' && scan.IsWhole(ends[2].Text) && !r.linked && !r.Chosen {
			r.fail(fmt.Errorf("%s could be a weighted edge or a list of neighbors: --format json confirms the first, --format adjlist the second",
				intake.Excerpt(edge.ID())))
		}
	}
	if len(ends) < 2 || len(ends) > 3 {
		r.fail(fmt.Errorf("expected an edge, as a pair or with a source and a target, found the JSON or Python value %s", intake.Excerpt(edge.ID())))
		return
	}
	r.link(endOf(ends[0]), endOf(ends[1]))
	if weighted {
		r.Weight()
	}
}

// adjacency reads NetworkX's list of neighbors for each node.
func (r *literalReader) adjacency() {
	place := 0
	r.each(func() {
		from := end{strconv.Itoa(place), 'p'}
		r.each(func() { r.link(from, endOf(r.value().Member("id"))) })
		place++
	})
}
