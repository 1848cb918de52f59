package format

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
)

var (
	snapCounts   = regexp.MustCompile(`(?i)^\W*(?:nodes|vertices):?[\s,;]+(\d+)[\s,;]+edges:?[\s,;]+(\d+)`)
	snapDirected = regexp.MustCompile(`(?i)^\W*directed\b`)
)

// tableComments is what the comments above an edge list declare.
type tableComments struct {
	line            int // of the counts; 0 if there are none
	vertices, edges int64
	secondSide      int64 // KONECT counts the ids of each column
	certain         bool  // the counts are SNAP's or KONECT's, not just three numbers
	konect          bool
	bipartite       bool
	directed        bool
	headings        []string // of a row of headings that is commented out
}

func readTableComments(s sample, delimiter byte, rows []row) tableComments {
	var c tableComments
	width := usualWidth(rows)
	for i, line := range s.lines {
		if !isComment(line) {
			// Comments may follow a title, but those among the edges declare nothing.
			if words := splitWords(nil, line); len(words) > 0 && !hasText(words) || len(rows) > mostTitleRows && i+1 >= rows[mostTitleRows].line {
				break
			}
			continue
		}
		c.take(i+1, line)
		if len(rows) > 0 && i+1 > rows[0].line {
			continue
		}
		splitter := rowSplitter{lines: &lineReader{end: errOpenQuote}, delimiter: delimiter}
		if splitter.split(line) != nil {
			continue
		}
		cells := splitter.keep(i + 1).cells
		if len(cells) > width && headingKey(cells[0]) == "" {
			cells = cells[1:]
		}
		if _, _, found := endColumns(cells); found && (len(cells) == width || len(rows) == 0) {
			c.headings = cells
		}
	}
	return c
}

func (c *tableComments) take(number int, line []byte) {
	words := splitWords(nil, bytes.TrimLeft(line, "#% \t"))
	percent := trimLeftBlanks(line)[0] == '%'
	numbers, numeric := naturals(words)
	switch match := snapCounts.FindSubmatch(line); {
	case match != nil && c.line == 0:
		counts, _ := naturals(match[1:])
		c.line, c.vertices, c.edges, c.certain = number, counts[0], counts[1], true
	case snapDirected.Match(line):
		c.directed = true
	case percent && len(words) > 0 && len(words) <= 2 && (is(words[0], "sym") || is(words[0], "asym") || is(words[0], "bip")):
		c.konect, c.directed, c.bipartite = true, is(words[0], "asym"), is(words[0], "bip")
	case !percent || !numeric || len(numbers) != 3 || c.line > 0:
	case c.konect && (c.bipartite || numbers[1] == numbers[2]), numbers[1] == numbers[2] && numbers[0] != numbers[1]:
		c.line, c.edges, c.vertices, c.secondSide, c.certain = number, numbers[0], numbers[1], numbers[2], c.konect
	case numbers[0] == numbers[1]: // a Matrix Market size line
		c.line, c.vertices, c.edges = number, numbers[0], numbers[2]
	}
}

// vertexComment starts the comment by which [WriteGraph] lists a vertex that no
// edge brings in at its turn. Other programs pass over it.
const vertexComment = "# vertex "

func parseVertexComment(line []byte) (label string, ok bool) {
	rest, ok := bytes.CutPrefix(line, []byte(vertexComment))
	if !ok || !bytes.HasPrefix(rest, []byte(`"`)) {
		return "", false
	}
	label, err := strconv.Unquote(strings.TrimSpace(string(rest)))
	return label, err == nil && label != ""
}
