// Colorbase is a registry of graphs, runs and best-known colorings in
// PostgreSQL, with a daemon that keeps trying to beat the records.
package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/colorbase/colorbase/internal/base/text"
)

// The exit codes other than 0.
const (
	exitFailure = 1
	exitMisuse  = 2
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for a clean end, and a second one kills.
	context.AfterFunc(ctx, stop)

	a := &app{stdout: os.Stdout, stderr: os.Stderr, minLogLevel: slog.LevelWarn}
	cmd, err := newRoot(a).ExecuteContextC(ctx)
	a.close()
	if err == nil {
		return
	}
	if ctx.Err() != nil && errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	fmt.Fprintln(os.Stderr, "colorbase:", text.TerminalLines(strings.ReplaceAll(err.Error(), "\n\t", "\n  ")))
	if _, misused := errors.AsType[misuseError](err); misused || !a.started {
		fmt.Fprintf(os.Stderr, "Run \"%s --help\" for usage.\n", cmd.CommandPath())
		os.Exit(exitMisuse)
	}
	os.Exit(exitFailure)
}

// misuseError is a mistake on the command line that cobra cannot see.
type misuseError struct{ error }

func misuse(format string, args ...any) error { return misuseError{fmt.Errorf(format, args...)} }
