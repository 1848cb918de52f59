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
          files: ["${base-path}/internal/buildinfo/**", "${base-path}/internal/cronspec/**", "${base-path}/internal/machine/**", "${base-path}/internal/text/**", "!$test"]
          deny: &ours
            - pkg: github.com/colorbase/colorbase
              desc: imports point one way; see docs/architecture.md
          allow:
            - github.com/colorbase/colorbase/internal/text
        graph:
          list-mode: lax
          files: ["${base-path}/graph/**", "${base-path}/internal/linalg/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/linalg
            - github.com/colorbase/colorbase/internal/text
        solver:
          list-mode: lax
          files: ["${base-path}/solver/**", "!${base-path}/solver/internal/fixture/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/solver
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/linalg
            - github.com/colorbase/colorbase/internal/machine
        present:
          list-mode: lax
          files: ["${base-path}/internal/present/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/internal/present
            - github.com/colorbase/colorbase/internal/text
        postgres:
          list-mode: lax
          files: ["${base-path}/internal/postgres/**", "${base-path}/migrations/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/internal/postgres
            - github.com/colorbase/colorbase/migrations
            - github.com/colorbase/colorbase/graph$
            - github.com/colorbase/colorbase/graph/bound
            - github.com/colorbase/colorbase/internal/buildinfo
            - github.com/colorbase/colorbase/internal/text
        bundle:
          list-mode: lax
          files: ["${base-path}/internal/bundle/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/graph
        store:
          list-mode: lax
          files: ["${base-path}/store/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/internal/bundle
            - github.com/colorbase/colorbase/internal/postgres
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/text
        daemon:
          list-mode: lax
          files: ["${base-path}/daemon/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/daemon
            - github.com/colorbase/colorbase/store
            - github.com/colorbase/colorbase/solver
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/postgres
            - github.com/colorbase/colorbase/internal/buildinfo
            - github.com/colorbase/colorbase/internal/cronspec
            - github.com/colorbase/colorbase/internal/machine
            - github.com/colorbase/colorbase/internal/text
            - github.com/colorbase/colorbase$
        history:
          list-mode: lax
          files: ["${base-path}/internal/history/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/internal/history
            - github.com/colorbase/colorbase/daemon$
            - github.com/colorbase/colorbase/store
            - github.com/colorbase/colorbase/solver
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/postgres
            - github.com/colorbase/colorbase/internal/present
            - github.com/colorbase/colorbase/internal/text
        book:
          list-mode: lax
          files: ["${base-path}/internal/book/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/internal/bundle
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/postgres
            - github.com/colorbase/colorbase/internal/present
            - github.com/colorbase/colorbase/internal/cronspec
            - github.com/colorbase/colorbase/internal/text
        web:
          list-mode: lax
          files: ["${base-path}/internal/web/**", "!$test"]
          deny: *ours
          allow:
            - github.com/colorbase/colorbase/internal/web
            - github.com/colorbase/colorbase/internal/history
            - github.com/colorbase/colorbase/internal/book
            - github.com/colorbase/colorbase/internal/bundle
            - github.com/colorbase/colorbase/solver
            - github.com/colorbase/colorbase/graph
            - github.com/colorbase/colorbase/internal/postgres
            - github.com/colorbase/colorbase/internal/present
            - github.com/colorbase/colorbase/internal/buildinfo
            - github.com/colorbase/colorbase/internal/text
        testkit:
          list-mode: lax
          files: ["!$test", "!${base-path}/internal/testkit/**", "!${base-path}/solver/internal/fixture/**"]
          deny:
            - pkg: github.com/colorbase/colorbase/internal/testkit
              desc: it is for tests only
    gocognit:
      min-complexity: 30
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
