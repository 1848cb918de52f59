package format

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

// tableComments is what the comments above an edge list declare.
type tableComments struct {
	line            int // of the counts; 0 if there are none
	vertices, edges int64
	secondSide      int64 // KONECT counts the ids of each column
	certain         bool  // the counts are SNAP's or KONECT's, not just three numbers
	konect          bool
	bipartite       bool
	directed        bool
	titled          bool     // the counts are from a title
	headings        []string // of a row of headings that is commented out
}

func readTableComments(s scan.Sample, delimiter byte, rows []scan.Row) tableComments {
	var c tableComments
	width := scan.UsualWidth(rows)
	for i, line := range s.Lines {
		if !scan.IsComment(line) {
			// Comments may follow a title, but those among the edges declare nothing.
			if words := scan.SplitWords(nil, line); len(words) > 0 && !scan.HasText(words) || len(rows) > scan.MostTitleRows && i+1 >= rows[scan.MostTitleRows].Line {
				break
			}
			continue
		}
		c.take(i+1, line)
		if len(rows) > 0 && i+1 > rows[0].Line {
			continue
		}
		splitter := scan.LineSplitter(delimiter)
		if splitter.Split(line) != nil {
			continue
		}
		cells := splitter.Keep(i + 1).Cells
		if len(cells) > width && scan.HeadingKey(cells[0]) == "" {
			cells = cells[1:]
		}
		if _, _, found := scan.EndColumns(cells); found && (len(cells) == width || len(rows) == 0) {
			c.headings = cells
		}
	}
	return c
}

func (c *tableComments) take(number int, line []byte) {
	words := scan.SplitWords(nil, bytes.TrimLeft(line, "#% \t"))
	percent := scan.TrimLeftBlanks(line)[0] == '%'
	numbers, numeric := scan.Naturals(words)
	switch match := snapCounts.FindSubmatch(line); {
	case match != nil && c.line == 0:
		counts, _ := scan.Naturals(match[1:])
		c.line, c.vertices, c.edges, c.certain = number, counts[0], counts[1], true
	case snapDirected.Match(line):
		c.directed = true
	case percent && len(words) > 0 && len(words) <= 2 && (scan.Is(words[0], "sym") || scan.Is(words[0], "asym") || scan.Is(words[0], "bip")):
		c.konect, c.directed, c.bipartite = true, scan.Is(words[0], "asym"), scan.Is(words[0], "bip")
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
