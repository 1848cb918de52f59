package tabular

import (
	"bytes"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/colorbase/colorbase/graph/format/internal/build"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// findForeign knows the layouts that would otherwise be misread as edges, and refuses them.
func findForeign(s *sample) build.Reading {
	var advice string
	switch {
	case s.Delimiter != 0:
		return build.Reading{}
	case isSettings(s):
		advice = "a list of settings, such as MiniZinc data, and has no edges"
	case isSIF(s):
		advice = "a SIF file, with a relation between the two ends: if each line has one target, give --columns 1,3"
	case isTGF(s):
		advice = `a TGF file, with its nodes above the line "#" and its edges below, which is not a supported format: convert it to GraphML or an edge list`
	case isCourseList(s):
		advice = "a Toronto .crs file, of exams and their head counts: import the .stu file beside it; if the lines are edges, give --format edgelist"
	default:
		return build.Reading{}
	}
	return build.Reading{Evidence: build.Proven, Doubt: errors.New("this is " + advice)}
}

var setting = regexp.MustCompile(`^\s*\w+\s*=\s*[^=>\s]`)

// isSettings looks for nothing but lines such as "n = 6;".
func isSettings(s *sample) bool {
	for _, line := range s.Sample.Lines {
		isSetting := setting.Match(line) && len(scan.SplitWords(nil, line)) <= 3 && bytes.Count(line, []byte("=")) == 1
		if !isSetting && !scan.IsBlankRow(line) && !scan.IsComment(line) {
			return false
		}
	}
	return len(s.Sample.Words()) > 0
}

// isSIF looks for Cytoscape's relations, such as "pp", between labels.
func isSIF(s *sample) bool {
	relations := []string{"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts"}
	lines := s.Sample.Words()
	long := scan.Where(lines, func(words [][]byte) bool { return len(words) > 2 })
	related := scan.Where(long, func(words [][]byte) bool { return slices.Contains(relations, string(words[1])) })
	return 2*len(related) > len(lines) || s.Ending == ".sif" && len(long) > 0
}

// isTGF looks for distinct ids above a line "#", and edges among them below it.
// The lines above are edges too if their labels are other ids, or all numbers.
func isTGF(s *sample) bool {
	nodes := map[string]bool{}
	var labels []string
	below := false
	edges := 0
	for _, line := range s.Sample.Lines {
		switch words := scan.SplitWords(nil, line); {
		case len(words) == 1 && string(words[0]) == "#" && len(nodes) > 0:
			below = true
		case len(words) == 0 || scan.IsComment(words[0]):
		case below && len(words) > 1 && nodes[string(words[0])] && nodes[string(words[1])]:
			edges++
		case below || nodes[string(words[0])]:
			return false
		default:
			nodes[string(words[0])] = true
			if len(words) > 1 && !slices.Equal(words[0], words[1]) {
				labels = append(labels, string(words[1]))
			}
		}
	}
	likeEdges := 2*len(labels) > len(nodes) && (!scan.HasText(labels) || slices.ContainsFunc(labels, func(label string) bool { return nodes[label] }))
	return edges > 0 && !likeEdges || s.Ending == ".tgf"
}

// isCourseList looks for the exams 0001, 0002… each with a number that is not padded like them.
func isCourseList(s *sample) bool {
	lines := s.Sample.Words()
	named := s.Ending == ".crs"
	unpadded := false
	for i, words := range lines {
		numbers, ok := scan.Naturals(words)
		if !ok || len(words) != 2 || numbers[0] != int64(i+1) || len(words[0]) < 3 || len(words[1]) > 1 && words[1][0] == '0' {
			return named
		}
		unpadded = unpadded || len(words[1]) < len(words[0])
	}
	return (named || unpadded) && len(lines) > 1
}

// IsProse looks for sentences in a third of the lines, which no delimiter splits evenly.
func IsProse(s *build.Source) bool {
	common := []string{"the", "of", "is", "in", "and", "this", "for", "that", "by", "are", "to", "with", "if", "from"}
	isCommon := func(word []byte) bool { return slices.Contains(common, strings.ToLower(string(word))) }
	sentences := scan.Where(s.Sample.Words(), func(words [][]byte) bool { return len(words) > 4 && slices.ContainsFunc(words, isCommon) })
	if len(sentences) == 0 || 3*len(sentences) < len(s.Sample.Words()) {
		return false
	}
	t := newSample(s)
	even := scan.All(t.rows, func(r scan.Row) bool { return len(r.Cells) > 1 && len(r.Cells) == len(t.rows[0].Cells) })
	return t.delimiter == scan.Blanks || len(t.rows) < 2 || !even
}
