version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - exhaustive
    - gocritic
    - intrange
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
    - wastedassign
  settings:
    exhaustive: # a new kind, class, benchmark or arrival must be named in every switch and table
      check: [switch, mapliteral]
      ignore-types: "^(reflect|go\\.|gonum\\.)|formula\\.op$"
    errcheck:
      exclude-functions:
        - (*os.File).Close # where it matters, on files that are written, the error is used
  exclusions:
    warn-unused: true
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
