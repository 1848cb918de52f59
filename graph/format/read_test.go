package format

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// samples holds a triangle with a tail in each text format.
var samples = map[string]string{
	"dimacs":   "c café\np edge 4 4\ne 1 2\ne 1 3\ne 2 3\ne 3 4\n",
	"mtx":      "%%MatrixMarket matrix coordinate real general\n% café\n4 4 4\n1 2 1.5\n1 3 2\n2 3 1e3\n3 4 1\n",
	"metis":    "% café\n4 4\n2 3\n1 3\n1 2 4\n3\n",
	"snap":     "# café\n# Nodes: 4 Edges: 4\n10 20\n10 30\n20 30\n30 40\n",
	"n m":      "4 4\n0 1\n0 2\n1 2\n2 3\n",
	"csv":      "Source,Target,Weight\nZoë,Bo,1\nZoë,Cy,2\nBo,Cy,3\nCy,Di,4\n",
	"bare csv": "Zoë,Bo\nZoë,Cy\nBo,Cy\nCy,Di\n",
	"lists":    "1: 2 3\n2: 1 3\n3: 1 2 4\n4: 3\n",
	"matrix":   "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n",
	"pajek":    "*Vertices 4\n1 \"Zoë\"\n2 b\n3 c\n4 d\n*Edges\n1 2\n1 3\n*Arcslist\n3 2 4\n",
	"dot":      "graph G {\n1 -- 2 -- 3 -- {1 4}\n}\n",
	"gml":      "graph [\nnode [ id 1 ] node [ id 2 ] node [ id 3 ] node [ id 4 ]\nedge [ source 1 target 2 ] edge [ source 1 target 3 ]\nedge [ source 2 target 3 ] edge [ source 3 target 4 ]\n]\n",
	"graph6":   "Cx\n",
	"sparse6":  ":CcM\n",
	"graphml": `<?xml version="1.0"?>
<graphml><graph><node id="Zoë"/><node id="b"/><node id="c"/><node id="d"/>
<edge source="Zoë" target="b"/><edge source="Zoë" target="c"/><edge source="b" target="c"/><edge source="c" target="d"/>
</graph></graphml>
`,
}

func encoded(e encoding.Encoding) func(string) string {
	return func(s string) string {
		out, err := e.NewEncoder().String(s)
		if err != nil {
			panic(err)
		}
		return out
	}
}

func compressed[W io.WriteCloser](open func(io.Writer) (W, error)) func(string) string {
	return func(s string) string {
		var out bytes.Buffer
		w, err := open(&out)
		if err == nil {
			_, err = io.WriteString(w, s)
		}
		if err = errors.Join(err, w.Close()); err != nil {
			panic(err)
		}
		return out.String()
	}
}

var (
	gzipped = compressed(func(w io.Writer) (*gzip.Writer, error) { return gzip.NewWriter(w), nil })
	xzipped = compressed(xz.NewWriter)
	zstded  = compressed(func(w io.Writer) (*zstd.Encoder, error) { return zstd.NewWriter(w) })
)

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

// savedForms are the ways in which editors and spreadsheets change a file.
var savedForms = map[string]func(string) string{
	"as is":           func(s string) string { return s },
	"BOM":             encoded(unicode.UTF8BOM),
	"UTF-16LE":        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"UTF-16BE":        encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
	"unmarked UTF-16": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
	"UTF-32":          encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
	"Windows-1252":    encoded(charmap.Windows1252),
	"CRLF":            replacing("\n", "\r\n"),
	"CR":              replacing("\n", "\r"),
	"no last newline": func(s string) string { return strings.TrimSuffix(s, "\n") },
	"padding":         replacing("\n", "  \n "),
	"blank rows":      replacing("\n", "\n\n"),
	"upper case":      strings.ToUpper,
	"lower case":      strings.ToLower,
	"semicolons":      replacing(" ", ";", ",", ";"),
	"tabs":            replacing(" ", "\t", ",", "\t"),
	"title":           func(s string) string { return "Results of the spring term\n\n" + s },
	"dated title":     func(s string) string { return "2024 was a good year\n" + s },
	"gzip":            gzipped,
	"gzip twice":      func(s string) string { return gzipped(gzipped(s)) },
	"gzip in parts":   func(s string) string { return gzipped(s[:2]) + gzipped(s[2:]) },
	"xz":              xzipped,
	"zstd":            zstded,
}

