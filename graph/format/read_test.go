package format_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/colorbase/colorbase/graph/format"
	"github.com/colorbase/colorbase/internal/testkit/readtest"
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
	"gml": "graph [\nnode [ id 1 ] node [ id 2 ] node [ id 3 ] node [ id 4 ]\n" +
		"edge [ source 1 target 2 ] edge [ source 1 target 3 ]\nedge [ source 2 target 3 ] edge [ source 3 target 4 ]\n]\n",
	"graph6":  "Cx\n",
	"sparse6": ":CcM\n",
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
	for kind, name := range map[string]string{"pajek": "Pajek", "dot": "DOT", "gml": "GML"} {
		for _, form := range []string{"title", "dated title", "semicolons"} {
			refusals[kind+"/"+form] = name
		}
	}
	// In these formats each letter is data, so another case is another graph.
	differ := map[string]bool{"graph6/upper case": true, "graph6/lower case": true, "sparse6/upper case": true, "sparse6/lower case": true}
	const want = "1 2 3 4: 1-2 1-3 2-3 3-4"
	for kind, content := range samples {
		for form, save := range savedForms {
			name := kind + "/" + form
			if differ[name] {
				continue
			}
			// A byte at a time, so that each CRLF and mark is split between reads.
			for doc, err := range format.Read(iotest.OneByteReader(strings.NewReader(save(content))), format.Options{}) {
				switch {
				case refusals[name] != "":
					if err == nil || !strings.Contains(err.Error(), refusals[name]) {
						t.Errorf("%s: got %v, want a refusal with %q", name, err, refusals[name])
					}
				case err != nil:
					t.Errorf("%s: %v", name, err)
				case readtest.Describe(&format.Document{Graph: doc.Graph}) != want:
					t.Errorf("%s: got %s", name, readtest.Describe(doc))
				case strings.Contains(content, "Zoë") && !strings.EqualFold(doc.Labels[0], "Zoë"):
					t.Errorf("%s: got the labels %q", name, doc.Labels)
				}
			}
		}
	}
}

func TestEncodingsAndContainers(t *testing.T) {
	const bzipped = "\x42\x5a\x68\x39\x31\x41\x59\x26\x53\x59\x3b\x17\xf9\xf0\x00\x00\x02\x58\x00\x00\x10\x40\x00\x38" +
		"\x00\x20\x00\x22\x1e\x8d\x06\x68\x15\x2a\x18\x5d\xc9\x14\xe1\x42\x40\xec\x5f\xe7\xc0"
	long := strings.Repeat("1 2\n", 1000)
	cut := func(s string) string { return s[:len(s)-6] }
	readtest.Run(t, []readtest.Case{
		{Name: "bzip2", Content: bzipped, Want: "1 2 3: 1-2 2-3"},
		{Name: "cut bzip2", Content: cut(bzipped), Refusal: "bzip2 data is cut short"},
		{Name: "cut gzip", Content: cut(gzipped(long)), Refusal: "gzip data is cut short"},
		{Name: "cut xz", Content: cut(xzipped(long)), Refusal: "xz data is cut short"},
		{Name: "cut zstd", Content: cut(zstded(long)), Refusal: "zstd data is cut short"},
		{Name: "bad checksum", Content: cut(gzipped(long)) + "\x00\x00\x00\x00\x00\x00", Refusal: "cannot decompress the gzip data"},
		{Name: "code page guessed", Content: "\xe0,b\n", Want: "à b: à-b", Warning: "--encoding"},
		{Name: "code page given", Content: "\xe0,b\n", Opts: format.Options{Encoding: "windows-1251"}, Want: "а b: а-b"},
		{Name: "mixed encodings", Content: "\xe0,b\nà,b\n", Refusal: "two encodings"},
		{Name: "unknown encoding", Content: "1 2\n", Opts: format.Options{Encoding: "morse"}, Refusal: "unknown encoding"},
		{Name: "unknown format", Content: "1 2\n", Opts: format.Options{Format: "leda"}, Refusal: "choose from dimacs"},
		{Name: "empty", Content: " \n", Refusal: "in: the file is empty"},
		{Name: "binary", Content: "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", Refusal: "binary data"},
		{Name: "workbook", Content: "PK\x03\x04\x14\x00", Refusal: "save the sheet as CSV"},
		{Name: "web page", Content: "<!DOCTYPE html>\n<html>", Refusal: "web page"},
		{Name: "LFS pointer", Content: "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n", Refusal: "git lfs pull"},
	})
}

