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

// Series differ in dashes and marks too, for print without color. The colors
// are Okabe and Ito's, less yellow.
var (
	colors = []color.RGBA{
		{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
		{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x00, 0x00, 0x00, 0xff},
	}
	dashes = [][]vg.Length{nil, {6, 2}, {1.5, 2}, {6, 2, 1.5, 2}, {3, 3}}
	marks  = []draw.GlyphDrawer{
		draw.CircleGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.CrossGlyph{}, draw.RingGlyph{}, draw.PlusGlyph{},
	}
)

// Draw writes the plot as a picture, with the legend below the axes.
func (p Plot) Draw(w io.Writer, format Format) error {
	if p.Empty() {
		return errors.New("the plot has no points")
	}
	axes := plot.New()
	axes.Title.Text = format.fit(p.Title, axes.Title.TextStyle, width-2*margin)
	axes.Title.Padding = margin
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe4}, color.Gray{0xe4}
	axes.Add(grid)

	for i, s := range p.Series {
		if outline := s.Outline(); outline != nil {
			band, err := plotter.NewPolygon(coordinates(outline))
			if err != nil {
				return fmt.Errorf("draw %q: %w", s.Name, err)
			}
			paint := colors[i%len(colors)]
			band.Color, band.Width = color.NRGBA{paint.R, paint.G, paint.B, 0x30}, 0
			if format == PDF { // its canvas takes the components as they are, and would darken them
				band.Color = color.RGBA{paint.R, paint.G, paint.B, 0x30}
			}
			axes.Add(band)
		}
	}
	key := newLegend()
	for i, s := range p.Series {
		line, points, err := s.plotters(i)
		if err != nil {
			return fmt.Errorf("draw %q: %w", s.Name, err)
		}
		name := format.fit(s.Name, key.style, width-4*margin-thumbnailWidth)
		axes.Add(line)
		if s.Steps && len(s.Points) != 1 {
			key.add(name, line)
			continue
		}
		axes.Add(points)
		key.add(name, line, points)
	}
	if p.Note != "" {
		key.remark(format.fit(p.Note, key.style, width-3*margin))
	}
	if err := errors.Join(p.X.apply(&axes.X, format, width), p.Y.apply(&axes.Y, format, height)); err != nil {
		return err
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

// plotters returns the line and the marks of the i-th series of a plot.
func (s Series) plotters(i int) (*plotter.Line, *plotter.Scatter, error) {
	line, points, err := plotter.NewLinePoints(coordinates(s.Points))
	if err != nil {
		return nil, nil, err
	}
	line.Color, line.Dashes, line.Width = colors[i%len(colors)], dashes[i%len(dashes)], 1.4
	if s.Steps {
		line.StepStyle = plotter.PostStep
	}
	points.Color, points.Shape, points.Radius = line.Color, marks[i%len(marks)], 2.4
	return line, points, nil
}

func coordinates(points []Point) plotter.XYs {
	xys := make(plotter.XYs, len(points))
	for i, point := range points {
		xys[i] = plotter.XY(point)
	}
	return xys
}
