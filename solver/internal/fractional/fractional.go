// Package fractional looks for vertex weights under which every independent set is
// light. It never proves that they are: its tabu search only fails to find a heavy
// one, and the exact search is left to the check.
package fractional

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/colorbase/colorbase/graph/bound"
	"github.com/colorbase/colorbase/solver"
	"github.com/colorbase/colorbase/solver/internal/construct"
	"github.com/colorbase/colorbase/solver/internal/dense"
	"github.com/colorbase/colorbase/solver/internal/meter"
	"github.com/colorbase/colorbase/solver/internal/preprocess"
)

const (
	fewestVertices = 100
	walkLength     = 100
	force          = 0.1  // of a proximal step, as a part of a usual weight
	nearlyHeavy    = 0.98 // sets are kept from this weight on, since the weights will shift
)

// stage is the search on one subgraph.
type stage struct {
	search *solver.Search
	pace   *meter.Pace
	*walk
}

func newStage(s *solver.Search, g *preprocess.Prepared, vertices []int32, pace *meter.Pace) *stage {
	sub := dense.Induce(g.Rows, vertices, pace)
	if sub == nil {
		return nil
	}
	return &stage{s, pace, newWalk(sub, s.Rand(len(vertices)))}
}

// Classes tries the weights by which each class of the best coloring weighs the same.
// They prove it optimal where its classes are planted, and heavier than any by chance.
func Classes(s *solver.Search, g *preprocess.Prepared) error {
	best, colors := s.Best()
	if len(best) > bound.MaxWeighted || colors <= s.Floor() {
		return nil
	}
	st := newStage(s, g, g.Order, preprocess.NewPace(s))
	if st == nil {
		return nil
	}
	classes := construct.Classes(best, colors)
	for i, v := range st.Names {
		st.weights[i] = unit / int32(len(classes[best[v]]))
	}
	for range 20 + len(best)/4 {
		st.restart(st.random.Int32N(int32(len(best))))
		if heaviest := st.run(walkLength, math.MaxInt32, nil, st.pace); st.proves(heaviest) < colors || st.pace.Over {
			return nil
		}
	}
	_, err := st.offer(colors, bound.MaxWork)
	return preprocess.UnlessStopped(err)
}

// Generate finds the weights by column generation, on the innermost vertices. It takes
// in half as many again each time, until a check proves too hard. If the independent sets
// are few enough to list, it starts from those, on all vertices at once.
func Generate(s *solver.Search, g *preprocess.Prepared) error {
	pace := preprocess.NewPace(s)
	all := min(len(g.Within(s.Floor())), bound.MaxWeighted)
	if g.Density() >= leastDensity && all > fewestVertices {
		st := newStage(s, g, g.Order[:all], pace)
		if st == nil {
			return nil
		}
		if sets, err := st.proveFromSmallSets(); err != nil {
			return preprocess.UnlessStopped(err)
		} else if sets != nil {
			return preprocess.UnlessStopped(st.generate(sets))
		}
	}
	sizes := []int{all}
	for size := all * 2 / 3; size >= fewestVertices; size = size * 2 / 3 {
		sizes = append(sizes, size)
	}
	for _, size := range slices.Backward(sizes) {
		size = min(size, len(g.Within(s.Floor())))
		if size == 0 {
			break
		}
		st := newStage(s, g, g.Order[:size], pace)
		if st == nil {
			break
		}
		if err := st.generate(nil); err != nil {
			return preprocess.UnlessStopped(err)
		}
	}
	return nil
}

// proves returns the bound that the weights give if no set is heavier than this.
func (st *stage) proves(heaviest int32) int {
	total := int64(0)
	for _, weight := range st.weights {
		total += int64(weight)
	}
	return int((total-1)/int64(max(1, heaviest))) + 1
}

// offer has the weights checked, and returns any set that refutes them.
func (st *stage) offer(colors int, work int64) (heavy []int32, err error) {
	vertices := slices.DeleteFunc(construct.Ascending(len(st.weights)), func(v int32) bool { return st.weights[v] == 0 })
	// The check is fastest with the light vertices first, and those with few neighbors.
	slices.SortStableFunc(vertices, func(u, v int32) int {
		return cmp.Or(int(st.weights[u]-st.weights[v]), len(st.Lists[u])-len(st.Lists[v]))
	})
	f := &bound.Fractional{Vertices: st.Named(vertices)}
	for _, v := range vertices {
		f.Weights = append(f.Weights, st.weights[v])
	}
	err = preprocess.Prove(st.search, bound.Bound{Colors: colors, Fractional: f}, st.pace, work)
	if refuted, ok := errors.AsType[*bound.HeavySetError](err); ok {
		for _, name := range refuted.Vertices {
			heavy = append(heavy, int32(slices.Index(st.Names, name)))
		}
		return heavy, nil
	}
	return nil, err
}

// generate starts from some independent sets, which may be none.
func (st *stage) generate(sets [][]int32) error {
	const (
		margin     = 1.0005 // by which the program's value must exceed a whole number, to count
		idleRounds = 40     // rounds in which the two values must come nearer
	)
	n := len(st.Names)
	for v := range st.weights {
		st.weights[v] = unit / 1024
	}
	st.restart()
	size := float64(st.run(2*walkLength+n, math.MaxInt32, nil, st.pace)) / (unit / 1024)
	p := newProgram(n, (1-force)/size, force/size, st.random)
	for _, set := range sets {
		p.add(set)
	}
	st.pace.Spend(100 * len(sets))
	nearest, idle, moves := math.Inf(1), 0, 4*n
	patrol := 8 * moves
	for round := 0; idle <= idleRounds && !st.pace.Over; round++ {
		heaviest := max(st.price(p, moves), p.sort(st.pace))
		// The total falls toward the fractional chromatic number, and what is proved rises.
		total, proved := p.total(), st.proves(int32(heaviest*unit*margin))
		idle++
		if heaviest-1 < 0.9*nearest && round > 10 {
			nearest, idle = heaviest-1, 0
		}
		settled := round > 10 && (float64(proved) >= total/margin || idle > idleRounds)
		if round > 10 && total/margin <= float64(st.search.Floor()) || settled && proved <= st.search.Floor() {
			return nil
		}
		if settled {
			// A check that fails is dear, so the walk runs longer first.
			heaviest = st.price(p, patrol)
			if st.proves(int32(heaviest*unit)) >= proved && !st.pace.Over {
				began := st.pace.Work
				heavy, err := st.offer(proved, 1<<30+16*st.pace.Work)
				if heavy == nil {
					return err
				}
				p.add(heavy)
				patrol = max(patrol, int(st.pace.Work-began)/st.moveWork())
			}
			idle = min(idle, idleRounds-5)
			p.sort(st.pace)
		}
		for range 10 {
			p.step(3, st.pace)
		}
	}
	return nil
}

// price takes the program's weights, and walks from its sets and from random vertices.
// It returns the weight of the heaviest set met.
func (st *stage) price(p *program, moves int) (heaviest float64) {
	for v, weight := range p.weights {
		st.weights[v] = int32(min(weight, 2) * unit)
	}
	for ; moves > 0 && st.pace.Spend(4*len(st.weights)); moves -= walkLength {
		if len(p.active) > 0 && st.random.IntN(2) == 0 {
			st.restart(p.active[st.random.IntN(len(p.active))].members...)
		} else {
			st.restart(st.random.Int32N(int32(len(st.weights))))
		}
		heaviest = max(heaviest, float64(st.run(walkLength, int32(math.Floor(nearlyHeavy*unit)), p.add, st.pace))/unit)
	}
	return heaviest
}
