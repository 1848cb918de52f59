package intake

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// largestWindow bounds the history that a compressed stream may ask for. It is
// what "zstd --ultra -22" uses, and twice that of "xz -9".
const largestWindow = 128 << 20

// decompress removes whatever compression the first bytes announce.
func (o *Opener) decompress(r io.Reader) (*bufio.Reader, error) {
	const mostLayers = 2 // web servers sometimes gzip a file that is compressed already
	for layer := 0; ; layer++ {
		buffered := bufio.NewReader(r)
		magic, err := buffered.Peek(10)
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		kind, open := findDecoder(magic)
		if open == nil {
			return buffered, nil
		}
		if layer == mostLayers {
			return nil, fmt.Errorf("the file is compressed more than %d times over: decompress it first", mostLayers)
		}
		inner, err := open(buffered)
		if err != nil {
			return nil, damaged(kind, err)
		}
		r = &unpacker{source: inner, kind: kind, opener: o}
	}
}

func findDecoder(magic []byte) (name string, open func(io.Reader) (io.Reader, error)) {
	starts := func(prefix string) bool { return bytes.HasPrefix(magic, []byte(prefix)) }
	switch {
	case starts("\x1f\x8b"):
		return "gzip", func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) }
	case starts("BZh") && len(magic) > 4 && (bytes.HasPrefix(magic[4:], []byte("1AY&SY")) || magic[4] == 0x17):
		return "bzip2", func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil }
	case starts("\xfd7zXZ\x00"):
		return "xz", func(r io.Reader) (io.Reader, error) { return xz.ReaderConfig{DictCap: largestWindow}.NewReader(r) }
	case starts("\x28\xb5\x2f\xfd"), starts("\x50\x2a\x4d\x18"): // pzstd begins with a skippable frame
		return "zstd", func(r io.Reader) (io.Reader, error) {
			// With a concurrency of 1 the decoder starts no goroutine, and needs no Close.
			return zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(largestWindow))
		}
	}
	return "", nil
}

// unpacker enforces the limit on decompressed bytes and explains a decoder's errors.
type unpacker struct {
	source io.Reader
	kind   string
	opener *Opener
	end    error // repeated, since a Peek swallows the error that it meets
}

func (r *unpacker) Read(p []byte) (int, error) {
	if r.end != nil {
		return 0, r.end
	}
	n, err := r.source.Read(p)
	r.end = r.opener.expand(int64(n))
	switch {
	case r.end != nil:
		n = 0
	case errors.Is(err, io.EOF):
		r.end = io.EOF
	case r.opener.stop != nil: // of the layer below
		r.end = r.opener.stop
	case err != nil:
		r.end = damaged(r.kind, err)
	}
	return n, r.end
}

func damaged(kind string, err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF) {
		return fmt.Errorf("the %s data is cut short (truncated): fetch the file again", kind)
	}
	return fmt.Errorf("cannot decompress the %s data (%w): fetch the file again, or decompress it first", kind, err)
}
