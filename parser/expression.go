package parser

import (
	"math"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/source"
)

// expression builds formulas from tokens by operator precedence. It keeps its
// own stacks, so nesting costs no recursion and it can stop between any two tokens.
type expression struct {
	file    *source.File
	builder formula.Builder
	table   nameTable
	places  []int32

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

// production is what participle keeps of a parsed formula.
type production interface{ Negated() bool }

// complete reports whether the tokens so far are a whole formula.
func (e *expression) complete() bool {
	return e.brackets == 0 && (e.expects == expectsOperator || e.expects == expectsEndOfComparison)
}

func startsOperand(kind lexer.TokenType) bool {
	return kind == tokenOpen || kind == tokenNot || tokenName <= kind && kind <= tokenFalse
}

func (e *expression) shift(token *lexer.Token) error {
	switch e.expects {
	case expectsOperand:
		return e.shiftOperand(token)
	case expectsNumber:
		return e.shiftBound(token)
	}
	return e.shiftOperator(token)
}

func (e *expression) shiftOperand(token *lexer.Token) error {
	switch token.Type {
	case tokenNot:
		e.negate = !e.negate
	case tokenOpen:
		if e.brackets++; e.brackets > maxNesting {
			return e.file.Errorf(token.Pos.Offset, "brackets nest deeper than the limit of %d", maxNesting)
		}
		e.operators = append(e.operators, operator{kind: tokenOpen, offset: int32(token.Pos.Offset), negated: e.negate})
		e.negate = false
	case tokenName, tokenQuoted:
		e.places = append(e.places, int32(token.Pos.Offset))
		e.push(e.table.intern(token.Value).Ref())
	case tokenTrue, tokenFalse:
		e.push(formula.True.NotIf(token.Type == tokenFalse))
	case tokenNumber:
		return e.file.Errorf(token.Pos.Offset,
			"%s is not a formula; the constants are true and false, and a name that starts with a digit needs quotes", describe(token))
	default:
		return e.file.Errorf(token.Pos.Offset, "expected a variable or \"(\", found %s", describe(token))
	}
	return nil
}

func (e *expression) push(operand formula.Ref) {
	e.operands = append(e.operands, operand.NotIf(e.negate))
	e.negate, e.expects = false, expectsOperator
}

func (e *expression) shiftOperator(token *lexer.Token) error {
	kind := token.Type
	if kind == tokenCompare {
		if e.expects == expectsOperator {
			e.least, e.most = 0, math.MaxInt32
		}
		e.comparison, e.expects = token.Value, expectsNumber
		return nil
	}
	if kind == tokenPlus && e.expects == expectsEndOfComparison {
		return e.file.Errorf(token.Pos.Offset, "only a number can stand on the right of a comparison")
	}
	e.endComparison()
	switch {
	case kind == tokenClose:
		return e.closeBracket(token)
	case kind < tokenIff || kind > tokenPlus:
		if e.brackets > 0 && !startsOperand(kind) {
			return e.unclosed()
		}
		return e.file.Errorf(token.Pos.Offset, "expected an operator before %s", describe(token))
	}
	e.expects = expectsOperand
	chains := kind == tokenAnd || kind == tokenOr || kind == tokenXor || kind == tokenPlus
	for len(e.operators) > 0 {
		top := &e.operators[len(e.operators)-1]
		if top.kind == kind && chains {
			top.arity++
			return nil
		}
		if precedence(top.kind) < precedence(kind) || top.kind == tokenImplies && kind == tokenImplies {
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
	case tokenDiffers:
		return tokenIff
	case tokenImpliedBy:
		return tokenImplies
	case tokenNor:
		return tokenOr
	case tokenNand:
		return tokenAnd
	}
	return kind
}

func (e *expression) closeBracket(token *lexer.Token) error {
	if e.brackets == 0 {
		return e.file.Errorf(token.Pos.Offset, "this \")\" closes nothing")
	}
	for e.operators[len(e.operators)-1].kind != tokenOpen {
		if err := e.reduce(); err != nil {
			return err
		}
	}
	inside := &e.operands[len(e.operands)-1]
	*inside = inside.NotIf(e.popOperator().negated)
	e.brackets--
	return nil
}

func (e *expression) popOperator() operator {
	top := e.operators[len(e.operators)-1]
	e.operators = e.operators[:len(e.operators)-1]
	return top
}

func (e *expression) popOperands(count int32) []formula.Ref {
	rest := len(e.operands) - int(count)
	popped := e.operands[rest:]
	e.operands = e.operands[:rest]
	return popped
}

func (e *expression) reduce() error {
	top := e.popOperator()
	operands := e.popOperands(top.arity)
	var result formula.Ref
	switch top.kind {
	case tokenAnd, tokenNand:
		result = e.builder.And(operands...).NotIf(top.kind == tokenNand)
	case tokenOr, tokenNor:
		result = e.builder.Or(operands...).NotIf(top.kind == tokenNor)
	case tokenXor, tokenDiffers, tokenIff:
		result = e.builder.Xor(operands...).NotIf(top.kind == tokenIff)
	case tokenImplies:
		result = e.builder.Implies(operands[0], operands[1])
	case tokenImpliedBy:
		result = e.builder.Or(operands[0], operands[1].Not())
	default:
		return e.file.Errorf(int(top.offset), "a sum needs a comparison, as in a + b <= 1")
	}
	e.operands = append(e.operands, result)
	return nil
}

func (e *expression) shiftBound(token *lexer.Token) error {
	if token.Type != tokenNumber || strings.Trim(token.Value, "0123456789") != "" {
		return e.file.Errorf(token.Pos.Offset, "expected a whole number after %q, found %s", e.comparison, describe(token))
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

func (e *expression) endComparison() {
	if e.expects != expectsEndOfComparison {
		return
	}
	terms := int32(1)
	if n := len(e.operators); n > 0 && e.operators[n-1].kind == tokenPlus {
		terms = e.popOperator().arity
	}
	e.push(e.builder.Between(e.least, e.most, e.popOperands(terms)...))
}

func (e *expression) unclosed() error {
	i := len(e.operators) - 1
	for e.operators[i].kind != tokenOpen {
		i--
	}
	return e.file.Errorf(int(e.operators[i].offset), "this \"(\" is never closed")
}

// finish returns the formula that ends before the given token, and starts the next.
func (e *expression) finish(next *lexer.Token) (formula.Ref, error) {
	if !e.complete() {
		return 0, e.shift(next)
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
