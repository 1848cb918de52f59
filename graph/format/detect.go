package format

import (
	"bytes"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

const (
	convertIt = ", which is not a supported format: convert it to GraphML or an edge list"
	// remarks are the comment lines that may stand above a signature.
	remarks = `^(?i)\s*((#|%|//).*\s*)*`
)

// foreignFormats would otherwise be misread as tables, or refused obscurely.
var foreignFormats = []struct {
	matches func(*source) bool
	advice  string
}{
	{startsLike(regexp.MustCompile(`^(?i)\s*(<!doctype html|<html)`)), "a web page, not a graph: download the raw file"},
	{func(s *source) bool { return bound.IsCertificate(s.head()) }, `the certificate of a lower bound, not a graph: "colorbase check GRAPH FILE" checks it`},
	{startsLike(regexp.MustCompile(`^version https://git-lfs`)), `a Git LFS pointer, not a graph: fetch the content with "git lfs pull"`},
	{startsLike(regexp.MustCompile(`^(?i)\s*(nodedef>|dl\s+n\s*=)`)), "a GDF or UCINET file" + convertIt},
	{startsLike(regexp.MustCompile(remarks + `([a-z]\w*\([^()\n]*\)\s*\.\s*)+(\n|%|$)`)), "a file of ASP or Prolog facts" + convertIt},
	{startsLike(regexp.MustCompile(remarks + `(\w+\s*=\s*[\w.]+\s*;\s*(%.*\s*)*)*\w+\s*=\s*(\[|array\dd)`)), "MiniZinc data" + convertIt},
	{isSettings, "a list of settings, such as MiniZinc data, and has no edges"},
	{startsLike(regexp.MustCompile(`^.*\n[ \d]+\n(?i:[rcpi][suhzr][ae]) +\d+ +\d+ +\d+.*\n *\(`)), "a Harwell-Boeing matrix: use its Matrix Market version"},
	{isSIF, "a SIF file, with a relation between the two ends: if each line has one target, give --columns 1,3"},
	{isTGF, "a TGF file, with its nodes above the line \"#\" and its edges below" + convertIt + "; if all lines are edges, give --format edgelist"},
	{isCourseList, "a Toronto .crs file, of exams and their head counts: import the .stu file beside it; if the lines are edges, give --format edgelist"},
}

var (
	gexfStart = regexp.MustCompile(`(?is)^\s*(<\?.*?>\s*|<!--.*?-->\s*)*<(\w+:)?gexf[\s>]`)
	xmlStart  = regexp.MustCompile(`(?i)^\s*<(!--|!doctype|graph[\s>])|(^|\n)\s*<(\?xml|(\w+:)?graphml[\s>])`)
	// These may be on any line, so that a file under a title is refused as what it is.
	pajekStart = regexp.MustCompile(remarks + `\*(vertices|network)\b|\n\s*\*vertices[ \t,;]+\d`)
	gmlStart   = regexp.MustCompile(`(?im)^(\s*(creator|version)\s.*)?\s*graph[\s;]*\[`)
	dotStart   = regexp.MustCompile(`(?im)(^|\*/)\s*(strict\s+)?(di)?graph([\s;]+("[^"]*"|[\pL\w.]+))?[\s;]*\{`)
)

func (s *source) head() []byte { return s.start.Text[:min(len(s.start.Text), 4096)] }

func startsLike(signature *regexp.Regexp) func(*source) bool {
	return func(s *source) bool { return signature.Match(s.head()) }
}

// detect finds the format of a text. Whatever is nothing else is a table, whose
// reader tells an edge list from CSV.
func (s *source) detect() (codec, error) {
	if s.opts.Columns[0] != "" {
		return findCodec(string(EdgeList))
	}
	for _, foreign := range foreignFormats {
		if s.opts.Delimiter == 0 && foreign.matches(s) {
			return codec{}, fmt.Errorf("this is %s", foreign.advice)
		}
	}
	for _, c := range codecs() {
		hasCells := c.format == AdjacencyList || c.format == AdjacencyMatrix
		if c.detect != nil && (s.opts.Delimiter == 0 || hasCells) && c.detect(s) {
			return c, nil
		}
	}
	return findCodec(string(EdgeList))
}

// words returns the words of the sample's lines, less those without any and comments.
func (s *source) words() [][][]byte {
	if s.sampleWords != nil {
		return s.sampleWords
	}
	for _, line := range s.start.Lines {
		if words := scan.SplitWords(nil, line); len(words) > 0 && !scan.IsComment(words[0]) {
			s.sampleWords = append(s.sampleWords, words)
		}
	}
	return s.sampleWords
}

func (s *source) endsIn(ending string) bool {
	return strings.EqualFold(filepath.Ext(Stem(s.opts.Name)), ending)
}

var setting = regexp.MustCompile(`^\s*\w+\s*=\s*[^=>\s]`)

// isSettings looks for nothing but lines such as "n = 6;".
func isSettings(s *source) bool {
	return len(s.words()) > 0 && !slices.ContainsFunc(s.start.Lines, func(line []byte) bool {
		return !scan.IsBlankRow(line) && !scan.IsComment(line) && !(setting.Match(line) && len(scan.SplitWords(nil, line)) <= 3 && bytes.Count(line, []byte("=")) == 1)
	}) && !isLiteral(s)
}

// isSIF looks for Cytoscape's relations, such as "pp", between labels.
func isSIF(s *source) bool {
	lines, related := s.words(), 0
	for _, words := range lines {
		if len(words) >= 3 && slices.Contains([]string{"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts"}, string(words[1])) {
			related++
		}
	}
	return 2*related > len(lines) || s.endsIn(".sif") && slices.ContainsFunc(lines, func(words [][]byte) bool { return len(words) > 2 })
}

// isTGF looks for distinct ids above a line "#", and edges among them below it.
// The lines above are edges too if their labels are other ids, or all numbers.
func isTGF(s *source) bool {
	nodes, below, edges := map[string]bool{}, false, 0
	var labels []string
	for _, line := range s.start.Lines {
		switch words := scan.SplitWords(nil, line); {
		case len(words) == 1 && string(words[0]) == "#" && len(nodes) > 0:
			below = true
		case len(words) == 0 || scan.IsComment(words[0]):
		case below && len(words) > 1 && nodes[string(words[0])] && nodes[string(words[1])]:
			edges++
		case below || nodes[string(words[0])]:
			return false
		default:
			if nodes[string(words[0])] = true; len(words) > 1 && !slices.Equal(words[0], words[1]) {
				labels = append(labels, string(words[1]))
			}
		}
	}
	likeEdges := 2*len(labels) > len(nodes) && (!scan.HasText(labels) || slices.ContainsFunc(labels, func(label string) bool { return nodes[label] }))
	return edges > 0 && !likeEdges || s.endsIn(".tgf")
}

// isCourseList looks for the exams 0001, 0002… each with a number that is not padded like them.
func isCourseList(s *source) bool {
	lines, unlike := s.words(), s.endsIn(".crs")
	for i, words := range lines {
		numbers, ok := scan.Naturals(words)
		if !ok || len(words) != 2 || numbers[0] != int64(i+1) || len(words[0]) < 3 || len(words[1]) > 1 && words[1][0] == '0' {
			return s.endsIn(".crs")
		}
		unlike = unlike || len(words[1]) < len(words[0])
	}
	return unlike && len(lines) > 1
}
