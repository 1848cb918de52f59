package fetch

import (
	"bytes"
	"context"
	"crypto/sha1"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/store"
)

// largestBlob is more than GitHub takes in one file.
const largestBlob = 128 << 20

// read returns the graphs of a file. If the wanted one has no hash, the file itself must be the
// right one, plain or gzipped. Git's id starts with the size, so the file is held whole.
func (s *Source) read(ctx context.Context, input io.Reader, shown string, want store.StandardGraph) ([]*format.Document, error) {
	if want.SHA256 != "" {
		return s.GraphsFrom(ctx, input, shown)
	}
	content, err := io.ReadAll(io.LimitReader(input, largestBlob))
	unpacked, notGzip := gzip.NewReader(bytes.NewReader(content))
	if err == nil && notGzip == nil {
		content, err = io.ReadAll(io.LimitReader(unpacked, largestBlob))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", shown, err)
	}
	sum := sha1.New()
	fmt.Fprintf(sum, "blob %d\x00", len(content))
	sum.Write(content)
	if id := fmt.Sprintf("%x", sum.Sum(nil)); id != want.GitBlob {
		return nil, fmt.Errorf("%s is not the standard %s.col, which must be byte for byte that of gc_instances: "+
			"its git blob id is %.12s…, and the shipped one %.12s…; nothing was stored",
			shown, want.Name, id, want.GitBlob)
	}
	return s.GraphsFrom(ctx, bytes.NewReader(content), shown)
}
