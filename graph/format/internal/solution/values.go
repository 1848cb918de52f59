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
		color, err := r.color(pair[1])
		if err != nil {
			return failure(certainly, err)
		}
		assignments[i] = assignment{vertex: pair[0], color: color}
	}
	c, _, err := r.resolve(assignments, false)
	return attempt{c, err, certainly}
}

var (
	valueStart   = regexp.MustCompile(`^\s*(\{|\[\s*[\[{(])`)
	likeColor    = regexp.MustCompile(`(?i)colou?r|^cols?$|slot`)
	miniZincList = regexp.MustCompile(`(?m)^\s*(\w+)\s*=\s*(?:array1d\([^,]*,\s*)?(\[[^\]]*\])\)?;?\s*$`)
)

// readValue reads JSON, what Python prints, or MiniZinc's last solution.
func (r *coloringReader) readValue(_ []scan.Row, chosen bool) attempt {
	text := r.text
	if lists := miniZincList.FindAllSubmatch(text, -1); lists != nil && bytes.Contains(text, []byte(";")) {
		text = r.colorList(lists)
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
	if v.Keys == nil && scan.All(v.Items, markup.Value.Scalar) {
		list := scan.Row{Cells: make([]string, len(v.Items))}
		for i, item := range v.Items {
			list.Cells[i] = item.Text
		}
		c, err := r.listed([]scan.Row{list})
		return attempt{c, err, certainly}
	}
	if r.names.partial && v.Keys == nil {
		return r.readPartialItems(v.Items)
	}
	return r.assign(r.pairsOf(v))
}

// colorList picks from MiniZinc's lists the last that is named most like the colors.
func (r *coloringReader) colorList(lists [][][]byte) []byte {
	slices.Reverse(lists)
	names := make([]string, len(lists))
	for i, list := range lists {
		names[i] = string(list[1])
	}
	at := scan.FindHeading(names, timetableHeadings...)
	if at < 0 {
		at = max(0, slices.IndexFunc(names, likeColor.MatchString))
	}
	if !slices.Contains(slotHeadings, scan.HeadingKey(names[at])) && slices.ContainsFunc(names, func(name string) bool { return name != names[at] }) {
		r.warn("there are several lists: took the colors from %s", intake.Excerpt(names[at]))
	}
	return lists[at][2]
}

// readPartialItems reads a partial coloring's objects as the rows of a table, and its
// lists as such rows or as classes.
func (r *coloringReader) readPartialItems(items []markup.Value) attempt {
	var rows []scan.Row
	keys := items[0].Keys
	if len(keys) > 0 {
		rows = append(rows, scan.Row{Cells: keys})
	}
	for _, item := range items {
		var cells []string
		for _, key := range keys {
			cells = append(cells, item.Member(key).ID())
		}
		for i := 0; keys == nil && i < len(item.Items); i++ {
			cells = append(cells, item.Items[i].ID())
		}
		if item.Scalar() {
			return failure(certainly, errors.New("expected a list or an object like the others, found "+intake.Excerpt(item.Text)))
		} else if len(cells) > 0 {
			rows = append(rows, scan.Row{Cells: cells})
		}
	}
	tried := r.readPartialPairs(rows, false)
	if tried.likelihood == hardly && keys == nil {
		tried = r.readClasses(rows, false)
	}
	tried.likelihood = certainly
	return tried
}

// pairsOf reads {vertex: color}, {color: vertices}, or a list of classes, of pairs
// or of objects.
func (r *coloringReader) pairsOf(v markup.Value) (pairs [][2]string) {
	// Classes of two would have half as many rows.
	paired := 4*len(v.Items) > 3*r.n && scan.All(v.Items, func(item markup.Value) bool { return len(item.Items) == 2 })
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
	regexp.MustCompile(`(?im)^[ \t]*(?:vertex|node)[ \t]+(\S.*?)` +
		`(?:[ \t]*[:=][ \t]*(?:colou?r[ \t]+)?|,?[ \t]+(?:has |is |gets )?colou?r[ \t:=]+)([^\s,;]+)[ \t,;]*$`),
	regexp.MustCompile(`(?:^|\s)(?:colou?r\w*|assign\w*|col)\("?([^,()"]+)"?, ?"?([^,()"]+)"?\)`), // clingo
}

// readPhrases reads lines such as "1 -> 0" or "Vertex 1: 2", and clingo's last answer.
func (r *coloringReader) readPhrases([]scan.Row, bool) attempt {
	text := r.text[max(0, bytes.LastIndex(r.text, []byte("\nAnswer:"))):]
	for _, phrase := range phrases {
		var pairs [][2]string
		known := 0
		for _, match := range phrase.FindAllSubmatch(text, -1) {
			pairs = append(pairs, [2]string{string(match[1]), string(match[2])})
			if r.names.isVertex(string(match[1])) {
				known++
			}
		}
		if 2*known > r.n {
			return r.assign(pairs)
		}
	}
	return failure(hardly, errNoPairs)
}
