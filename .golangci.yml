version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, misspell, nilerr, revive, unconvert, unparam, wastedassign]
  settings:
    errcheck:
      exclude-functions:
        # A bufio.Writer keeps its first error for Flush.
        - (*bufio.Writer).Write
        - (*bufio.Writer).WriteByte
        - (*bufio.Writer).WriteString
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
        # Files that are written go through atomicfile, which checks.
        - (*os.File).Close
        - (net.Listener).Close
        - os.RemoveAll
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
