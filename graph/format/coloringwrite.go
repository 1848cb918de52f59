package format

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// WriteColoring writes the canonical form of c, with colors from 1, in the given
// layout, or as a list if that is empty. Labels is nil or as in a [Document];
// pairs, classes and CSV name the vertices by them.
func WriteColoring(w io.Writer, c graph.Coloring, labels []string, layout Layout) error {
	return WriteNumberedColoring(w, c.Canonical(), labels, layout)
}

// WriteNumberedColoring is [WriteColoring] that keeps the numbers of the colors,
// counted from 1, as where they stand for time slots. It refuses a coloring that skips a
// color or leaves a vertex without one.
func WriteNumberedColoring(w io.Writer, c graph.Coloring, labels []string, layout Layout) error {
	layout, err := ParseLayout(string(cmp.Or(layout, ListLayout)))
	if err != nil {
		return err
	}
	if err := checkLabels(labels, len(c)); err != nil {
		return err
	}
	if len(c) > 0 && (slices.Min(c) < 0 || int(slices.Max(c)) >= c.Colors()) {
		return errors.New("the colors must be numbered from 0 without gaps")
	}
	out := newOutput(w, nil, labels)
	spell := scan.QuoteWord
	switch layout {
	case CSVLayout:
		spell = spreadsheetCell
	case JSONLayout:
		spell = jsonText
	}
	if err := out.spellLabels(spell); err != nil {
		return err
	}
	switch layout {
	case ListLayout:
		out.colorList(c, 1)
	case PairsLayout:
		out.colorPairs(c, ' ')
	case ClassesLayout:
		out.colorClasses(c)
	case DIMACSLayout:
		fmt.Fprintf(out, "s col %d\n", c.Colors())
		for v, color := range c {
			out.put("l ")
			out.pair(int32(v), ' ', color)
		}
	case CulbersonLayout:
		fmt.Fprintf(out, "CLRS %d FROM COLORBASE cpu = 0.00 pid = 0\n", c.Colors())
		out.colorList(c, 20)
	case CSVLayout:
		out.put("vertex,color\n")
		out.colorPairs(c, ',')
	case JSONLayout:
		out.colorObject(c)
	}
	return out.Flush()
}

func (out *output) colorList(c graph.Coloring, perLine int) {
	for v, color := range c {
		out.number(color)
		out.endCell((v+1)%perLine == 0 || v == len(c)-1)
	}
}

func (out *output) colorPairs(c graph.Coloring, separator byte) {
	for v, color := range c {
		out.vertex(int32(v))
		out.putByte(separator)
		out.number(color)
		out.putByte('\n')
	}
}

func (out *output) colorClasses(c graph.Coloring) {
	classes := make([][]int32, c.Colors())
	for v, color := range c {
		classes[color] = append(classes[color], int32(v))
	}
	for _, class := range classes {
		for i, v := range class {
			out.vertex(v)
			out.endCell(i == len(class)-1)
		}
	}
}

func (out *output) endCell(endsLine bool) {
	if endsLine {
		out.putByte('\n')
	} else {
		out.putByte(' ')
	}
}

func (out *output) colorObject(c graph.Coloring) {
	out.putByte('{')
	for v, color := range c {
		key := `"` + strconv.Itoa(v+1) + `"`
		if out.spelled != nil {
			key = out.spelled[v]
		}
		fmt.Fprintf(out, "%s\n  %s: %d", ","[:min(v, 1)], key, color+1)
	}
	out.put("\n}\n")
}
