package format

import (
	"cmp"
	"fmt"
	"io"

	"github.com/colorbase/colorbase/graph"
)

// WriteColoring writes the canonical form of c, with colors from 1, in the given
// layout, or as a list if that is empty. Labels is nil or as in a [Document];
// pairs, classes and CSV name the vertices by them.
func WriteColoring(w io.Writer, c graph.Coloring, labels []string, layout Layout) error {
	layout, err := ParseLayout(string(cmp.Or(layout, ListLayout)))
	if err != nil {
		return err
	}
	if err := checkLabels(labels, len(c)); err != nil {
		return err
	}
	c = c.Canonical()
	out := newOutput(w, nil, labels)
	spell := quoteWord
	if layout == CSVLayout {
		spell = spreadsheetCell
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
