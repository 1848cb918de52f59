name: colorbase
arch: ${ARCH}
version: ${VERSION}
section: science
maintainer: Colorbase maintainers
license: MIT
description: |
  Verified record book for graph coloring
  A PostgreSQL registry of graphs, runs and best-known colorings, with a daemon
  that keeps trying to beat the records.
depends:
  - postgresql (>= 15)
  - ca-certificates
scripts:
  postinstall: packaging/postinstall.sh
  preremove: packaging/preremove.sh
contents:
  - src: dist/stage/colorbase
    dst: /usr/bin/colorbase
  - src: config.toml
    dst: /etc/colorbase/config.toml
    type: config|noreplace
  - src: packaging/colorbase.service
    dst: /lib/systemd/system/colorbase.service
  - src: dist/stage/completions/colorbase.bash
    dst: /usr/share/bash-completion/completions/colorbase
  - src: dist/stage/completions/colorbase.zsh
    dst: /usr/share/zsh/vendor-completions/_colorbase
  - src: dist/stage/completions/colorbase.fish
    dst: /usr/share/fish/vendor_completions.d/colorbase.fish
  - src: README.md
    dst: /usr/share/doc/colorbase/README.md
  - src: LICENSE
    dst: /usr/share/doc/colorbase/copyright
  - src: docs
    dst: /usr/share/doc/colorbase/docs
    type: tree
