package solver

import (
	"bytes"
	"compress/gzip"
	"encoding/gob"
	"io"
)

const (
	// MaxState is the most bytes in a [State].
	MaxState = 1 << 20
	// maxUnpacked is far above what fits in that, unless it was made to swell.
	maxUnpacked = 64 * MaxState
)

// State is what a run has learned beside its results, for a later run to go on from.
type State struct {
	Data []byte // nil if the algorithm has kept nothing
	// Miss is how near the search stays to one color fewer, in conflicts or
	// uncolored vertices, or 0 if it cannot say.
	Miss int
}

// Resumable reports whether the run recalls and keeps state. A delegate does not.
func (s *Search) Resumable() bool { return s.opts.Resume && s.loan == nil && s.task == nil }

func (s *Search) stateLabel() string { return s.algorithm.Name + " " + s.algorithm.Version }

// Recall returns what earlier runs of this algorithm and version have passed to
// [Keep], the newest first, without any that is damaged. It is a cache that anyone may
// have written: the algorithm checks that it fits the graph. A cold run recalls nothing.
func Recall[T any](s *Search) (states []T) {
	if !s.Resumable() || s.opts.Start == nil {
		return nil
	}
	for _, data := range s.opts.States {
		packed, err := gzip.NewReader(bytes.NewReader(data))
		if err != nil || packed.Name != s.stateLabel() {
			continue
		}
		// The checksum is at the end, so all is read before any is decoded.
		plain, err := io.ReadAll(io.LimitReader(packed, maxUnpacked))
		var state T
		if err == nil && gob.NewDecoder(bytes.NewReader(plain)).Decode(&state) == nil {
			states = append(states, state)
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.result.Resumed = len(states) > 0
	return states
}

// Keep makes a value that encoding/gob takes the run's [Result.State], and reports
// whether it has: the run must be resumable, and the value must pack into [MaxState].
func Keep[T any](s *Search, state T, miss int) bool {
	if !s.Resumable() {
		return false
	}
	var data bytes.Buffer
	packed, _ := gzip.NewWriterLevel(&data, gzip.BestSpeed) // the level is valid
	packed.Name = s.stateLabel()
	if gob.NewEncoder(packed).Encode(state) != nil || packed.Close() != nil || data.Len() > MaxState {
		return false
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.result.State = State{data.Bytes(), miss}
	return true
}
