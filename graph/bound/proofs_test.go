package bound_test

import (
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/colorbase/colorbase/graph"
	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/graph/generate"
	"github.com/colorbase/colorbase/internal/testkit/prooftest"
)

func TestFalseCertificatesAreRefused(t *testing.T) {
	for _, claim := range prooftest.True(t) {
		if err := claim.Verify(claim.Graph); err != nil {
			t.Errorf("%s: %v", claim.Name, err)
		}
		for _, wrong := range claim.False(t) {
			if wrong.Verify(wrong.Graph) == nil {
				t.Errorf("%s passes", wrong.Name)
			}
		}
	}
}

// A step of three layers is sound only above a clique, and only a clique can start a tower.
func TestATowerOfThreeLayers(t *testing.T) {
	heptagon := bound.Bound{Colors: 3, Tower: &bound.Tower{Layers: []int32{3}, Vertices: []int32{3, 4, 5, 2, 1, 6, 0}}}
	if err := heptagon.Verify(cycle(7)); err != nil {
		t.Error(err)
	}
	heptagon.Tower.Layers[0] = 0
	if heptagon.Verify(cycle(7)) == nil {
		t.Error("a step without layers passes")
	}
	huge := bound.Bound{Colors: 42, Tower: &bound.Tower{Layers: slices.Repeat([]int32{1 << 30}, 40), Vertices: []int32{0, 1}}}
	if err := huge.Verify(cycle(7)); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v, want the limit", err)
	}
}

func heaviest(g *graph.Graph, weights, candidates []int32) (most int32) {
	for i, v := range candidates {
		others := slices.DeleteFunc(slices.Clone(candidates[:i]), func(u int32) bool { return g.Adjacent(u, v) })
		most = max(most, weights[v]+heaviest(g, weights, others))
	}
	return most
}

func TestVertexWeightsProveWhatEnumerationSays(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	for seed := range int64(600) {
		n, p := 2+random.IntN(16), random.Float64()
		if seed%100 == 0 { // large enough for the check to shorten its rows
			n, p = 520, 0.78
		}
		g := must(generate.Random(n, p, seed))
		f, total := &bound.Fractional{}, int32(0)
		for v := range int32(n) {
			f.Vertices, f.Weights = append(f.Vertices, v), append(f.Weights, 1+random.Int32N(1+int32(seed%7)*3))
			total += f.Weights[v]
		}
		most := heaviest(g, f.Weights, f.Vertices)
		b := bound.Bound{Colors: int((total + most - 1) / most), Fractional: f}
		if err := b.Verify(g); err != nil && b.Colors > 1 {
			t.Fatalf("seed %d: %v", seed, err)
		}
		b.Colors++
		heavy, refuted := errors.AsType[*bound.HeavySetError](b.Verify(g))
		if !refuted && b.Colors <= n || b.Verify(g) == nil {
			t.Fatalf("seed %d: %d colors give %v", seed, b.Colors, b.Verify(g))
		}
		if refuted && int(heaviest(g, f.Weights, heavy.Vertices))*(b.Colors-1) < int(total) {
			t.Fatalf("seed %d: %v is not heavy", seed, heavy.Vertices)
		}
	}
}

func TestALongCheckCanBeStopped(t *testing.T) {
	g, f := must(generate.Random(1000, 0.1, 1)), &bound.Fractional{Weights: slices.Repeat([]int32{1}, 1000)}
	for v := range int32(1000) {
		f.Vertices = append(f.Vertices, v)
	}
	asked := 0
	if err := (bound.Bound{Colors: 12, Fractional: f}).Check(g, func() bool { asked++; return asked < 50 }); !errors.Is(err, bound.ErrStopped) || asked != 50 {
		t.Errorf("got %v after %d questions", err, asked)
	}
}

