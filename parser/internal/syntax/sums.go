package syntax

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/parser/internal/reading"
	"github.com/cfsat/cfsat/parser/internal/sum"
)

// openSum is what is known of a sum beside its operands.
type openSum struct {
	coefficients map[int32]int64 // by a term's place, where one was written
	allowed      sum.Range
	bounded      bool
	excluded     *sum.Range // by !=
}

// inSum reports whether the current operand is a term.
func (e *Expression) inSum() bool { return len(e.operators) > 0 && e.top().kind == Plus }

// enterSum makes the current operand a term, of a new sum if need be.
func (e *Expression) enterSum(offset int) (*openSum, error) {
	if !e.inSum() {
		if err := e.checkNeighbours(Plus, offset); err != nil {
			return nil, err
		}
		e.operators = append(e.operators, operator{kind: Plus, offset: int32(offset), arity: 1})
		e.sums = append(e.sums, openSum{allowed: sum.All()})
	}
	return &e.sums[len(e.sums)-1], nil
}

func (e *Expression) shiftPlus(token *lexer.Token) error {
	if _, err := e.enterSum(token.Pos.Offset); err != nil {
		return err
	}
	e.top().arity++
	e.expects = expectsOperand
	return nil
}

func wholeNumber(token *lexer.Token) (int64, bool) {
	n, _ := strconv.ParseInt(token.Value, 10, 64) // out of range gives the largest, beyond every sum
	return n, token.Type == Number && reading.IsDigits(token.Value)
}

func isConstant(token *lexer.Token) bool {
	return token.Type == Number && (token.Value == "0" || token.Value == "1")
}

// mirrored turns "2 < sum" into "sum > 2".
func mirrored(comparison string) string {
	all := []string{"<", ">", "<=", ">=", "≤", "≥"}
	if i := slices.Index(all, comparison); i >= 0 {
		return all[i^1]
	}
	return ""
}

// shiftNumber takes a number where an operand begins: a coefficient, a bound on the left, or a constant.
func (e *Expression) shiftNumber(token *lexer.Token) error {
	next := e.tokenAt(token.Pos.Offset + len(token.Value))
	_, whole := wholeNumber(token)
	isUsed := whole && (next.Type == Times || next.Type == Compare && mirrored(next.Value) != "" && !e.inSum())
	before, _ := utf8.DecodeLastRuneInString(strings.TrimRight(e.File.Text[:token.Pos.Offset], " \t"))
	switch {
	case isUsed && e.waiting.negates, strings.ContainsRune("-−–", before):
		return e.File.Errorf(token.Pos.Offset, "a number cannot be negated, as - means not; 2*-b counts 2 when b is false")
	case isUsed:
		e.pending, e.expects = *token, expectsUseOfNumber
	case isConstant(token):
		e.Push(formula.True.NotIf(token.Value == "0"))
	default:
		return e.File.Errorf(token.Pos.Offset,
			"%s is not a formula; the constants are 0 and 1, a coefficient is whole as in 2*b, and a name that starts with a digit needs quotes", Describe(token))
	}
	return nil
}

func (e *Expression) shiftUseOfNumber(token *lexer.Token) error {
	e.expects = expectsOperand
	if token.Type == Times {
		return e.multiply(&e.pending, token.Pos.Offset)
	}
	bound, _ := wholeNumber(&e.pending)
	return e.compare(mirrored(token.Value), bound, token.Pos.Offset)
}

func (e *Expression) shiftFactor(token *lexer.Token) error {
	if _, whole := wholeNumber(token); !whole {
		return e.File.Errorf(e.pending.Pos.Offset, "* only takes a whole number, as in a + 2*b >= 2; for and and or, write a & b | c")
	}
	e.expects = expectsOperator
	return e.multiply(token, e.pending.Pos.Offset)
}

func (e *Expression) multiply(number *lexer.Token, offset int) error {
	s, err := e.enterSum(offset)
	if err != nil {
		return err
	}
	term := e.top().arity - 1
	factor, _ := wholeNumber(number)
	if factor > sum.MaxCoefficient || factor*s.coefficient(term) > sum.MaxCoefficient {
		return e.File.Errorf(number.Pos.Offset, "the coefficient is above the limit of %d", sum.MaxCoefficient)
	}
	if s.coefficients == nil {
		s.coefficients = map[int32]int64{}
	}
	s.coefficients[term] = factor * s.coefficient(term)
	return nil
}

func (s *openSum) coefficient(term int32) int64 {
	if coefficient, written := s.coefficients[term]; written {
		return coefficient
	}
	return 1
}

// shiftBound takes what follows a comparison: a sum's bound, or the right side of == or != between formulas.
func (e *Expression) shiftBound(token *lexer.Token) error {
	comparison, at := e.pending.Value, e.pending.Pos.Offset
	bound, whole := wholeNumber(token)
	if !e.inSum() && (comparison == "==" && !whole || comparison == "!=" && (!whole || isConstant(token))) {
		kind := Same
		if comparison == "!=" {
			kind = Unequal
		}
		if err := e.shiftConnective(kind, at); err != nil {
			return err
		}
		return e.shiftOperand(token)
	}
	if !whole {
		cause := fmt.Sprintf("expected a whole number after %q, found %s", comparison, Describe(token))
		if connective := map[string]string{"=": "a == b or a <-> b", "<=": "a -> b or b -> a", ">": "a -> b"}[comparison]; connective != "" && !e.inSum() {
			cause += "; between formulas, write " + connective
		}
		return e.File.Errorf(token.Pos.Offset, "%s", cause)
	}
	e.expects = expectsEndOfComparison
	return e.compare(comparison, bound, at)
}

func (e *Expression) compare(comparison string, bound int64, offset int) error {
	s, err := e.enterSum(offset)
	if err != nil {
		return err
	}
	switch {
	case comparison != "!=":
		s.bounded = s.allowed.Narrow(comparison, bound)
	case s.excluded != nil:
		return e.File.Errorf(offset, "a sum can have only one !=")
	default:
		s.excluded = new(sum.All())
		s.excluded.Narrow("=", bound)
	}
	return nil
}

func (e *Expression) endSum(plus operator, operands []formula.Ref) error {
	s := e.sums[len(e.sums)-1]
	e.sums = e.sums[:len(e.sums)-1]
	terms := make([]sum.Term, len(operands))
	for i, operand := range operands {
		terms[i] = sum.Term{Coefficient: s.coefficient(int32(i)), Operand: operand}
	}
	var ranges []sum.Range
	if s.excluded != nil {
		ranges = append(ranges, *s.excluded)
	}
	if s.bounded {
		ranges = append(ranges, s.allowed)
	}
	if len(ranges) == 0 {
		return e.File.Errorf(int(plus.offset), "a sum needs a comparison, as in a + b <= 1; for or, write a | b")
	}
	constraints := make([]formula.Ref, len(ranges))
	for i, r := range ranges {
		within, err := e.Sums.Within(&e.Builder, terms, r)
		if err != nil {
			return e.File.Errorf(int(plus.offset), "%v", err)
		}
		constraints[i] = within.NotIf(i == 0 && s.excluded != nil)
	}
	e.Repeats = e.Repeats || len(ranges) > 1 || s.coefficients != nil
	e.operands, e.latest = append(e.operands, e.Builder.And(constraints...)), prefix{}
	return nil
}
