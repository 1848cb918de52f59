package page

import (
	"testing"

	"github.com/colorbase/colorbase/internal/app/present/figure"
)

func TestACloseUpShowsAStepOfOneColor(t *testing.T) {
	whole := figure.Plot{Y: figure.Axis{Scale: figure.Count}, Series: []figure.Series{
		{Name: "best", Points: []figure.Point{{X: 1, Y: 115}, {X: 2, Y: 89}, {X: 3, Y: 84}, {X: 4, Y: 83}}},
		{Name: "bound", Points: []figure.Point{{X: 1, Y: 15}, {X: 4, Y: 42}}},
	}}
	p := layOut(closeUp(withReference(whole, "published", new(79)), 83))
	if len(p.YTicks) != 13 || p.YTicks[0].Label != "78" || len(p.Lines) != 2 || p.Note != "Off the chart: best from 115, bound 42." {
		t.Fatalf("ticks %v, %d lines, and the note %q", p.YTicks, len(p.Lines), p.Note)
	}
	if series, reference := lineClass(0, p.Lines[0]), lineClass(1, p.Lines[1]); series != "series-0" || reference != "reference" {
		t.Errorf("the lines have the classes %q and %q", series, reference)
	}
}
