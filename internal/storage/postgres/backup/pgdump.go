package backup

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"

	"github.com/colorbase/colorbase/internal/storage/postgres"
	"github.com/colorbase/colorbase/internal/storage/postgres/localpg"
)

// openPgDump reads a backup in pg_dump's custom format, which Colorbase wrote up
// to schema version 7. pg_restore only turns its rows into text, so its version
// need not suit the server.
func openPgDump(ctx context.Context, input io.Reader, binDir string) (*archive, error) {
	program, err := localpg.Newest(ctx, binDir, "pg_restore")
	if err != nil {
		return nil, fmt.Errorf("this backup is in pg_dump's format, and %w", err)
	}
	// It is read twice, and may come from a pipe.
	spool, err := os.CreateTemp("", "colorbase-restore-*")
	if err != nil {
		return nil, err
	}
	os.Remove(spool.Name())
	context.AfterFunc(ctx, func() { spool.Close() })
	size, err := io.Copy(spool, input)
	if err != nil {
		return nil, err
	}

	first, err := unpack(ctx, program, io.NewSectionReader(spool, 0, size), "--schema=public", "--table=colorbase_migrations")
	if err != nil {
		return nil, err
	}
	version := 0
	err = first.blocks(func(_ string, _ []string, rows io.Reader) error {
		_, _ = fmt.Fscan(rows, &version) // if not, it stays 0
		return nil
	})
	if err != nil || version == 0 {
		return nil, cmp.Or(err, errForeign)
	}
	whole, err := unpack(ctx, program, io.NewSectionReader(spool, 0, size), "--exclude-schema="+postgres.QueueSchema)
	if err == nil {
		whole.version, whole.wholeDatabase = version, true
	}
	return whole, err
}

func unpack(ctx context.Context, program string, input io.Reader, args ...string) (*archive, error) {
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, program, append(args, "--data-only", "--file=-")...)
	cmd.Stdin, cmd.Stderr = input, &stderr
	text, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	wait := sync.OnceValue(cmd.Wait)
	context.AfterFunc(ctx, func() { _ = wait() }) // it has been killed
	return &archive{text: bufio.NewReaderSize(text, 1<<16), lastIDs: map[string]int64{}, finish: func(string) error {
		if err := wait(); err != nil {
			return fmt.Errorf("%s cannot read it (if it is whole, install a newer one): %s", program, bytes.TrimSpace(stderr.Bytes()))
		}
		return nil
	}}, nil
}