func written(t testing.TB, b bound.Bound) string {
	var out strings.Builder
	if err := bound.Write(&out, b); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func everyKind(t testing.TB) []prooftest.Claim {
	return append(prooftest.True(t),
		prooftest.Claim{Name: "heaviest weights", Graph: cycle(5), Bound: bound.Bound{Colors: 3, Fractional: &bound.Fractional{
			Vertices: []int32{0, 1, 2, 3, 4}, Weights: slices.Repeat([]int32{math.MaxInt32}, 5),
		}}},
		prooftest.Claim{Name: "clique", Graph: cycle(3), Bound: bound.FromClique([]int32{2, 0, 1})},
		prooftest.Claim{Name: "weights", Graph: cycle(5), Bound: bound.Bound{Colors: 3, Weights: even(cycle(5), 1e-7/3)}})
}

func TestABoundIsAtLeastOneColor(t *testing.T) {
	for _, claim := range everyKind(t) {
		if err := claim.Verify(claim.Graph); err != nil {
			t.Errorf("%s: %v", claim.Name, err)
		}
		for _, colors := range []int{0, -5, math.MinInt} {
			claim.Colors = colors
			if claim.Verify(claim.Graph) == nil {
				t.Errorf("%s passes with %d colors", claim.Name, colors)
			}
		}
	}
}

func TestFilesComeBackWholeOrAreRefused(t *testing.T) {
	for _, claim := range everyKind(t) {
		text := written(t, claim.Bound)
		for _, saved := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n")} {
			if back, err := bound.Read(strings.NewReader(saved)); err != nil || !reflect.DeepEqual(back, claim.Bound) {
				t.Errorf("%s: got %+v, %v", claim.Name, back, err)
			}
		}
		for end := 0; end < len(text)-1; end += 1 + end/50 {
			if _, err := bound.Read(strings.NewReader(text[:end])); err == nil {
				t.Fatalf("%s: its first %d bytes pass", claim.Name, end)
			}
		}
	}
	const start = "colorbase-certificate 1\nkind clique\ncolors 2\n"
	for text, want := range map[string]string{
		"1 2 1":                               "not a certificate",
		"colorbase-certificate 2\nkind new":   `version "2"`,
		"colorbase-certificate 1\nkind new":   `no kind of certificate is called "new"`,
		start + "vertices 1 2\n":              "cut short",
		start + "vertices 1 2.5\nend":         `found "2.5"`,
		start + "vertices 1 -2147483648\nend": `found "-2147483648"`,
		start + strings.Repeat("\x00", 1<<17): "a word of over 64 KiB",
		start + "3\nvertices 1 2\nend":        "takes one number",
		start + "layers 1 2\nend":             `expected "vertices"`,
		start + "vertices 1 2\nend\nend":      "follows the end",
	} {
		if _, err := bound.Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

// The formula is part of the format, so this text holds for as long as version 1 is read.
func TestTheFormulaOfVersion1(t *testing.T) {
	b := bound.Bound{Colors: 3, Refutation: &bound.Refutation{
		Vertices: []int32{2, 0, 1}, Ordered: 2, Cliques: []int32{0, 1}, Steps: []int32{0, 15, 1, 4, 6, 2, 3, 9, 0},
	}}
	const want = "p cnf 6 16\n1 2 0\n3 4 0\n5 6 0\n-1 -3 0\n-2 -4 0\n-1 -5 0\n-2 -6 0\n-3 -5 0\n-4 -6 0\n" +
		"-1 -2 0\n-3 -4 0\n-5 -6 0\n3 5 0\n4 6 0\n-2 0\n-4 1 0\n" + "17 0 15 1 4 6 2 3 9 0\n"
	var out bytes.Buffer
	if err := errors.Join(b.Verify(cycle(3)), bound.WriteCNF(&out, cycle(3), b), bound.WriteLRAT(&out, cycle(3), b)); err != nil || out.String() != want {
		t.Errorf("got %q, %v", out.String(), err)
	}
}

func TestExplanations(t *testing.T) {
	b := bound.FromClique([]int32{2, 0, 1})
	for got, want := range map[string]string{
		b.Explain([]string{"art", "Lee, Ann", "bio"}, 5): `3 colors are needed: these 3 all conflict with each other: art, "Lee, Ann", bio.`,
		b.Explain([]string{`a", "b`, "two\nlines", `5"`}, 5): "3 colors are needed: these 3 all conflict with each other: " +
			`"a"", ""b", "two` + "\n" + `lines", "5""".`,
		b.Explain(nil, 2): "3 colors are needed: these 3 all conflict with each other: 1, 2 and 1 more.",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// Whatever is read must be safe to check, and cannot prove more than the chromatic number.
func FuzzCertificate(f *testing.F) {
	claims := everyKind(f)
	for _, claim := range claims {
		f.Add(written(f, claim.Bound))
	}
	f.Fuzz(func(t *testing.T, text string) {
		b, err := bound.Read(strings.NewReader(text))
		if err != nil {
			if strings.Contains(err.Error(), "\n") {
				t.Errorf("the error has two lines: %s", strconv.Quote(err.Error()))
			}
			return
		}
		for _, claim := range claims {
			if b.Verify(claim.Graph) == nil && (b.Colors < 1 || b.Colors > claim.Colors) {
				t.Errorf("%d colors pass for %s", b.Colors, claim.Name)
			}
		}
	})
}
