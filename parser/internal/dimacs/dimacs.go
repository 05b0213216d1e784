// Package dimacs reads DIMACS CNF and its dialects.
package dimacs

import (
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
)

const maxVariables = 50_000_000

// words walks over the blank-separated words of one line.
type words struct {
	rest string
	end  int // the offset of the line's end
}

// next returns the next word and its offset, or "" at the end of the line.
func (w *words) next() (word string, offset int) {
	start := 0
	for start < len(w.rest) && w.rest[start] <= ' ' {
		start++
	}
	end := start
	for end < len(w.rest) && w.rest[end] > ' ' {
		end++
	}
	word, offset = w.rest[start:end], w.end-len(w.rest)+start
	w.rest = w.rest[end:]
	return word, offset
}

type reader struct {
	file     *source.File
	builder  formula.Builder
	doc      reading.Result
	notes    []words // lines that name, weigh or show variables; they may precede the header
	dialect  string  // the header's second word
	header   int     // its offset
	numVars  int
	promised int
	clauses  []formula.Ref
	literals []formula.Ref // of the open clause
	parity   bool          // it is an x line
}

// Detect reports whether the first line that is no comment is a header or a clause.
func Detect(file *source.File) bool {
	for line := range strings.Lines(file.Text) {
		line = strings.TrimSpace(line)
		if line == "" || strings.ContainsAny(line[:1], "cC#%") {
			continue
		}
		fields := strings.Fields(line[:min(len(line), 100)])
		header := len(fields) > 1 && strings.EqualFold(fields[0], "p") && strings.HasSuffix(strings.ToLower(fields[1]), "cnf")
		clause := len(fields) > 1 && strings.Trim(strings.TrimPrefix(line, "h "), "-0123456789 \t") == ""
		return header || clause
	}
	return false
}

// Read returns the conjunction of the clauses.
func Read(file *source.File, _ reading.Options) (*reading.Result, error) {
	r := &reader{file: file}
	for offset, text := range file.Lines() {
		line := words{text, offset + len(text)}
		first, at := line.next()
		if first == "%" && r.dialect != "" && isSATLIBEnding(file.Text[at+1:]) {
			break
		}
		if err := r.line(first, at, line); err != nil {
			return nil, err
		}
	}
	if r.dialect == "" {
		return nil, file.Errorf(0, "the header \"p cnf VARIABLES CLAUSES\" is missing")
	}
	if len(r.literals) > 0 {
		r.warn(int(r.doc.Places[len(r.doc.Places)-1]), "the last clause has no closing 0; is the file cut?")
		r.endClause()
	}
	if len(r.clauses) != r.promised {
		r.warn(r.header, "the header promises "+strconv.Itoa(r.promised)+" clauses, and the file has "+strconv.Itoa(len(r.clauses)))
	}
	vars, err := r.variables()
	if err != nil {
		return nil, err
	}
	r.doc.Formula = r.builder.Build(vars, r.builder.And(r.clauses...))
	return &r.doc, nil
}

// isSATLIBEnding reports whether what follows a "%" is its "0" or nothing.
// Any other "%" starts a comment, and must not hide the clauses after it.
func isSATLIBEnding(rest string) bool {
	after := words{rest: rest}
	word, _ := after.next()
	return word == "" || word == "0"
}

func (r *reader) warn(offset int, cause string) {
	r.doc.Warnings = append(r.doc.Warnings, r.file.Errorf(offset, "%s", cause))
}

