package figure

import (
	"fmt"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	plottext "gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/colorbase/colorbase/internal/base/text"
)

// Format is a kind of picture, named by its file extension.
type Format string

// The formats.
const (
	SVG Format = "svg"
	PDF Format = "pdf"
	PNG Format = "png"
)

const pngDPI = 200

func (f Format) canvas(w, h vg.Length) (vg.CanvasWriterTo, error) {
	switch f {
	case SVG:
		return svgCanvas{vgsvg.New(w, h)}, nil
	case PDF:
		return pdfCanvas{vgpdf.New(w, h)}, nil
	case PNG:
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(w, h), vgimg.UseDPI(pngDPI))}, nil
	}
	return nil, fmt.Errorf("no picture format %q; choose from %s, %s and %s", string(f), SVG, PDF, PNG)
}

// shows reports whether the format can draw a character. SVG leaves the font to
// its viewer.
func (f Format) shows(r rune) bool {
	if f == SVG {
		return r != 0xfffe && r != 0xffff // XML lacks no others that survive text.Terminal
	}
	glyph, err := font.DefaultCache.Lookup(plot.DefaultFont, 1).Face.GlyphIndex(nil, r)
	return err == nil && glyph != 0
}

// fit spells out what the format cannot draw, and cuts the middle from text
// that is wider than room.
func (f Format) fit(s string, style plottext.Style, room vg.Length) string {
	var spelled strings.Builder
	for _, r := range text.Terminal(s) {
		if f.shows(r) {
			spelled.WriteRune(r)
		} else {
			fmt.Fprintf(&spelled, "[%U]", r)
		}
	}
	s = spelled.String()
	runes := []rune(s)
	for keep := len(runes) / 2; keep > 0 && style.Width(s) > room; keep -= 1 + keep/16 {
		s = string(runes[:keep]) + "…" + string(runes[len(runes)-keep:])
	}
	return s
}
