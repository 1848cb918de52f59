package bound

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode"
)

// Version is that of the file format, and of the formula that a refutation is about.
const Version = 1

const signature = "colorbase-certificate"

// IsCertificate reports whether a file that starts with head claims to be one.
func IsCertificate(head []byte) bool {
	return bytes.HasPrefix(bytes.TrimLeft(head, "\ufeff \t\r\n"), []byte(signature))
}

// section is a word in a file and the numbers that follow it.
type section struct {
	name    string
	numbers *[]int32
	base    int32 // 1 for vertices, which files count from 1
}

// sections returns those of b's kind in order, but for the weights of edges.
func (b *Bound) sections(ordered *[]int32) []section {
	switch t, r, f := b.Tower, b.Refutation, b.Fractional; {
	case t != nil:
		return []section{{"layers", &t.Layers, 0}, {"vertices", &t.Vertices, 1}}
	case r != nil:
		return []section{{"vertices", &r.Vertices, 1}, {"ordered", ordered, 0}, {"cliques", &r.Cliques, 1}, {"steps", &r.Steps, 0}}
	case f != nil:
		return []section{{"vertices", &f.Vertices, 1}, {"weights", &f.Weights, 0}}
	case b.Weights != nil && len(b.Clique) == 0:
		return nil
	}
	return []section{{"vertices", &b.Clique, 1}}
}

// Write writes a bound in the text format that docs/proofs.md describes.
func Write(w io.Writer, b Bound) error {
	if b.Kind() == "" {
		return errors.New("a bound needs one certificate")
	}
	out := bufio.NewWriter(w) // it keeps its first error
	_, _ = fmt.Fprintf(out, "%s %d\nkind %s\ncolors %d", signature, Version, b.Kind(), b.Colors)
	var ordered []int32
	if b.Refutation != nil {
		ordered = []int32{b.Refutation.Ordered}
	}
	for _, s := range b.sections(&ordered) {
		_, _ = out.WriteString("\n" + s.name)
		zeros := 0
		for i, number := range *s.numbers {
			gap := byte(' ')
			if s.name == "steps" && zeros%2 == 0 && (i == 0 || (*s.numbers)[i-1] == 0) {
				gap = '\n' // a lemma on each line
			}
			if number == 0 {
				zeros++
			}
			_, _ = out.Write(strconv.AppendInt(append(out.AvailableBuffer(), gap), int64(number+s.base), 10))
		}
	}
	for i, weight := range b.Weights {
		if i == 0 {
			_, _ = out.WriteString("\nweights")
		}
		_, _ = out.Write(strconv.AppendFloat(append(out.AvailableBuffer(), '\n'), weight, 'g', -1, 64))
	}
	_, _ = out.WriteString("\nend\n")
	return out.Flush()
}

// Read reads what [Write] writes. It does not check the certificate.
func Read(r io.Reader) (Bound, error) {
	in := &words{Scanner: bufio.NewScanner(r)}
	in.Split(bufio.ScanWords)
	if !in.Scan() || !IsCertificate(in.Bytes()) {
		return Bound{}, cmp.Or(in.readError(), fmt.Errorf("not a certificate, which starts with %q", signature))
	}
	if version := in.next(); version != strconv.Itoa(Version) {
		return Bound{}, cmp.Or(in.err, fmt.Errorf("the certificate has version %.20q, and this Colorbase reads version %d", version, Version))
	}
	in.next()
	in.expect("kind")
	var b Bound
	switch kind := Kind(in.Text()); kind {
	case CliqueKind:
	case WeightsKind:
		b.Weights = []float64{}
	case TowerKind:
		b.Tower = &Tower{}
	case RefutationKind:
		b.Refutation = &Refutation{}
	case FractionalKind:
		b.Fractional = &Fractional{}
	default:
		in.fail("no kind of certificate is called %.20q", kind)
	}
	in.next()
	b.Colors = int(in.single("colors", in.integers("colors", 0)))
	var ordered []int32
	for _, s := range b.sections(&ordered) {
		*s.numbers = in.integers(s.name, s.base)
	}
	if b.Refutation != nil {
		b.Refutation.Ordered = in.single("ordered", ordered)
	}
	if b.Weights != nil {
		b.Weights = numbers(in, "weights", func(word []byte) (float64, error) { return strconv.ParseFloat(string(word), 64) })
	}
	if in.Text() != "end" {
		in.expect("end")
	} else if in.Scan() {
		in.fail("%.20q follows the end of the certificate", in.Text())
	}
	if err := cmp.Or(in.err, in.readError()); err != nil {
		return Bound{}, err
	}
	return b, nil
}

// words reads a file word by word, and keeps the first error.
type words struct {
	*bufio.Scanner
	err error
}

func (in *words) readError() error {
	if errors.Is(in.Err(), bufio.ErrTooLong) {
		return errors.New("the certificate is damaged: it has a word of over 64 KiB")
	}
	return in.Err()
}

func (in *words) fail(format string, args ...any) {
	in.err = cmp.Or(in.err, in.readError(), fmt.Errorf(format, args...))
}

func (in *words) advance() {
	if in.err == nil && !in.Scan() {
		in.fail(`the certificate is cut short (truncated): it has no "end"`)
	}
}

func (in *words) next() string {
	in.advance()
	return in.Text()
}

func (in *words) expect(word string) {
	if in.Text() != word {
		in.fail("expected %q in the certificate, found %.20q", word, in.Text())
	}
	in.advance()
}

func (in *words) single(name string, numbers []int32) int32 {
	if len(numbers) != 1 {
		in.fail("%q takes one number, not %d", name, len(numbers))
		return 0
	}
	return numbers[0]
}

func (in *words) integers(name string, base int32) []int32 {
	return numbers(in, name, func(word []byte) (int32, error) {
		number, err := strconv.ParseInt(string(word), 10, 32)
		if number == math.MinInt32 { // which the base would wrap around
			err = strconv.ErrRange
		}
		return int32(number) - base, err
	})
}

func numbers[T int32 | float64](in *words, name string, parse func([]byte) (T, error)) (list []T) {
	for in.expect(name); in.err == nil && !unicode.IsLetter(rune(in.Bytes()[0])); in.advance() {
		number, err := parse(in.Bytes())
		list = append(list, number)
		if err != nil {
			in.fail("expected a number under %q, found %.20q", name, in.Text())
		} else if len(list) > MaxSteps {
			in.fail("%q has more than the limit of %d numbers", name, MaxSteps)
		}
	}
	return list
}
