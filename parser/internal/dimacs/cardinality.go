package dimacs

import (
	"strconv"
	"strings"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/sum"
)

// endCardinality makes the open literals a constraint of MiniCard's, as in "1 2 3 <= 1".
func (r *reader) endCardinality(comparison string, at int, line reading.Words) error {
	if r.dialect != "cnf+" || r.parity {
		return r.file.Errorf(at, `expected a literal, found %q; only the clauses of "p cnf+" may have a bound`, source.Clip(comparison))
	}
	terms := make([]sum.Term, len(r.literals))
	for i, literal := range r.literals {
		terms[i] = sum.Term{Coefficient: 1, Operand: literal}
	}
	r.literals = r.literals[:0]
	return r.endSum(terms, comparison, at, line)
}

// readWeightedSum reads a constraint of PySAT's, as in "w 2*1 3*-4 >= 3".
func (r *reader) readWeightedSum(line reading.Words) error {
	if len(r.literals) > 0 {
		return r.file.Errorf(r.lastLiteral(), "this line has no closing 0")
	}
	r.hasCoefficients = true
	var terms []sum.Term
	for {
		word, at := line.Next()
		factor, literal, isTerm := strings.Cut(word, "*")
		if !isTerm {
			return r.endSum(terms, word, at, line)
		}
		coefficient, err := strconv.ParseInt(factor, 10, 64)
		if err != nil || coefficient > sum.MaxCoefficient || coefficient < -sum.MaxCoefficient {
			return r.file.Errorf(at, "expected a whole coefficient up to %d, found %q", sum.MaxCoefficient, source.Clip(factor))
		}
		n, err := r.literal(literal, at)
		if err != nil {
			return err
		}
		if n == 0 {
			return r.file.Errorf(at, "0 is no literal")
		}
		terms = append(terms, sum.Term{Coefficient: coefficient, Operand: formula.FromDIMACS(n).Ref()})
	}
}

func (r *reader) endSum(terms []sum.Term, comparison string, at int, line reading.Words) error {
	word, _ := line.Next()
	bound, err := strconv.ParseInt(word, 10, 64)
	allowed := sum.All()
	if rest := strings.TrimSpace(line.Rest); err != nil || !allowed.Narrow(comparison, bound) || rest != "" && rest != "0" {
		return r.file.Errorf(at, `expected the line to end in a bound such as "<= 2" or ">= 2"`)
	}
	constraint, err := r.sums.Within(&r.builder, terms, allowed)
	if err != nil {
		return r.file.Errorf(at, "%v", err)
	}
	r.clauses = append(r.clauses, constraint)
	if r.explains {
		r.Constraints = append(r.Constraints, reading.Written(constraint, r.file, strings.LastIndexByte(r.file.Text[:at], '\n')+1, line.End))
	}
	return nil
}
