// Package dimacs reads DIMACS CNF and its dialects.
package dimacs

import (
	"slices"
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/sum"
)

// Detect reports whether the first line that is no comment is a header or a clause.
func Detect(file *source.File) bool {
	words := reading.FirstWords(file)
	if len(words) < 2 {
		return false
	}
	if strings.EqualFold(words[0], "p") {
		kind := strings.TrimSuffix(strings.ToLower(words[1]), "+")
		return kind == "dnf" || reading.IsLetters(kind) && strings.HasSuffix(kind, "cnf")
	}
	if words[0] == "h" {
		words = words[1:]
	}
	return !slices.ContainsFunc(words, func(word string) bool { return strings.Trim(word, "-0123456789") != "" })
}

type reader struct {
	reading.Result
	header
	file            *source.File
	explains        bool // each clause keeps its place and text
	takesComplex    bool
	builder         formula.Builder
	sums            sum.Budget
	hasCoefficients bool
	notes           []reading.Words // lines that name, weigh or show variables; they may precede the header
	clauses         []formula.Ref   // or the terms of a DNF
	literals        []formula.Ref   // of the open clause
	parity          bool            // it is an x line
	highest         int             // variable so far

	// The first signs of a slip, or nil. They explain a wrong number of clauses.
	emptyClause, unclosedLine *source.Place
}

// Read returns the conjunction of the clauses, or the disjunction of a DNF's terms.
func Read(file *source.File, options reading.Options) (*reading.Result, error) {
	r := &reader{file: file, explains: options.Constraints, takesComplex: options.Complex, header: header{numVars: reading.MaxVariables}}
	if err := r.lines(); err != nil {
		return nil, err
	}
	if !r.hasHeader() && r.highest == 0 && len(r.clauses) == 0 {
		return nil, file.Errorf(0, `the header "p cnf VARIABLES CLAUSES" is missing`)
	}
	r.checkClauses()
	vars, err := r.variables()
	if err != nil {
		return nil, err
	}
	op := formula.And
	if r.dialect == "dnf" {
		op, r.Constraints = formula.Or, nil
	}
	r.Formula = r.builder.Build(vars, r.builder.Gate(op, r.clauses...))
	if r.hasCoefficients {
		r.Places = nil // they repeat literals
	}
	return &r.Result, nil
}

func (r *reader) warn(offset int, format string, args ...any) {
	r.Warn(r.file.Errorf(offset, format, args...))
}

