version: "2"

linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - depguard
    - errorlint
    - gocognit
    - gocritic
    - intrange
    - lll
    - modernize
    - nilnesserr
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usestdlibvars
    - wastedassign
  settings:
    # The direction of imports, which docs/architecture.md draws: an area may use
    # only the areas that it lists. Tests and commands may use any.
    depguard:
      rules:
        base:
          list-mode: lax
          files: ["${base-path}/internal/base/**", "!$test"]
          deny: &ours
            - pkg: github.com/colorbase/colorbase
              desc: imports point one way; see docs/architecture.md
          allow:
            - github.com/colorbase/colorbase/internal/base
            - github.com/colorbase/colorbase/graph$
        graph:
          list-mode: lax
          files: ["${base-path}/graph/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/base
        solver:
          list-mode: lax
          files: ["${base-path}/solver/**", "!${base-path}/solver/internal/fixture/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/solver
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/base
        storage:
          list-mode: lax
          files: ["${base-path}/internal/storage/**", "${base-path}/migrations/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/internal/storage
            - github.com/colorbase/colorbase/migrations
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/base
        store:
          list-mode: lax
          files: ["${base-path}/store/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/internal/storage
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/base
        daemon:
          list-mode: lax
          files: ["${base-path}/daemon/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/daemon
            - github.com/colorbase/colorbase/store
            - github.com/colorbase/colorbase/solver
            - github.com/colorbase/colorbase/internal/storage
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/base
            - github.com/colorbase/colorbase$
        app:
          list-mode: lax
          files: ["${base-path}/internal/app/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/internal/app
            - github.com/colorbase/colorbase/daemon$
            - github.com/colorbase/colorbase/store
            - github.com/colorbase/colorbase/solver
            - github.com/colorbase/colorbase/internal/storage
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/base
        present:
          list-mode: lax
          files: ["${base-path}/internal/app/present/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/internal/app/present
            - github.com/colorbase/colorbase/internal/base
        testkit:
          list-mode: lax
          files: ["!$test", "!${base-path}/internal/testkit/**", "!${base-path}/solver/internal/fixture/**"]
          deny:
            - pkg: github.com/colorbase/colorbase/internal/testkit
              desc: it is for tests only
    gocritic:
      enabled-checks: [ruleguard]
      settings:
        ruleguard:
          failOn: all
          rules: ${base-path}/scripts/lint/rules.go
    gocognit:
      min-complexity: 30
    lll:
      line-length: 160
      tab-width: 4
    nolintlint:
      require-explanation: true
      require-specific: true
  exclusions:
    presets:
      - std-error-handling

formatters:
  enable:
    - gofmt
    - goimports
  settings:
    goimports:
      local-prefixes:
        - github.com/colorbase/colorbase

issues:
  max-issues-per-linter: 0
  max-same-issues: 0
