package solution

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"

	"github.com/colorbase/colorbase/graph/format/internal/intake"
	"github.com/colorbase/colorbase/graph/format/internal/markup"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// assign resolves pairs of a vertex and a color.
func (r *coloringReader) assign(pairs [][2]string) attempt {
	assignments := make([]assignment, len(pairs))
	for i, pair := range pairs {
		color, err := r.colors.color(pair[1])
		if err != nil {
			return failure(certainly, err)
		}
		assignments[i] = assignment{vertex: pair[0], color: color}
	}
	c, _, err := r.names.resolve(assignments)
	return attempt{c, err, certainly}
}

var (
	valueStart   = regexp.MustCompile(`^\s*(\{|\[\s*[\[{(])`)
	miniZincList = regexp.MustCompile(`(?m)^\s*\w+\s*=\s*(?:array1d\([^,]*,\s*)?(\[[^\]]*\])\)?;?\s*$`)
)

// readValue reads JSON, what Python prints, or MiniZinc's last solution.
func (r *coloringReader) readValue(_ []scan.Row, chosen bool) attempt {
	text := r.text
	if lists := miniZincList.FindAllSubmatch(text, -1); lists != nil && bytes.Contains(text, []byte(";")) {
		text = lists[len(lists)-1][1]
	} else if !chosen && !valueStart.Match(text) {
		return failure(hardly, errors.New("expected a JSON value"))
	}
	const depth = 20
	v, err := markup.ParseValue(markup.Text{Lines: intake.NewLineReader(bytes.NewReader(text), int64(len(text))), Depth: depth})
	if err != nil {
		return failure(possibly, err) // it may be a class in brackets on each line
	}
	// A solution may come with its instance's name, or with the instance.
	for range depth {
		if inner := v.Member("coloring", "colouring", "colors", "colours", "assignment", "solution", "classes"); len(inner.Items) > 0 {
			v = inner
		}
	}
	if v.Keys == nil && !slices.ContainsFunc(v.Items, func(item markup.Value) bool { return !item.Scalar() }) {
		list := scan.Row{Cells: make([]string, len(v.Items))}
		for i, item := range v.Items {
			list.Cells[i] = item.Text
		}
		c, err := r.listed([]scan.Row{list})
		return attempt{c, err, certainly}
	}
	return r.assign(r.pairsOf(v))
}

// pairsOf reads {vertex: color}, {color: vertices}, or a list of classes, of pairs
// or of objects.
func (r *coloringReader) pairsOf(v markup.Value) (pairs [][2]string) {
	// Classes of two would have half as many rows.
	paired := 4*len(v.Items) > 3*r.n && !slices.ContainsFunc(v.Items, func(item markup.Value) bool { return len(item.Items) != 2 })
	for i, item := range v.Items {
		key := strconv.Itoa(i + 1)
		if v.Keys != nil {
			key = v.Keys[i]
		}
		switch {
		case item.Scalar():
			pairs = append(pairs, [2]string{key, item.Text})
		case item.Keys != nil:
			vertex := cmp.Or(item.Member("label", "vertex", "node", "id", "name").ID(), key)
			pairs = append(pairs, [2]string{vertex, item.Member(colorHeadings...).Text})
		case paired && v.Keys == nil:
			pairs = append(pairs, [2]string{item.Items[0].ID(), item.Items[1].Text})
		default:
			for _, member := range item.Items {
				pairs = append(pairs, [2]string{member.ID(), key})
			}
		}
	}
	return pairs
}

// phrases are the ways in which programs print a vertex and its color.
var phrases = []*regexp.Regexp{
	regexp.MustCompile(`(?im)^[ \t]*(?:(?:vertex|node)[ \t]+)?(\S.*?)[ \t]*(?:-+>|=>)[ \t]*(?:colou?r[ \t]*:?[ \t]*)?([^\s,;]+)[ \t,;]*$`),
	regexp.MustCompile(`(?im)^[ \t]*(?:vertex|node)[ \t]+(\S.*?)(?:[ \t]*[:=][ \t]*(?:colou?r[ \t]+)?|,?[ \t]+(?:has |is |gets )?colou?r[ \t:=]+)([^\s,;]+)[ \t,;]*$`),
	regexp.MustCompile(`(?:^|\s)(?:colou?r\w*|assign\w*|col)\("?([^,()"]+)"?, ?"?([^,()"]+)"?\)`), // clingo
}

// readPhrases reads lines such as "1 -> 0" or "Vertex 1: 2", and clingo's last answer.
func (r *coloringReader) readPhrases([]scan.Row, bool) attempt {
	text := r.text[max(0, bytes.LastIndex(r.text, []byte("\nAnswer:"))):]
	for _, phrase := range phrases {
		var pairs [][2]string
		known := 0
		for _, match := range phrase.FindAllSubmatch(text, -1) {
			if pairs = append(pairs, [2]string{string(match[1]), string(match[2])}); r.names.isVertex(string(match[1])) {
				known++
			}
		}
		if 2*known > r.n {
			return r.assign(pairs)
		}
	}
	return failure(hardly, errors.New("expected a vertex and its color on each line"))
}
