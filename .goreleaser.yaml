# goreleaser release --snapshot --clean   builds everything into dist/, and publishes nothing.
version: 2
project_name: approx

before:
  hooks:
    - >-
      sh -ec 'mkdir -p build/man build/completions;
      go run ./cmd/approx man | gzip -9n >build/man/approx.1.gz;
      go run ./cmd/approxgrep --generate man | gzip -9n >build/man/approxgrep.1.gz;
      for shell in bash zsh fish; do
      go run ./cmd/approx completion $shell >build/completions/approx.$shell;
      go run ./cmd/approxgrep --generate $shell >build/completions/approxgrep.$shell;
      done'

builds:
  - &build
    id: approx
    main: ./cmd/approx
    binary: approx
    env: [CGO_ENABLED=0]
    flags: [-trimpath]
    ldflags: ["-s -w -X github.com/approx/approx/cmd/internal/cli.version={{.Version}}"]
    targets: [linux_amd64_v1, linux_arm64, darwin_arm64, windows_amd64_v1]
  - <<: *build
    id: approxgrep
    main: ./cmd/approxgrep
    binary: approxgrep

archives:
  - format_overrides:
      - {goos: windows, formats: [zip]}
    files:
      - LICENSE
      - README.md
      - docs/*
      - {src: build/man/*, dst: man, strip_parent: true}
      - {src: build/completions/*, dst: completions, strip_parent: true}

nfpms:
  - formats: [deb]
    # Debian's own approx is a proxy for its archives. Under that name apt would replace this package, and
    # libpcre3 refuses to stand beside a version below 4.4.
    package_name: approxgrep
    description: Exact approximate search in text, word lists, genomes and genotypes
    homepage: https://github.com/approx/approx
    maintainer: The approx authors
    license: MIT
    section: text
    suggests: [wamerican]
    contents:
      - {src: LICENSE, dst: /usr/share/doc/approxgrep/copyright}
      - {src: README.md, dst: /usr/share/doc/approxgrep/README.md}
      - {src: docs, dst: /usr/share/doc/approxgrep/docs, type: tree}
      - {src: build/man/*, dst: /usr/share/man/man1/}
      - {src: build/completions/approx.bash, dst: /usr/share/bash-completion/completions/approx}
      - {src: build/completions/approxgrep.bash, dst: /usr/share/bash-completion/completions/approxgrep}
      - {src: build/completions/approx.zsh, dst: /usr/share/zsh/vendor-completions/_approx}
      - {src: build/completions/approxgrep.zsh, dst: /usr/share/zsh/vendor-completions/_approxgrep}
      - {src: build/completions/*.fish, dst: /usr/share/fish/vendor_completions.d/}

changelog:
  disable: true