func (r *reader) line(first string, at int, line words) error {
	whole := words{r.file.Text[at:line.end], line.end}
	switch {
	case first == "" || first[0] == '#' || first[0] == '%':
		return nil
	case first[0] == 'c' || first[0] == 'C' || first == "w" || first == "vp":
		r.notes = append(r.notes, whole)
		return nil
	case first == "p" || first == "P":
		return r.readHeader(at, line)
	case first == "h":
		r.header = at
		return r.maxSAT()
	case r.dialect == "":
		return r.file.Errorf(at, "the header \"p cnf VARIABLES CLAUSES\" must come before the clauses")
	case first[0] == 'x':
		if len(r.literals) > 0 {
			return r.file.Errorf(at, "the clause before this x line has no closing 0")
		}
		r.parity, whole.rest = true, whole.rest[1:]
	}
	return r.readLiterals(whole)
}

func (r *reader) readHeader(at int, line words) error {
	if r.dialect != "" {
		return r.file.Errorf(at, "a second header")
	}
	dialect, dialectAt := line.next()
	r.dialect, r.header = strings.ToLower(dialect), at
	switch r.dialect {
	case "cnf", "wcnf", "pcnf", "pwcnf", "wpcnf":
	default:
		return r.file.Errorf(dialectAt, "expected \"p cnf\", found %q", source.Clip(dialect))
	}
	var err error
	if r.numVars, err = r.headerNumber(&line, "variables", maxVariables); err != nil {
		return err
	}
	if r.promised, err = r.headerNumber(&line, "clauses", source.MaxBytes/2); err != nil {
		return err
	}
	clauses := min(r.promised, len(r.file.Text)/4) // the header may promise anything
	r.builder.Grow(clauses, len(r.file.Text)/3)
	r.clauses, r.doc.Places = make([]formula.Ref, 0, clauses), make([]int32, 0, len(r.file.Text)/4)
	switch extra, extraAt := line.next(); {
	case extra != "" && r.dialect == "wcnf":
		return r.maxSAT()
	case extra != "" && r.dialect == "cnf":
		return r.file.Errorf(extraAt, "unexpected %q after the header's two numbers", source.Clip(extra))
	}
	return nil
}

func (r *reader) maxSAT() error {
	return r.file.Errorf(r.header, "this is a MaxSAT wcnf file, which weighs clauses; a count needs weights on literals")
}

func (r *reader) headerNumber(line *words, what string, limit int) (int, error) {
	word, at := line.next()
	if word == "" || strings.Trim(word, "0123456789") != "" {
		return 0, r.file.Errorf(at, "expected the number of %s, found %q", what, source.Clip(word))
	}
	n, err := strconv.Atoi(word)
	if err != nil || n > limit {
		return 0, r.file.Errorf(at, "the header promises %s %s, more than the limit of %d", source.Clip(word), what, limit)
	}
	return n, nil
}

func (r *reader) readLiterals(line words) error {
	for word, at := line.next(); word != "" && word != "c"; word, at = line.next() {
		n, err := r.literal(word, at)
		if err != nil {
			if r.dialect == "wcnf" && !strings.Contains(r.file.Text, "\nw") {
				return r.maxSAT()
			}
			return err
		}
		if n == 0 {
			r.endClause()
			continue
		}
		r.literals = append(r.literals, formula.FromDIMACS(n).Ref())
		r.doc.Places = append(r.doc.Places, int32(at))
	}
	return nil
}

// literal reads a signed variable number, or 0.
func (r *reader) literal(word string, at int) (int, error) {
	n, err := strconv.Atoi(word)
	if err != nil {
		n, err = strconv.Atoi(strings.NewReplacer("−", "-", "–", "-").Replace(word))
	}
	switch {
	case err != nil:
		return 0, r.file.Errorf(at, "expected a literal, found %q", source.Clip(word))
	case n > r.numVars || n < -r.numVars:
		return 0, r.file.Errorf(at, "variable %s is above the header's %d", strings.TrimLeft(word, "+-"), r.numVars)
	}
	return n, nil
}

func (r *reader) endClause() {
	op := formula.Or
	if r.parity {
		op = formula.Xor
	}
	r.clauses = append(r.clauses, r.builder.Gate(op, r.literals...))
	r.literals, r.parity = r.literals[:0], false
}
