package figure

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/plot"

	"github.com/colorbase/colorbase/internal/app/present/table"
)

func drawn(t *testing.T, p Plot, format Format) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := p.Draw(&out, format); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

var sample = Plot{
	Title: "</text><script>&\x00\uffff 図",
	X:     Axis{Label: "β $x$", Scale: Log}, Y: Axis{Label: "colors", Scale: Count},
	Series: []Series{
		{Name: "=1+1", Points: []Point{{0.5, 9}, {20, 7}}, Steps: true},
		{Name: strings.Repeat("long ", 100), Points: []Point{{1, 8}}},
		{Name: "none"},
	},
}

func TestSVGKeepsTextAsText(t *testing.T) {
	var svg struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(drawn(t, sample, SVG), &svg); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{`</text><script>&\x00[U+FFFF] 図`, "β $x$", "=1+1", "none"} {
		if !slices.Contains(svg.Texts, want) {
			t.Errorf("no text %q among %q", want, svg.Texts)
		}
	}
	if i := slices.IndexFunc(svg.Texts, func(s string) bool { return strings.HasPrefix(s, "long") }); i < 0 || !strings.Contains(svg.Texts[i], "…") {
		t.Errorf("the long name is not cut in %q", svg.Texts)
	}
}

func TestSVGNamesFallbackFonts(t *testing.T) {
	svg := string(drawn(t, sample, SVG))
	if texts, fallbacks := strings.Count(svg, "<text"), strings.Count(svg, ",serif;"); texts != fallbacks {
		t.Errorf("%d of %d texts have a fallback", fallbacks, texts)
	}
}

func TestPNGAndPDF(t *testing.T) {
	picture, err := png.Decode(bytes.NewReader(drawn(t, sample, PNG)))
	if err != nil {
		t.Fatal(err)
	}
	inked := 0
	for y := range picture.Bounds().Dy() {
		if picture.At(picture.Bounds().Dx()/2, y) == colors[0] {
			inked++
		}
	}
	if inked == 0 {
		t.Error("the first series does not cross the middle of the PNG")
	}
	if pdf := drawn(t, sample, PDF); !bytes.HasPrefix(pdf, []byte("%PDF-")) || !bytes.Contains(pdf, []byte("/FontFile")) {
		t.Error("not a PDF with its font embedded")
	}
	if got := PDF.fit("Граф β 図", plot.New().Title.TextStyle, width); got != "Граф β [U+56F3]" {
		t.Errorf("a PDF would show %q", got)
	}
}

func TestASinglePointDrawsOnEveryScale(t *testing.T) {
	for _, scale := range []Scale{Linear, Count, Share, Log, Date} {
		p := Plot{X: Axis{Scale: scale}, Y: Axis{Scale: scale}, Series: []Series{{Points: []Point{{1, 1}}, Steps: true}}}
		if svg := drawn(t, p, SVG); bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
			t.Errorf("scale %d:\n%s", scale, svg)
		}
	}
}

func TestWhatCannotBeDrawn(t *testing.T) {
	for want, err := range map[string]error{
		"no points":          Plot{}.Draw(io.Discard, SVG),
		"cannot show 1, NaN": Plot{Series: []Series{{Points: []Point{{1, math.NaN()}}}}}.Draw(io.Discard, SVG),
		"choose from":        sample.Draw(io.Discard, "gif"),
		"cannot show 0":      Plot{X: Axis{Scale: Log}, Series: []Series{{Points: []Point{{0, 1}}}}}.Draw(io.Discard, SVG),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCoordinates(t *testing.T) {
	moment := time.Date(2026, 3, 1, 12, 0, 0, 123456000, time.UTC)
	p := Plot{X: Axis{Scale: Date}, Series: []Series{{Name: "=1+1", Points: []Point{{Moment(moment), 7.5}}}}}
	var csv strings.Builder
	if err := p.Coordinates().Write(&csv, table.CSV); err != nil || csv.String() != "series,x,y\n'=1+1,2026-03-01T12:00:00.123456Z,7.5\n" {
		t.Errorf("got %q, error %v", csv.String(), err)
	}
}
