package markup

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
)

// dotReader reads the language of Graphviz by its grammar.
type dotReader struct {
	dotLexer
	directed bool
	open     []*subgraph // around the present statement, the graph itself first
}

// subgraph is some nodes. One that has a name can be opened again, within the same parent.
type subgraph struct {
	nodes    []string
	has      map[string]bool
	children map[string]*subgraph
}

// ParseDOT reads each graph of a Graphviz file. Subgraphs are part of it.
func ParseDOT(m Text) error {
	r := &dotReader{dotLexer: dotLexer{lexer{Text: m, input: bufio.NewReader(m.Lines), line: 1}}}
	for r.next(); r.kind != 0; {
		r.keyword("strict")
		r.directed = r.keyword("digraph")
		if !r.directed && !r.keyword("graph") {
			r.expected("graph or digraph")
		}
		if r.kind != '{' {
			r.id()
		}
		r.body(&subgraph{})
		if r.err == nil {
			r.fail(r.End(Optional))
		}
		r.sign(';')
	}
	return r.err
}

func (r *dotReader) expected(what string) {
	if r.kind == 0 {
		r.fail(errCutDOT)
	}
	r.fail(fmt.Errorf("malformed DOT: expected %s, found %s", what, intake.Excerpt(r.text)))
}

// sign passes over a token of some kind, and reports whether there was one.
func (r *dotReader) sign(kind byte) bool {
	found := r.kind == kind
	if found {
		r.next()
	}
	return found
}

func (r *dotReader) is(keywords ...string) bool {
	return r.kind == 'w' && slices.ContainsFunc(keywords, func(word string) bool { return strings.EqualFold(r.text, word) })
}

func (r *dotReader) keyword(words ...string) bool { return r.is(words...) && r.sign('w') }

func (r *dotReader) id() string {
	if r.kind != '"' && r.kind != 'w' || r.is("node", "edge", "graph", "digraph", "subgraph", "strict") {
		r.expected("an id")
	}
	parts := []string{r.text}
	quoted := r.kind == '"'
	for r.next(); quoted && r.sign('+'); r.next() {
		if r.kind != '"' {
			r.expected("a string in quotes")
		}
		parts = append(parts, r.text)
	}
	return strings.Join(parts, "")
}

func (r *dotReader) body(s *subgraph) {
	if int64(len(r.open)) > r.Depth { // the graph's own braces are no nesting
		r.fail(r.tooDeep())
	}
	if !r.sign('{') {
		r.expected("{")
	}
	r.open = append(r.open, s)
	for r.err == nil && !r.sign('}') {
		if !r.sign(';') {
			r.statement()
		}
	}
	r.open = r.open[:len(r.open)-1]
}

// statement reads defaults, a setting, some nodes or a chain such as "a -- {b c} -- d, e".
func (r *dotReader) statement() {
	if r.keyword("node", "edge", "graph") {
		if r.kind != '[' {
			r.expected("[")
		}
		r.attributes(func(_, _ string) {})
		return
	}
	isSubgraph := r.startsSubgraph()
	chain := []*subgraph{r.operand(true)}
	for (isSubgraph || chain[0].nodes != nil) && r.sign('-') {
		chain = append(chain, r.operand(false))
	}
	weighted := false
	r.attributes(func(key, value string) {
		weighted = weighted || key == "weight"
		for i := 0; len(chain) == 1 && !isSubgraph && i < len(chain[0].nodes) && r.Wants(key); i++ {
			r.Attribute(chain[0].nodes[i], key, value)
		}
	})
	for i := 1; i < len(chain); i++ {
		r.join(chain[i-1].nodes, chain[i].nodes, weighted)
	}
}

func (r *dotReader) join(tails, heads []string, weighted bool) {
	r.fail(r.Expect(int64(len(tails)) * int64(len(heads))))
	for i := 0; i < len(tails)*len(heads) && r.err == nil; i++ {
		r.fail(r.Edge(tails[i/len(heads)], heads[i%len(heads)], r.directed))
		if weighted {
			r.Weight()
		}
	}
}

func (r *dotReader) startsSubgraph() bool { return r.kind == '{' || r.is("subgraph") }

// operand reads a subgraph, or nodes with commas between them. The first of a statement may
// instead be a setting such as "rank = same", which has no nodes.
func (r *dotReader) operand(first bool) *subgraph {
	if r.startsSubgraph() {
		return r.subgraph()
	}
	listed := &subgraph{}
	for more := true; more && r.err == nil; more = r.sign(',') {
		id := r.id()
		if first && listed.nodes == nil && r.sign('=') {
			r.id()
			break
		}
		for r.sign(':') { // a port
			r.id()
		}
		if r.err == nil {
			r.fail(r.Node(id))
		}
		listed.nodes = append(listed.nodes, id)
		for _, s := range r.open[1:] {
			if !s.has[id] {
				s.nodes = append(s.nodes, id)
				s.has[id] = true
			}
		}
	}
	return listed
}

func (r *dotReader) subgraph() *subgraph {
	s := &subgraph{has: map[string]bool{}}
	parent := r.open[len(r.open)-1]
	if r.keyword("subgraph") && r.kind != '{' {
		name := r.id()
		if parent.children == nil {
			parent.children = map[string]*subgraph{}
		}
		if parent.children[name] == nil {
			parent.children[name] = s
		}
		s = parent.children[name]
	}
	r.body(s)
	return s
}

func (r *dotReader) attributes(take func(key, value string)) {
	for r.sign('[') {
		for r.err == nil && !r.sign(']') {
			key := r.id()
			if !r.sign('=') {
				r.expected("=")
			}
			take(key, r.id())
			if !r.sign(',') {
				r.sign(';')
			}
		}
	}
}
