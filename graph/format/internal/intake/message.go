package intake

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/dustin/go-humanize"
	"github.com/dustin/go-humanize/english"
)

// lineError ties a fault to a line of the input.
type lineError struct {
	line int
	err  error
}

func (e *lineError) Error() string { return fmt.Sprintf("line %d: %v", e.line, e.err) }
func (e *lineError) Unwrap() error { return e.err }

// AtLine ties err to a line, unless it is nil or already has one.
func AtLine(line int, err error) error {
	if _, placed := errors.AsType[*lineError](err); err == nil || placed || line == 0 {
		return err
	}
	return &lineError{line, err}
}

// SplitLine undoes [AtLine]. The line is 0 if err has none.
func SplitLine(err error) (line int, cause error) {
	if placed, ok := errors.AsType[*lineError](err); ok {
		return placed.line, placed.err
	}
	return 0, err
}

// InFile gives err its final form, "name:line: cause".
func InFile(name string, err error) error {
	if name == "" {
		return err
	}
	if line, cause := SplitLine(err); line > 0 {
		return fmt.Errorf("%s:%d: %w", name, line, cause)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// Excerpt quotes the start of some input so that it is safe to print.
func Excerpt[T string | []byte](input T) string {
	const most = 40
	s := string(input[:min(len(input), 4*most+1)])
	runes := 0
	for i := range s {
		runes++
		if runes > most {
			return strconv.Quote(s[:i] + "…")
		}
	}
	return strconv.Quote(s)
}

// Count words a quantity: "1 edge", "2,500 vertices".
func Count[N int | int64](n N, noun string) string { return english.Plural(int(n), noun, "") }

// OverLimit words a refusal. The key is the limit's name in the configuration.
func OverLimit(subject string, limit int64, key string) error {
	return fmt.Errorf("%s over the limit of %s: if the file is right, raise %s under [limits] in the configuration",
		subject, humanize.Comma(limit), key)
}

// ErrEmpty says that a file has nothing but blanks.
var ErrEmpty = errors.New("the file is empty")
