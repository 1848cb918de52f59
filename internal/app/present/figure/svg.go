package figure

import (
	"bytes"
	"io"
	"strings"

	"gonum.org/v1/plot/vg/vgsvg"
)

// svgCanvas names fonts of the same widths after the one that laid out the text.
// A viewer that lacks it would else pick a wider one, and labels would collide.
type svgCanvas struct{ *vgsvg.Canvas }

// svgFont cannot occur in a label, whose quotes are escaped.
const svgFont = `style="font-family:Liberation Serif`

func (c svgCanvas) WriteTo(w io.Writer) (int64, error) {
	var svg bytes.Buffer
	if _, err := c.Canvas.WriteTo(&svg); err != nil {
		return 0, err
	}
	return strings.NewReader(strings.ReplaceAll(svg.String(), svgFont, svgFont+",Times New Roman,Times,serif")).WriteTo(w)
}
