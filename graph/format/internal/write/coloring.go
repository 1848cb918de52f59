package write

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/format/internal/scan"
)

// Coloring writes c, with its colors counted from 1, in the layout of some name.
func Coloring(w io.Writer, c graph.Coloring, labels []string, layout string) error {
	if len(c) > 0 && (slices.Min(c) < 0 || int(slices.Max(c)) >= c.Colors()) {
		return errors.New("the colors must be numbered from 0 without gaps")
	}
	forms := map[string]*Form{
		"list":    {write: func(out *output) { out.colorList(c, 1) }},
		"pairs":   {func(out *output) { out.colorPairs(c, ' ') }, scan.QuoteWord},
		"classes": {func(out *output) { out.colorClasses(c) }, scan.QuoteWord},
		"json":    {func(out *output) { out.colorObject(c) }, jsonText},
		"csv": {func(out *output) {
			out.put("vertex,color\n")
			out.colorPairs(c, ',')
		}, spreadsheetCell},
		"dimacs": {write: func(out *output) {
			fmt.Fprintf(out, "s col %d\n", c.Colors())
			for v, color := range c {
				out.put("l ")
				out.pair(int32(v), ' ', color)
			}
		}},
		"culberson": {write: func(out *output) {
			fmt.Fprintf(out, "CLRS %d FROM COLORBASE cpu = 0.00 pid = 0\n", c.Colors())
			out.colorList(c, 20)
		}},
	}
	return forms[layout].run(newOutput(w, nil, labels), len(c))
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
