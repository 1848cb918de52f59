package external

import (
	"os"
	"strings"
	"time"
	"unicode"
)

// tailBytes is how much of a program's stderr goes into the reason for a failure.
const tailBytes = 4000

// A tail drains a pipe and keeps the last of what came through.
type tail struct {
	pipe   *os.File
	last   []byte
	closed chan struct{} // once nothing more will be read
}

// newTail also returns the pipe's other end, which the caller closes.
func newTail() (*tail, *os.File, error) {
	pipe, end, err := os.Pipe()
	if err != nil {
		return nil, nil, err
	}
	t := &tail{pipe: pipe, closed: make(chan struct{})}
	go t.drain()
	return t, end, nil
}

func (t *tail) drain() {
	defer close(t.closed)
	buffer := make([]byte, 32<<10)
	for {
		n, err := t.pipe.Read(buffer)
		t.last = append(t.last, buffer[max(0, n-tailBytes):n]...)
		t.last = t.last[max(0, len(t.last)-tailBytes):]
		if err != nil {
			return
		}
	}
}

// finish returns what was kept, as lines of printable text. It does not wait
// long for a process that has left the group and still holds the pipe.
func (t *tail) finish() string {
	select {
	case <-t.closed:
	case <-time.After(30 * time.Millisecond):
	}
	t.pipe.Close()
	<-t.closed
	var lines []string
	for line := range strings.Lines(strings.ToValidUTF8(string(t.last), "?")) {
		words := strings.FieldsFunc(line, func(r rune) bool { return r == ' ' || !unicode.IsPrint(r) })
		if len(words) > 0 {
			indent := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
			lines = append(lines, strings.ReplaceAll(indent, "\t", "    ")+strings.Join(words, " "))
		}
	}
	return strings.Join(lines, "\n")
}
