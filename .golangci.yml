version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - misspell
    - nilerr
    - revive
    - unconvert
    - unparam
    - wastedassign
  settings:
    errcheck:
      exclude-functions:
        - (*os.File).Close # where it matters, on files that are written, the error is used
  exclusions:
    warn-unused: true
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
