package bundle

import (
	"encoding/json"
	"io"

	"github.com/klauspost/compress/gzip"
)

// labelBytesPerLine keeps long labels well within a reader's limit.
const labelBytesPerLine = 1 << 20

// Writer writes a bundle. Its caller keeps the lines in order.
type Writer struct {
	packed  *gzip.Writer
	encoder *json.Encoder
	lines   int64
}

// NewWriter writes the heading.
func NewWriter(out io.Writer, origin string) (*Writer, error) {
	w := &Writer{packed: gzip.NewWriter(out)}
	w.encoder = json.NewEncoder(w.packed)
	w.encoder.SetEscapeHTML(false)
	return w, w.Write(Line{Heading: &Heading{Version: Version, Origin: origin}})
}

// Write writes a line, and after a name its labels.
func (w *Writer) Write(line Line) error {
	w.lines++
	if err := w.encoder.Encode(line); err != nil || line.Name == nil {
		return err
	}
	labels := line.Name.Labels
	first, size := 0, 0
	for v, label := range labels {
		size += len(label) + 3
		if size < labelBytesPerLine && v < len(labels)-1 {
			continue
		}
		if err := w.Write(Line{Labels: labels[first : v+1]}); err != nil {
			return err
		}
		first, size = v+1, 0
	}
	return nil
}

// Close writes the last line, without which no reader takes the bundle.
func (w *Writer) Close() error {
	if err := w.Write(Line{End: &End{Lines: w.lines}}); err != nil {
		return err
	}
	return w.packed.Close()
}
