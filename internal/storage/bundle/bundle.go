// Package bundle reads and writes the file in which one registry hands its history to
// another. It knows no database. docs/bundles.md describes the format.
//
// Vertices and colors count from 1, as in the tables.
package bundle

import (
	"encoding/json"
	"time"
)

// Version is that of the format. Fields may be added within a version, and a reader
// passes over those that it does not know.
const Version = 1

// SiteFile is what a published site calls its bundle.
const SiteFile = "records.bundle"

// Line is one line of a bundle, and has one field set. They are in the order of the file,
// which repeats all from Instance to Run.
type Line struct {
	Heading  *Heading  `json:"colorbase_bundle,omitzero"`
	Instance *Instance `json:"instance,omitzero"`
	Edges    *Edges    `json:"edges,omitzero"`
	Name     *Name     `json:"name,omitzero"`
	Labels   []string  `json:"labels,omitzero"` // the next of those of the last name
	Coloring *Coloring `json:"coloring,omitzero"`
	Bound    *Bound    `json:"bound,omitzero"`
	Circle   *Circle   `json:"circle,omitzero"`
	Citation *Citation `json:"citation,omitzero"`
	Result   *Result   `json:"result,omitzero"`
	// Run is an object that PostgreSQL writes and parses. It has the [RunColumns], and number, status,
	// error, origin, target_proven, start_colors and start_gap.
	Run json.RawMessage `json:"run,omitzero"`
	End *End            `json:"end,omitzero"`
}

// RunColumns are those of the table runs that go from registry to registry as they are.
const RunColumns = `algorithm, solver_version, params, seed, threads, budget_seconds, iteration_limit, target, benchmark, hunt, resumed,
	routine, fingerprint, build_revision, host, cpu_model, started_at, ended_at, retracted_at, colors, coloring_sha256, member, lower_bound,
	vector_chromatic, iterations, wall_seconds, cpu_seconds, seconds_to_best, trace_seconds, trace_colors, beta, relax_seconds,
	sector_colors, sector_seconds, sector_seconds_to_best, sector_iterations_to_best, roundings,
	piercing_colors, piercing_seconds, piercing_seconds_to_best, piercing_iterations_to_best, piercing_fewer`

// Heading is the first line.
type Heading struct {
	Version int    `json:"version"`
	Origin  string `json:"origin"` // of all that names none of its own
}

// End is the last line.
type End struct {
	Lines int64 `json:"lines"` // before this one
}

// Instance begins all that a bundle has on one graph.
type Instance struct {
	SHA256   string `json:"sha256"`
	Vertices int    `json:"vertices"`
	Edges    int    `json:"edges"`
	Graph    bool   `json:"graph"` // its edges follow
	Archived bool   `json:"archived,omitzero"`
}

// Edges joins each U[i] to V[i].
type Edges struct {
	U []int32 `json:"u"`
	V []int32 `json:"v"`
}

// Name is one of an instance's names.
type Name struct {
	Name   string   `json:"name"`
	Tags   []string `json:"tags,omitempty"`
	Labels []string `json:"-"` // they have lines of their own
}

// Credit says where a record came from.
type Credit struct {
	FoundAt time.Time `json:"found_at"`
	Run     int64     `json:"run,omitzero"` // the number of a run, which the bundle may lack
	Author  string    `json:"author,omitzero"`
	Note    string    `json:"note,omitzero"`
	Origin  string    `json:"origin,omitzero"`
}

// Coloring is a row of colorings.
type Coloring struct {
	Colors int `json:"colors"`
	Credit
	Algorithm           string    `json:"algorithm"`
	Member              string    `json:"member,omitzero"`
	SecondsIntoRun      *float64  `json:"seconds_into_run,omitzero"`
	Assignment          []int32   `json:"assignment"`
	Rounding            string    `json:"rounding,omitzero"`
	Angles              []float32 `json:"angles,omitzero"`
	OtherRoundingColors int       `json:"other_rounding_colors,omitzero"`
	Sectors             int       `json:"sectors,omitzero"`
	PiercingCuts        []float32 `json:"piercing_cuts,omitzero"`
}

// Bound is a lower bound.
type Bound struct {
	Credit
	Certificate string `json:"certificate"` // as package bound writes it
}

// Circle is a row of circles.
type Circle struct {
	Gap int64 `json:"gap"`
	Credit
	Angles []int32 `json:"angles"`
}

// Citation is a published value.
type Citation struct {
	Colors          int       `json:"colors"`
	ReportedOptimal bool      `json:"reported_optimal"`
	Citation        string    `json:"citation"`
	AddedAt         time.Time `json:"added_at"`
}

// Result is what a source reports of an algorithm.
type Result struct {
	Algorithm string    `json:"algorithm"`
	Colors    int       `json:"colors"`
	Seconds   *float64  `json:"seconds,omitzero"`
	Citation  string    `json:"citation"`
	AddedAt   time.Time `json:"added_at"`
}
