package intake

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// decodeText returns the input as UTF-8 with LF line ends, and whether its
// encoding was known. If it was not, the bytes pass unchanged: every code page
// spells numbers alike, and labels are seen to by [LegacyText].
func (o *Opener) decodeText(input *bufio.Reader) (text io.Reader, known bool, err error) {
	var chosen encoding.Encoding
	if o.Encoding != "" {
		if chosen, err = FindEncoding(o.Encoding); err != nil {
			return nil, false, err
		}
		if o.PreferUTF8 {
			input = bufio.NewReaderSize(input, 1<<20)
			if showsUTF8(input) {
				chosen = encoding.Nop
			}
		}
	}
	start, _ := input.Peek(64) // a fault shows again on the next read
	text = input
	if bytes.HasPrefix(start, []byte("\ufeff")) {
		_, err = input.Discard(len("\ufeff"))
		return &NewlineReader{Source: text}, true, err
	}
	if marked := wideEncoding(start); marked != nil {
		chosen = marked
	}
	if chosen != nil {
		text = chosen.NewDecoder().Reader(text)
	}
	return &NewlineReader{Source: text}, chosen != nil, nil
}

// showsUTF8 judges by as much as the reader holds. A start in ASCII says nothing of the
// rest, and NUL and ESC are the signs of UTF-16 and ISO 2022.
func showsUTF8(input *bufio.Reader) bool {
	start, err := input.Peek(input.Size()) // a fault shows again on the next read
	whole := err != nil
	if !whole { // the last character may be cut
		start = bytes.TrimRightFunc(start, func(r rune) bool { return r == utf8.RuneError })
	}
	return utf8.Valid(start) && !bytes.ContainsAny(start, "\x00\x1b") && (whole || utf8.RuneCount(start) < len(start))
}

// FindEncoding returns the encoding with a name that people or XML files use.
func FindEncoding(name string) (encoding.Encoding, error) {
	for _, spelling := range []string{name, strings.ReplaceAll(name, "-", "")} {
		if found, err := htmlindex.Get(spelling); err == nil {
			return found, nil
		}
		if found, err := ianaindex.IANA.Encoding(spelling); err == nil && found != nil {
			return found, nil
		}
	}
	return nil, fmt.Errorf("unknown encoding %q: give a name such as utf-8, windows-1252 or shift_jis", name)
}

// wideEncoding recognizes UTF-16 and UTF-32 by their byte-order marks, and
// unmarked UTF-16 by the zero in every other byte.
func wideEncoding(start []byte) encoding.Encoding {
	var zeros [2]int
	for i, c := range start {
		if c == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }
	mostlyZero := func(parity int) bool { return zeros[parity]*4 > len(start) && zeros[1-parity] == 0 }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case starts("\xff\xfe"), mostlyZero(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), mostlyZero(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// LegacyText returns valid UTF-8 as it is, and reads anything else as
// Windows-1252. The five bytes that are unassigned there keep their value, as in
// browsers, so that different texts stay different.
func LegacyText(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	var decoded strings.Builder
	for _, c := range []byte(s) {
		r := charmap.Windows1252.DecodeByte(c)
		if r == utf8.RuneError {
			r = rune(c)
		}
		decoded.WriteRune(r)
	}
	return decoded.String()
}