func TestAFailedReadIsNotAShortGraph(t *testing.T) {
	broken := errors.New("disk on fire")
	for _, size := range []int{1, 1000, 400_000} {
		input := io.MultiReader(strings.NewReader(strings.Repeat("1 2\n", size)), iotest.ErrReader(broken))
		for _, err := range format.Read(input, format.Options{}) {
			if !errors.Is(err, broken) {
				t.Errorf("after %d lines: got %v", size, err)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	limited := func(l format.Limits) format.Options { return format.Options{Limits: l} }
	readtest.Run(t, []readtest.Case{
		{Name: "at the limits", Content: "1 2\n2 3\n", Opts: limited(format.Limits{Vertices: 3, Edges: 2, LineBytes: 3}), Want: "1 2 3: 1-2 2-3"},
		{Name: "numbered vertices", Content: "1 2\n2 3\n", Opts: limited(format.Limits{Vertices: 2}), Refusal: "raise vertices under [limits]"},
		{
			Name: "labelled vertices", Content: "a b\nb c\n",
			Opts: limited(format.Limits{Vertices: 2}), Refusal: "in:2: the number of vertices is over the limit of 2",
		},
		{Name: "edges", Content: "a b\nb c\n", Opts: limited(format.Limits{Edges: 1}), Refusal: "raise edges"},
		{Name: "line", Content: "1 2\n20 3\n", Opts: limited(format.Limits{LineBytes: 3}), Refusal: "in:2: the line's length"},
		{
			Name: "late line", Content: strings.Repeat("1 2\n", 3000) + strings.Repeat("9", 200),
			Opts: limited(format.Limits{LineBytes: 100}), Refusal: "in:3001: the line's length",
		},
		{
			Name: "decompressed size", Content: gzipped(strings.Repeat("\n", 1<<20)),
			Opts: limited(format.Limits{DecompressedBytes: 1000}), Refusal: "raise decompressed ",
		},
		{Name: "XML depth", Content: "<graphml>" + strings.Repeat("<a>", 200), Refusal: "raise xml_depth"},
		{Name: "XML text", Content: "<graphml>" + strings.Repeat("x\n", 20_000), Opts: limited(format.Limits{LineBytes: 100}), Refusal: "raise line "},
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
		_, err := readtest.All(content, format.Options{})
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
	for content, want := range map[string]format.Report{
		"p edge 3 4\ne 1 2\ne 2 1\ne 3 3\ne 2 3\n":                             {Listed: 4, Repeats: 1, Loops: 1},
		"%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n2 1 3\n": {Listed: 2, Repeats: 1, Directed: 2, Weights: 2},
		"Source,Target,Type,Weight\na,b,Directed,1\nb,c,Undirected,\nc,c,,2\n": {Listed: 3, Loops: 1, Directed: 1, Weights: 2},
		"% asym posweighted\n5 6 0.5\n6 5 2\n":                                 {Listed: 2, Repeats: 1, Directed: 2, Weights: 2},
		"2 1 11\n4 2 9\n5 1 9\n":                                               {Listed: 2, Repeats: 1, Weights: 4},
		`<graphml><key id="w" attr.name="weight"/><graph edgedefault="directed"><node id="1"/><node id="2"/>
			<edge source="1" target="2"><data key="w">3</data></edge>
		<edge source="1" target="1" directed="false"/></graph></graphml>`: {Listed: 2, Loops: 1, Directed: 1, Weights: 1},
	} {
		docs, err := readtest.All(content, format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, docs[0].Report, cmpopts.IgnoreFields(format.Report{}, "PassedOver")); diff != "" {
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
		if got := format.Stem(path); got != want {
			t.Errorf("Stem(%q) = %q, want %q", path, got, want)
		}
	}
}

func TestAGraphMustFitInMemory(t *testing.T) {
	const refusal = "and daemon.memory is 1.0 MiB"
	var group strings.Builder
	for item := range 300 {
		fmt.Fprintln(&group, "g,", item)
	}
	limits := format.Limits{Memory: 1 << 20}
	readtest.Run(t, []readtest.Case{
		{Name: "small", Content: "1 2\n", Opts: format.Options{Limits: limits}, Want: "1 2: 1-2"},
		{Name: "declared", Content: "p edge 9000 1\ne 1 2\n", Opts: format.Options{Limits: limits}, Refusal: refusal},
		{Name: "many threads", Content: "p edge 900 1\ne 1 2\n", Opts: format.Options{Limits: format.Limits{Memory: 1 << 20, Threads: 32}}, Refusal: refusal},
		{Name: "a group", Content: group.String(), Opts: format.Options{Limits: limits, Group: "1", Item: "2"}, Refusal: refusal},
	})
}
