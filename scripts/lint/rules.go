//go:build ruleguard

// Package lint holds this project's own rules for golangci-lint, which runs them through gocritic.
package lint

import "github.com/quasilyte/go-ruleguard/dsl"

// hiddenAssignment refuses an assignment in the head of an if or a switch,
// where a reader overlooks it. Declarations may stand there, and so may "err = f(); err != nil".
func hiddenAssignment(m dsl.Matcher) {
	m.Match(`$*_ = $*_`, `$_ += $_`, `$_ -= $_`, `$_ *= $_`, `$_ /= $_`, `$_ |= $_`, `$_ &= $_`, `$_ ^= $_`, `$_++`, `$_--`).
		Where((m["$$"].Node.Parent().Is("IfStmt") || m["$$"].Node.Parent().Is("SwitchStmt")) && !m["$$"].Text.Matches(`^([^=]+, )?err = `)).
		Report(`give this assignment a line of its own`)
}
