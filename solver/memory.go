package solver

import (
	"fmt"

	"github.com/dustin/go-humanize"
)

// MemoryError says that an algorithm's tables would pass the memory limit.
type MemoryError struct {
	Algorithm     string
	Needed, Limit int64 // bytes
}

func (e *MemoryError) Error() string {
	return fmt.Sprintf("%s needs %s for its tables on this graph, and the limit is %s: raise the memory limit or choose another algorithm",
		e.Algorithm, humanize.IBytes(uint64(e.Needed)), humanize.IBytes(uint64(e.Limit)))
}

// Reserve claims memory for a table that is more than linear in the size of the
// graph, and is called before the table is allocated. The error is a
// [*MemoryError]. Calling release gives the claim back.
func (s *Search) Reserve(bytes int64) (release func(), err error) {
	if total := s.reserved.Add(bytes); total > s.opts.MemoryLimit {
		s.reserved.Add(-bytes)
		return nil, &MemoryError{Algorithm: s.algorithm.Name, Needed: total, Limit: s.opts.MemoryLimit}
	}
	return func() { s.reserved.Add(-bytes) }, nil
}