func TestEachFormatAsPeopleSaveIt(t *testing.T) {
	refusals := map[string]string{
		"metis/blank rows":     "a blank one is an isolated vertex",
		"graphml/Windows-1252": "--encoding",
		"graphml/semicolons":   "malformed XML",
	}
	for format, name := range map[string]string{"pajek": "Pajek", "dot": "DOT", "gml": "GML"} {
		for _, form := range []string{"title", "dated title", "semicolons"} {
			refusals[format+"/"+form] = name
		}
	}
	// In these formats each letter is data, so another case is another graph.
	differ := map[string]bool{"graph6/upper case": true, "graph6/lower case": true, "sparse6/upper case": true, "sparse6/lower case": true}
	const want = "1 2 3 4: 1-2 1-3 2-3 3-4"
	for format, content := range samples {
		for form, save := range savedForms {
			name := format + "/" + form
			if differ[name] {
				continue
			}
			// A byte at a time, so that each CRLF and mark is split between reads.
			for doc, err := range Read(iotest.OneByteReader(strings.NewReader(save(content))), Options{}) {
				switch {
				case refusals[name] != "":
					if err == nil || !strings.Contains(err.Error(), refusals[name]) {
						t.Errorf("%s: got %v, want a refusal with %q", name, err, refusals[name])
					}
				case err != nil:
					t.Errorf("%s: %v", name, err)
				case describe(&Document{Graph: doc.Graph}) != want:
					t.Errorf("%s: got %s", name, describe(doc))
				case strings.Contains(content, "Zoë") && !strings.EqualFold(doc.Labels[0], "Zoë"):
					t.Errorf("%s: got the labels %q", name, doc.Labels)
				}
			}
		}
	}
}

func TestEncodingsAndContainers(t *testing.T) {
	const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x3b\x17\xf9\xf0\x00\x00\x02\x58\x00\x00\x10\x40\x00\x38\x00\x20\x00\x22\x1e\x8d\x06\x68\x15\x2a\x18\x5d\xc9\x14\xe1\x42\x40\xec\x5f\xe7\xc0"
	long := strings.Repeat("1 2\n", 1000)
	cut := func(s string) string { return s[:len(s)-6] }
	runReadCases(t, []readCase{
		{name: "bzip2", content: bzipped, want: "1 2 3: 1-2 2-3"},
		{name: "cut bzip2", content: cut(bzipped), refusal: "bzip2 data is cut short"},
		{name: "cut gzip", content: cut(gzipped(long)), refusal: "gzip data is cut short"},
		{name: "cut xz", content: cut(xzipped(long)), refusal: "xz data is cut short"},
		{name: "cut zstd", content: cut(zstded(long)), refusal: "zstd data is cut short"},
		{name: "bad checksum", content: cut(gzipped(long)) + "\x00\x00\x00\x00\x00\x00", refusal: "cannot decompress the gzip data"},
		{name: "code page guessed", content: "\xe0,b\n", want: "à b: à-b", warning: "--encoding"},
		{name: "code page given", content: "\xe0,b\n", opts: Options{Encoding: "windows-1251"}, want: "а b: а-b"},
		{name: "mixed encodings", content: "\xe0,b\nà,b\n", refusal: "two encodings"},
		{name: "unknown encoding", content: "1 2\n", opts: Options{Encoding: "morse"}, refusal: "unknown encoding"},
		{name: "unknown format", content: "1 2\n", opts: Options{Format: "leda"}, refusal: "choose from dimacs"},
		{name: "empty", content: " \n", refusal: "in: the file is empty"},
		{name: "binary", content: "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", refusal: "binary data"},
		{name: "workbook", content: "PK\x03\x04\x14\x00", refusal: "save the sheet as CSV"},
		{name: "web page", content: "<!DOCTYPE html>\n<html>", refusal: "web page"},
		{name: "LFS pointer", content: "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n", refusal: "git lfs pull"},
	})
}

