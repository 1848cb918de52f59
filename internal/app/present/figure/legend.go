package figure

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	thumbnailWidth = 9 * vg.Millimeter
	rowHeight      = 5 * vg.Millimeter
)

// legend lays its entries out like words on lines. gonum's own is one column
// inside the axes, where it hides data.
type legend struct {
	style   text.Style
	entries []entry
	next    vg.Length // where the last line has room
	rows    int
}

type entry struct {
	name       string
	thumbnails []plot.Thumbnailer
	left       vg.Length
	row        int
}

func newLegend() *legend {
	style := plot.NewLegend().TextStyle
	style.Font.Size, style.YAlign = 10, text.YCenter
	return &legend{style: style}
}

func (l *legend) add(name string, thumbnails ...plot.Thumbnailer) {
	needs := thumbnailWidth + l.style.Width(" "+name)
	if l.rows == 0 || l.next+needs > width-3*margin {
		l.next = 0
		l.rows++
	}
	l.entries = append(l.entries, entry{name, thumbnails, l.next, l.rows - 1})
	l.next += needs + 2*margin
}

// remark adds a last line of text alone.
func (l *legend) remark(sentence string) {
	l.entries = append(l.entries, entry{name: sentence, left: -thumbnailWidth, row: l.rows})
	l.rows++
}

func (l *legend) height() vg.Length { return vg.Length(l.rows) * rowHeight }

func (l *legend) draw(c draw.Canvas) {
	for _, e := range l.entries {
		corner := vg.Point{X: c.Min.X + e.left, Y: c.Max.Y + margin/2 - vg.Length(e.row+1)*rowHeight}
		box := draw.Canvas{Canvas: c.Canvas, Rectangle: vg.Rectangle{Min: corner, Max: corner.Add(vg.Point{X: thumbnailWidth, Y: rowHeight})}}
		for _, thumbnail := range e.thumbnails {
			thumbnail.Thumbnail(&box)
		}
		c.FillText(l.style, vg.Point{X: box.Max.X + l.style.Width(" "), Y: box.Center().Y}, e.name)
	}
}
