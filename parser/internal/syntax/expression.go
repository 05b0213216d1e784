package syntax

import (
	"math"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
)

const maxNesting = 1_000_000

// Expression builds formulas from tokens by operator precedence. It keeps its
// own stacks, so nesting costs no recursion and it can stop between any two tokens.
type Expression struct {
	File    *source.File
	Builder formula.Builder
	table   nameTable
	Places  []int32 // the offset of each occurrence

	operands  []formula.Ref
	operators []operator
	brackets  int
	negate    bool // an odd number of nots wait for an operand
	expects   expectation

	comparison  string // the one that waits for its number
	least, most int    // what the comparisons after a sum allow so far
}

type expectation uint8

const (
	expectsOperand expectation = iota
	expectsOperator
	expectsNumber
	expectsEndOfComparison
)

// operator is an open bracket, or a binary operator that waits for its last operand.
type operator struct {
	kind    lexer.TokenType
	offset  int32
	arity   int32
	negated bool
}

// Production is what participle keeps of a parsed formula.
type Production interface{ Negated() bool }

// Complete reports whether the tokens so far are a whole formula.
func (e *Expression) Complete() bool {
	return e.brackets == 0 && (e.expects == expectsOperator || e.expects == expectsEndOfComparison)
}

// StartsOperand reports whether a formula can begin with such a token.
func StartsOperand(kind lexer.TokenType) bool {
	return kind == Open || kind == Not || Name <= kind && kind <= False
}

// Shift takes the next token.
func (e *Expression) Shift(token *lexer.Token) error {
	switch e.expects {
	case expectsOperand:
		return e.shiftOperand(token)
	case expectsNumber:
		return e.shiftBound(token)
	}
	return e.shiftOperator(token)
}

func (e *Expression) shiftOperand(token *lexer.Token) error {
	switch token.Type {
	case Not:
		e.negate = !e.negate
	case Open:
		if e.brackets++; e.brackets > maxNesting {
			return e.File.Errorf(token.Pos.Offset, "brackets nest deeper than the limit of %d", maxNesting)
		}
		e.operators = append(e.operators, operator{kind: Open, offset: int32(token.Pos.Offset), negated: e.negate})
		e.negate = false
	case Name, Quoted:
		e.Places = append(e.Places, int32(token.Pos.Offset))
		e.push(e.table.intern(token.Value).Ref())
	case True, False:
		e.push(formula.True.NotIf(token.Type == False))
	case Number:
		return e.File.Errorf(token.Pos.Offset,
			"%s is not a formula; the constants are true and false, and a name that starts with a digit needs quotes", Describe(token))
	default:
		return e.File.Errorf(token.Pos.Offset, "expected a variable or \"(\", found %s", Describe(token))
	}
	return nil
}

func (e *Expression) push(operand formula.Ref) {
	e.operands = append(e.operands, operand.NotIf(e.negate))
	e.negate, e.expects = false, expectsOperator
}

func (e *Expression) shiftOperator(token *lexer.Token) error {
	kind := token.Type
	if kind == Compare {
		if e.expects == expectsOperator {
			e.least, e.most = 0, math.MaxInt32
		}
		e.comparison, e.expects = token.Value, expectsNumber
		return nil
	}
	if kind == Plus && e.expects == expectsEndOfComparison {
		return e.File.Errorf(token.Pos.Offset, "only a number can stand on the right of a comparison")
	}
	e.endComparison()
	switch {
	case kind == Close:
		return e.closeBracket(token)
	case kind < Iff || kind > Plus:
		if e.brackets > 0 && !StartsOperand(kind) {
			return e.unclosed()
		}
		return e.File.Errorf(token.Pos.Offset, "expected an operator before %s", Describe(token))
	}
	e.expects = expectsOperand
	chains := kind == And || kind == Or || kind == Xor || kind == Plus
	for len(e.operators) > 0 {
		top := &e.operators[len(e.operators)-1]
		if top.kind == kind && chains {
			top.arity++
			return nil
		}
		if precedence(top.kind) < precedence(kind) || top.kind == Implies && kind == Implies {
			break
		}
		if err := e.reduce(); err != nil {
			return err
		}
	}
	e.operators = append(e.operators, operator{kind: kind, offset: int32(token.Pos.Offset), arity: 2})
	return nil
}

