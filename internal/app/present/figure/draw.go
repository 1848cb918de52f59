package figure

import (
	"errors"
	"fmt"
	"image/color"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// The size suits the width of a page. The legend adds to the height.
const (
	width  = 16 * vg.Centimeter
	height = 10 * vg.Centimeter
	margin = 3 * vg.Millimeter
)

var onPaper = Room{XLabels: 8, YLabels: 8}

// Lines differ in dashes and marks too, for print without color. The colors
// are Okabe and Ito's, less yellow.
var (
	colors = []color.RGBA{
		{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
		{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x00, 0x00, 0x00, 0xff},
	}
	dashes = [][]vg.Length{nil, {6, 2}, {1.5, 2}, {6, 2, 1.5, 2}, {3, 3}}
	glyphs = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}, draw.RingGlyph{}, draw.PlusGlyph{},
	}
)

// Draw paints the plot's [Layout] as a picture, with the legend below the axes.
func (p Plot) Draw(w io.Writer, format Format) error {
	if err := p.check(); err != nil {
		return err
	}
	layout := p.LayOut(onPaper)
	axes, key := plot.New(), newLegend()
	axes.Title.Text = format.fit(layout.Title, axes.Title.TextStyle, width-2*margin)
	axes.Title.Padding = margin
	format.setAxis(&axes.X, layout.XTitle, layout.XTicks, width)
	format.setAxis(&axes.Y, layout.YTitle, layout.YTicks, height)
	axes.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}} // a layout counts from the top
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe4}, color.Gray{0xe4}
	axes.Add(grid)

	for i, line := range layout.Lines {
		if line.Band != nil {
			axes.Add(format.band(line, i))
		}
	}
	for i, line := range layout.Lines {
		name := format.fit(line.Name, key.style, width-4*margin-thumbnailWidth)
		stroke, marks := line.plotters(i)
		if line.Marked {
			axes.Add(stroke, marks)
			key.add(name, stroke, marks)
		} else {
			axes.Add(stroke)
			key.add(name, stroke)
		}
	}
	if layout.Note != "" {
		key.remark(format.fit(layout.Note, key.style, width-3*margin))
	}

	canvas, err := format.canvas(width, height+key.height())
	if err != nil {
		return err
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	axes.Draw(draw.Crop(page, margin, -2*margin, margin+key.height(), -margin))
	key.draw(draw.Crop(page, 2*margin, -margin, 0, -height))
	_, err = canvas.WriteTo(w)
	return err
}

// check refuses a plot with points that its layout would pass over or move.
func (p Plot) check() error {
	if p.Empty() {
		return errors.New("the plot has no points")
	}
	for _, s := range p.Series {
		for _, point := range append(s.outline(), s.Points...) {
			if !point.finite() || p.X.Scale == Log && point.X <= 0 || p.Y.Scale == Log && point.Y <= 0 {
				return fmt.Errorf("draw %q: the axes cannot show %g, %g", s.Name, point.X, point.Y)
			}
		}
	}
	return nil
}

// setAxis has an axis span the positions of a layout, so that gonum scales nothing itself.
func (f Format) setAxis(axis *plot.Axis, title string, ticks []Tick, length vg.Length) {
	axis.Label.Text = f.fit(title, axis.Label.TextStyle, length-4*margin)
	axis.Label.Padding = margin / 2
	axis.Min, axis.Max = 0, 100
	var marker plot.ConstantTicks
	for _, tick := range ticks {
		marker = append(marker, plot.Tick{Value: tick.At, Label: tick.Label})
	}
	axis.Tick.Marker = marker
}

// band returns the band of the i-th line of a layout.
func (f Format) band(l Line, i int) *plotter.Polygon {
	paint := colors[i%len(colors)]
	paint.A = 0x30
	band := &plotter.Polygon{XYs: []plotter.XYs{coordinates(l.Band)}, Color: color.NRGBA(paint)}
	if f == PDF { // its canvas takes the components as they are, and would darken them
		band.Color = paint
	}
	return band
}

// plotters returns the stroke and the marks of the i-th line of a layout.
func (l Line) plotters(i int) (*plotter.Line, *plotter.Scatter) {
	paint := colors[i%len(colors)]
	stroke := &plotter.Line{XYs: coordinates(l.Corners), LineStyle: draw.LineStyle{Color: paint, Dashes: dashes[i%len(dashes)], Width: 1.4}}
	marks := &plotter.Scatter{GlyphStyle: draw.GlyphStyle{Color: paint, Shape: glyphs[i%len(glyphs)], Radius: 2.4}}
	for _, mark := range l.Marks {
		marks.XYs = append(marks.XYs, plotter.XY(mark.Point))
	}
	return stroke, marks
}

func coordinates(points []Point) plotter.XYs {
	xys := make(plotter.XYs, len(points))
	for i, point := range points {
		xys[i] = plotter.XY(point)
	}
	return xys
}
