package tabular_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
)

// namedGraph is a graph with names, ready to be written down as other programs do.
type namedGraph struct {
	names     []string
	neighbors [][]int
}

// draw makes a random graph, or a regular one, in which each vertex has an edge.
func draw(r *rand.Rand, kind int) namedGraph {
	n := 3 + r.IntN(1+r.IntN(40))
	d := namedGraph{names: make([]string, n), neighbors: make([][]int, n)}
	order := r.Perm(n)
	join := func(u, v int) {
		u, v = order[u%n], order[v%n]
		if u != v && !slices.Contains(d.neighbors[u], v) {
			d.neighbors[u], d.neighbors[v] = append(d.neighbors[u], v), append(d.neighbors[v], u)
		}
	}
	regular, steps := r.IntN(2) == 0, r.Perm(n / 2)[:1+r.IntN(min(n/2, 3))]
	for v := range n {
		d.names[v] = []string{strconv.Itoa(v), strconv.Itoa(v + 1), fmt.Sprintf("%c%c", 'K'+v%5, 'a'+v/5)}[kind]
		for _, step := range steps {
			if !regular {
				step = r.IntN(n - 1)
			}
			join(v, v+step+1)
		}
	}
	for _, neighbors := range d.neighbors {
		slices.Sort(neighbors)
	}
	return d
}

// each joins what the layout, with the names as %[1]s and %[2]s and their numbers as %[3]d and %[4]d, makes of each edge.
func (d namedGraph) each(layout, between string) string {
	var parts []string
	for u, neighbors := range d.neighbors {
		for _, v := range neighbors {
			if u < v {
				parts = append(parts, fmt.Sprintf(layout, d.names[u], d.names[v], u+1, v+1))
			}
		}
	}
	return strings.Join(parts, between)
}

// lists writes each name as %[1]s, its neighbors as %[2]s and its number as %[3]d.
func (d namedGraph) lists(layout, between string, later bool) string {
	var text string
	for u, neighbors := range d.neighbors {
		var names []string
		for _, v := range neighbors {
			if !later || u < v {
				names = append(names, d.names[v])
			}
		}
		text += fmt.Sprintf(layout, d.names[u], strings.Join(names, between), u+1)
	}
	return text
}

func (d namedGraph) nodes(layout string) string { return d.lists(layout, "", false) }

// matrix writes each name as %[1]s and its row as %[2]s.
func (d namedGraph) matrix(layout, between string) string {
	var text string
	for u, neighbors := range d.neighbors {
		entries := slices.Repeat([]string{"0"}, len(d.names))
		for _, v := range neighbors {
			entries[v] = "1"
		}
		text += fmt.Sprintf(layout, d.names[u], strings.Join(entries, between))
	}
	return text
}

// otherLayout is one that Colorbase reads and does not write.
type otherLayout struct {
	write    func(d namedGraph) string
	numbered bool // it loses the names
	opts     format.Options
}

func edgesAs(head, layout, tail string) otherLayout {
	return otherLayout{write: func(d namedGraph) string { return head + d.each(layout, "") + tail }}
}

func listsAs(head, layout, between string, later bool) otherLayout {
	return otherLayout{write: func(d namedGraph) string {
		return strings.ReplaceAll(head, "N", strconv.Itoa(len(d.names))) + d.lists(layout, between, later)
	}}
}

