// Package catalog is the table of the built-in algorithms.
package catalog

import (
	"fmt"
	"strings"

	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/auto"
	"github.com/colorbase/colorbase/solver/greedy"
	"github.com/colorbase/colorbase/solver/local"
	"github.com/colorbase/colorbase/solver/proof"
	"github.com/colorbase/colorbase/solver/twosdp"
	"github.com/colorbase/colorbase/solver/vectorsdp"
)

// Catalog is a list of algorithms with distinct names.
type Catalog []solver.Algorithm

// Builtin returns the algorithms that ship with Colorbase.
func Builtin() Catalog {
	return Catalog{
		auto.Portfolio(),
		twosdp.Relaying(),
		twosdp.Classic(),
		vectorsdp.Bound(),
		vectorsdp.KMS(),
		greedy.DSATUR(),
		greedy.Iterated(),
		local.TabuCol(),
		local.PartialCol(),
		local.HEAD(),
		local.Weighting(),
		local.Conflict(),
		local.Anneal(),
		local.Extract(),
		local.Symmetry(),
		proof.Tower(),
		proof.SAT(),
		proof.Fractional(),
	}
}

// Lookup returns the algorithm with the given name, or an error that lists the
// names there are.
func (c Catalog) Lookup(name string) (solver.Algorithm, error) {
	names := make([]string, len(c))
	for i, a := range c {
		if a.Name == name {
			return a, nil
		}
		names[i] = a.Name
	}
	return solver.Algorithm{}, fmt.Errorf("no algorithm %q; choose from %s", name, strings.Join(names, ", "))
}
