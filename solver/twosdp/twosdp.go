// Package twosdp colors graphs through the rank-two SDP relaxation of Ono,
// Yagiura, Iwaki and Hirata, "An SDP-Based Heuristic Approach for the Graph
// Coloring Problem".
//
// Each vertex has an angle, and the aim is to maximise β, the smallest angle
// across an edge. A sweep moves each vertex in turn to the middle of the widest
// gap between its neighbors. Colorings are read off the circle by two roundings:
// equal sectors, and the fewest cuts that separate every adjacent pair.
//
// Every run applies both roundings at least once, whatever its budget. Time per
// sweep and memory per thread are linear in the size of the graph.
package twosdp

import "github.com/colorbase/colorbase/solver"

// Classic returns 2sdp-classic, the method of the paper's section 3: one random
// start, sweeps until β stalls, and the best coloring seen.
//
// The paper gives no stopping rule; here β has stalled when it has gained less
// than 0.1% in "patience" sweeps. Each thread makes a start of its own. A warm
// start's classes are laid evenly around the circle in place of random angles.
func Classic() solver.Algorithm {
	return solver.Algorithm{
		Name:      "2sdp-classic",
		Summary:   "Rank-two SDP as published: one random start, sweeps until β stalls",
		Version:   "2",
		Iteration: "sweep",
		Params: []solver.Param{{
			Name: "patience", Help: "sweeps in which β gains under 0.1% before the run ends",
			Default: 50, Min: 1, Max: 1e9, Integer: true,
		}},
		Run: func(s *solver.Search) error {
			patience := int(s.Param("patience"))
			return runWorkers(s, func(w *worker) { w.startAndDescend(patience) })
		},
	}
}

// Relaying returns 2sdp, which answers the paper's call for a better search. It aims
// at a larger β, by a whole color or by a fraction of one, weighs the edges that fall
// short, and moves their ends to better angles. Beside that it lays the color classes
// around the circle again and descends from there, and tries the angles of the lowest
// eigenvectors. docs/sdp.md has the details.
//
// A thread goes on from the run's best coloring whenever that beats its own, which is how
// threads share. It runs until it is stopped.
func Relaying() solver.Algorithm {
	return solver.Algorithm{
		Name:        "2sdp",
		Summary:     "Rank-two SDP with a search of the angles that aims at a larger β",
		Version:     "3",
		Iteration:   "sweep, or moves of as much work",
		TakesAngles: true,
		Params: []solver.Param{{
			Name: "sweeps", Help: "sweeps between one laying of the classes and the next",
			Default: 1, Min: 1, Max: 1e9, Integer: true,
		}},
		Run: func(s *solver.Search) error {
			sweeps, shared := int(s.Param("sweeps")), new(sharedArcs)
			return runWorkers(s, func(w *worker) { w.search(sweeps, shared) })
		},
	}
}
