package postgres

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"

	"github.com/jackc/pgerrcode"
	"github.com/jackc/pgx/v5/pgconn"
)

// Transient reports whether the same statement may succeed later: the server
// was unreachable, restarting, out of resources, read-only after a failover, or
// chose it as the victim of a deadlock. A statement that it cancelled is no such
// case: a timeout would strike again.
func Transient(err error) bool {
	if _, ok := errors.AsType[*pgconn.ConnectError](err); ok {
		return true
	}
	if code := Code(err); code != "" {
		return pgerrcode.IsConnectionException(code) || pgerrcode.IsOperatorIntervention(code) && code != pgerrcode.QueryCanceled ||
			pgerrcode.IsInsufficientResources(code) || pgerrcode.IsTransactionRollback(code) ||
			pgerrcode.IsSystemError(code) || code == pgerrcode.ReadOnlySQLTransaction ||
			code == pgerrcode.IdleInTransactionSessionTimeout || code == pgerrcode.LockNotAvailable
	}
	var network net.Error
	return errors.As(err, &network) || pgconn.SafeToRetry(err) || pgconn.Timeout(err) ||
		errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) ||
		errors.Is(err, pgconn.ErrConnClosed) || errors.Is(err, context.DeadlineExceeded)
}

// Code returns the SQLSTATE of an error from the server, or "".
func Code(err error) string {
	if pgErr, ok := errors.AsType[*pgconn.PgError](err); ok {
		return pgErr.Code
	}
	return ""
}

// Wrap says what was being done when err, which may be nil, occurred.
func Wrap(doing string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", doing, err)
}
