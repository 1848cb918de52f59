package bound

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"

	"github.com/colorbase/colorbase/graph"
)

func (b Bound) formula(g *graph.Graph) (*formula, error) {
	if b.Kind() != RefutationKind {
		return nil, errors.New("only a refutation has a formula")
	}
	return b.Refutation.formula(g, b.Colors)
}

// WriteCNF writes the formula that a refutation is about, in DIMACS CNF.
func WriteCNF(w io.Writer, g *graph.Graph, b Bound) error {
	f, err := b.formula(g)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // it keeps its first error
	_, _ = fmt.Fprintf(out, "p cnf %d %d\n", f.n*f.q, f.clauses())
	var literals []int32
	for id := 1; id <= f.clauses(); id++ {
		literals = f.clause(literals[:0], id)
		writeList(out, literals, '\n')
	}
	return out.Flush()
}

// WriteLRAT writes the steps of a refutation as an LRAT proof for [WriteCNF]'s formula.
func WriteLRAT(w io.Writer, g *graph.Graph, b Bound) error {
	f, err := b.formula(g)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	for id, rest := f.clauses()+1, b.Refutation.Steps; len(rest) > 0; id++ {
		var literals, hints []int32
		if literals, hints, rest, err = cutLemma(rest); err != nil {
			return fmt.Errorf("lemma %d of the refutation: %w", id-f.clauses(), err)
		}
		_, _ = fmt.Fprintf(out, "%d ", id)
		writeList(out, literals, ' ')
		writeList(out, hints, '\n')
	}
	return out.Flush()
}

func writeList(out *bufio.Writer, numbers []int32, end byte) {
	for _, number := range numbers {
		_, _ = out.Write(append(strconv.AppendInt(out.AvailableBuffer(), int64(number), 10), ' '))
	}
	_, _ = out.Write([]byte{'0', end})
}
