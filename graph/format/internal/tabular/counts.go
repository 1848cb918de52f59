package tabular

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

var (
	snapCounts   = regexp.MustCompile(`(?i)^\W*(?:nodes|vertices):?[\s,;]+(\d+)[\s,;]+edges:?[\s,;]+(\d+)`)
	snapDirected = regexp.MustCompile(`(?i)^\W*directed\b`)
)

// declared is what the comments and titles above an edge list say of it.
type declared struct {
	line            int // of the counts; 0 if there are none
	vertices, edges int64
	secondSide      int64 // KONECT counts the ids of each column
	certain         bool  // the counts are SNAP's or KONECT's, not just three numbers
	konect          bool
	bipartite       bool
	directed        bool
	headings        []string // of a row of headings that is commented out
}

func readComments(t *sample) (c declared) {
	width := scan.UsualWidth(t.rows)
	above := 0 // the rows so far that are no comments
	for _, r := range t.all {
		if !r.Comment {
			// Comments may follow a title, but those among the edges declare nothing.
			above++
			if !scan.HasText(scan.SplitWords(nil, []byte(strings.Join(r.Cells, " ")))) || above > scan.MostTitleRows {
				break
			}
			continue
		}
		c.take(r.Line, t.Sample.Lines[r.Line-1])
		cells := r.Cells
		if len(cells) > width && scan.HeadingKey(cells[0]) == "" {
			cells = cells[1:]
		}
		if _, _, found := scan.EndColumns(cells); found && above == 0 && (len(cells) == width || len(t.rows) == 0) {
			c.headings = cells
		}
	}
	return c
}

// take notes what a comment declares, in the manner of SNAP, KONECT or Matrix Market.
func (c *declared) take(number int, line []byte) {
	words := scan.SplitWords(nil, bytes.TrimLeft(line, "#% \t"))
	percent := scan.TrimLeftBlanks(line)[0] == '%'
	says := func(kind string) bool { return percent && len(words) > 0 && len(words) <= 2 && scan.Is(words[0], kind) }
	numbers, numeric := scan.Naturals(words)
	switch match := snapCounts.FindSubmatch(line); {
	case match != nil && c.line == 0:
		counts, _ := scan.Naturals(match[1:])
		c.line = number
		c.vertices, c.edges = counts[0], counts[1]
		c.certain = true
	case snapDirected.Match(line):
		c.directed = true
	case says("sym"), says("asym"), says("bip"):
		c.konect = true
		c.directed, c.bipartite = says("asym"), says("bip")
	case !percent || !numeric || len(numbers) != 3 || c.line > 0:
	case c.konect && (c.bipartite || numbers[1] == numbers[2]), numbers[1] == numbers[2] && numbers[0] != numbers[1]:
		c.line = number
		c.edges, c.vertices, c.secondSide = numbers[0], numbers[1], numbers[2]
		c.certain = c.konect
	case numbers[0] == numbers[1]: // a Matrix Market size line
		c.line = number
		c.vertices, c.edges = numbers[0], numbers[2]
	}
}

func parseVertexComment(line []byte) (label string, ok bool) {
	rest, ok := bytes.CutPrefix(line, []byte(scan.VertexComment))
	if !ok || !bytes.HasPrefix(rest, []byte(`"`)) {
		return "", false
	}
	label, err := strconv.Unquote(strings.TrimSpace(string(rest)))
	return label, err == nil && label != ""
}

var (
	// declaredCount matches "VERTICES = 866", "number of edges: 5" and "12 nodes".
	declaredCount = regexp.MustCompile(`(?i)(?:\b|_)(?:(vertices|nodes|edges|arcs)[\s:=]+(\d+)|([nm])\s*[:=]\s*(\d+)|(\d+)\s+(vertices|nodes|edges|arcs))\b`)
	countWords    = regexp.MustCompile(`^(?i)([^\pL\d]|number|num|nr|no?|of|total|and)*$`)
	edgeLike      = regexp.MustCompile(`^[\s(\[]*\d+[\s,;:>-]+\d+[\s\d.,;)\]]*$`)
	dateLike      = regexp.MustCompile(`^\d{4}-\d\d(-\d\d)?$`)
)

// declaredCounts returns the counts that a row states in words, with -1 for one that it does not.
func declaredCounts(r scan.Row) (vertices, edges int64, found bool) {
	vertices, edges = -1, -1
	for _, match := range declaredCount.FindAllStringSubmatch(strings.Join(r.Cells, " "), -1) {
		n, _ := scan.Natural(match[2] + match[4] + match[5])
		if what := strings.ToLower(match[1] + match[3] + match[6]); what[0] == 'v' || what[0] == 'n' {
			vertices = n
		} else {
			edges = n
		}
	}
	return vertices, edges, max(vertices, edges) >= 0
}

// onlyCounts reports whether a row says nothing else. In a sentence such as
// "Subgraph of 1000 nodes", a count may be that of another graph.
func onlyCounts(r scan.Row) bool {
	return countWords.MatchString(declaredCount.ReplaceAllString(strings.Join(r.Cells, " "), ""))
}

// takeTitle keeps the counts that a row above the edges states.
func (c *declared) takeTitle(r scan.Row) {
	vertices, edges, declares := declaredCounts(r)
	if !declares || !onlyCounts(r) {
		return
	}
	if vertices >= 0 {
		c.line = r.Line
		c.vertices = vertices
		c.certain = true
	}
	c.edges = max(c.edges, edges)
}
