version: "2"
linters:
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - nolintlint
    - revive
    - unconvert
    - unparam
  exclusions:
    presets:
      - std-error-handling
    rules:
      # avo is written to be imported with a dot, so that a generator reads like assembly.
      - path: gen/
        text: dot.imports
formatters:
  enable:
    - gofmt