func (r *reader) lines() error {
	ended := false
	for offset, text := range r.file.Lines() {
		line := reading.Words{Rest: text, End: offset + len(text)}
		var err error
		if !ended && text != "" && (text[0] == '-' || '0' <= text[0] && text[0] <= '9') {
			err = r.readLiterals(line)
		} else {
			after := line
			switch first, at := after.Next(); {
			case first == "%" && isSATLIBEnding(r.file.Text[at+1:]):
				ended = ended || r.hasHeader() || len(r.clauses) > 0
			case reading.IsComment(first), first == "vp", first == "w" && r.dialect != "cnf+":
				r.notes = append(r.notes, line)
			case !ended:
				err = r.line(first, at, after)
			case first != "0":
				r.warn(at, `the "%%" and "0" above end the clauses, so the rest of the file is left out`)
				return nil
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// isSATLIBEnding reports whether what follows a "%" is its "0" or nothing.
// Any other "%" starts a comment, and must not hide the clauses after it.
func isSATLIBEnding(rest string) bool {
	after := reading.Words{Rest: rest}
	word, _ := after.Next()
	return word == "" || word == "0"
}

// line reads a line that is no comment, and does not begin like a plain clause.
func (r *reader) line(first string, at int, after reading.Words) error {
	whole := reading.Words{Rest: r.file.Text[at:after.End], End: after.End}
	switch {
	case first == "p" || first == "P":
		return r.readHeader(at, after)
	case first == "h":
		return r.maxSAT(at)
	case first == "a" || first == "e" || first == "d":
		return r.file.Errorf(at, `this is QDIMACS, which cfsat does not read; for "there exists" alone, list the other variables in "c p show"`)
	case first == "r":
		return r.file.Errorf(at, "this is SDIMACS (stochastic SAT), which cfsat does not read")
	case first == "w" && strings.Contains(after.Rest, "*"):
		return r.readWeightedSum(after)
	case first == "w":
		r.notes = append(r.notes, whole)
		return nil
	case first[0] == 'x' && r.dialect != "dnf":
		if len(r.literals) > 0 {
			return r.file.Errorf(r.lastLiteral(), "the clause before the next x line has no closing 0")
		}
		r.parity, whole.Rest = true, whole.Rest[1:]
	}
	return r.readLiterals(whole)
}

func (r *reader) lastLiteral() int { return int(r.Places[len(r.Places)-1]) }

func (r *reader) readLiterals(line reading.Words) error {
	for line.Rest != "" {
		at := line.End - len(line.Rest)
		n, length := plainLiteral(line.Rest)
		if length > 0 && max(n, -n) <= r.numVars {
			line.Rest = line.Rest[length:]
		} else {
			var word string
			var err error
			if word, at = line.Next(); word == "" || word == "c" {
				break
			} else if strings.ContainsAny(word[:1], "<=>") {
				return r.endCardinality(word, at, line)
			} else if n, err = r.literal(word, at); err != nil {
				return r.explainLiteral(err)
			}
		}
		if n == 0 {
			r.endClause(at)
			continue
		}
		r.highest = max(r.highest, n, -n)
		r.literals = append(r.literals, formula.FromDIMACS(n).Ref())
		r.Places = append(r.Places, int32(at))
	}
	if len(r.literals) > 0 && r.unclosedLine == nil {
		r.unclosedLine = new(r.file.At(r.lastLiteral()))
	}
	return nil
}

// plainLiteral reads what nearly all of a file is: a short number, and a space or
// the end of the line. It returns the length of both, or 0 for anything else.
func plainLiteral(text string) (n, length int) {
	const mostDigits = 9
	start := 0
	if text[0] == '-' {
		start = 1
	}
	for length = start; length < len(text) && text[length]-'0' <= 9; length++ {
		n = 10*n + int(text[length]-'0')
	}
	if length == start || length-start > mostDigits || length < len(text) && text[length] != ' ' {
		return 0, 0
	}
	return n * (1 - 2*start), min(length+1, len(text))
}

// literal reads a signed variable number, or 0.
func (r *reader) literal(word string, at int) (int, error) {
	n, err := strconv.Atoi(word)
	if err != nil {
		n, err = strconv.Atoi(strings.ReplaceAll(strings.ReplaceAll(word, "−", "-"), "–", "-"))
	}
	switch above := n > r.numVars || n < -r.numVars; {
	case err != nil:
		return 0, r.file.Errorf(at, "expected a literal, found %q", source.Clip(word))
	case above && r.hasHeader():
		return 0, r.file.Errorf(at, "variable %s is above the header's %d", strings.TrimLeft(word, "+-"), r.numVars)
	case above:
		return 0, r.file.Errorf(at, "variable %s is above the limit of %d", strings.TrimLeft(word, "+-"), r.numVars)
	}
	r.highest = max(r.highest, n, -n)
	return n, nil
}

func (r *reader) endClause(at int) {
	op := formula.Or
	switch {
	case r.parity:
		op = formula.Xor
	case r.dialect == "dnf":
		op = formula.And
	}
	if len(r.literals) == 0 && r.emptyClause == nil {
		r.emptyClause = new(r.file.At(at))
	}
	r.clauses = append(r.clauses, r.builder.Gate(op, r.literals...))
	if r.explains {
		r.explainClause(at)
	}
	r.literals, r.parity = r.literals[:0], false
}

// explainClause keeps the text of the last clause, whose last word is at an offset.
func (r *reader) explainClause(at int) {
	start := at
	if len(r.literals) > 0 {
		start = int(r.Places[len(r.Places)-len(r.literals)])
	}
	if r.parity {
		start = strings.LastIndexByte(r.file.Text[:start], 'x')
	}
	rest := reading.Words{Rest: r.file.Text[at:]}
	last, _ := rest.Next()
	r.Constraints = append(r.Constraints, reading.Written(r.clauses[len(r.clauses)-1], r.file, start, at+len(last)))
}

// checkClauses warns of a file that its header does not vouch for, by the likeliest cause.
func (r *reader) checkClauses() {
	isCut := len(r.literals) > 0
	if isCut {
		r.endClause(r.lastLiteral())
	}
	vouched := r.hasHeader() && len(r.clauses) == r.promised
	explained := r.unclosedLine != nil && r.unclosedLine.Offset != r.lastLiteral() && (!r.hasHeader() || len(r.clauses) < r.promised)
	if explained {
		r.Warn(r.unclosedLine.Errorf("this line has no closing 0, so it runs on into the next as one clause"))
	} else if isCut {
		r.warn(r.lastLiteral(), "the last clause has no closing 0; is the file cut?")
	}
	if !vouched && r.emptyClause != nil {
		effect := "an empty clause, which leaves no model"
		if r.dialect == "dnf" {
			effect = "an empty term, which every assignment satisfies"
		}
		r.Warn(r.emptyClause.Errorf("this 0 makes %s; is it a stray?", effect))
		explained = explained || len(r.clauses) > r.promised
	}
	if r.hasHeader() && !vouched && !explained {
		r.warn(r.headerAt, "the header promises %d clauses, and the file has %d", r.promised, len(r.clauses))
	}
}
