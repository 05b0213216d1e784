package dimacs

import (
	"slices"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

// header is the "p" line.
type header struct {
	dialect  string // its second word, or "" if there is none
	headerAt int
	numVars  int
	promised int    // clauses
	third    string // GPMC's number of shown variables, if given
}

func (h *header) hasHeader() bool { return h.dialect != "" }

func (r *reader) readHeader(at int, line reading.Words) error {
	switch {
	case r.hasHeader():
		return r.file.Errorf(at, "a second header; to conjoin two formulas, give each as a file of its own")
	case len(r.clauses)+len(r.literals) > 0:
		return r.file.Errorf(at, "the header must come before the clauses")
	}
	dialect, dialectAt := line.Next()
	r.dialect, r.headerAt = strings.ToLower(dialect), at
	switch r.dialect {
	case "cnf", "wcnf", "pcnf", "pwcnf", "wpcnf", "dnf", "cnf+":
	case "wcnf+":
		return r.maxSAT(at)
	default:
		return r.file.Errorf(dialectAt, `expected "p cnf", "p dnf" or "p cnf+", found %q`, source.Clip(dialect))
	}
	var err error
	if r.numVars, err = line.Count(r.file, "variables", reading.MaxVariables); err != nil {
		return err
	}
	if r.promised, err = line.Count(r.file, "clauses", source.MaxBytes/2); err != nil {
		return err
	}
	clauses := min(r.promised, len(r.file.Text)/4) // the header may promise anything
	r.builder.Grow(clauses, len(r.file.Text)/3)
	r.clauses, r.Places = make([]formula.Ref, 0, clauses), make([]int32, 0, len(r.file.Text)/4)
	extra, extraAt := line.Next()
	switch {
	case extra != "" && r.dialect == "wcnf":
		return r.maxSAT(at)
	case strings.HasPrefix(r.dialect, "p") || r.dialect == "wpcnf":
		return nil // these announce their projection in more than one way
	case reading.IsDigits(extra):
		r.third = extra
		extra, extraAt = line.Next()
	}
	if extra != "" {
		return r.file.Errorf(extraAt, "unexpected %q after the header's numbers", source.Clip(extra))
	}
	return nil
}

func (r *reader) maxSAT(at int) error {
	return r.file.Errorf(at, "this is a MaxSAT wcnf file, which weighs clauses; a count needs weights on literals")
}

// explainLiteral takes a bad literal at the start of a wcnf clause for the clause's weight.
func (r *reader) explainLiteral(err error) error {
	if r.dialect == "wcnf" && len(r.literals) == 0 && !strings.Contains(r.file.Text, "\nw") {
		return r.maxSAT(r.headerAt)
	}
	return err
}

// checkWCNF tells a counting file without weights from MaxSAT, which has the
// same header and begins each clause with its weight.
func (r *reader) checkWCNF() error {
	f := r.builder.Build(nil, formula.True)
	repeats := false
	for _, clause := range r.clauses {
		if clause.IsLit() || clause == formula.False || f.Operands(clause)[0].Negated() {
			return nil
		}
		literals := f.Operands(clause)
		repeats = repeats || slices.Contains(literals[1:], literals[0]) || slices.Contains(literals[1:], literals[0].Not())
	}
	if repeats {
		return r.maxSAT(r.headerAt)
	}
	if len(r.clauses) > 0 {
		r.warn(r.headerAt, `no "w" line weighs a literal; if this is MaxSAT, each clause's weight is misread as a literal`)
	}
	return nil
}
