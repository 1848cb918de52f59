// Package progress shows how far a command has come, on a terminal only.
package progress

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/colorbase/colorbase/internal/base/text"
)

// Bar is one line that redraws itself. It is safe for concurrent use.
type Bar struct {
	bar *progressbar.ProgressBar
	w   io.Writer
}

// IsTerminal reports whether w is a terminal.
func IsTerminal(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// New returns a bar, which draws nothing unless w is a terminal. With counted,
// it shows the steps done beside their total.
func New(w io.Writer, label string, counted bool) *Bar {
	options := []progressbar.Option{
		progressbar.OptionSetWriter(w), progressbar.OptionSetVisibility(IsTerminal(w)),
		progressbar.OptionSetDescription(text.Terminal(label)), progressbar.OptionSetWidth(20),
		progressbar.OptionThrottle(80 * time.Millisecond), progressbar.OptionClearOnFinish(),
		progressbar.OptionSetPredictTime(counted), progressbar.OptionSetElapsedTime(true),
	}
	if counted {
		options = append(options, progressbar.OptionShowCount())
	}
	return &Bar{progressbar.NewOptions64(1, options...), w}
}

// Set moves the bar.
func (b *Bar) Set(done, total int) {
	if total < 1 || done >= total {
		return // a full bar would finish, and not move again
	}
	if b.bar.GetMax() != total {
		b.bar.ChangeMax(total)
	}
	_ = b.bar.Set(done) // a broken display must not stop the work
}

// Label changes the text before the bar.
func (b *Bar) Label(label string) { b.bar.Describe(text.Terminal(label)) }

// Close wipes the line.
func (b *Bar) Close() {
	_ = b.bar.Finish()
	if IsTerminal(b.w) {
		fmt.Fprint(b.w, "\r\x1b[K") // beyond the bar too, where a ^C is echoed
	}
}