// precedence ranks TPTP's extra connectives with their nearest relatives.
func precedence(kind lexer.TokenType) lexer.TokenType {
	switch kind {
	case Differs:
		return Iff
	case ImpliedBy:
		return Implies
	case Nor:
		return Or
	case Nand:
		return And
	}
	return kind
}

func (e *Expression) closeBracket(token *lexer.Token) error {
	if e.brackets == 0 {
		return e.File.Errorf(token.Pos.Offset, "this \")\" closes nothing")
	}
	for e.operators[len(e.operators)-1].kind != Open {
		if err := e.reduce(); err != nil {
			return err
		}
	}
	inside := &e.operands[len(e.operands)-1]
	*inside = inside.NotIf(e.popOperator().negated)
	e.brackets--
	return nil
}

func (e *Expression) popOperator() operator {
	top := e.operators[len(e.operators)-1]
	e.operators = e.operators[:len(e.operators)-1]
	return top
}

func (e *Expression) popOperands(count int32) []formula.Ref {
	rest := len(e.operands) - int(count)
	popped := e.operands[rest:]
	e.operands = e.operands[:rest]
	return popped
}

func (e *Expression) reduce() error {
	top := e.popOperator()
	operands := e.popOperands(top.arity)
	var result formula.Ref
	switch top.kind {
	case And, Nand:
		result = e.Builder.And(operands...).NotIf(top.kind == Nand)
	case Or, Nor:
		result = e.Builder.Or(operands...).NotIf(top.kind == Nor)
	case Xor, Differs, Iff:
		result = e.Builder.Xor(operands...).NotIf(top.kind == Iff)
	case Implies:
		result = e.Builder.Implies(operands[0], operands[1])
	case ImpliedBy:
		result = e.Builder.Or(operands[0], operands[1].Not())
	default:
		return e.File.Errorf(int(top.offset), "a sum needs a comparison, as in a + b <= 1")
	}
	e.operands = append(e.operands, result)
	return nil
}

func (e *Expression) shiftBound(token *lexer.Token) error {
	if token.Type != Number || strings.Trim(token.Value, "0123456789") != "" {
		return e.File.Errorf(token.Pos.Offset, "expected a whole number after %q, found %s", e.comparison, Describe(token))
	}
	bound, _ := strconv.ParseInt(token.Value, 10, 31) // out of range gives the largest, beyond every sum
	least, most := int(bound), int(bound)
	switch e.comparison {
	case "<=", "≤":
		least = 0
	case "<":
		least, most = 0, most-1
	case ">=", "≥":
		most = math.MaxInt32
	case ">":
		least, most = least+1, math.MaxInt32
	}
	e.least, e.most = max(e.least, least), min(e.most, most)
	e.expects = expectsEndOfComparison
	return nil
}

func (e *Expression) endComparison() {
	if e.expects != expectsEndOfComparison {
		return
	}
	terms := int32(1)
	if n := len(e.operators); n > 0 && e.operators[n-1].kind == Plus {
		terms = e.popOperator().arity
	}
	e.push(e.Builder.Between(e.least, e.most, e.popOperands(terms)...))
}

func (e *Expression) unclosed() error {
	i := len(e.operators) - 1
	for e.operators[i].kind != Open {
		i--
	}
	return e.File.Errorf(int(e.operators[i].offset), "this \"(\" is never closed")
}

// Finish returns the formula that ends before the given token, and starts the next.
func (e *Expression) Finish(next *lexer.Token) (formula.Ref, error) {
	if !e.Complete() {
		return 0, e.Shift(next)
	}
	e.endComparison()
	for len(e.operators) > 0 {
		if err := e.reduce(); err != nil {
			return 0, err
		}
	}
	e.expects = expectsOperand
	return e.popOperands(1)[0], nil
}

// Vars returns the variables named so far.
func (e *Expression) Vars() *formula.Vars { return formula.Named(e.table.names...) }

// InBrackets reports whether a bracket is open.
func (e *Expression) InBrackets() bool { return e.brackets > 0 }

// AfterOperand reports whether an operator could come next.
func (e *Expression) AfterOperand() bool { return e.expects == expectsOperator }