func TestAFailedReadIsNotAShortGraph(t *testing.T) {
	broken := errors.New("disk on fire")
	for _, size := range []int{1, 1000, 400_000} {
		input := io.MultiReader(strings.NewReader(strings.Repeat("1 2\n", size)), iotest.ErrReader(broken))
		for _, err := range Read(input, Options{}) {
			if !errors.Is(err, broken) {
				t.Errorf("after %d lines: got %v", size, err)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	limited := func(l Limits) Options { return Options{Limits: l} }
	runReadCases(t, []readCase{
		{name: "at the limits", content: "1 2\n2 3\n", opts: limited(Limits{Vertices: 3, Edges: 2, LineBytes: 3}), want: "1 2 3: 1-2 2-3"},
		{name: "numbered vertices", content: "1 2\n2 3\n", opts: limited(Limits{Vertices: 2}), refusal: "raise vertices under [limits]"},
		{name: "labelled vertices", content: "a b\nb c\n", opts: limited(Limits{Vertices: 2}), refusal: "in:2: the number of vertices is over the limit of 2"},
		{name: "edges", content: "a b\nb c\n", opts: limited(Limits{Edges: 1}), refusal: "raise edges"},
		{name: "line", content: "1 2\n20 3\n", opts: limited(Limits{LineBytes: 3}), refusal: "in:2: the line's length"},
		{name: "late line", content: strings.Repeat("1 2\n", 3000) + strings.Repeat("9", 200), opts: limited(Limits{LineBytes: 100}), refusal: "in:3001: the line's length"},
		{name: "decompressed size", content: gzipped(strings.Repeat("\n", 1<<20)), opts: limited(Limits{DecompressedBytes: 1000}), refusal: "raise decompressed "},
		{name: "XML depth", content: "<graphml>" + strings.Repeat("<a>", 200), refusal: "raise xml_depth"},
		{name: "XML text", content: "<graphml>" + strings.Repeat("x\n", 20_000), opts: limited(Limits{LineBytes: 100}), refusal: "raise line "},
	})
}

func TestAHugeDeclarationIsRefusedBeforeAnyLargeAllocation(t *testing.T) {
	for content, refusal := range map[string]string{
		"p edge 2000000000 0\n":                   "2,000,000,000 vertices are over the limit",
		"p edge 9 9000000000\n":                   "9,000,000,000 edges are over the limit",
		"p edge 99999999999999999999999 1\n":      "beyond any limit",
		"20\np edge 2000000000 0\n":               "over the limit",
		"18\np edge 90000000 0\n":                 "cut short",
		"p edge 90000000 900\ne 1 2\n":            "cut short",
		"%%MatrixMarket\n2000000000 2000000000 0": "over the limit",
		"%%MatrixMarket\n90000000 90000000 7":     "cut short",
		"2000000000 1\n2\n1\n":                    "over the limit",
		"90000000 9\n2\n1\n":                      "cut short",
		"2000000000 1\n0 1\n":                     "over the limit",
		"2000000000 0\n":                          "over the limit",
		"90000000 9 3\n0 1\n":                     "cut short",
		"# Nodes: 2000000000 Edges: 1\n0 1\n":     "over the limit",
		"% bip\n% 9 40000000 40000000\n1 1\n":     "cut short",
		":~~@vLXO?\n":                             "over the limit",
		"~~?@????\n":                              "cut short",
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := readAll(content, Options{})
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), refusal) {
			t.Errorf("%q: got %v, want a refusal with %q", content, err, refusal)
		}
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 5<<20 {
			t.Errorf("%q: allocated %d bytes", content, allocated)
		}
	}
}

func TestReportCountsWhatWasDropped(t *testing.T) {
	for content, want := range map[string]Report{
		"p edge 3 4\ne 1 2\ne 2 1\ne 3 3\ne 2 3\n":                             {Listed: 4, Repeats: 1, Loops: 1},
		"%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n2 1 3\n": {Listed: 2, Repeats: 1, Directed: 2, Weights: 2},
		"Source,Target,Type,Weight\na,b,Directed,1\nb,c,Undirected,\nc,c,,2\n": {Listed: 3, Loops: 1, Directed: 1, Weights: 2},
		"% asym posweighted\n5 6 0.5\n6 5 2\n":                                 {Listed: 2, Repeats: 1, Directed: 2, Weights: 2},
		"2 1 11\n4 2 9\n5 1 9\n":                                               {Listed: 2, Repeats: 1, Weights: 4},
		graphML(`<key id="w" attr.name="weight"/><graph edgedefault="directed"><node id="1"/><node id="2"/>
			<edge source="1" target="2"><data key="w">3</data></edge><edge source="1" target="1" directed="false"/></graph>`): {Listed: 2, Loops: 1, Directed: 1, Weights: 1},
	} {
		docs, err := readAll(content, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, docs[0].Report); diff != "" {
			t.Errorf("%q: (-want +got)\n%s", content, diff)
		}
	}
}

func TestStem(t *testing.T) {
	for path, want := range map[string]string{
		"data/mulsol.i.1.col.gz": "mulsol.i.1",
		"DSJC125.1.COL.B":        "DSJC125.1",
		"DSJC125.1":              "DSJC125.1",
		"jean.col.txt":           "jean",
		"a.b":                    "a.b",
		"edges.csv.zst":          "edges",
		".col":                   ".col",
	} {
		if got := Stem(path); got != want {
			t.Errorf("Stem(%q) = %q, want %q", path, got, want)
		}
	}
}