var otherLayouts = map[string]otherLayout{
	"edges":               edgesAs("", "%[1]s %[2]s\n", ""),
	"weighted edges":      edgesAs("", "%[1]s %[2]s %[4]d\n", ""),
	"edges of weight one": edgesAs("", "%[1]s,%[2]s,1\n", ""),
	"semicolons":          edgesAs("", "%[1]s %[2]s;\n", ""),
	"arrows":              edgesAs("", "%[1]s -> %[2]s\n", ""),
	"tuples":              edgesAs("[", "('%[1]s', '%[2]s'), ", "]"),
	"DOT":                 edgesAs("graph {\n", "%[1]s -- %[2]s;\n", "}"),
	"declared":            listsAs("VERTICES = N\n", "%[1]s %[2]s\n", " ", false),
	"lists":               listsAs("", "%[1]s %[2]s\n", " ", false),
	"lists under a count": listsAs("N\n", "%[1]s %[2]s\n", " ", false),
	"lists of NetworkX":   listsAs("# GMT\n", "%[1]s %[2]s\n", " ", true),
	"lists as CSV":        listsAs("", "%[1]s,%[2]s\n", ",", false),
	"lists after a colon": listsAs("", "%[1]s: %[2]s\n", " ", false),
	"lists after arrows":  listsAs("", "%[1]s -> %[2]s\n", ", ", false),
	"lists in a cell":     listsAs("", "%[1]s\t%[2]s\n", ",", false),
	"lists in quotes":     listsAs("node,neighbors\n", "%[1]s,\"%[2]s\"\n", ", ", false),
	"lists of later ones": listsAs("node,neighbors\n", "%[1]s,%[2]s\n", ";", true),
	"dictionary":          {write: func(d namedGraph) string { return "{" + d.lists("'%[1]s': ['%[2]s'], ", "', '", false) + "}" }},
	"matrix":              {numbered: true, write: func(d namedGraph) string { return d.matrix("%[2]s\n", " ") }},
	"matrix of bits":      {numbered: true, write: func(d namedGraph) string { return d.matrix("%[2]s\n", "") }},
	"matrix of NumPy":     {numbered: true, write: func(d namedGraph) string { return "[" + strings.TrimSpace(d.matrix("[%[2]s]\n ", " ")) + "]" }},
	"matrix with names":   {write: func(d namedGraph) string { return d.nodes(",%[1]s") + "\n" + d.matrix("%[1]s,%[2]s\n", ",") }},
	"workbook":            {write: func(d namedGraph) string { return readtest.Workbook("from,to\n" + d.each("%[1]s,%[2]s", "\n")) }},
	"memberships": {
		opts:  format.Options{Group: "who", Item: "what"},
		write: edgesAs("who,what\n", "%[3]d/%[4]d,%[1]s\n%[3]d/%[4]d,%[2]s\n", "").write,
	},
	"wide memberships": {opts: format.Options{Group: "who"}, write: edgesAs("who,first,second\n", "%[3]d/%[4]d,%[1]s,%[2]s\n", "").write},
	"Toronto":          {opts: format.Options{Format: format.Toronto}, write: edgesAs("", "%[1]s %[2]s\n", "").write},
	"GML": {write: func(d namedGraph) string {
		return "graph [\n" + d.nodes("node [ id %[3]d label \"%[1]s\" ]\n") + d.each("edge [ source %[3]d target %[4]d ]", "\n") + "]"
	}},
	"Pajek": {write: func(d namedGraph) string {
		return fmt.Sprintln("*Vertices", len(d.names)) + d.nodes("%[3]d \"%[1]s\"\n") + "*Edges\n" + d.each("%[3]d %[4]d", "\n")
	}},
	"GEXF": {write: func(d namedGraph) string {
		return "<gexf><graph><nodes>" + d.nodes(`<node id="%[3]d" label="%[1]s"/>`) + "</nodes><edges>" +
			d.each(`<edge source="%[3]d" target="%[4]d"/>`, "") + "</edges></graph></gexf>"
	}},
}

// pairs returns a document's edges by name, in one order.
func pairs(doc *format.Document) []string {
	_, edges, _ := strings.Cut(readtest.Describe(doc), ":")
	return sortedPairs(edges)
}

func sortedPairs(edges string) (sorted []string) {
	for pair := range strings.FieldsSeq(edges) {
		u, v, _ := strings.Cut(pair, "-")
		sorted = append(sorted, min(u, v)+"-"+max(u, v))
	}
	slices.Sort(sorted)
	return sorted
}

func TestNoLayoutComesBackAsAnotherGraph(t *testing.T) {
	const graphs = 120
	for name, layout := range otherLayouts {
		t.Run(name, func(t *testing.T) {
			r, same, refusal := rand.New(rand.NewPCG(1, 2)), 0, ""
			for i := range graphs {
				d := draw(r, i%3)
				content, want := layout.write(d), d.each("%[1]s-%[2]s", " ")
				if layout.numbered {
					want = d.each("%[3]d-%[4]d", " ")
				}
				docs, err := readtest.All(content, layout.opts)
				switch {
				case err != nil && strings.Contains(err.Error(), "--"): // it names the flag that settles the doubt
					refusal = fmt.Sprintf("%q: %v", content, err)
				case err != nil:
					t.Fatalf("%q: %v", content, err)
				case len(docs) != 1 || docs[0].Graph.Vertices() != len(d.names) || !slices.Equal(pairs(docs[0]), sortedPairs(want)):
					t.Fatalf("%q came back as %q, %q", content, readtest.Describe(docs[0]), docs[0].Report.Warnings)
				default:
					same++
				}
			}
			if same < graphs*2/3 {
				t.Errorf("only %d of %d graphs came back; the last refusal was of %s", same, graphs, refusal)
			}
		})
	}
}
